"""What the segmenter is told of the dictionary's words, against looking every substring up."""

import math
import random

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from fastnp._base.container import Container
from fastnp.engine._language import CompiledProfile
from fastnp.engine.words._dictionary import Dictionary
from fastnp.engine.words._joining import COLUMNS
from fastnp.lang import zh
from fastnp.linear._weights import Templates
from fastnp.train._study import Study
from fastnp.train.dictionary import dictionary

INVERSE_FACTOR = pow(0xC2B2AE35, -1, 2**32)  # turns the key of a one-cell template back into the cell


def expected_cells(text, counts):
    cells = [0] * len(text)
    for start in range(len(text)):
        lengths = [n for n in range(2, min(16, len(text) - start) + 1) if text[start : start + n] in counts]
        for n in [n for n in lengths if n <= 4 or n == lengths[-1]]:
            cost = round(8 * math.log2(sum(counts.values()) / counts[text[start : start + n]]))
            mark = cost // 24 + 1 if n == 2 else 16 if n == 3 else 32
            cells[start] |= mark
            cells[start + n - 1] |= mark << 8
            for inner in range(start + 1, start + n - 1):
                cells[inner] |= mark << 16
    return [cell for cell, character in zip(cells, text, strict=True) if character != " "]


def cells_of(text, words):
    keys, _ = Study([text], CompiledProfile(zh.PROFILE, [])).atom_keys(words, Templates(["words:0"], COLUMNS))
    return [key * INVERSE_FACTOR % 2**32 for key in keys[:, 0].tolist()]


def dictionary_of(counts):
    return Dictionary(Container.frombytes(dictionary([(word, count, "n") for word, count in counts.items()], {}, [])))


@pytest.mark.usefixtures("kernel")
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    st.dictionaries(st.text("山水𠮷", min_size=1, max_size=7), st.integers(1, 5000), min_size=1, max_size=40),
    st.text("山山水水川𠮷 ", max_size=60),
)
def test_each_character_knows_the_words_around_it(counts, text):
    counts["山" * 16] = counts["山" * 17] = 1
    text = "山" * 18 + text
    assert cells_of(text, dictionary_of(counts)) == expected_cells(text, counts)


@pytest.mark.usefixtures("kernel")
def test_walks_pass_through_states_that_are_cut_into_pieces():
    """Those have many arcs over a large alphabet. Here they lie one, two and three characters deep."""
    rng = random.Random(0)
    letters = [chr(point) for point in range(0x4E00, 0x4E00 + 3000)]
    stems = ["".join(rng.choices(letters, k=1 + i % 3)) for i in range(60)]
    counts = {stem + last: rng.randint(1, 5000) for stem in stems for last in rng.sample(letters, 200)}
    words = dictionary_of(counts)
    assert len(Container.frombytes(words.words.tobytes()).section("pieces"))
    for _ in range(20):
        text = "".join(word[: rng.choice([2, 4, 4])] for word in rng.sample(sorted(counts), rng.randint(1, 30)))
        assert cells_of(text, words) == expected_cells(text, counts)
