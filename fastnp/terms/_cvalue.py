"""C-value (Frantzi, Ananiadou and Mima): a string's count, less what the longer terms that hold it explain."""

from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fastnp.terms._repeats import count_strings

_Array: TypeAlias = NDArray[Any]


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


def c_values(words: _Array, linked: _Array, may_start: _Array, may_end: _Array, min_count: int) -> Found:
    """Score the strings inside phrases. `linked[i]` says that words i and i + 1 are in one phrase.

    Mere parts are left out: a string that is hardly commoner than a longer candidate that holds it (人民共和国), and
    one that hardly ever ends a phrase (最高人民, before 法院 and 检察院).
    """
    lengths, counts, starts, unexplained = count_strings(words, linked, may_start, may_end, min_count)
    return Found(lengths, counts, starts, length_weight(lengths) * unexplained)
