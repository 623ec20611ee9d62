"""Parquet, through pyarrow. Only the text and the id are read, a few pages at a time."""

import math
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from typing import Any

from fastnp._base.errors import FormatError
from fastnp._base.extras import require
from fastnp.io.readers.fields import choose_fields, names_text
from fastnp.io.readers.records import Collector, Settings, is_too_long

pa, pq = require("pyarrow", "arrow"), require("pyarrow.parquet", "arrow")

_BATCH_BYTES = 1 << 18
# Nothing in the file says where its long texts are, so never more than a few rows are decoded blind.
_ROWS_AT_ONCE = 16
_SAMPLED_ROWS = 50
_DAMAGE = (pa.ArrowException, OSError, UnicodeDecodeError)


@contextmanager
def spooled(chunks: Iterable[bytes]) -> Iterator[Any]:
    """Parquet is read from its end, so what comes from a pipe or a compressed file is put on disk first."""
    with tempfile.TemporaryFile() as file:
        file.writelines(chunks)
        yield file


def read_parquet(file: Any, settings: Settings, out: Collector) -> Iterator[float]:
    """Yield the share of the rows that is done. Damage spoils the rest of its row group only."""
    try:
        with pq.ParquetFile(file, buffer_size=1 << 20, pre_buffer=False, page_checksum_verification=True) as table:
            ranges = _pandas_ranges(table)
            text, key = _fields(table, ranges, settings, out)
            for group in range(table.num_row_groups):
                for _ in _read_group(table, group, text, ranges.get(key or "", key), out):
                    yield out.count / max(table.metadata.num_rows, out.count, 1)
            if out.count < table.metadata.num_rows:
                raise FormatError(f"{out.name}: row {out.count + 1}: {_unreadable('rows are missing')}")
    except _DAMAGE as error:
        raise FormatError(f"{out.name}: row {out.count + 1}: {_unreadable(error)}") from None


def _unreadable(error: object) -> str:
    return f"this cannot be read as Parquet: {' '.join(str(error).split())}"


def _read_group(table: Any, group: int, text: str, key: str | range | None, out: Collector) -> Iterator[None]:
    columns = list(dict.fromkeys(name for name in (text, key) if isinstance(name, str)))
    end = out.count + table.metadata.row_group(group).num_rows
    cause: object = "the row group ends too soon"
    try:
        for rows in _gathered(_batches(table, group, columns)):
            ids: list[Any] | None
            if isinstance(key, range):
                ids = list(key[out.count : out.count + len(rows)])
            else:
                ids = None if key is None else _ids(_column(rows, key))
            _add(_column(rows, text), ids, out)
            yield
    except _DAMAGE as error:
        cause = error
    if out.count < end:
        place = f"rows {out.count + 1} to {end}" if out.count + 1 < end else f"row {end}"
        out.reject(FormatError(f"{out.name}: {place}: {_unreadable(cause)}"), end - out.count)


def _batches(table: Any, group: int, columns: list[str]) -> Iterator[Any]:
    layout = table.metadata.row_group(group)
    # The size of all the columns: pyarrow aborts the process if it is asked about a single one whose note is damaged.
    rows = max(1, min(_ROWS_AT_ONCE, _BATCH_BYTES * layout.num_rows // (layout.total_byte_size or 1)))
    yield from table.iter_batches(rows, row_groups=[group], columns=columns, use_threads=False)


def _gathered(batches: Iterator[Any]) -> Iterator[Any]:
    """Join short batches and cut long ones, into tables of about `_BATCH_BYTES`."""
    held: list[Any] = []
    size = 0
    try:
        for batch in batches:
            more = batch.get_total_buffer_size()
            if held and (size + more > _BATCH_BYTES or len(held) == 64):
                yield pa.Table.from_batches(held)
                held, size = [], 0
            if more > _BATCH_BYTES:
                yield from (pa.Table.from_batches([batch.slice(row, 1)]) for row in range(len(batch)))
            else:
                held.append(batch)
                size += more
    except _DAMAGE:
        if held:
            yield pa.Table.from_batches(held)
        raise
    if held:
        yield pa.Table.from_batches(held)


def _pandas_ranges(table: Any) -> dict[str, range]:
    """pandas saves an index of evenly spaced integers as a note, and not as a column."""
    try:
        indexes = [index for index in table.schema_arrow.pandas_metadata["index_columns"] if isinstance(index, dict)]
        ranges = {index["name"]: range(index["start"], index["stop"], index["step"]) for index in indexes}
        # The note stays on a table that has been filtered since, and is then wrong.
        return {
            name: ids
            for name, ids in ranges.items()
            if isinstance(name, str) and name not in table.schema_arrow.names and len(ids) == table.metadata.num_rows
        }
    except (TypeError, KeyError, ValueError, OverflowError):
        return {}


def _fields(table: Any, ranges: Iterable[str], settings: Settings, out: Collector) -> tuple[str, str | None]:
    types = dict(_leaves(table.schema_arrow, ""))
    # pandas gives a column without a value the type of its NaN.
    empty = [name for name in types if names_text(name, settings) and _is_empty(table, name, types[name])]
    strings = [name for name, kind in types.items() if _holds_text(kind)]
    samples: dict[str, list[Any]] = {name: [""] if name in strings else [0] for name in (*types, *ranges)}
    if not any(names_text(name, settings) for name in strings):
        samples |= {name: [None] for name in empty}
        if settings.text_field is None and not empty:
            samples |= {name: ["", *_first_values(table, name)] for name in strings}
    try:
        text, key = choose_fields(samples, settings)
    except ValueError as error:
        raise FormatError(f"{out.name}: {error}") from None
    if text not in strings and text not in empty:
        kind = types.get(text, "an index")
        raise FormatError(f"{out.name}: the column {text!r} holds {kind}, not text; give --text-field")
    return text, key


def _tables(table: Any, name: str) -> Iterator[Any]:
    for group in range(table.num_row_groups):
        yield from _gathered(_batches(table, group, [name]))


def _first_values(table: Any, name: str) -> list[Any]:
    cells = (cell for rows in _tables(table, name) for cell in _column(rows, name))
    return [(cell.as_py() or "")[:1000] for cell in islice(cells, _SAMPLED_ROWS)]


def _is_empty(table: Any, name: str, kind: Any) -> bool:
    if pa.types.is_null(kind):
        return True
    if not pa.types.is_floating(kind) and not pa.types.is_integer(kind):
        return False
    values = (value for rows in _tables(table, name) for value in _column(rows, name).to_pylist())
    return all(value is None or math.isnan(value) for value in values)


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


def _column(rows: Any, name: str) -> Any:
    while name not in rows.column_names and any(pa.types.is_struct(field.type) for field in rows.schema):
        rows = rows.flatten()
    return rows.column(rows.column_names.index(name))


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


def _add(column: Any, ids: list[Any] | None, out: Collector) -> None:
    if not _holds_text(column.type):  # it has been found empty
        out.add([""] * len(column), ids)
        return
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
            out.reject(FormatError(f"{out.name}: row {out.count + 1}: the text is not valid UTF-8"))
            continue
        if is_too_long(len(text.encode())):
            out.reject(out.too_long(out.count + 1))
        else:
            out.add([text], None if ids is None else [ids[i]])
