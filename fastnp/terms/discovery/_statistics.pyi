from enum import IntEnum
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from fastnp.terms.discovery._clauses import Clauses
from fastnp.terms.discovery._viterbi import Lexicon

_Ints: TypeAlias = NDArray[np.int32]
_Counts: TypeAlias = NDArray[np.int64]
_Flags: TypeAlias = NDArray[np.uint8]

class Kind(IntEnum):
    NORMAL = 0
    OVER_SEGMENTED = 1
    OVER_COMBINED = 2
    WRONG = 3

def tally(clauses: Clauses, tokens: _Ints, term_count: int, low: float, high: float) -> tuple[_Counts, _Counts]: ...
def count_pairs(clauses: Clauses, tokens: _Ints, usable: _Flags) -> _Counts: ...
def count_contexts(
    lexicon: Lexicon, clauses: Clauses, tokens: _Ints, word_starts: _Flags, wanted: _Flags, repeats: bool
) -> tuple[_Counts, _Ints, _Ints]: ...
def divide(lexicon: Lexicon, words: list[str]) -> tuple[NDArray[np.float64], _Ints]: ...
