"""Mends the paths that stop inside a compound.

The graph sees only nouns, so it takes `society organisations` from `civil society organisations`, and 京沪 from
京沪高速铁路. The paper's third condition is that a phrase seldom has a neighbour with which it makes a longer one. Here
that neighbour is any word of the same base phrase. A path grows over one that it nearly always has, and is then kept
only if it can stand as a phrase.
"""

from __future__ import annotations

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fastnp.terms.cooccurrence._context import Context

_Array: TypeAlias = NDArray[Any]
_Flags: TypeAlias = NDArray[np.bool_]

USUAL = 0.8  # a neighbour in this share of a path's occurrences belongs to it
ENOUGH = 0.2  # a path must stand as a phrase in this share of them, since the chunker errs now and then
MOST_GROWTH = 4  # words on each side


class _Occurrences(NamedTuple):
    path: _Array  # ascending
    first: _Array
    last: _Array

    def where(self, kept: _Array) -> _Occurrences:
        return _Occurrences(self.path[kept], self.first[kept], self.last[kept])

    def share(self, flags: _Flags) -> _Array:
        """For each occurrence, the share of its path's that have the flag."""
        shares: _Array = np.bincount(self.path, flags)[self.path] / np.bincount(self.path)[self.path]
        return shares

    def share_with(self, neighbour: _Array) -> _Array:
        """For each occurrence, the share of its path's that have the same neighbour. A neighbour of -1 is none."""
        keys = self.path * (int(neighbour.max(initial=0)) + 2) + neighbour
        _, pair, counts = np.unique(keys, return_inverse=True, return_counts=True)
        return np.where(neighbour < 0, 0, counts[pair] / np.bincount(self.path)[self.path])


def complete(
    context: Context, lengths: _Array, counts: _Array, starts: _Array, min_count: int
) -> tuple[_Array, _Array, _Array]:
    """Take and return paths as `find_paths` gives them. Those of one word pass as they are."""
    path = np.repeat(np.arange(len(counts)), counts)
    found = _Occurrences(path, starts, starts + lengths[path] - 1)
    for _ in range(MOST_GROWTH):
        before = found
        found = _grow(context, _grow(context, found, to_left=True), to_left=False)
        if found is before:
            break
    found = found.where(_stands(context, found) | (found.first == found.last))
    # Two paths in one compound grow to the same span.
    _, distinct = np.unique(found.first.astype(np.int64) * len(context.words) + found.last, return_index=True)
    found = found.where(np.sort(distinct))
    found = found.where(np.bincount(found.path)[found.path] >= min_count)
    _, firsts, counts = np.unique(found.path, return_index=True, return_counts=True)
    return (found.last - found.first + 1)[firsts], counts, found.first


def _neighbours(context: Context, found: _Occurrences, *, to_left: bool) -> tuple[_Array, _Array]:
    """Return the place of each occurrence's neighbour in its compound, and that word or -1."""
    tied = context.tied[found.first - 1 if to_left else found.last] & (found.first < found.last)
    place = found.first - tied if to_left else found.last + tied
    return place, np.where(tied, context.words[place], -1)


def _grow(context: Context, found: _Occurrences, *, to_left: bool) -> _Occurrences:
    """Add each path's usual neighbour to it. The few occurrences without that neighbour leave."""
    place, word = _neighbours(context, found, to_left=to_left)
    grows = found.share_with(np.where(context.usable[place], word, -1)) >= USUAL
    if not grows.any():
        return found
    if to_left:
        grown = found._replace(first=np.where(grows, place, found.first))
    else:
        grown = found._replace(last=np.where(grows, place, found.last))
    return grown.where(grows | (found.share(grows) == 0))


def _stands(context: Context, found: _Occurrences) -> _Flags:
    """A path stands where it ends its compound, and either begins it or follows one of several loose words.

    It does not if it usually has one and the same sequel, nor in a list if elsewhere its compound goes on.
    """
    breaks: _Array = np.cumsum(~context.tied) - ~context.tied  # the number before each token
    heads = (breaks[found.first] == breaks[found.last]) & ~context.tied[found.last] & context.may_end[found.last]
    heads &= ~context.listed[found.last] | (found.share(context.tied[found.last]) == 0)
    heads &= found.share(found.share_with(context.sequel[found.last]) >= USUAL) == 0
    place, word = _neighbours(context, found, to_left=True)
    opens = (word < 0) | (context.loose[place] & (found.share_with(word) < USUAL))
    stands: _Flags = found.share(heads & opens & context.may_start[found.first]) >= ENOUGH
    return stands
