"""Packed rows give back the rows that they were made of."""

import pickle
import struct
from itertools import accumulate

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fastnp import Extractor
from fastnp.engine._packing import PackedRows
from fastnp.engine._rows import Rows

# On both sides of each limit.
SIZES = st.sampled_from([0, 1, 2, 15, 16, 31, 32, 254, 255, 256, 2**31 - 1])
ROWS = st.tuples(SIZES | st.sampled_from([-1, 2**40]), SIZES, SIZES, SIZES, SIZES, st.integers(0, 4), st.booleans())
TEXTS = st.lists(st.lists(ROWS, max_size=5), max_size=4)


def numbers(values):
    return np.array(list(values), np.int64).tobytes()


def rows_of(texts, noun):
    """A row is (step, length, head's start, head's length, term's start, language, whether it is reworded)."""
    flat = [row for text in texts for row in text]
    starts = [start for text in texts for start in accumulate(row[0] for row in text)]
    phrases = flat if noun == "phrases" else []
    marks = b"".join(struct.pack("3I2H", head, head + length, *rest) for _, _, head, length, *rest in phrases)
    reworded = [i for i, row in enumerate(phrases) if row[-1]]
    state = (
        numbers(accumulate(map(len, texts), initial=0)),
        numbers(starts),
        numbers(start + row[1] for start, row in zip(starts, flat, strict=True)),
        b"".join(struct.pack("I", row[1]) for row in flat if noun == "tokens"),
        marks,
        numbers(number for place, i in enumerate(reworded) for number in (i, place, 1)),
        b"".join(struct.pack("I", phrases[i][1]) for i in reworded),
    )
    rows = Rows(noun, tuple("abcde"))
    rows.__setstate__((*state, 0, 0))
    return rows


@given(TEXTS, TEXTS, st.sampled_from(["phrases", "words", "tokens"]), st.booleans())
def test_any_texts_come_back(some, more, noun, widened):
    packed, texts = PackedRows(rows_of(some, noun)), some + more
    packed.extend(PackedRows(rows_of(more, noun)))
    if widened:
        for name in "start", "end", "indptr", "taggings":
            assert packed.column(name) == rows_of(texts, noun).column(name)
    for stop in range(len(texts) + 1):
        for first in range(stop + 1):
            assert packed.part(first, stop).__reduce__() == rows_of(texts[first:stop], noun).__reduce__()
    assert pickle.loads(pickle.dumps(packed)).whole().__reduce__() == rows_of(texts, noun).__reduce__()


def test_what_a_user_writes_to_the_arrays_counts():
    spans = Extractor().batch(["The old mill sold flour.", "A cat"])
    assert spans.end is spans.end
    spans.end[0] = 7
    assert [(p.text, p.head, p.term) for p in spans[0]] == [("The old", "", "old"), ("flour", "flour", "flour")]
    spans.indptr[1] = 4
    for i in range(2):
        with pytest.raises(ValueError, match="do not fit"):
            spans[i]
