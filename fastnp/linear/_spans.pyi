from collections.abc import Sequence

from typing_extensions import Self, disjoint_base

from fastnp._base.container import Container

MOVE_LIMIT: int

@disjoint_base
class SpanModel:
    def __new__(cls, container: Container, columns: Sequence[str]) -> Self: ...
