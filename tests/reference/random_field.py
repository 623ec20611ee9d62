"""The gradient of a span model's likelihood, by listing every path."""

import math
from itertools import pairwise, product

import numpy as np

from fastnp.linear.training import BEGIN, END, INSIDE, OUTSIDE


def spells_spans(path):
    return all((a in (BEGIN, INSIDE)) == (b in (INSIDE, END)) for a, b in pairwise((OUTSIDE, *path, OUTSIDE)))


def expectations(scores, moves, allowed):
    """Return how often each token has each place, and how often each move is made, among the allowed paths."""
    by_place, by_move, total = np.zeros_like(scores), np.zeros_like(moves), 0
    for path in filter(spells_spans, product(*([p for p in range(5) if bits >> p & 1] for bits in allowed))):
        steps = list(pairwise((OUTSIDE, *path)))
        weight = math.exp(sum(scores[cell] for cell in enumerate(path)) + sum(moves[step] for step in steps))
        total += weight
        for cell, step in zip(enumerate(path), steps, strict=True):
            by_place[cell] += weight
            by_move[step] += weight
    return by_place / total, by_move / total


def gradient(features, earlier, allowed, right, weights, moves, trust):
    """Return it for the weights, the moves and the trust."""
    count = len(features)
    cells = [
        (i, row, slice(5 * (i - source + 1), 5 * (i - source + 2)))
        for i, source in product(range(count), repeat=2)
        if abs(i - source) <= 1
        for row in features[source]
        if row
    ]
    scores = trust * earlier.astype(float)
    for i, row, lanes in cells:
        scores[i] += weights[row, lanes]
    wanted, given = expectations(scores, moves, right), expectations(scores, moves, allowed)
    by_place, by_weight = wanted[0] - given[0], np.zeros(weights.shape)
    for i, row, lanes in cells:
        by_weight[row, lanes] += by_place[i]
    return by_weight, wanted[1] - given[1], (by_place * earlier).sum()
