"""Ranking the terms that validation lets through.

The paper stops at two thresholds. The learned ranking goes further by taking the dictionary as its teacher: every
known word is measured as if it were a candidate, a logistic regression learns what tells the known words from the
candidates in this corpus, and a candidate scores high if it looks known. Nouns and common words move up.
Nothing is trained beforehand.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fastnp.terms._function_words import AFTER_VERB, BEFORE_NOUN, BEFORE_VERB, COUNTING
from fastnp.terms.discovery._generation import Generator
from fastnp.terms.discovery._statistics import Kind, divide
from fastnp.terms.discovery._validation import Evidence

_Array: TypeAlias = NDArray[Any]

# With few known words the penalty holds the weights near zero, which leaves this share of the paper's score.
_PRIOR_WEIGHT = 0.3
_PENALTY = 10.0
_NEWTON_STEPS = 25

# What is added to the regression's log-odds, tuned on the task of bench/discovery_task.py.
_MI_WEIGHT = 0.2  # most known words are short, so the regression undervalues long words that hold together well
_MOST_MI = 15.0
_NOUN_WEIGHT = 0.3
_COUNT_WEIGHT = 0.5  # of the log of its count in distinct clauses
_ALONE_WEIGHT = 0.6  # of the log of the share of its occurrences that are outside longer new words
_NUMERAL_COST = 3.0
_FUNCTION_WORD_COST = 2.0

_ZERO_PERCENTILE = 20  # of the known words' scores
_ENOUGH_KNOWN = 10  # for that percentile to mean something
_MANY_KNOWN = 500  # a regression on fewer fits them too closely, and wrongs some plain new words
_PLAIN_ENTROPY = 2.0  # that of eight different neighbours on each side


def paper_scores(evidence: Evidence) -> _Array:
    scores: _Array = evidence.mi + evidence.entropy
    return scores


def learned_scores(generator: Generator, evidence: Evidence) -> _Array:
    vocabulary, terms = generator.vocabulary, evidence.terms
    if not len(terms):
        return np.empty(0)
    words, known = vocabulary.strings(terms), vocabulary["known"][terms]
    # Only new words have their own fragments in the lexicon, so fragments as pieces would give them away.
    sound = (vocabulary["verdict"] <= Kind.NORMAL) & (vocabulary["count"] >= generator.settings.min_count)
    log_parts, rows = divide(generator.tables(vocabulary["fixed"] | sound).compile(), words)
    pieces, edges = rows[:, 1], rows[:, 2:]
    mi = (np.log(evidence.count / generator.total) - log_parts) / (pieces - 1)

    length, elsewhere = vocabulary["length"][terms], vocabulary["count"][edges]
    one_first, one_last = (vocabulary["length"][edges] == 1).T
    shape = np.select([length == 2, one_last, one_first], [0, 1, 2], 3)
    features = np.column_stack(
        [
            np.log(evidence.count),
            mi,
            np.sort(evidence.entropies),
            np.log(length),
            np.eye(4)[shape],
            np.log1p(elsewhere),
            np.log1p(elsewhere.min(axis=1)),
            evidence.count[:, None] / (evidence.count[:, None] + elsewhere),
            vocabulary["function"][edges],
            # How many other known words, and other candidates, start and end with the same pieces.
            *(np.log(_others(edges[:, side], group) + 0.5) for side in (0, 1) for group in (known, ~known)),
        ]
    )
    first, last = (np.array([ord(word[i]) for word in words]) for i in (0, -1))
    scores: _Array = (
        logistic_scores(features, known, _PRIOR_WEIGHT * (mi + evidence.entropy))
        + _MI_WEIGHT * np.minimum(evidence.mi, _MOST_MI)
        + _NOUN_WEIGHT * _nounness(evidence.contexts, first, last)
        + _COUNT_WEIGHT * np.log(np.bincount(evidence.contexts[:, 0], evidence.contexts[:, 3]))
        + _ALONE_WEIGHT * np.log((vocabulary["count"][terms] + 1) / (evidence.count + 1))
        - _NUMERAL_COST * _among(first, COUNTING)
        - _FUNCTION_WORD_COST * vocabulary["function"][edges].any(axis=1)
    )
    scores = scores - _zero(scores, known)
    if known.sum() < _MANY_KNOWN:
        np.maximum(scores, 0, out=scores, where=evidence.entropy >= _PLAIN_ENTROPY)
    return scores


def _zero(scores: _Array, known: _Array) -> float:
    """The score that divides the words from the likely phrases."""
    return float(np.percentile(scores[known], _ZERO_PERCENTILE) if known.sum() >= _ENOUGH_KNOWN else scores.min())


def logistic_scores(features: _Array, labels: _Array, prior: _Array) -> _Array:
    """Fit a penalised logistic regression on top of the log-odds `prior`, and return its log-odds."""
    if labels.all() or not labels.any():
        return prior
    x = np.column_stack([(features - features.mean(axis=0)) / (features.std(axis=0) + 1e-6), np.ones(len(labels))])
    offset, weights = prior - prior.mean(), np.zeros(x.shape[1])
    penalty = np.append(np.full(features.shape[1], _PENALTY), 1e-3)

    def loss(weights: _Array) -> float:
        odds = offset + x @ weights
        return float((np.logaddexp(0, odds) - labels * odds).sum() + penalty @ weights**2 / 2)

    for _ in range(_NEWTON_STEPS):
        p = (1 + np.tanh((offset + x @ weights) / 2)) / 2
        step = np.linalg.solve((x.T * (p * (1 - p))) @ x + np.diag(penalty), x.T @ (p - labels) + penalty * weights)
        before = loss(weights)
        while loss(weights - step) > before and np.abs(step).max() > 1e-9:
            step /= 2
        weights -= step
        if np.abs(step).max() < 1e-6:
            break
    scores: _Array = offset + x @ weights
    return scores


def _nounness(contexts: _Array, first: _Array, last: _Array) -> _Array:
    """The log-ratio of a noun's neighbours to a verb's: a term's own, and those of terms that start or end alike."""
    row, side, neighbour, count = contexts.T
    total = np.bincount(row, count * (side == 0))

    def log_share(selected: _Array) -> _Array:
        hits = np.bincount(row, count * selected)
        share = hits / total
        by_first, by_last = (
            (_others(key, share) + 3 * share.mean()) / (_others(key, np.ones(len(key))) + 3) for key in (first, last)
        )
        own = (hits + 4 * by_last) / (total + 4)
        result: _Array = np.log(np.column_stack([own, by_first, by_last]) + 0.01).sum(axis=1)
        return result

    noun = (side == 0) & _among(neighbour, BEFORE_NOUN)
    verb = np.where(side == 0, _among(neighbour, BEFORE_VERB), _among(neighbour, AFTER_VERB))
    ratio: _Array = log_share(noun) - log_share(verb)
    return ratio


def _others(keys: _Array, values: _Array) -> _Array:
    """For each row, the sum of `values` over the other rows with its key."""
    sums: _Array = np.bincount(keys, values)[keys] - values
    return sums


def _among(points: _Array, characters: str) -> _Array:
    return np.isin(points, [ord(character) for character in characters])
