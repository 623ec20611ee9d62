"""Parquet, through pyarrow. Only the text and the id are read, a few pages at a time."""

import math
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from fastnp._base.errors import FormatError
from fastnp._base.extras import require
from fastnp.io.readers.fields import choose_fields, names_text
from fastnp.io.readers.records import Collector, Settings, is_too_long

pa, pq = require("pyarrow", "arrow"), require("pyarrow.parquet", "arrow")

_BATCH_BYTES = 1 << 18


@contextmanager
def spooled(chunks: Iterable[bytes]) -> Iterator[Any]:
    """Parquet is read from its end, so what comes from a pipe or a compressed file is put on disk first."""
    with tempfile.TemporaryFile() as file:
        file.writelines(chunks)
        yield file


def read_parquet(file: Any, settings: Settings, out: Collector) -> Iterator[float]:
    """Yield the share of the rows that is done."""
    done = 0
    try:
        with pq.ParquetFile(file, buffer_size=1 << 20, pre_buffer=False) as table:
            rows = table.metadata.num_rows
            text, key = _fields(table, settings, out)
            columns = list(dict.fromkeys(filter(None, (text, key))))
            for batch in table.iter_batches(_rows_in_a_batch(table, text), columns=columns, use_threads=False):
                ids = None if key is None else _ids(_column(batch, key))
                _add(_column(batch, text), ids, done, out)
                done += batch.num_rows
                yield done / rows
    except (pa.ArrowException, OSError, UnicodeDecodeError) as error:
        cause = " ".join(str(error).split())
        raise FormatError(f"{out.name}: row {done + 1}: this cannot be read as Parquet: {cause}") from None


def _fields(table: Any, settings: Settings, out: Collector) -> tuple[str, str | None]:
    types = dict(_leaves(table.schema_arrow, ""))
    samples: dict[str, list[Any]] = {name: [""] if _holds_text(kind) else [0] for name, kind in types.items()}
    if settings.text_field is None and not any(names_text(name, settings) for name in types):
        strings = [name for name, kind in types.items() if _holds_text(kind)]
        for batch in table.iter_batches(50, columns=strings, use_threads=False) if strings else ():
            samples |= {name: ["", *_column(batch, name).to_pylist()] for name in strings}
            break
    try:
        text, key = choose_fields(samples, settings)
    except ValueError as error:
        raise FormatError(f"{out.name}: {error}") from None
    if not _holds_text(types[text]) and not pa.types.is_null(types[text]):
        raise FormatError(f"{out.name}: the column {text!r} holds {types[text]}, not text; give --text-field")
    return text, key


def _leaves(fields: Iterable[Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for field in fields:
        if pa.types.is_struct(field.type):
            yield from _leaves(field.type, f"{prefix}{field.name}.")
        else:
            yield prefix + field.name, field.type


def _holds_text(kind: Any) -> bool:
    """Older writers leave their strings marked as binary."""
    kind = kind.value_type if str(kind).startswith("dictionary") else kind
    return str(kind).removeprefix("large_").removesuffix("_view") in ("string", "binary")


def _column(batch: Any, name: str) -> Any:
    table = pa.Table.from_batches([batch])
    while name not in table.column_names and any(pa.types.is_struct(field.type) for field in table.schema):
        table = table.flatten()
    return table.column(table.column_names.index(name))


def _rows_in_a_batch(table: Any, text: str) -> int:
    """A dictionary makes repeated texts look small in the file, so there is a cap too."""
    groups = map(table.metadata.row_group, range(table.metadata.num_row_groups))
    columns = (group.column(i) for group in groups for i in range(group.num_columns))
    size = sum(column.total_uncompressed_size for column in columns if column.path_in_schema == text)
    return int(max(1, min(512, _BATCH_BYTES * table.metadata.num_rows // (size or 1))))


def _ids(column: Any) -> list[Any]:
    if pa.types.is_temporal(column.type):
        column = column.cast(pa.string())
    return [key if key is None or isinstance(key, str | int) else _plain_id(key) for key in column.to_pylist()]


def _plain_id(key: Any) -> Any:
    if isinstance(key, float):
        return key if math.isfinite(key) else None
    if isinstance(key, bytes):
        return key.decode() if key.isascii() and key.decode().isprintable() else key.hex()
    return str(key)


def _add(column: Any, ids: list[Any] | None, done: int, out: Collector) -> None:
    try:
        texts = [text or "" for text in column.to_pylist()]
        if not is_too_long(column.nbytes) and set(map(type, texts)) <= {str}:
            out.add(texts, ids)
            return
    except UnicodeDecodeError:
        pass
    for i, cell in enumerate(column):
        try:
            text = cell.as_py() or ""
            text = text if isinstance(text, str) else text.decode()
        except UnicodeDecodeError:
            out.reject(FormatError(f"{out.name}: row {done + i + 1}: the text is not valid UTF-8"))
            continue
        if is_too_long(len(text.encode())):
            out.reject(out.too_long(done + i + 1))
        else:
            out.add([text], None if ids is None else [ids[i]])
