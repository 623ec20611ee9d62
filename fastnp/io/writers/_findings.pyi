from typing import final

from typing_extensions import Self

from fastnp._base._texts import Texts
from fastnp.engine._rows import Rows
from fastnp.io.writers._cells import Cells

@final
class Findings:
    def __new__(cls, texts: Texts, rows: Rows) -> Self: ...
    def bounds(self) -> Cells: ...
    def offsets(self, unit: str) -> tuple[Cells, Cells]: ...
    def strings(self, name: str) -> Cells: ...
