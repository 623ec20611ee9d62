from collections.abc import Sequence
from typing import final

from typing_extensions import Self

from fastnp._base._texts import Texts
from fastnp.engine._phrases import Finisher
from fastnp.engine._results import Phrase, Token
from fastnp.engine._rows import Rows
from fastnp.engine._tagger import Tagger
from fastnp.engine.chunking._adapter import Adapter
from fastnp.engine.chunking._phrase_model import PhraseModel
from fastnp.engine.scan._user_words import WordMatcher
from fastnp.engine.words._joining import WordFinder

@final
class Route:
    def __new__(
        cls,
        finder: WordFinder | None,
        tagger: Tagger,
        chunker: PhraseModel | Adapter | None,
        finisher: Finisher,
        fixed: Sequence[int],
        user_labels: Sequence[tuple[int, bool]],
        first_tag: int,
    ) -> Self: ...

@final
class Workspace: ...

@final
class Engine:
    tags: tuple[str, ...]
    def __new__(
        cls, english: Route | None, chinese: Route | None, user_words: WordMatcher | None, tags: tuple[str, ...]
    ) -> Self: ...
    def phrases(self, text: str) -> list[Phrase]: ...
    def words(self, text: str, search: bool) -> list[str]: ...
    def tokens(self, text: str, search: bool) -> list[Token]: ...
    def run_range(self, texts: Texts, first: int, stop: int, wanted: str, search: bool) -> Rows: ...
