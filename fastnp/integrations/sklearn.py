"""Noun phrases as the features of scikit-learn's text vectorizers."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from fastnp._base._normaliser import term_form, term_key
from fastnp._base.arguments import one_of
from fastnp.extractor import Extractor
from fastnp.integrations._arguments import FORMS, extractor_or_default

__all__ = ["PhraseAnalyzer"]

_FOLDS: dict[str, Callable[[str], str]] = {"term": term_form, "key": term_key}


class PhraseAnalyzer:
    """Gives the terms of a text: `TfidfVectorizer(analyzer=PhraseAnalyzer())`. It pickles and clones.

    A grid search can tune `extractor`, `heads` and `by`, as in `tfidfvectorizer__analyzer__heads`.

    With `by="key"` it gives keys in place of terms, so that "search engines" and "search-engine" are one feature.

    With `heads=True`, a term is followed by its head word where the two differ, so that "search engine" and
    "jet engine" share a feature. scikit-learn applies neither `stop_words` nor `ngram_range` to such an analyzer;
    the `extractor` takes stop words and limits on length.
    """

    by = "term"  # also for one that was pickled without it

    def __init__(self, extractor: Extractor | None = None, *, heads: bool = False, by: str = "term") -> None:
        one_of("by", by, FORMS)
        self.extractor, self.heads, self.by = extractor_or_default(extractor), heads, by

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        return {"extractor": self.extractor, "heads": self.heads, "by": self.by}

    def set_params(self, **params: Any) -> PhraseAnalyzer:
        if unknown := sorted(params.keys() - self.get_params().keys()):
            raise ValueError(f"PhraseAnalyzer has the parameters 'extractor', 'heads' and 'by', not {unknown[0]!r}")
        vars(self).update(vars(PhraseAnalyzer(**self.get_params() | params)))
        return self

    def __call__(self, text: str | None) -> list[str]:
        features = []
        for phrase in [] if text is None else self.extractor(text):
            if feature := getattr(phrase, self.by):
                features.append(feature)
                if self.heads and (head := _FOLDS[self.by](phrase.head)) not in (feature, ""):
                    features.append(head)
        return features

    def __repr__(self) -> str:
        by = "" if self.by == "term" else f", by={self.by!r}"
        return f"PhraseAnalyzer({self.extractor!r}, heads={self.heads}{by})"
