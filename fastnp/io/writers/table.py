"""What a job finds in one batch, as named columns that every format is made from."""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple, Protocol

from fastnp._base._texts import Texts
from fastnp.engine._engine import Engine
from fastnp.engine._rows import Rows
from fastnp.io.extracting import ByMarkup, Foreign, rows_of
from fastnp.io.readers.records import Batch
from fastnp.io.writers._cells import Cells
from fastnp.io.writers._findings import Field, Findings

Column = Cells | Field

NUMBER_FIELDS = ("start", "end")


class Table(NamedTuple):
    batch: Batch
    bounds: Cells  # where each document's rows begin, and where the last one's end
    columns: Mapping[str, Column]
    foreign: Foreign = Foreign()


class AnyQuery(Protocol):
    """What a job asks of each batch. `noun` names what is found, and `fields` the columns."""

    @property
    def noun(self) -> str: ...
    @property
    def fields(self) -> tuple[str, ...]: ...
    def run(self, batch: Batch, offsets: str) -> Table: ...


class Query(NamedTuple):
    """`noun` is "phrases" or "words". `fields` are offsets or those of `Rows`. A batch's markup is not read."""

    engine: Engine
    noun: str
    fields: tuple[str, ...]
    search: bool = False
    threads: int | None = 1  # for one very long document

    def run(self, batch: Batch, offsets: str) -> Table:
        texts, wanted = Texts(batch.texts), "tokens" if "tag" in self.fields else self.noun
        rows = rows_of(self.engine, texts, wanted, self.threads, self.search)
        return table_of(batch, texts, rows, self.fields, offsets)


class PhraseQuery(NamedTuple):
    """Reads each batch in its own markup."""

    extractors: ByMarkup
    fields: tuple[str, ...]
    threads: int | None = 1  # for one very long document
    noun: str = "phrases"

    def run(self, batch: Batch, offsets: str) -> Table:
        texts = Texts(batch.texts)
        return table_of(batch, texts, self.extractors.rows(texts, batch.markup, self.threads), self.fields, offsets)


def table_of(batch: Batch, texts: Texts, rows: Rows, fields: tuple[str, ...], offsets: str, **more: Cells) -> Table:
    """A field is one of the rows' own, or one of `more`."""
    found = Findings(texts, rows)
    numbers: dict[str, Column] = dict(zip(NUMBER_FIELDS, found.offsets(offsets), strict=True)) | more
    columns = {name: numbers[name] if name in numbers else found.strings(name) for name in fields}
    return Table(batch, found.bounds(), columns, Foreign.of(rows))


def mended(table: Table) -> Table:
    """Only JSON can write a lone surrogate."""
    for cells in table.columns.values():
        cells.mend()
    return table


def id_as_text(key: Any) -> str:
    if isinstance(key, str) or type(key) is int:
        return str(key)
    return "" if key is None else json.dumps(key, ensure_ascii=False)
