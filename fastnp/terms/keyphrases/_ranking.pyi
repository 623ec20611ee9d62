from array import array
from collections.abc import Iterable, Mapping
from typing import final

from typing_extensions import Self

from fastnp.engine._readers import RowReader
from fastnp.engine._rows import Rows

FEATURES: tuple[str, ...]

@final
class Numbering:
    def __new__(cls, first_slots: int = 16) -> Self: ...

@final
class Vocabulary:
    def __new__(cls, formula: Formula, characters: int) -> Self: ...

@final
class Document:
    def __new__(cls, vocabulary: Vocabulary) -> Self: ...

@final
class Bids: ...

@final
class Chooser:
    def __new__(cls, document: Document) -> Self: ...

@final
class Formula:
    def __new__(
        cls,
        spaced: Mapping[str, float],
        unspaced: Mapping[str, float],
        generic_words: Iterable[str],
        links: Iterable[str],
        honorifics: Iterable[str],
        adverbials: Iterable[str],
        documents: int,
        key_hashes: array[int],
        document_counts: array[int],
    ) -> Self: ...

@final
class KeyphraseReader(RowReader):
    def __new__(cls, vocabulary: Vocabulary, top: int, languages: tuple[str, ...]) -> Self: ...
    def found(self) -> tuple[Rows, bytes, bytes]: ...
