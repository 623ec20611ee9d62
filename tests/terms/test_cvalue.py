import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fastnp.terms._cvalue import c_values
from fastnp.terms._repeats import MOST_WORDS
from fastnp.terms._variants import merge_variants
from tests.reference import cvalue as reference


@given(st.lists(st.text("aabcd", min_size=1, max_size=11), max_size=12), st.integers(1, 3))
def test_c_values_equal_the_reference(phrases, min_count):
    phrases += phrases[::3]
    text = "".join(phrases)
    words = np.array(list(map(ord, text)), np.int32)
    linked = np.array([i + 1 < len(phrase) for phrase in phrases for i in range(len(phrase))], bool)
    found = c_values(words, linked, words != ord("c"), words != ord("d"), min_count)
    groups = np.split(found.starts, np.cumsum(found.counts))
    assert {
        text[starts[0] : starts[0] + length]: (pytest.approx(score), starts.tolist())
        for length, score, starts in zip(found.lengths, found.scores, groups, strict=False)
    } == reference.c_values(phrases, "abd", "abc", min_count, MOST_WORDS)


@pytest.mark.parametrize(("apart", "lengths"), [(2, [3]), (3, [3, 2])])
def test_a_string_needs_a_tenth_of_its_occurrences_outside_a_longer_term(apart, lengths):
    phrases = [[1, 2, 3]] * 20 + [[2, 3]] * apart
    words = np.concatenate(phrases, dtype=np.int32)
    assert c_values(words, words != 3, words != 3, words == 3, 2).lengths.tolist() == lengths


def test_plurals_meet_their_singulars():
    pairs = "cells>cell boxes>box cities>city movies>movie analyses>analysis indices>index mice>mouse wolves>wolf"
    pairs += " women>woman criteria>criterion loci>locus corpora>corpus cases>case viruses>virus series>series"
    plurals, singulars = zip(*(pair.split(">") for pair in pairs.split()), strict=True)
    words, indices = merge_variants(
        [*plurals, *singulars], [1] * 2 * len(plurals), [1] * len(plurals) + [0] * len(plurals)
    )
    assert [words[i] for i in indices] == [*singulars, *singulars]


def test_only_plurals_lose_their_ending():
    spellings = ["news", "New", "ＮＥＷ", "dogs", "runs", "run"]
    assert merge_variants(spellings, [9, 1, 1, 1, 1, 0], [1, 0, 0, 1, 1, 0]) == (
        ["news", "new", "dogs", "runs", "run"],
        [0, 1, 1, 2, 3, 4],
    )
