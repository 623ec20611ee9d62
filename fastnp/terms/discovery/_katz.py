"""Katz's back-off estimate of a term given the one before it."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

_RELIABLE = 5  # greater counts are not discounted
_LEAST_MASS = 1e-3  # of a term's followers, kept for those that it was never seen with


def discounted(counts: NDArray[Any], all_counts: NDArray[Any]) -> NDArray[np.float64]:
    """Return `counts` lowered by Good-Turing, as estimated from the counts of all pairs.

    Where a small corpus gives a ratio outside (0, 1], the count is left as it is.
    """
    n = np.bincount(np.minimum(all_counts, _RELIABLE + 2), minlength=_RELIABLE + 3).astype(np.float64)
    r = np.arange(1, _RELIABLE + 1)
    with np.errstate(divide="ignore", invalid="ignore"):
        kept = (_RELIABLE + 1) * n[_RELIABLE + 1] / n[1]
        ratios = ((r + 1) * n[r + 1] / (r * n[r]) - kept) / (1 - kept)
    ratios = np.concatenate([[1], np.where((ratios > 0) & (ratios <= 1), ratios, 1), [1]])
    result: NDArray[np.float64] = counts * ratios[np.minimum(counts, _RELIABLE + 1)]
    return result


def backoff_weights(
    left: NDArray[Any], right: NDArray[Any], conditional: NDArray[Any], p: NDArray[Any]
) -> NDArray[np.float64]:
    """Return each term's alpha: P(b | a) is `conditional` for the pairs given, and alpha[a] * p[b] for the others."""
    left_over = 1 - np.bincount(left, conditional, len(p))
    backed_off = 1 - np.bincount(left, p[right], len(p))
    return np.maximum(left_over, _LEAST_MASS) / np.maximum(backed_off, _LEAST_MASS)
