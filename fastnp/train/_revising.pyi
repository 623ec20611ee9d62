from collections.abc import Sequence
from typing import final

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Self

from fastnp.engine._analysis import Reader
from fastnp.engine.chunking._phrase_model import PhraseModel

ANY_PLACE: int

@final
class Transcript(Reader):
    def __new__(cls, chunker: PhraseModel, templates: Sequence[str]) -> Self: ...
    def arrays(self) -> tuple[NDArray[np.uint32], NDArray[np.int64]]: ...

@final
class Learner:
    def __new__(
        cls,
        features: NDArray[np.uint32],
        earlier: NDArray[np.float32],
        allowed: NDArray[np.uint8],
        right: NDArray[np.uint8],
        indptr: NDArray[np.int64],
        weights: NDArray[np.float32],
        moves: NDArray[np.float64],
        trust: float,
    ) -> Self: ...
    @property
    def trust(self) -> float: ...
    def learn(
        self, sentences: NDArray[np.int64], rates: NDArray[np.float32], move_rate: float, trust_rate: float
    ) -> None: ...
