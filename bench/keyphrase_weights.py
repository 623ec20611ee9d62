"""Fits the weights that lang/en/keyphrases.py and lang/zh/keyphrases.py name: `python -m bench.keyphrase_weights`.

It maximises a smooth F1, in which a candidate is among a document's best by a logistic function of its score. That
does not see a chosen candidate put others out, which matters in Chinese, so a search follows there. The weights that
need a collection are fitted last, with each set as its own collection. The three losses are not fitted.
"""

from typing import NamedTuple

import numpy as np

from bench.keyphrase_task import TOP, documents, stemmed, wanted
from fastnp import KeyphraseExtractor, TermCounter
from fastnp._base._texts import Texts
from fastnp.engine.spans import Spans
from fastnp.lang.en import keyphrases as en
from fastnp.lang.zh import keyphrases as zh
from fastnp.terms.keyphrases._ranking import FEATURES, Vocabulary
from fastnp.terms.keyphrases.ranking import Collection, formula_for, rank

# A file, the step at which its documents are taken, and its share in the score.
SETS = {
    "en": [
        ("inspec-train", 1, 1.0),
        ("semeval2017-train", 1, 0.4),
        ("semeval2010-train", 2, 1.0),
        ("kdd-test", 2, 1.6),
        ("kpcrowd-train", 2, 0.5),
    ],
    "zh": [("csl-dev", 1, 3.0)],
}
OF_COLLECTION = ("attested", "widespread")
DECAY, ROUNDS = 0.01, 150
SEARCH_STEPS, SEARCH_WIDTH, SEARCH_RATE = 400, 0.5, 0.25


class Candidates(NamedTuple):
    features: np.ndarray  # a row for each candidate
    gains: np.ndarray  # what choosing it adds to the score
    sizes: np.ndarray  # how many each document has


def candidates_of(name, step, share, lang):
    labelled = documents(name)[::step]
    counter = TermCounter()
    counter.update(text for text, _ in documents(name))
    ranker, texts = KeyphraseExtractor(counts=counter), Texts([text for text, _ in labelled])
    rows, features, _ = rank(ranker._extractor._engine, Vocabulary(ranker._formula, 1 << 20), 0, texts, 0, len(texts))
    gains = []
    for (_, keyphrases), phrases in zip(labelled, Spans(texts, rows), strict=True):
        gold = wanted(keyphrases, lang)
        gain = share / len(labelled) * 200 / (TOP + len(gold))
        gains.append([gain * (stemmed(phrase.text, lang) in gold) for phrase in phrases])
    sizes = np.array([len(own) for own in gains if own])
    return Candidates(np.frombuffer(features).reshape(-1, len(FEATURES)), np.concatenate(gains), sizes)


def fit(candidates, names, fixed):
    """Return the weights of `names`, beside those that are `fixed`. This is gradient ascent with momentum."""
    features, gains, sizes = candidates
    firsts, places = np.cumsum(sizes) - sizes, np.minimum(TOP, sizes - 0.5)
    start = features @ np.array([fixed.get(name, 0.0) for name in FEATURES])
    columns = features[:, [FEATURES.index(name) for name in names]]
    weights, velocity = np.zeros(len(names)), 0.0
    cuts = np.add.reduceat(start, firsts) / sizes
    # Steps are taken where the features, about their documents' means, are uncorrelated.
    centred = columns - np.repeat(np.add.reduceat(columns, firsts) / sizes[:, None], sizes, axis=0)
    whitening = np.linalg.inv(centred.T @ centred / len(centred) + 0.01 * np.eye(len(names)))
    for _ in range(ROUNDS):
        scores = start + columns @ weights
        for _ in range(30):  # Newton's method moves each document's cut until its chances add up to its places
            chances = 1 / (1 + np.exp(np.minimum(np.repeat(cuts, sizes) - scores, 40)))
            slopes = chances * (1 - chances)
            total, slope = np.add.reduceat(chances, firsts), np.add.reduceat(slopes, firsts) + 1e-9
            moves = np.clip(np.log(total / places) * total / slope, -2, 2)
            cuts += moves
            if np.abs(moves).mean() < 0.02:
                break
        at_cut = np.repeat(np.add.reduceat(slopes * gains, firsts) / slope, sizes)
        velocity = 0.85 * velocity + 0.02 * whitening @ ((slopes * (gains - at_cut)) @ columns - 2 * DECAY * weights)
        weights += velocity
    return dict(zip(names, weights.round(1).tolist(), strict=True))


def search(name, lang, weights, names):
    """Return `weights` after a search on the true F1, which tries random steps to either side."""
    texts, engine = Texts([text for text, _ in documents(name)]), KeyphraseExtractor()._extractor._engine
    features, gains, _ = candidates_of(name, 1, 1, lang)

    def places(top, tried):
        vocabulary = Vocabulary(formula_for(Collection(), tried, tried), 1 << 20)
        spans = Spans(texts, rank(engine, vocabulary, top, texts, 0, len(texts)).rows)
        numbers = np.repeat(np.arange(len(texts)), np.diff(spans.indptr))
        return zip(numbers.tolist(), spans.start.tolist(), spans.end.tolist(), strict=True)

    def f1(point):
        return sum(map(gain_at.get, places(TOP, weights | dict(zip(names, point, strict=True)))))

    gain_at = dict(zip(places(0, weights), gains.tolist(), strict=True))
    spread = np.cov(features[:, [FEATURES.index(name) for name in names]].T)
    shape = SEARCH_WIDTH * np.linalg.cholesky(np.linalg.inv(spread + 0.02 * np.eye(len(names))))
    point, random = np.array([weights[name] for name in names]), np.random.default_rng(0)
    for rate in np.linspace(SEARCH_RATE, 0, SEARCH_STEPS):
        step = shape @ random.normal(size=len(names))
        point += rate * (f1(point + step) - f1(point - step)) * step
    return weights | dict(zip(names, point.round(1).tolist(), strict=True))


def main():
    for lang, named in {"en": en.WEIGHTS, "zh": zh.WEIGHTS}.items():
        sets = [candidates_of(*each, lang) for each in SETS[lang]]
        candidates = Candidates(*map(np.concatenate, zip(*sets, strict=True)))
        names = [name for name in FEATURES if name in named and name not in OF_COLLECTION]
        weights = fit(candidates, names, {})
        if lang == "zh":
            weights = search("csl-dev", lang, named | weights, names)
            weights = {name: weights[name] for name in names}
        print(lang, weights | fit(candidates, [name for name in OF_COLLECTION if name in named], weights))


if __name__ == "__main__":
    main()
