from collections.abc import Iterable

from typing_extensions import disjoint_base

from fastnp.chunk._tally import Tally
from fastnp.chunk.maximal._edges import Preprocessor
from fastnp.chunk.maximal._maximal import MaximalCore
from fastnp.chunk.maximal._treebank import Treebank

@disjoint_base
class BoundaryCore(MaximalCore):
    def __init__(
        self, preprocessor: Preprocessor, rules: Tally, answers: Treebank | None = None, *, alpha: float, beta: float
    ) -> None: ...
    def learn(self, treebank: Treebank, indices: Iterable[int]) -> None: ...
