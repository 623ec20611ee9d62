from typing import final

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Self

from fastnp._base.container import Container
from fastnp.automaton._packed import Packed
from fastnp.engine._tagger import Tagger
from fastnp.engine.words._joining import WordFinder

FLAGS: dict[str, int]

def folded(text: str) -> str: ...

@final
class Terms:
    def __new__(cls, words: Packed, flags: bytes, labels: bytes, is_general: bool) -> Self: ...

@final
class Evidence:
    def __new__(
        cls, terms: Terms, tagger: Tagger, pipeline: Container | None = None, entries: NDArray[np.uint16] | None = None
    ) -> Self: ...
    @property
    def finder(self) -> WordFinder | None: ...
