from collections.abc import Container, Iterable

from typing_extensions import disjoint_base

from fastnp.chunk._scoring import Proposer
from fastnp.chunk._tally import Tally
from fastnp.chunk.base import Weights
from fastnp.chunk.glr._lr_table import LRTable
from fastnp.engine.chunking._core import Encoded

@disjoint_base
class GLRCore(Proposer):
    def __init__(
        self, table: LRTable, phrases: Container[int], sequence: Weights, *, longest: int, choices: Tally | None
    ) -> None: ...
    @property
    def table(self) -> LRTable: ...
    def derivations(
        self, sentences: Encoded, spans: Iterable[tuple[int, int]] | None = None
    ) -> tuple[list[int], dict[int, tuple[int, int, float, list[int]]]]: ...
    def effort(self, sentences: Encoded) -> dict[str, int]: ...
