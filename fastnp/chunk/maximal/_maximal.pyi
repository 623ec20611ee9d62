from typing_extensions import disjoint_base

from fastnp.chunk._scoring import Proposer
from fastnp.chunk.maximal._edges import Preprocessor
from fastnp.chunk.maximal._treebank import Treebank

@disjoint_base
class MaximalCore(Proposer):
    def __init__(self, preprocessor: Preprocessor, answers: Treebank | None = None) -> None: ...
