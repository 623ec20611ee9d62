import random
import sys
import unicodedata

import pytest

from fastnp._base._normaliser import term_form
from tests.reference import normaliser as reference

AWKWARD = (
    "aAeEsSiIjJ1 \n\t-‑'’´`*＊﹡\"“｢™\xad\u200b中文\uf900ßẞİǰΐᾳΑςéÅ\u212bﬁ½¨″ŉ가ᄀ\u1161\u11a8ㄱｶﾞか\u3099"
    "\u0301\u0307\u0308\u030c\u0323\u0327\u0344\u0345\u0f73\u0f71\u09c7\u09beक\u093c\ud800\0\ufdfa𝐀"
)


@pytest.mark.parametrize(
    ("text", "term"),
    [
        *((f"O{sign}Brien", "o'brien") for sign in "'’‘ʼ´`′＇ʻ"),
        *((f"Wi{sign}Fi", "wi-fi") for sign in "-‐‑‒−﹣－"),
        ("1914–1918 — war", "1914–1918 — war"),
        ("Große  Straße™", "grosse strasse"),
        ("the “**best**” `code`", "the best code"),
        ("A* search", "a* search"),
        ("ＵＳＢ\u3000接口", "usb 接口"),
        ("Cafe\u0301 ﬁle", "café file"),
        ("well‐\n known", "well-known"),
        ("经济\r\n政策", "经济政策"),
        ("｢x｣", "x"),
        ("\u2ed3江\u2ed4\u2ee2\u2ea0\u2ec4\u2f08\u2e81\u2ef3", "长江门马民西人厂龟"),
        ("\u202aNew\u200e York\u2069", "new york"),
        (" \n", ""),
        ("", ""),
    ],
)
def test_terms(text, term):
    assert term_form(text) == term


def test_every_character_has_the_reference_form():
    assigned = (c for c in map(chr, range(sys.maxunicode + 1)) if unicodedata.category(c) not in ("Cn", "Co"))
    text = "|".join(filter(reference.is_comparable, assigned))
    expected = reference.term(text)
    assert term_form(text).split("|") == expected.split("|")
    assert "|".join(map(term_form, expected.split("|"))).replace(" ", "") == expected.replace(" ", "")


def test_every_composition_is_made():
    composed = [
        c for c in map(chr, range(0x20000)) if reference.is_comparable(c) and not unicodedata.is_normalized("NFD", c)
    ]
    assert [term_form(unicodedata.normalize("NFD", c)) for c in composed] == list(map(term_form, composed))


def test_awkward_texts_have_the_reference_form_which_is_its_own():
    rng = random.Random(0)
    for _ in range(5000):
        text = "".join(rng.choices(rng.sample(AWKWARD, 6), k=rng.randrange(10)))
        term = term_form(text)
        assert term == reference.term(text), ascii(text)
        assert term_form(term) == term, ascii(text)


def test_a_long_run_of_marks_is_ordered():
    count = 300_000  # minutes of work for an insertion sort
    assert term_form("q" + "\u0301\u0323" * count) == "q" + "\u0323" * count + "\u0301" * count


def test_only_a_string_has_a_form():
    with pytest.raises(TypeError, match="text must be a str, not bytes"):
        term_form(b"x")
