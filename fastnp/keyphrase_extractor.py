"""`KeyphraseExtractor` and `keyphrases`: the phrases that say what a text is about."""

from __future__ import annotations

import sys
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from fastnp._base._texts import Texts
from fastnp._base.arguments import at_least
from fastnp._base.threads import map_ranges
from fastnp.engine._packing import PackedRows
from fastnp.engine._results import results_of
from fastnp.extractor import Extractor
from fastnp.terms.keyphrases._ranking import Formula, Vocabulary
from fastnp.terms.keyphrases.ranking import Collection, Ranked, formula_for, rank
from fastnp.terms.keyphrases.results import Keyphrase, KeyphraseLists, keyphrases_of
from fastnp.twins import index_twin

if TYPE_CHECKING:
    from fastnp._base._texts import _Strings
    from fastnp.counter import TermCounter

_RANGE_SIZE = 1 << 16  # a thread's unit of work, in characters


class _Options(NamedTuple):
    extractor: Extractor  # of the kind "index"
    top: int
    collection: Collection


class KeyphraseExtractor:
    """Finds the `top` keyphrases of each text. Immutable, and safe to share between threads.

    The candidates are what `extractor` would find with `kind="index"`, so it sets the language, the markup, your own
    words and the stop words. `counts` is a TermCounter that has read texts like yours: what most of them hold then
    ranks lower. Later changes to the counter have no effect.
    """

    def __init__(self, extractor: Extractor | None = None, top: int = 10, counts: TermCounter | None = None) -> None:
        top = min(at_least("top", top, 1), sys.maxsize)
        self.__setstate__(_Options(index_twin(extractor), top, _collection_of(counts)))

    def __getstate__(self) -> _Options:
        return self._options

    def __setstate__(self, options: _Options) -> None:
        self._options, self._extractor = options, options.extractor
        self._formula = formula_for(options.collection) if options.collection.documents else _plain_formula()

    def __repr__(self) -> str:
        return f"<KeyphraseExtractor of the top {self._options.top}, lang={self._extractor.lang!r}>"

    def __call__(self, text: str) -> list[Keyphrase]:
        """Return the keyphrases of one text, best first."""
        if not isinstance(text, str):
            raise TypeError(f"text must be a str, not {type(text).__name__}")
        rows, scores, counts = self._rank(self._extractor, Texts([text]), 0, 1)
        return keyphrases_of(results_of(rows, 0, text), memoryview(scores).cast("d"), memoryview(counts).cast("q"))

    def batch(self, texts: _Strings, *, threads: int | None = None) -> KeyphraseLists:
        """Return the keyphrases of many texts, which are as for `Extractor.batch`. `threads=None` uses every core."""
        import numpy as np

        held = Texts(texts, nulls=True)
        ranges = held.ranges(_RANGE_SIZE) or [(0, 0)]
        idle: list[Vocabulary] = []  # so that a range need not learn its words anew

        def rank_range(first: int, stop: int) -> Ranked:
            try:
                vocabulary = idle.pop()
            except IndexError:
                vocabulary = Vocabulary(self._formula, _RANGE_SIZE * len(ranges))
            ranked = rank(self._extractor._engine, vocabulary, self._options.top, held, first, stop)
            idle.append(vocabulary)
            return ranked

        parts = map_ranges(rank_range, ranges, threads)
        rows, scores, counts = zip(*parts, strict=True)
        whole = PackedRows(rows[0])
        for more in rows[1:]:
            whole.extend(PackedRows(more))
        score, count = np.frombuffer(b"".join(scores), np.float64), np.frombuffer(b"".join(counts), np.int64)
        return KeyphraseLists(held, whole, score, count)

    def _rank(self, extractor: Extractor, texts: Texts, first: int, stop: int) -> Ranked:
        """`extractor` is this one's own, or its twin for some markup."""
        vocabulary = Vocabulary(self._formula, sum(map(texts.length, range(first, stop))))
        return rank(extractor._engine, vocabulary, self._options.top, texts, first, stop)


def keyphrases(text: str, top: int = 10) -> list[Keyphrase]:
    """Return the phrases that best say what `text` is about, best first. `KeyphraseExtractor` takes many texts."""
    return KeyphraseExtractor(top=top)(text)


def _collection_of(counts: TermCounter | None) -> Collection:
    if counts is None:
        return Collection()
    from fastnp.counter import TermCounter

    if not isinstance(counts, TermCounter):
        raise TypeError(f"counts must be a TermCounter, not {type(counts).__name__}")
    tables = counts._document_counts()
    return Collection(counts.document_count, *tables)  # read last, in case another thread is still counting


@cache
def _plain_formula() -> Formula:
    return formula_for(Collection())
