from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Offsets: TypeAlias = NDArray[np.int64]

MOST_WORDS: int

def number_spellings(
    texts: list[str], indptr: _Offsets, start: _Offsets, end: _Offsets
) -> tuple[list[str], NDArray[np.int32]]: ...
def count_strings(
    words: NDArray[np.int32],
    linked: NDArray[np.bool_],
    may_start: NDArray[np.bool_],
    may_end: NDArray[np.bool_],
    min_count: int,
) -> tuple[NDArray[np.int32], NDArray[np.int32], NDArray[np.int32], list[float]]: ...
