"""Shares a model's rows out among its templates, and chooses the one feature that each row holds."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

_MOST_BITS = 20
_MULTIPLIERS = [2 * (n * 0x4F1BBCDD % 2**31) + 1 for n in range(48)]


class Region(NamedTuple):
    """The 2**bits rows of one template. csrc/feature_hash.hpp finds them in the same way."""

    bits: int
    multiplier: int

    def places(self, keys: NDArray[np.uint32]) -> NDArray[np.uint32]:
        """Return for each key its row, above the byte with which that row must end."""
        return keys * np.uint32(self.multiplier) >> np.uint32(24 - self.bits)

    def winners(self, keys: NDArray[np.uint32]) -> NDArray[np.intp]:
        """Return the index of the first key that falls in each row."""
        first = np.full(1 << self.bits, len(keys))
        np.minimum.at(first, self.places(keys) >> 8, np.arange(len(keys)))
        return first[first < len(keys)]


def lay_out(keys: Sequence[NDArray[np.uint32]], worth: Sequence[NDArray[np.int64]], rows: int) -> list[Region]:
    """Return regions of at most `rows` in all that keep as much worth as they can.

    Each template's features come best first. Worth is a whole number, so that every machine chooses alike.
    """

    def kept(template: int, region: Region) -> int:
        return int(worth[template][region.winners(keys[template])].sum())

    def gain(template: int) -> float:
        """What each new row would keep, if the region doubled. One with four rows a feature is large enough."""
        size = bits[template]
        if size >= _MOST_BITS or 1 << size >= 4 * len(keys[template]):
            return -1
        few = _MULTIPLIERS[1:4]
        before, after = (max(kept(template, Region(b, multiplier)) for multiplier in few) for b in (size, size + 1))
        return max(after - before, 0) / (1 << size)

    templates = range(len(keys))
    bits = [min(6, len(some).bit_length()) for some in keys]
    gains = [gain(template) for template in templates]
    while True:
        spare = rows - sum(1 << size for size in bits)
        growing = [template for template in templates if gains[template] >= 0 and 1 << bits[template] <= spare]
        if not growing:
            break
        best = max(growing, key=gains.__getitem__)
        bits[best] += 1
        gains[best] = gain(best)
    return [max((Region(bits[t], m) for m in _MULTIPLIERS), key=lambda region: kept(t, region)) for t in templates]
