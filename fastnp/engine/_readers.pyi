from typing import final

from typing_extensions import Self, disjoint_base

from fastnp.engine._analysis import Reader
from fastnp.engine.scan._user_words import WordMatcher
from fastnp.engine.words._dictionary import Dictionary

@disjoint_base
class RowReader(Reader): ...

@final
class PhraseReader(RowReader):
    def __new__(cls, languages: tuple[str, ...]) -> Self: ...

@final
class WordReader(RowReader):
    def __new__(cls) -> Self: ...

@final
class TokenReader(RowReader):
    def __new__(cls, tags: tuple[str, ...], with_phrases: bool) -> Self: ...

@final
class SearchReader(RowReader):
    def __new__(cls, tags: tuple[str, ...] | None, dictionary: Dictionary, user_words: WordMatcher | None) -> Self: ...
