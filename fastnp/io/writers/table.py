"""What a job finds in one batch, as named columns that every format is made from."""

import json
from typing import Any, NamedTuple, Protocol

from fastnp._base._texts import Texts
from fastnp.engine._engine import Engine
from fastnp.io.readers.records import Batch
from fastnp.io.writers._cells import Cells
from fastnp.io.writers._findings import Findings

NUMBER_FIELDS = ("start", "end")


class Table(NamedTuple):
    batch: Batch
    bounds: Cells  # where each document's rows begin, and where the last one's end
    columns: dict[str, Cells]


class AnyQuery(Protocol):
    """What a job asks of each batch. `noun` names what is found, and `fields` the columns."""

    @property
    def noun(self) -> str: ...
    @property
    def fields(self) -> tuple[str, ...]: ...
    def run(self, batch: Batch, offsets: str) -> Table: ...


class Query(NamedTuple):
    """`noun` is "phrases" or "words". `fields` are among text, start, end, term, head and tag."""

    engine: Engine
    noun: str
    fields: tuple[str, ...]
    search: bool = False

    def run(self, batch: Batch, offsets: str) -> Table:
        texts, wanted = Texts(batch.texts), "tokens" if "tag" in self.fields else self.noun
        found = Findings(texts, self.engine.rows(texts, 0, len(texts), wanted, self.search))
        numbers = dict(zip(NUMBER_FIELDS, found.offsets(offsets), strict=True))
        columns = {name: numbers[name] if name in numbers else found.strings(name) for name in self.fields}
        return Table(batch, found.bounds(), columns)


def mended(table: Table) -> Table:
    """Only JSON can write a lone surrogate."""
    for cells in table.columns.values():
        cells.mend()
    return table


def id_as_text(key: Any) -> str:
    if isinstance(key, str) or type(key) is int:
        return str(key)
    return "" if key is None else json.dumps(key, ensure_ascii=False)
