"""Parquet: a row for each document, with its id and a list of structs."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, BinaryIO

from fastnp._base.errors import FormatError
from fastnp._base.extras import require
from fastnp.io.writers._cells import document_cells
from fastnp.io.writers.table import AnyQuery, Column, Table, id_as_text, mended

pa, pq = require("pyarrow", "arrow"), require("pyarrow.parquet", "arrow")

_ROW_GROUP_BYTES = 32 << 20
_NUMBER_TYPES = {"start": pa.int64(), "end": pa.int64(), "count": pa.int64(), "score": pa.float64()}


class Parquet:
    """The ids are 64-bit integers if those of the job's first row group all are, and otherwise strings."""

    def __init__(self, query: AnyQuery, ids_as_text: bool, compression: str | None) -> None:
        self._noun, self._ids_as_text, self._compression = query.noun, ids_as_text, compression or "zstd"
        self._struct = pa.struct((name, _NUMBER_TYPES.get(name, pa.string())) for name in query.fields)
        self._id_type: Any = None  # the same in every part of a job, or they could not be read as one table

    def follow(self, path: str) -> None:
        self._id_type = pq.read_schema(path).field("id").type

    def prepare(self, table: Table) -> Any:
        columns = [_array(cells).cast(self._struct[name].type) for name, cells in mended(table).columns.items()]
        rows = pa.StructArray.from_arrays(columns, fields=list(self._struct))
        found = pa.ListArray.from_arrays(_array(table.bounds).cast(pa.int32()), rows)
        return pa.table({"id": self._ids(table.batch.ids), self._noun: found})

    def _ids(self, ids: list[Any]) -> Any:
        if not self._ids_as_text and set(map(type, ids)) <= {int, type(None)}:
            with suppress(OverflowError):
                return pa.array(ids, pa.int64())
        texts = [None if key is None else id_as_text(key) for key in ids]
        try:
            return pa.array(texts, pa.string())
        except UnicodeEncodeError:
            return pa.array([text and _array(document_cells([text]).mend())[0].as_py() for text in texts], pa.string())

    @contextmanager
    def writing(self, file: BinaryIO) -> Iterator[Callable[[Any], object]]:
        waiting: list[Any] = []
        writer: Any = None
        size = 0

        def write_row_group() -> None:
            nonlocal writer, size
            are_numbers = all(table["id"].type == pa.int64() for table in waiting)
            if self._id_type is None:
                self._id_type = pa.int64() if waiting and are_numbers else pa.string()
            if writer is None:
                schema = pa.schema([("id", self._id_type), (self._noun, pa.list_(self._struct))])
                writer = pq.ParquetWriter(file, schema, compression=self._compression, write_page_checksum=True)
            if self._id_type == pa.int64() and not are_numbers:
                raise FormatError("the ids began as numbers and go on as text, in one column; give --ids-as-text")
            if waiting:
                writer.write_table(pa.concat_tables(table.cast(writer.schema) for table in waiting))
            waiting.clear()
            size = 0

        def write(table: Any) -> None:
            nonlocal size
            waiting.append(table)
            size += table.nbytes
            if size >= _ROW_GROUP_BYTES:
                write_row_group()

        try:
            yield write
            write_row_group()
            writer.close()
        except BaseException:
            if writer is not None:
                with suppress(OSError, pa.ArrowException):
                    writer.close()
                writer.is_open = False  # or it would try again when it is collected
            raise


def _array(cells: Column) -> Any:
    values, content = cells.buffers()
    count = len(values) // 8
    if content is None:
        return pa.Array.from_buffers(pa.int64(), count, [None, pa.py_buffer(values)])
    strings = pa.Array.from_buffers(pa.large_string(), count - 1, [None, pa.py_buffer(values), pa.py_buffer(content)])
    return strings.cast(pa.string())
