"""The output formats. `prepare` runs on any thread, one batch at a time; its results are written in order."""

import codecs
import json
import os
import re
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from typing import Any, BinaryIO, NamedTuple, Protocol

from fastnp.io.readers.sources import zstd_module
from fastnp.io.writers._cells import document_cells
from fastnp.io.writers._render import render
from fastnp.io.writers.table import AnyQuery, Column, Table, id_as_text, mended

_Fill = Callable[..., memoryview]  # `render`, with all but its stretch given

_ENDINGS = {".csv": "csv", ".parquet": "parquet", ".pq": "parquet", ".bulk": "bulk"}
_COMPRESSIONS = {".gz": "gzip", ".gzip": "gzip", ".zst": "zstd", ".zstd": "zstd"}
_PART_ENDINGS = {"text": ".txt", "gzip": ".gz", "zstd": ".zst"}
_LONGEST_BULK_ID = 512  # in bytes; Elasticsearch and OpenSearch reject a longer one
_OBEYED_BY_TERMINALS = re.compile(rb"[\x00-\x08\x0b-\x1f\x7f]|\xc2[\x80-\x9f]")

_MOST_AT_ONCE, _STRETCH = 1 << 18, 1 << 14  # rows

PART_SIZE = 10_000_000


class Output(NamedTuple):
    path: str | None = None  # None is standard output. One that ends in a slash is a folder for part files
    format: str = "jsonl"
    offsets: str = "chars"
    index_name: str | None = None
    bom: bool = False
    ids_as_text: bool = False
    resume: bool = False
    part_size: int = PART_SIZE  # in characters of input


class Stretches(NamedTuple):
    """What `prepare` gives for a batch with a very long document: the content is `make(bounds)` for each in turn."""

    make: Callable[[tuple[int, int]], Any]
    bounds: list[tuple[int, int]]


class Writer(Protocol):
    def prepare(self, table: Table) -> Any: ...
    def writing(self, file: BinaryIO) -> AbstractContextManager[Callable[[Any], object]]: ...
    def follow(self, path: str) -> None:
        """Let the files to come agree with `path`, which this job wrote in an earlier run."""


def is_folder(path: str | None) -> bool:
    return path is not None and path.endswith(("/", os.sep))


def endings_of(path: str | None) -> tuple[str, str | None]:
    """Return the ending that tells the format, and the compression that the name asks for."""
    stem, ending = os.path.splitext((path or "").lower().rstrip("/" + os.sep))
    return (os.path.splitext(stem)[1], _COMPRESSIONS[ending]) if ending in _COMPRESSIONS else (ending, None)


def format_of(ending: str) -> str:
    return _ENDINGS.get(ending, "jsonl")


def part_ending(output: Output) -> str:
    compression = None if output.format == "parquet" else endings_of(output.path)[1]  # Parquet compresses inside
    return "".join(_PART_ENDINGS.get(name, f".{name}") for name in (output.format, compression) if name)


def write_all(file: BinaryIO, data: Any) -> None:
    """Write text that holds users' words. A terminal gets U+FFFD for each character that it would obey."""
    rest = memoryview(_OBEYED_BY_TERMINALS.sub("\ufffd".encode(), data) if file.isatty() else data)
    while rest:  # under PYTHONUNBUFFERED, standard output may take only a part
        rest = rest[file.write(rest) or 0 :]
    file.flush()  # a program at the other end of a pipe may be waiting


def writer_for(query: AnyQuery, output: Output) -> Writer:
    if output.format != "parquet":
        return _Lines(query, output)
    from fastnp.io.writers.parquet import Parquet

    return Parquet(query, output.ids_as_text, endings_of(output.path)[1])


