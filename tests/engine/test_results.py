"""A phrase's short cuts give the strings that slicing and the normaliser give."""

import struct
import sys

from hypothesis import given, settings
from hypothesis import strategies as st

from fastnp import Extractor, Phrase, term_key
from fastnp._base._normaliser import term_form
from fastnp.engine._results import results_of
from fastnp.engine._rows import Rows

WORDS = st.text("azAZ@[{~' ", max_size=20)
ODD = st.sampled_from(["", "", *'"\\*`\t\n\x7f\x1féÉŁ\u0141\u2120中\U00010041'])
AROUND = st.sampled_from(["", " ", "x" * 40, " 中" * 20, "😀"])


def phrase_of(before, text, after, head, term):
    rows, offsets = Rows("phrases", ("en",)), [struct.pack("q", len(before) + n) for n in (0, len(text))]
    marks = struct.pack("3I2H", *head, term, 0, 0)
    rows.__setstate__((struct.pack("2q", 0, 1), *offsets, b"", marks, b"", b"", 0, 0))
    return results_of(rows, 0, before + text + after)[0]


@settings(max_examples=600)
@given(AROUND, st.tuples(WORDS, ODD, WORDS).map("".join), AROUND, st.integers(0, 40), st.integers(0, 8))
def test_any_phrase(before, text, after, head, term):
    phrase = phrase_of(before, text, after, (head, head + 5), term)
    assert phrase.key == term_key(text[term:])
    assert phrase == Phrase(text, len(before), len(before + text), text[head : head + 5], term_form(text[term:]))
    assert phrase.key == term_key(text[term:])


def test_each_character_in_each_place():
    for character in map(chr, range(256)):
        for place in range(34):
            text = "Z" * place + character * 2 + "b"
            phrase = phrase_of("", text, "", (0, 1), 0)
            assert (phrase.text, phrase.term) == (text, term_form(text))


def test_a_phrase_does_not_keep_its_source():
    source = " ".join(["The old mill sold the café."] * 2)
    before = sys.getrefcount(source)
    phrases = Extractor()(source)
    assert len(phrases) == 4
    assert sys.getrefcount(source) == before
