"""The output formats. `prepare` runs on any thread, one batch at a time; its results are written in order."""

import codecs
import json
import os
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import Any, BinaryIO, NamedTuple, Protocol

from fastnp.io.readers.sources import zstd_module
from fastnp.io.writers._cells import Cells, document_cells
from fastnp.io.writers._render import render
from fastnp.io.writers.table import Query, Table, id_as_text, mended

_ENDINGS = {".csv": "csv", ".parquet": "parquet", ".pq": "parquet", ".bulk": "bulk"}
_COMPRESSIONS = {".gz": "gzip", ".gzip": "gzip", ".zst": "zstd", ".zstd": "zstd"}


class Output(NamedTuple):
    path: str | None = None  # None is standard output
    format: str = "jsonl"
    offsets: str = "chars"
    index_name: str | None = None
    bom: bool = False
    ids_as_text: bool = False


class Writer(Protocol):
    def prepare(self, table: Table) -> Any: ...
    def writing(self, file: BinaryIO) -> AbstractContextManager[Callable[[Any], object]]: ...


def endings_of(path: str | None) -> tuple[str, str | None]:
    """Return the ending that tells the format, and the compression that the name asks for."""
    stem, ending = os.path.splitext((path or "").lower())
    return (os.path.splitext(stem)[1], _COMPRESSIONS[ending]) if ending in _COMPRESSIONS else (ending, None)


def format_of(ending: str) -> str:
    return _ENDINGS.get(ending, "jsonl")


def writer_for(query: Query, output: Output) -> Writer:
    if output.format != "parquet":
        return _Lines(query, output)
    from fastnp.io.writers.parquet import Parquet

    return Parquet(query, output.ids_as_text, endings_of(output.path)[1])


class _Lines:
    """Every format but Parquet. Batches are compressed one by one, so on all threads; gzip and zstd allow that."""

    def __init__(self, query: Query, output: Output) -> None:
        self._query, self._output = query, output
        self._render = {"jsonl": self._json, "bulk": self._bulk, "csv": self._csv, "text": self._text}[output.format]
        self._compress = compressor(endings_of(output.path)[1])

    def prepare(self, table: Table) -> Any:
        return self._compress(self._render(table))

    @contextmanager
    def writing(self, file: BinaryIO) -> Iterator[Callable[[Any], object]]:
        def write(data: Any) -> None:
            rest = memoryview(data)
            while rest:  # under PYTHONUNBUFFERED, standard output may take only a part
                rest = rest[file.write(rest) or 0 :]
            file.flush()  # a program at the other end of a pipe may be waiting

        header = b""
        if self._output.format == "csv":
            header = codecs.BOM_UTF8 * self._output.bom + ",".join(("id", *self._query.fields)).encode() + b"\n"
        write(self._compress(header))
        yield write

    def _json(self, table: Table) -> memoryview:
        ids = table.batch.ids
        if self._output.ids_as_text:
            ids = [b"null" if key is None else id_as_text(key) for key in ids]
        elif not _are_plain(ids):
            ids = [key if isinstance(key, str) else json.dumps(key).encode() for key in ids]
        return self._objects(table, [b'{"id": ', document_cells(ids), b", "])

    def _bulk(self, table: Table) -> memoryview:
        """The engine makes up an id in place of a null. It refuses an empty one, and a lone surrogate."""
        ids = document_cells([id_as_text(key) or b"null" for key in table.batch.ids]).mend()
        index = "" if self._output.index_name is None else f'"_index": {json.dumps(self._output.index_name)}, '
        action: list[bytes | Cells] = [b'{"index": {' + index.encode() + b'"_id": ', ids, b"}}\n"]
        return self._objects(mended(table), [*action, b'{"text": ', document_cells(table.batch.texts).mend(), b", "])

    def _objects(self, table: Table, opening: list[bytes | Cells]) -> memoryview:
        row: list[bytes | Cells] = []
        for name, cells in table.columns.items():
            row += [b", " if row else b"{", f'"{name}": '.encode(), cells]
        opening = [*opening, f'"{self._query.noun}": ['.encode()]
        return render(table.bounds, "json", opening=opening, row=[*row, b"}"], separator=b", ", closing=[b"]}\n"])

    def _csv(self, table: Table) -> memoryview:
        """A row for each phrase. A document without any has a row with only its id."""
        ids = table.batch.ids
        keys = document_cells(ids if _are_plain(ids) else [id_as_text(key) for key in ids]).mend()
        row = [part for cells in mended(table).columns.values() for part in (b",", cells)]
        no_rows = b"," * len(table.columns) + b"\n"
        return render(table.bounds, "csv", row=[keys, *row, b"\n"], no_rows=[keys, no_rows])

    def _text(self, table: Table) -> memoryview:
        columns = mended(table).columns
        row: list[bytes | Cells] = [columns["text"], b"/", columns["tag"]] if "tag" in columns else [columns["text"]]
        return render(table.bounds, "plain", row=row, separator=b" ", closing=[b"\n"])


def _are_plain(ids: list[Any]) -> bool:
    return set(map(type, ids)) <= {str, int}


def compressor(compression: str | None) -> Callable[[Any], Any]:
    if compression == "gzip":
        import gzip

        return lambda data: gzip.compress(data, compresslevel=1, mtime=0)
    if compression == "zstd":
        compress: Callable[[Any], bytes] = zstd_module().compress
        return compress
    return lambda data: data
