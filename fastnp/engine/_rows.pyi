import numpy as np
from numpy.typing import NDArray
from typing_extensions import disjoint_base

@disjoint_base
class Rows:
    def __len__(self) -> int: ...
    def copy_to(
        self,
        start: NDArray[np.int64],
        end: NDArray[np.int64],
        details: NDArray[np.uint32] | None,
        stops: NDArray[np.int64],
        at: int,
    ) -> None: ...
