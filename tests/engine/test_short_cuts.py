"""The stages' short cuts for ordinary English and Chinese, against the same stages without them."""

import random

import pytest

from fastnp import Extractor, Segmenter
from tests.engine import nasty

WORDS = """
    a I the Mill mills IT dont im iPhone 5 2024 B12 Dr No x-ray 3-d Anglo-Saxon representatives counterrevolutionary
"""
JOINTS = [" "] * 30 + [", ", ", ", "; ", ": ", ",", "-", "--", "  ", "\n", ",\r\n", ". ", ") ", " (", '" ', "'", "?"]


def prose(rng, odd):
    """Long enough to cross several of the stretches that are read ahead."""
    words = [*WORDS.split(), odd, f"mill{odd}", f"{odd}mill"]
    return "".join(rng.choice(words) + rng.choice(JOINTS) for _ in range(rng.randrange(600)))[: -rng.randrange(1, 3)]


def texts():
    rng = random.Random(0)
    # Characters of each width, some with the low byte of a letter, a capital's mark or a space.
    yield from (prose(rng, odd) for odd in "_éá\xa0šĠ\u0301\u8061😀\U00010061" for _ in range(6))
    yield from nasty.texts(400)
    yield from (unit * 700 for unit in ("a, ", "mill ", "a-", ", "))


@pytest.mark.parametrize("user_words", [None, ["the mill", "x", "mills, a"]])
def test_tokens_and_phrases_are_the_same_without_vectors(user_words, monkeypatch):
    """The tags show the tokens' keys, shapes and endings, since the model reads them all."""
    answers = []
    for kernel in "chosen", "portable":
        monkeypatch.setenv("FASTNP_KERNEL", kernel)
        extractor = Extractor("en", user_words=user_words)
        answers.append([(extractor.tokens(text), extractor(text)) for text in texts()])
    for text, fast, plain in zip(texts(), *answers, strict=True):
        assert fast == plain, text


def test_phrases_are_the_same_by_the_finishers_whole_rules():
    """Any filter turns the short cut off, even one that no phrase fails."""
    fast, plain = Extractor("en"), Extractor("en", max_length=1000)
    for text in texts():
        assert fast(text) == plain(text), text


def test_a_foreign_word_that_loses_its_clitic_is_tagged_as_foreign():
    extractor = Extractor("en")
    for before in "We saw the mill.", "Run and run.":
        extractor.tokens(before)
        assert extractor.tokens("We saw Привет's mill.")[2].tag == "FW"


HAN = ["研究", "生命", "的", "起源", "臺灣", "中华人民共和国", "一", "龥", "，", "、", "；", "："]
ODD_HAN = [
    *'。！”“"）（《 \n\u0301\u200b㐀龦〇点點·',
    *["\n\n", "三点五六", "二〇二四", "T恤", "IC卡", "3.5%", "im", "一、", "\nThe mill of\nthe town "],
]


def chinese_texts():
    """Runs of every length, up to past a sentence's limits, that begin and end anywhere in a text."""
    rng = random.Random(0)
    for _ in range(1500):
        rarity, size = rng.choice([2, 8, 300]), rng.choice([12, 12, 40, 500])
        yield "".join(rng.choice(HAN if rng.randrange(rarity) else ODD_HAN) for _ in range(rng.randrange(size)))
    yield from nasty.texts(400)


def test_words_are_the_same_with_a_token_for_each_character():
    """`cut` and `batch` gather runs of Han, and `tokens` does not."""
    segmenter, texts = Segmenter(), list(chinese_texts())
    for text, together in zip(texts, segmenter.batch(texts), strict=True):
        assert segmenter.cut(text) == together == [token.text for token in segmenter.tokens(text)], text
