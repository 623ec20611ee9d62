from typing_extensions import disjoint_base

from fastnp.chunk._tally import Tally
from fastnp.chunk.maximal._edges import Preprocessor
from fastnp.chunk.maximal._maximal import MaximalCore
from fastnp.chunk.maximal._treebank import Treebank

@disjoint_base
class NeighbourCore(MaximalCore):
    def __init__(self, preprocessor: Preprocessor, rules: Tally, answers: Treebank | None = None) -> None: ...
