from collections.abc import Sequence

from typing_extensions import Self, disjoint_base

from fastnp._base.container import Container

@disjoint_base
class Templates:
    count: int
    early: int
    def __new__(cls, names: Sequence[str], columns: Sequence[str], decided: str | None = None) -> Self: ...

@disjoint_base
class WeightTable:
    def __new__(cls, container: Container, lanes: int, columns: Sequence[str], decided: str | None = None) -> Self: ...

def row_width(lanes: int) -> int: ...
def kernel() -> str: ...
