import numpy as np
from numpy.typing import NDArray

from fastnp._base._texts import Texts

def cut_out(
    texts: Texts,
    first: int,
    indptr: NDArray[np.int64],
    start: NDArray[np.int64],
    end: NDArray[np.int64],
    as_terms: bool,
) -> tuple[bytes, bytes]: ...
