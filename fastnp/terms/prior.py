"""How rare each word is in general English and Chinese.

A rarity is minus the natural logarithm of a word's rate: 3 for "the", 9 for "network", 13.5 for "photovoltaic". A word
shares its rate with its plural. Digits all read as 0, so a number has the rate of all that have its shape.
"""

from __future__ import annotations

import lzma
import os
import re
from array import array
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from fastnp._base._characters import word_key

TABLE = os.path.join(os.path.dirname(os.path.dirname(__file__)), "models", "rarities.xz")
BUCKETS = 1 << 16  # one for each high half of a word's key
STEP = 0.25  # the unit in which rarities are stored
UNLISTED = 17.0  # the rarity of a word that the table lacks; all that it has are commoner

_HAN_OR_OTHER = re.compile(r"([\u3400-\u9fff]+)|[^\s\u3400-\u9fff]+")
_LONGEST_HAN_WORD = 6


class Table(NamedTuple):
    """Words `firsts[n]:firsts[n + 1]` have keys whose high half is n. Each view's `obj` is bytes."""

    firsts: memoryview
    lows: memoryview  # the low halves of the keys
    steps: bytes


@cache
def general_language() -> Table:
    """The file has a byte for the size of each bucket, and then `lows`, little-endian, and `steps`."""
    with lzma.open(TABLE) as file:
        firsts = array("I", accumulate(file.read(BUCKETS), initial=0))
        lows = file.read(2 * firsts[-1])
        return Table(memoryview(firsts.tobytes()).cast("I"), memoryview(lows).cast("H"), file.read())


def rarity(word: str) -> float:
    firsts, lows, steps = general_language()
    high, low = divmod(word_key(word), BUCKETS)
    for i in range(firsts[high], firsts[high + 1]):
        if lows[i] == low:
            return steps[i] * STEP
    return UNLISTED


def rarities(key: str) -> list[float]:
    """Return the rarity of each word of a `term_key`. Han is cut in the likeliest way."""
    found: list[float] = []
    for run in _HAN_OR_OTHER.finditer(key):
        found += _likeliest_cut(run[0]) if run[1] else [rarity(run[0])]
    return found


def _likeliest_cut(han: str) -> list[float]:
    best = [(0.0, 0, 0.0)]  # for each prefix: its total, and the start and the rarity of its last word
    for end in range(1, len(han) + 1):
        words = [(start, rarity(han[start:end])) for start in range(max(end - _LONGEST_HAN_WORD, 0), end)]
        best.append(min((best[at][0] + own, at, own) for at, own in words if own < UNLISTED or at == end - 1))
    found, end = [], len(han)
    while end:
        _, end, own = best[end]
        found.append(own)
    return found[::-1]
