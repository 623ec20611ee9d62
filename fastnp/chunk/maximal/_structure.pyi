from collections.abc import Sequence

from typing_extensions import disjoint_base

from fastnp.chunk.maximal._edges import Preprocessor
from fastnp.chunk.maximal._maximal import MaximalCore
from fastnp.chunk.maximal._reducing import Reducer
from fastnp.chunk.maximal._treebank import Treebank

@disjoint_base
class StructureCore(MaximalCore):
    def __init__(
        self, preprocessor: Preprocessor, reducer: Reducer, tags: Sequence[str], answers: Treebank | None = None
    ) -> None: ...
