"""Finds the phrases of documents that differ in their markup, and counts the foreign text that gave none."""

from __future__ import annotations

import threading
from typing import NamedTuple

from fastnp._base._texts import Texts
from fastnp.engine._engine import Engine
from fastnp.engine._rows import Rows
from fastnp.engine.batches import run_batch
from fastnp.extractor import Extractor
from fastnp.twins import twin

_VERY_LONG = 1 << 21  # characters
_sharing = threading.Lock()


def rows_of(engine: Engine, texts: Texts, wanted: str, threads: int | None, search: bool = False) -> Rows:
    """A job's threads each take a batch. A very long document is shared among `threads` more, but one at a time."""
    if threads != 1 and texts.size() >= _VERY_LONG and _sharing.acquire(blocking=False):
        try:
            return run_batch(engine, texts, wanted, threads, search).whole()
        finally:
            _sharing.release()
    return engine.rows(texts, 0, len(texts), wanted, search)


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

    def rows(self, texts: Texts, markup: str | None, threads: int | None = 1) -> Rows:
        return rows_of(self[markup]._engine, texts, "phrases", threads)
