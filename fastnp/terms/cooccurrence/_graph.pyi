from collections.abc import Callable, Iterable
from enum import IntEnum
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Self, disjoint_base

_Ints: TypeAlias = NDArray[np.int32]
_Bytes: TypeAlias = NDArray[np.uint8]

class Role(IntEnum):
    OTHER = 0
    MODIFIER = 1
    NOUN = 2

@disjoint_base
class Graph:
    def __new__(cls, words: _Ints, roles: _Bytes, linked: _Bytes) -> Self: ...
    @property
    def words(self) -> _Ints: ...
    @property
    def roles(self) -> _Bytes: ...
    @property
    def linked(self) -> _Bytes: ...
    def edge_sets(self) -> tuple[_Ints, _Ints]: ...
    def triples(self, path: list[int]) -> _Ints: ...
    def search(self, threshold: int, min_length: int, limit: int = -1) -> tuple[_Ints, _Ints, _Ints]: ...

def number_words(sentences: Iterable[Any], role_of: Callable[[str], int]) -> tuple[list[str], _Ints, _Bytes, _Ints]: ...
