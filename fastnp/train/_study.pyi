from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Self, disjoint_base

from fastnp.engine._language import CompiledProfile
from fastnp.engine._tagger import Clauses, Lexicon, Tagger
from fastnp.engine.chunking._phrase_model import Context
from fastnp.engine.words._dictionary import Dictionary
from fastnp.linear._weights import Templates

@disjoint_base
class Study:
    def __new__(cls, texts: Sequence[str], profile: CompiledProfile) -> Self: ...
    def layout(self) -> tuple[NDArray[np.int64], NDArray[np.int64]]: ...
    def fields(self) -> NDArray[np.int64]: ...
    def atom_keys(
        self, dictionary: Dictionary, templates: Templates
    ) -> tuple[NDArray[np.uint32], NDArray[np.uint8]]: ...
    def join(self, dictionary: Dictionary, places: NDArray[np.uint8]) -> None: ...
    def cases(self, lexicon: Lexicon) -> NDArray[np.uint8]: ...
    def write_keys(
        self,
        chosen: Sequence[int],
        lexicon: Lexicon,
        labels: NDArray[np.uint8],
        context: Context | None,
        templates: Templates,
        keys: NDArray[np.uint32],
        doubtful: NDArray[np.uint8],
    ) -> None: ...
    def tag(self, chosen: Sequence[int], tagger: Tagger, labels: NDArray[np.uint8]) -> None: ...
    def rivals(self, chosen: Sequence[int], tagger: Tagger, labels: NDArray[np.uint8]) -> NDArray[np.uint32]: ...
    def review_keys(
        self, chosen: Sequence[int], tagger: Tagger, clauses: Clauses, labels: NDArray[np.uint8], templates: Templates
    ) -> tuple[NDArray[np.int64], NDArray[np.uint32]]: ...
