"""Finds the phrases of documents that differ in their markup, and counts the foreign text that gave none."""

from __future__ import annotations

from typing import NamedTuple

from fastnp._base._texts import Texts
from fastnp.engine._rows import Rows
from fastnp.extractor import Extractor
from fastnp.twins import twin


class Foreign(NamedTuple):
    """How much text was skipped for its language."""

    sentences: int = 0
    characters: int = 0

    @classmethod
    def of(cls, rows: Rows) -> Foreign:
        return cls(rows.skipped_sentences, rows.skipped_characters)

    def plus(self, other: Foreign) -> Foreign:
        return Foreign(self.sentences + other.sentences, self.characters + other.characters)


class ByMarkup(dict[str | None, Extractor]):
    """`extractors[batch.markup]` has the options of `plain`, and reads that markup. Each is made on first use."""

    def __init__(self, plain: Extractor) -> None:
        super().__init__({None: plain})

    def __missing__(self, markup: str | None) -> Extractor:
        return self.setdefault(markup, twin(self[None], markup=markup))

    def rows(self, texts: Texts, markup: str | None) -> Rows:
        return self[markup]._engine.rows(texts, 0, len(texts), "phrases")
