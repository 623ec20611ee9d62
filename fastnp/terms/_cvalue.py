"""C-value (Frantzi, Ananiadou and Mima): a string's count, less what the longer terms that hold it explain."""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

_Array: TypeAlias = NDArray[Any]

MOST_WORDS = 8
_ONE_IN = 10  # of a term's occurrences, at least, must end a phrase, and as many lie outside any one longer term


@dataclass(frozen=True)
class Found:
    """Terms as runs of a word array. `starts` holds the first term's occurrences in order, then the second's, ..."""

    lengths: _Array
    counts: _Array
    starts: _Array
    scores: _Array


def length_weight(lengths: _Array) -> _Array:
    """One more than the paper's length, so that a single word does not score zero."""
    weights: _Array = np.log2(lengths + 1)
    return weights


def _pair_keys(strings: _Array, words: _Array) -> _Array:
    """One integer for each string and the word after it, which takes the low 32 bits."""
    keys: _Array = strings.astype(np.int64) << 32 | words
    return keys


class _Level:
    """The repeated strings of one length. `string_at` numbers them at each position, with -1 where there is none."""

    def __init__(self, starts: _Array, keys: _Array, size: int, min_count: int) -> None:
        _, strings, counts = np.unique(keys, return_inverse=True, return_counts=True)
        self.string_at = np.full(size, -1, np.int32)
        self.string_at[starts] = np.where(counts[strings] >= min_count, strings, -1)
        self.size = len(counts)

    def select(self, allowed: _Array, final: _Array, min_count: int) -> None:
        """Count the `allowed` occurrences. A candidate has `min_count` of them, and enough that are `final`."""
        starts = np.flatnonzero((self.string_at >= 0) & allowed)
        self.counts = np.bincount(self.string_at[starts], minlength=self.size)
        finals = np.bincount(self.string_at[starts], final[starts], self.size)
        self.counts[(self.counts < min_count) | (_ONE_IN * finals < self.counts)] = 0
        starts = starts[self.counts[self.string_at[starts]] > 0]
        self.starts = starts[np.argsort(self.string_at[starts], kind="stable")]


def c_values(words: _Array, linked: _Array, may_start: _Array, may_end: _Array, min_count: int) -> Found:
    """Score the strings inside phrases. `linked[i]` says that words i and i + 1 are in one phrase.

    Mere parts are left out: a string that is hardly commoner than a longer candidate that holds it (人民共和国), and
    one that hardly ever ends a phrase (最高人民, before 法院 and 检察院).
    """
    size, levels = len(words), list[_Level]()
    starts, keys = np.arange(size), words
    for length in range(1, MOST_WORDS + 1):
        level = _Level(starts, keys, size, min_count)
        level.select(may_start & np.roll(may_end, 1 - length), np.roll(~linked, 1 - length), min_count)
        levels.append(level)
        starts = np.flatnonzero(level.string_at >= 0)
        starts = starts[linked[starts + length - 1]]
        keys = _pair_keys(level.string_at[starts], words[starts + length])

    # Holders are scored before their parts, so that a mere part explains nothing.
    holders: list[tuple[int, _Array, _Array]] = []
    found = []
    for length, level in reversed(list(enumerate(levels, 1))):
        number, total, most = np.zeros((3, level.size), np.int64)
        for longer, examples, counts in holders:
            parts = np.sort(level.string_at[examples[:, None] + np.arange(longer - length + 1)], axis=1)
            rows, columns = np.nonzero(np.diff(parts, axis=1, prepend=-1))  # each different part of a holder once
            np.add.at(number, parts[rows, columns], 1)
            np.add.at(total, parts[rows, columns], counts[rows])
            np.maximum.at(most, parts[rows, columns], counts[rows])
        kept = (level.counts > 0) & (_ONE_IN * (level.counts - most) >= level.counts)
        counts, starts = level.counts[kept], level.starts[kept[level.string_at[level.starts]]]
        holders.append((length, starts[np.cumsum(counts) - counts], counts))
        lengths = np.full(len(counts), length)
        scores = length_weight(lengths) * (counts - total[kept] / np.maximum(number[kept], 1))
        found.append((lengths, counts, starts, scores))
    return Found(*map(np.concatenate, zip(*found, strict=True)))
