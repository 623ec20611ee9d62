from enum import IntEnum
from typing import TypeAlias, final

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Self

from fastnp.automaton.dfa import MinimalDFA
from fastnp.terms.discovery._clauses import Clauses

_Ints: TypeAlias = NDArray[np.int32]
_Floats: TypeAlias = NDArray[np.float32]

class Reserved(IntEnum):
    INSIDE = -1
    NUMBER = 0
    UNSEEN_WORD = 1
    OTHER = 2
    FIRST_WORD = 3

@final
class Lexicon:
    def __new__(
        cls,
        index: MinimalDFA,
        term_of_key: _Ints,
        log_p: _Floats,
        log_backoff: _Floats,
        pairs: _Ints,
        pair_log_p: _Floats,
        splits: _Ints,
        dictionary: MinimalDFA | None = None,
    ) -> Self: ...
    def segment(self, clauses: Clauses, tokens: _Ints, first: int, stop: int) -> int: ...
    def match_forward(self, clauses: Clauses, tokens: _Ints, first: int, stop: int) -> None: ...
    def cut(self, chunks: list[str]) -> list[str]: ...

def occurring_keys(dictionary: MinimalDFA, clauses: Clauses) -> NDArray[np.intp]: ...
