from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Self, disjoint_base

from fastnp._base.container import Container
from fastnp.engine._analysis import Chunking
from fastnp.engine.chunking._core import ChunkerCore, Encoded
from fastnp.linear._weights import Templates

CONTEXT_COLUMNS: tuple[str, ...]
BARE_COLUMNS: tuple[str, ...]

@disjoint_base
class Context:
    def __new__(cls, groups: bytes) -> Self: ...

@disjoint_base
class PhraseModel(Chunking):
    def __new__(cls, container: Container, tags: int, columns: Sequence[str]) -> Self: ...
    @property
    def columns(self) -> tuple[str, ...]: ...
    @property
    def is_verbatim(self) -> bool: ...

@disjoint_base
class PerceptronCore(ChunkerCore):
    def __new__(cls, container: Container, tags: int) -> Self: ...

def write_lessons(
    sentences: Encoded, context: Context, templates: Templates, keys: NDArray[np.uint32], places: NDArray[np.uint8]
) -> list[int]: ...
