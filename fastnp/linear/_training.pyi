from typing import final

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Self

LANES_OF_SPANS: int

@final
class Perceptron:
    def __new__(cls, features: int, lanes: int, margin: int, dropout: float, seed: int) -> Self: ...
    def averages(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]: ...
    def learn_labels(
        self, features: NDArray[np.uint32], answers: NDArray[np.int16], lessons: NDArray[np.int64]
    ) -> None: ...
    def learn_spans(
        self,
        features: NDArray[np.uint32],
        answers: NDArray[np.uint8],
        allowed: NDArray[np.uint8],
        indptr: NDArray[np.int64],
        lessons: NDArray[np.int64],
    ) -> None: ...

def best_spans(
    weights: NDArray[np.int8], moves: NDArray[np.int32], features: NDArray[np.uint32], indptr: NDArray[np.int64]
) -> NDArray[np.uint8]: ...
def number_features(keys: NDArray[np.uint32], known: NDArray[np.uint32], first: int) -> None: ...
def perfect_hash(keys: NDArray[np.uint32]) -> tuple[NDArray[np.uint16], NDArray[np.uint32], int]: ...
