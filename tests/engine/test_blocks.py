"""The stages work on blocks of up to 32 sentences or 256 tokens. Where a block ends must never change an answer."""

import random

import pytest

from fastnp import Extractor, Segmenter
from tests.train.treebanks import pipeline

SHORT = ["Mills.", "It's Ann's.", "A cat!", "新书。", "他来了。", "Мой сад.", "この庭。", "😀"]
LONG = [
    "The old mill (a stone building) can't sell its flour to the firm's new owners. They left the valley in May.",
    "图书馆在2019年买了三本《自然语言处理》的新书，读者很喜欢这些书。",
    "Этот старый кот видел мой тихий сад.",
    "この古い水車探すコーヒー。",
    "the miller's red cart and " * 45 + "a horse.",  # more than a block by itself
    "政府发布的新政策和" * 70 + "法律。",
]
SETTINGS = {
    "base": Extractor,
    "maximal": lambda: Extractor(kind="maximal", user_words=["old mill", "自然语言"]),
    "one language": lambda: Extractor("en"),
    "a pattern": lambda: Extractor(pattern="<JJ>*<NN.*>+"),
    "three languages": lambda: Extractor(pipeline=pipeline("ru")),
    "no spaces": lambda: Extractor(pipeline=pipeline("ja")),
}


def documents():
    """Yield lists of paragraphs: long runs of one language, and languages in turn."""
    rng = random.Random(0)
    for paragraph in SHORT:
        yield [paragraph] * 70
    for _ in range(12):
        yield [paragraph for paragraph in rng.choices(SHORT + LONG, k=10) for _ in range(rng.choice([1, 1, 2, 11]))]


def assert_agrees_with_its_paragraphs(analyse, fields):
    def rows(text, offset=0):
        return [(x.start + offset, x.end + offset, *(getattr(x, name) for name in fields)) for x in analyse(text)]

    for paragraphs in documents():
        expected, offset = [], 0
        for paragraph in paragraphs:
            expected += rows(paragraph, offset)
            offset += len(paragraph) + 2
        assert rows("\n\n".join(paragraphs)) == expected


@pytest.mark.parametrize("setting", SETTINGS)
def test_a_texts_phrases_and_tokens_are_those_of_its_paragraphs(setting):
    extractor = SETTINGS[setting]()
    assert_agrees_with_its_paragraphs(extractor, ["head", "term"])
    assert_agrees_with_its_paragraphs(extractor.tokens, ["tag"])


@pytest.mark.parametrize("search", [False, True])
def test_a_texts_words_are_those_of_its_paragraphs(search):
    segmenter = Segmenter(["自然语言"])
    assert_agrees_with_its_paragraphs(lambda text: segmenter.tokens(text, search=search), ["tag"])
