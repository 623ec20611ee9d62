from collections.abc import Iterable, Sequence
from typing import final

from fastnp.engine.chunking._core import Encoded

@final
class Treebank:
    def __init__(
        self, corpus: Encoded, constituents: Iterable[Sequence[tuple[int, int, str]]], roles: Iterable[bytes]
    ) -> None: ...
    @property
    def corpus(self) -> Encoded: ...
    def edge_labels(self, index: int) -> list[int]: ...
