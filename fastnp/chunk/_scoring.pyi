from array import array
from collections.abc import Iterable, Sequence

from typing_extensions import disjoint_base

from fastnp.chunk.base import Progress
from fastnp.engine.chunking._core import ChunkerCore, Encoded

class Proposer(ChunkerCore):
    def candidates(self, sentences: Encoded) -> list[list[tuple[int, int]]]: ...

@disjoint_base
class ScoredCore(ChunkerCore):
    def __init__(self, proposer: Proposer, tags: Sequence[str], weights: array[float] | memoryview) -> None: ...
    @property
    def proposer(self) -> Proposer: ...

@disjoint_base
class ScoreTrainer:
    def __init__(self, corpus: Encoded, tags: Sequence[str]) -> None: ...
    def gather(self, proposer: Proposer, indices: Iterable[int] | None = None) -> None: ...
    def fit(self, epochs: int, progress: Progress) -> array[float]: ...
