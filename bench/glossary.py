"""The glossary's task: lists of terms to find, text whose vocabulary grows, and the fit of the ranking's weights.

`python -m bench.glossary` prints the weights of fastnp/terms/counting/ranking.py, and the scores of each set under
weights that were not fitted to it.
"""

import gzip
import json
import random
import re
from functools import cache

import numpy as np

from fastnp import TermCounter
from fastnp.corpus.locations import corpus_path
from fastnp.terms.counting.ranking import WEIGHTS, best_terms, every_term

TUNED_ON, UNSEEN = ("acter-corp", "acter-wind"), ("acl-rd-tec",)
BY_EYE = ("commonplace", "commonplace_below", "part_of_name", "specific_up_to", "least_words", "usual_words")
FITTED = [name for name in WEIGHTS if name not in BY_EYE]
CUT = -1.5  # the log-odds at which F1 is about best: half of that F1, as a probability

_BIASES = ("one_word", "phrase")
_FAR_BELOW = -1000.0  # a score below zero is the plain sum of its weights
_PENALTY = 0.5


@cache
def task(name):
    """Return the texts, and their terms in lower case."""

    def column(file, field):
        with gzip.open(corpus_path(f"terms/{name}/{file}.jsonl.gz"), "rt", encoding="utf-8") as lines:
            return [json.loads(line)[field] for line in lines]

    return column("docs", "text"), set(map(str.lower, column("terms", "term")))


def f1(found, gold):
    """Lower-cased exact match, of one spelling for each term."""
    found = {term.text.lower() for term in found}
    return 200 * len(found & gold) / (len(found) + len(gold))


def growing(texts, size, seed=0):
    """Yield paragraphs of `size` characters in all. Each pass respells one long word in four, in a new way."""
    paragraphs = [part for text in texts for part in re.findall(r"(?s).{1,4000}(?:\s|$)", text)]
    pieces, rng = [re.split(r"(?<=\b[a-z]{3})(?=[a-z]{4})", part) for part in paragraphs], random.Random(seed)
    while True:
        infixes = ["".join(rng.choices("aeioulmnrst", k=3)), "", "", ""]
        for parts in pieces:
            text = "".join(map(str.__add__, parts, [*rng.choices(infixes, k=len(parts) - 1), ""]))
            yield text
            if (size := size - len(text)) <= 0:
                return


def examples(name):
    """Return each candidate's features, and whether it is a term. The compiled scorer tells them, one at a time."""
    texts, gold = task(name)
    counts = TermCounter().update(texts)._counts
    nothing = WEIGHTS | dict.fromkeys([*FITTED, "commonplace", "part_of_name"], 0) | dict.fromkeys(_BIASES, _FAR_BELOW)

    def feature(weight):
        terms = every_term(counts, nothing | {weight: nothing[weight] + 1})
        return dict(sorted((term.text, term.score - _FAR_BELOW) for term in terms))

    columns = list(map(feature, FITTED))
    return np.array([list(column.values()) for column in columns]).T, [text.lower() in gold for text in columns[0]]


def fit(sets):
    """A penalised logistic regression, by Newton's method."""
    features, labels = (np.concatenate(parts) for parts in zip(*sets, strict=True))
    weights = np.zeros(len(FITTED))
    for _ in range(12):
        chance = 1 / (1 + np.exp(-features @ weights))
        curvature = (features.T * chance * (1 - chance)) @ features + _PENALTY * np.eye(len(weights))
        weights -= np.linalg.solve(curvature, features.T @ (chance - labels) + _PENALTY * weights)
    return {name: round(float(w) - CUT * (name in _BIASES), 2) for name, w in zip(FITTED, weights, strict=True)}


def main():
    sets = {name: examples(name) for name in TUNED_ON}
    print(json.dumps(fit(sets.values()), indent=4))
    for name in TUNED_ON + UNSEEN:
        (texts, gold), others = task(name), [other for other in TUNED_ON if other != name]
        found = best_terms(TermCounter().update(texts)._counts, None, 1, WEIGHTS | fit(map(sets.get, others)))
        print(f"{name}, fitted to {' and '.join(others)}: F1 {f1(found, gold):.1f}")


if __name__ == "__main__":
    main()
