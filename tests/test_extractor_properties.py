"""What holds for any text at all."""

import pickle
import re
from functools import cache
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fastnp import Extractor, Pipeline, Segmenter, noun_phrases
from fastnp.engine.bundled import bundled_path
from tests.strategies import texts

USER_WORDS = ["old mill", "的图", ("x", "v"), "(", "A-x"]
SETTINGS = [(lang, kind) for lang in ("en", "zh", "auto") for kind in ("base", "maximal")]
settings = st.sampled_from(SETTINGS)


@cache
def extractor(lang, kind, user_words=False):
    return Extractor(lang, kind, user_words=USER_WORDS if user_words else None)


def assert_cut_from(text, items):
    assert all(text[item.start : item.end] == item.text != "" for item in items)
    assert all(before.end <= after.start for before, after in pairwise(items))


@given(texts, settings, st.booleans())
def test_phrases_are_ordered_slices_of_the_text(text, setting, user_words):
    phrases = extractor(*setting, user_words)(text)
    assert_cut_from(text, phrases)
    for phrase in phrases:
        assert phrase.text == phrase.text.strip()
        assert phrase.head
        assert phrase.head in phrase.text
        assert not re.search(r"\n[^\S\n]*\n|\t|\|", phrase.text)


@given(texts.filter(lambda text: "://" not in text), settings)
def test_no_phrase_holds_half_a_pair_of_brackets(text, setting):
    for phrase in extractor(*setting)(text):
        plain = phrase.text.replace("（", "(").replace("）", ")")
        assert [plain.count(sign) for sign in "([《"] == [plain.count(sign) for sign in ")]》"]


@given(texts, settings, st.booleans())
def test_tokens_leave_out_only_white_space(text, setting, user_words):
    tokens = extractor(*setting, user_words).tokens(text)
    assert_cut_from(text, tokens)
    assert "".join("".join(token.text for token in tokens).split()) == "".join(text.split())
    edges = {edge for token in tokens for edge in (token.start, token.end)}
    assert all({phrase.start, phrase.end} <= edges for phrase in extractor(*setting, user_words)(text))


@given(st.lists(texts, max_size=4), settings)
def test_every_way_of_calling_agrees(some, setting):
    expected = [noun_phrases(text, *setting) for text in some]
    spans = extractor(*setting).batch(some)
    assert list(spans) == list(extractor(*setting).pipe(iter(some))) == expected
    assert spans.start.tolist() == [phrase.start for phrases in expected for phrase in phrases]
    assert pickle.loads(pickle.dumps(spans)) == pickle.loads(pickle.dumps(expected))


@given(st.lists(texts, max_size=4), st.booleans(), st.booleans())
def test_every_way_of_segmenting_agrees(some, search, user_words):
    segmenter = Segmenter(USER_WORDS if user_words else None)
    expected = [segmenter.cut(text, search=search) for text in some]
    assert list(segmenter.batch(some, search=search)) == expected
    assert [[token.text for token in segmenter.tokens(text, search=search)] for text in some] == expected
    for text in some:
        assert "".join("".join(segmenter.cut(text)).split()) == "".join(text.split())
        assert all(a.start <= b.start for a, b in pairwise(segmenter.tokens(text, search=search)))


@given(texts, settings)
def test_the_width_at_which_python_stores_a_text_changes_nothing(text, setting):
    narrow = extractor(*setting).tokens(text + "\n\n")
    assert extractor(*setting).tokens(text + "\n\n😀")[:-1] == narrow


@pytest.mark.parametrize(("lang", "kind"), SETTINGS[:4])
def test_both_kernels_agree(lang, kind, monkeypatch):
    chosen = extractor(lang, kind)
    monkeypatch.setenv("FASTNP_KERNEL", "portable")
    portable = Extractor(lang, kind, pipeline=Pipeline.load(bundled_path(lang)))

    @given(texts, st.sampled_from([1, 1, 8]))
    def check(text, times):
        assert portable(text * times) == chosen(text * times)
        assert portable.tokens(text * times) == chosen.tokens(text * times)

    check()


@pytest.mark.parametrize("threads", [1, 2, 7, None])
def test_threads_change_nothing(threads):
    some = [f"The old mill sold {i} sacks of flour. 图书馆买了{i}本新书。" * (i % 9) for i in range(2500)]
    assert Extractor().batch(some, threads=threads) == [noun_phrases(text) for text in some]
    assert Segmenter().batch(some, threads=threads) == list(map(Segmenter().cut, some))


@pytest.mark.parametrize("unit", ["a", "mill ", "中", "(", "((a", "a.", "a-", "1,", "'s", "\n", "\u0301", "a://", "“"])
def test_a_sentence_without_end_is_taken_in_pieces(unit):
    text = unit * 20_000
    for setting in SETTINGS[4:]:
        assert_cut_from(text, extractor(*setting)(text))
    assert "".join(token.text for token in extractor("auto", "base").tokens(text)) == "".join(text.split())
    assert "".join(Segmenter().cut(text)) == "".join(text.split())
