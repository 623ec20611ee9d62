from collections.abc import Mapping, Sequence

from typing_extensions import Self, disjoint_base

from fastnp.engine._analysis import Chunking
from fastnp.engine.chunking._core import ChunkerCore

@disjoint_base
class Adapter(Chunking):
    def __new__(
        cls,
        core: ChunkerCore,
        renderings: Sequence[tuple[int, int, int, str]],
        hyphen_tag: int,
        fixed_tags: Mapping[str, int],
    ) -> Self: ...
