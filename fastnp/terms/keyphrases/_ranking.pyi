from array import array
from collections.abc import Iterable, Mapping
from typing import final

from typing_extensions import Self

from fastnp.engine._readers import RowReader
from fastnp.engine._rows import Rows

FEATURES: tuple[str, ...]

@final
class Numbering: ...

@final
class Document:
    def __new__(cls, formula: Formula) -> Self: ...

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
        documents: int,
        key_hashes: array[int],
        document_counts: array[int],
    ) -> Self: ...

@final
class KeyphraseReader(RowReader):
    def __new__(cls, formula: Formula, top: int, languages: tuple[str, ...]) -> Self: ...
    def found(self) -> tuple[Rows, bytes, bytes]: ...
