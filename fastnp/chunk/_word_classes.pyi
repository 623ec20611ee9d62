from typing_extensions import disjoint_base

from fastnp.chunk._scoring import Proposer
from fastnp.engine.chunking._core import ChunkerCore, Encoded

@disjoint_base
class ClassingCore(Proposer):
    def __init__(self, core: ChunkerCore, members: dict[tuple[int, int], int]) -> None: ...
    def retag(self, sentences: Encoded) -> None: ...
