from collections.abc import Sequence

from typing_extensions import Self, disjoint_base

from fastnp.engine.chunking._core import ChunkerCore

@disjoint_base
class Adapter:
    def __new__(
        cls, core: ChunkerCore, renderings: Sequence[tuple[int, int, int, str]], hyphen_tag: int, to_tag: int
    ) -> Self: ...
