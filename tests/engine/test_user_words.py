import pickle

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from fastnp import Extractor, MinimalDFA, Segmenter
from tests.strategies import texts


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("请打开Android Studio软件", "Android Studio"),
        ("*ST长航明日复牌", "*ST长航"),
        ("这是卡尔·高斯的手稿", "卡尔·高斯"),
        ("他在看A站视频", "A站"),
        ("我们的国家很大", "们的国"),
    ],
)
def test_a_user_word_comes_out_whole(text, word):
    assert word in Segmenter([word]).cut(text)
    assert any(word in phrase.text for phrase in Extractor("zh", user_words=[word])(text))


@pytest.mark.parametrize(
    ("text", "word", "whole"),
    [
        ("这个party很大", "art", "party"),
        ("这个party很大", "par", "party"),
        ("去DATA站看", "A站", "DATA"),
        ("共有1234个", "12", "1234"),
        ("长度3.14左右", "3", "3.14"),
    ],
)
def test_a_user_word_never_cuts_a_latin_word_or_a_number(text, word, whole):
    assert any(whole in found for found in Segmenter([word]).cut(text))


@given(st.sets(st.text("山水川", min_size=1, max_size=4), max_size=6), st.text("山水川火", max_size=30))
def test_overlaps_go_leftmost_longest(words, text):
    spans = {(token.start, token.end) for token in Segmenter(words).tokens(text)}
    start = 0
    while start < len(text):
        length = max((len(word) for word in words if text.startswith(word, start)), default=0)
        assert not length or (start, start + length) in spans
        start += length or 1


def test_english_words_match_over_a_wrap_and_in_any_case():
    extractor = Extractor("en", user_words=["end of life"])
    assert "its End of\nLife" in [phrase.text for phrase in extractor("The product reached its End of\nLife.")]
    assert [token.text for token in extractor.tokens("end of\n\nlife")] == ["end", "of", "life"]


def test_a_user_word_is_a_noun_unless_tagged():
    text = "他们打卡了"
    assert [Segmenter(words).tokens(text)[1].tag for words in (["打卡"], [("打卡", "v")], {"打卡": "JJ"})] == [
        "NN",
        "VV",
        "JJ",
    ]


@pytest.mark.parametrize("entry", [("打卡", "org"), ("打卡", "city"), ("打卡", 5, "n"), ("打卡", 5)])
def test_a_tag_of_the_users_own_is_a_noun(entry):
    assert Segmenter([entry]).tokens("他们打卡了")[1].tag == "NN"


@pytest.mark.parametrize(
    ("word", "written"), [("CT检查", "ＣＴ检查"), ("O'Neil Press", "O’Neil Press"), ("甲\u3000乙", "甲 乙")]
)
def test_width_and_apostrophes_do_not_matter(word, written):
    assert written in Segmenter(MinimalDFA([word])).cut(f"关于{written}的事")


def test_every_source_gives_the_same_and_is_copied(tmp_path):
    (tmp_path / "words.txt").write_text("们的国 3 n\n", encoding="utf-8")
    dfa = MinimalDFA(["们的国"])
    segmenters = [Segmenter(source) for source in (["们的国"], iter(["们的国"]), dfa, tmp_path / "words.txt")]
    dfa.discard("们的国")
    for segmenter in *segmenters, pickle.loads(pickle.dumps(segmenters[-1])):
        assert "们的国" in segmenter.cut("我们的国家")
    assert Segmenter().cut("我们的国家") == ["我们", "的", "国家"]


@given(texts, st.integers(0, 3), st.integers(1, 4))
def test_the_sieve_turns_no_word_away(text, first, length):
    """Any run of tokens on one line, given as a word, is found again."""
    tokens = Segmenter().tokens(text)[first : first + length]
    word = text[tokens[0].start : tokens[-1].end] if tokens else ""
    assume(word and word.split(" ") == word.split())
    assert word.lower() in [found.lower() for found in Segmenter([word]).cut(text)]