class _Lines:
    """Every format but Parquet. Batches are compressed one by one, so on all threads; gzip and zstd allow that."""

    def __init__(self, query: AnyQuery, output: Output) -> None:
        self._query, self._output = query, output
        self._render = {"jsonl": self._json, "bulk": self._bulk, "csv": self._csv, "text": self._text}[output.format]
        self._compress = compressor(endings_of(output.path)[1])

    def prepare(self, table: Table) -> Any:
        fill, places = self._render(table), table.bounds.last() + 1
        if places <= _MOST_AT_ONCE:
            return self._compress(fill())
        stretches = [(first, first + _STRETCH) for first in range(0, places, _STRETCH)]
        return Stretches(lambda stretch: self._compress(fill(stretch=stretch)), stretches)

    @contextmanager
    def writing(self, file: BinaryIO) -> Iterator[Callable[[Any], object]]:
        header = b""
        if self._output.format == "csv":
            header = codecs.BOM_UTF8 * self._output.bom + ",".join(("id", *self._query.fields)).encode() + b"\n"
        write_all(file, self._compress(header))
        yield partial(write_all, file)

    def follow(self, path: str) -> None:
        pass

    def _json(self, table: Table) -> _Fill:
        ids = table.batch.ids
        if self._output.ids_as_text:
            ids = [b"null" if key is None else id_as_text(key) for key in ids]
        elif not _are_plain(ids):
            ids = [key if isinstance(key, str) else json.dumps(key).encode() for key in ids]
        return self._objects(table, [b'{"id": ', document_cells(ids), b", "])

    def _bulk(self, table: Table) -> _Fill:
        """The engine makes up an id in place of a null. It refuses an empty one, a long one, and a lone surrogate."""
        pairs = list(map(_bulk_id, table.batch.ids))
        ids, whole_ids = document_cells([key for key, _ in pairs]).mend(), [field for _, field in pairs]
        index = "" if self._output.index_name is None else f'"_index": {json.dumps(self._output.index_name)}, '
        action: list[bytes | Column] = [b'{"index": {' + index.encode() + b'"_id": ', ids, b"}}\n"]
        text = document_cells(table.batch.texts).mend()
        return self._objects(mended(table), [*action, b'{"text": ', text, document_cells(whole_ids), b", "])

    def _objects(self, table: Table, opening: list[bytes | Column]) -> _Fill:
        row: list[bytes | Column] = []
        for name, cells in table.columns.items():
            row += [b", " if row else b"{", f'"{name}": '.encode(), cells]
        opening = [*opening, f'"{self._query.noun}": ['.encode()]
        return partial(
            render, table.bounds, "json", opening=opening, row=[*row, b"}"], separator=b", ", closing=[b"]}\n"]
        )

    def _csv(self, table: Table) -> _Fill:
        """A row for each phrase. A document without any has a row with only its id."""
        ids = table.batch.ids
        keys = document_cells(ids if _are_plain(ids) else [id_as_text(key) for key in ids]).mend()
        row = [part for cells in mended(table).columns.values() for part in (b",", cells)]
        no_rows = b"," * len(table.columns) + b"\n"
        return partial(render, table.bounds, "csv", row=[keys, *row, b"\n"], no_rows=[keys, no_rows])

    def _text(self, table: Table) -> _Fill:
        columns = mended(table).columns
        row: list[bytes | Column] = [columns["text"], b"/", columns["tag"]] if "tag" in columns else [columns["text"]]
        return partial(render, table.bounds, "plain", row=row, separator=b" ", closing=[b"\n"])


def _bulk_id(key: Any) -> tuple[str | bytes, bytes]:
    """Return the action's id, and what to add to the document. One that is too long gives its digest and a field."""
    text = id_as_text(key)
    data = text.encode(errors="surrogatepass")
    if len(data) <= _LONGEST_BULK_ID:
        return text or b"null", b""
    from hashlib import sha256

    return sha256(data).hexdigest(), b', "id": ' + json.dumps(re.sub("[\ud800-\udfff]", "\ufffd", text)).encode()


def _are_plain(ids: list[Any]) -> bool:
    return set(map(type, ids)) <= {str, int}


def compressor(compression: str | None) -> Callable[[Any], Any]:
    if compression == "gzip":
        import gzip

        return lambda data: gzip.compress(data, compresslevel=1, mtime=0)
    if compression == "zstd":
        zstd = zstd_module()
        return partial(zstd.compress, options={zstd.CompressionParameter.checksum_flag: 1})
    return lambda data: data
