"""What phrases add to BM25. `python -m bench.retrieval` prints the table of docs/search-engines.md."""

import re
from collections import Counter
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from bench import peers
from bench.retrieval_task import collection, field, ndcg
from fastnp import Extractor, Segmenter

ENGLISH, CHINESE = ("cranfield", "cisi", "med", "scifact"), ("cmrc2018",)
ADDED_WEIGHT = 0.2  # of a recipe's second field

# Each recipe's fields, named by the methods of `Fields`.
BASELINE, SMALLER = "words", "only the words inside phrases"
RECIPES = {
    BASELINE: ["words"],
    "words, with Lucene's 33 stop words": ["more_words"],
    SMALLER: ["phrase_words"],
    "as many postings, by dropping the commonest words": ["rare_words"],
    "words, and index keys": ["words", "keys"],
    "words, and base phrases' terms": ["words", "terms"],
    "words, and their bigrams": ["words", "bigrams"],
}


class Result(NamedTuple):
    by_query: list[np.ndarray]  # nDCG@10, for each collection
    postings: float  # in percent of the baseline's, as a mean over the collections

    @property
    def score(self):
        return float(np.mean([scores.mean() for scores in self.by_query]))


class Fields:
    """Each field's tokens, for the documents and for the queries of a collection."""

    def __init__(self, name):
        self._texts = collection(name)[:2]
        self._cut = _chinese_words if name in CHINESE else _english_words

    def _of_texts(self, tokens_of):
        return [list(map(tokens_of, texts)) for texts in self._texts]

    def words(self):
        return self._of_texts(self._cut)

    def more_words(self):
        return self._of_texts(lambda text: self._cut(text, "STOPWORDS_EN"))

    def phrase_words(self):
        """A query keeps all its words."""
        documents, queries = self._texts
        inside = (" ".join(phrase.term for phrase in phrases) for phrases in Extractor().pipe(documents))
        return list(map(self._cut, inside)), list(map(self._cut, queries))

    def rare_words(self):
        documents, queries = self.words()
        excess = sum(len(set(each)) for each in documents) - sum(len(set(each)) for each in self.phrase_words()[0])
        dropped = set()
        for word, count in Counter(word for document in documents for word in dict.fromkeys(document)).most_common():
            if excess < count / 2:
                break
            dropped.add(word)
            excess -= count
        return [[word for word in document if word not in dropped] for document in documents], queries

    def keys(self):
        return [
            [[phrase.key for phrase in phrases] for phrases in Extractor(kind=kind).pipe(texts)]
            for kind, texts in zip(("index", "query"), self._texts, strict=True)
        ]

    def terms(self):
        extractor = Extractor(pronouns=False)
        return self._of_texts(lambda text: [phrase.term for phrase in extractor(text)])

    def bigrams(self):
        return self._of_texts(lambda text: list(map(" ".join, pairwise(self._cut(text)))))


def _english_words(text, stop_list="STOPWORDS_EN_PLUS"):
    """As `bm25s.tokenize` cuts and stems them. Its longer stop list, which is NLTK's, ranks better."""
    stop_words = _stop_words(stop_list)
    return peers.stemmer().stemWords([word for word in re.findall(r"\w\w+", text.lower()) if word not in stop_words])


@cache
def _stop_words(name):
    return frozenset(getattr(peers.bm25s().stopwords, name))


def _chinese_words(text):
    return [word for word in _segmenter().cut(text.lower(), search=True) if word[0].isalnum()]


_segmenter = cache(Segmenter)


@cache
def _field(name, kind):
    return field(*getattr(Fields(name), kind)())


def recipes_for(names):
    """Chinese has no stop list here."""
    return [recipe for recipe, kinds in RECIPES.items() if names is ENGLISH or "more_words" not in kinds]


def result(recipe, names):
    by_query, postings = [], []
    for name in names:
        first, *added = fields = [_field(name, kind) for kind in RECIPES[recipe]]
        scores = first.scores + ADDED_WEIGHT * sum(each.scores for each in added)
        by_query.append(ndcg(scores, collection(name).is_relevant))
        postings.append(100 * sum(each.postings for each in fields) / _field(name, "words").postings)
    return Result(by_query, float(np.mean(postings)))


def _gain(found, baseline):
    """The mean gain, and the half-width of its 95% interval, from the differences query by query."""
    differences = [own - other for own, other in zip(found.by_query, baseline.by_query, strict=True)]
    error = np.sqrt(sum(each.var(ddof=1) / len(each) for each in differences)) / len(differences)
    return f"{found.score - baseline.score:+.1f} ± {1.96 * error:.1f}"


def main():
    print("| index | English | gain | postings | Chinese | gain | postings |", "| --- " * 7 + "|", sep="\n")
    for recipe in RECIPES:
        cells = [recipe]
        for names in ENGLISH, CHINESE:
            if recipe not in recipes_for(names):
                cells += [""] * 3
                continue
            found = result(recipe, names)
            gain = "" if recipe == BASELINE else _gain(found, result(BASELINE, names))
            cells += [f"{found.score:.1f}", gain, f"{found.postings:.0f}%"]
        print("|", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
