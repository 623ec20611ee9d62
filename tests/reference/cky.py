"""The best derivation's probability for every symbol and span, by trying every split."""

from itertools import combinations, pairwise
from math import prod


def best_probabilities(rules, tags):
    """`rules` are (left, right, probability, ...). Return {(symbol, start, end): probability}."""
    best = {(tag, i, i + 1): 1.0 for i, tag in enumerate(tags)}
    for length in range(1, len(tags) + 1):
        for start in range(len(tags) - length + 1):
            end, improved = start + length, True
            while improved:  # one-symbol rules feed each other
                improved = False
                for left, right, probability, *_ in rules:
                    for cuts in combinations(range(start + 1, end), len(right) - 1):
                        parts = zip(right, pairwise([start, *cuts, end]), strict=True)
                        value = probability * prod(best.get((symbol, *span), 0) for symbol, span in parts)
                        if value > best.get((left, start, end), 0):
                            best[left, start, end], improved = value, True
    return best
