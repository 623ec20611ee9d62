from collections.abc import Mapping, Sequence
from typing import final

from typing_extensions import Self

from fastnp._base._texts import Texts
from fastnp.engine._analysis import Chunking, Reader
from fastnp.engine._foreign import ForeignDetector
from fastnp.engine._language import CompiledProfile
from fastnp.engine._packing import PackedRows
from fastnp.engine._results import Phrase, Token
from fastnp.engine._rows import Rows
from fastnp.engine._tagger import Tagger
from fastnp.engine.evidence._evidence import Evidence
from fastnp.engine.finish._finisher import Finisher
from fastnp.engine.index._indexer import Indexer
from fastnp.engine.markup._markup import Markup
from fastnp.engine.scan._user_words import WordMatcher
from fastnp.engine.words._joining import WordFinder

@final
class Route:
    def __new__(
        cls,
        *,
        profile: CompiledProfile,
        scanner: int,
        user_words: WordMatcher | None,
        finder: WordFinder | None,
        tagger: Tagger,
        chunking: Chunking | None,
        finisher: Finisher,
        indexer: Indexer | None,
        detector: ForeignDetector | None,
        evidence: Evidence | None,
        fixed: Sequence[int],
        user_labels: Sequence[int],
    ) -> Self: ...

@final
class Workspace: ...

@final
class Piece:
    @property
    def is_first(self) -> bool: ...
    def rows(self) -> PackedRows: ...
    def settle(self, rows: PackedRows) -> PackedRows: ...

@final
class Engine:
    languages: tuple[str, ...]
    tags: tuple[str, ...]
    def __new__(
        cls, routes: Mapping[str, tuple[Route, Sequence[str]]], markup: Markup | None, reads_foreign: bool
    ) -> Self: ...
    @property
    def has_markup(self) -> bool: ...
    def phrases(self, text: str) -> list[Phrase]: ...
    def words(self, text: str, search: bool) -> list[str]: ...
    def tokens(self, text: str, search: bool) -> list[Token]: ...
    def rows(self, texts: Texts, first: int, stop: int, wanted: str, search: bool = False) -> Rows: ...
    def packed_rows(self, texts: Texts, first: int, stop: int, wanted: str, search: bool) -> PackedRows: ...
    def pieces(self, texts: Texts, i: int, size: int, wanted: str, search: bool) -> list[Piece]: ...
    def read(self, texts: Texts, first: int, stop: int, reader: Reader) -> None: ...
