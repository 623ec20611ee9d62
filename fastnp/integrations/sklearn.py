"""Noun phrases as the features of scikit-learn's text vectorizers."""

from __future__ import annotations

from typing import Any

from fastnp._base._normaliser import term_form
from fastnp.extractor import Extractor
from fastnp.integrations._arguments import extractor_or_default

__all__ = ["PhraseAnalyzer"]


class PhraseAnalyzer:
    """Gives the terms of a text: `TfidfVectorizer(analyzer=PhraseAnalyzer())`. It pickles and clones.

    A grid search can tune `extractor` and `heads`, as in `tfidfvectorizer__analyzer__heads`.

    With `heads=True`, a term is followed by its head word where the two differ, so that "search engine" and
    "jet engine" share a feature. scikit-learn applies neither `stop_words` nor `ngram_range` to such an analyzer;
    the `extractor` takes stop words and limits on length.
    """

    def __init__(self, extractor: Extractor | None = None, *, heads: bool = False) -> None:
        self.extractor, self.heads = extractor_or_default(extractor), heads

    def get_params(self, deep: bool = True) -> dict[str, Any]:
        return {"extractor": self.extractor, "heads": self.heads}

    def set_params(self, **params: Any) -> PhraseAnalyzer:
        if unknown := sorted(params.keys() - self.get_params().keys()):
            raise ValueError(f"PhraseAnalyzer has the parameters 'extractor' and 'heads', not {unknown[0]!r}")
        self.extractor = extractor_or_default(params.get("extractor", self.extractor))
        self.heads = params.get("heads", self.heads)
        return self

    def __call__(self, text: str | None) -> list[str]:
        terms = []
        for phrase in [] if text is None else self.extractor(text):
            if phrase.term:
                terms.append(phrase.term)
                if self.heads and (head := term_form(phrase.head)) not in (phrase.term, ""):
                    terms.append(head)
        return terms

    def __repr__(self) -> str:
        return f"PhraseAnalyzer({self.extractor!r}, heads={self.heads})"
