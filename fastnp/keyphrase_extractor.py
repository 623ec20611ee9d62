"""`KeyphraseExtractor` and `keyphrases`: the phrases that say what a text is about."""

from __future__ import annotations

import sys
from functools import cache, partial
from typing import TYPE_CHECKING, Any, NamedTuple

from fastnp._base._texts import Texts
from fastnp._base.arguments import at_least
from fastnp._base.threads import map_ranges
from fastnp.engine._results import results_of
from fastnp.engine._rows import Joining
from fastnp.extractor import Extractor
from fastnp.terms.keyphrases._ranking import Formula
from fastnp.terms.keyphrases.ranking import Collection, Ranked, formula_for, rank
from fastnp.terms.keyphrases.results import Keyphrase, KeyphraseLists, keyphrases_of
from fastnp.twins import index_twin

if TYPE_CHECKING:
    from fastnp._base._texts import _Strings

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

    def __init__(self, extractor: Extractor | None = None, top: int = 10, counts: Any = None) -> None:
        top = min(at_least("top", top, 1), sys.maxsize)
        self.__setstate__(_Options(index_twin(extractor), top, Collection()))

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
        parts = map_ranges(partial(self._rank, self._extractor, held), held.ranges(_RANGE_SIZE) or [(0, 0)], threads)
        rows, scores, counts = zip(*parts, strict=True)
        joining = Joining(list(rows))
        joining.copy(0, len(parts))
        score, count = np.frombuffer(b"".join(scores), np.float64), np.frombuffer(b"".join(counts), np.int64)
        return KeyphraseLists(held, joining.whole, score, count)

    def _rank(self, extractor: Extractor, texts: Texts, first: int, stop: int) -> Ranked:
        """`extractor` is this one's own, or its twin for some markup."""
        return rank(extractor._engine, self._formula, self._options.top, texts, first, stop)


def keyphrases(text: str, top: int = 10) -> list[Keyphrase]:
    """Return the phrases that best say what `text` is about, best first. `KeyphraseExtractor` takes many texts."""
    return KeyphraseExtractor(top=top)(text)


@cache
def _plain_formula() -> Formula:
    return formula_for(Collection())
