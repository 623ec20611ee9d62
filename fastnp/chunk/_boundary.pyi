from typing_extensions import disjoint_base

from fastnp.chunk._edges import Preprocessor
from fastnp.chunk._maximal import MaximalCore
from fastnp.chunk._tally import Tally
from fastnp.chunk._treebank import Treebank

@disjoint_base
class BoundaryCore(MaximalCore):
    def __init__(
        self, preprocessor: Preprocessor, rules: Tally, answers: Treebank | None = None, *, alpha: float, beta: float
    ) -> None: ...
