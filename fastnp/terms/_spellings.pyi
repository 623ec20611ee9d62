from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

_Offsets: TypeAlias = NDArray[np.int64]

def number_spellings(
    texts: list[str], indptr: _Offsets, start: _Offsets, end: _Offsets
) -> tuple[list[str], NDArray[np.int32]]: ...
