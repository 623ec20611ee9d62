"""The rules that cut text into tokens and sentences, which no model can overrule."""

import numpy as np
import pytest

from fastnp import Extractor, Segmenter
from fastnp.engine.bundled import chinese_words


@pytest.mark.parametrize(
    "spaced",
    [
        "I^'m sure they do^n't mind Ann^’s^.",
        "Mr. Gray of Acme Inc. left the U.S. on Jan. 5^.",
        "It rose 7.5^% to $^1,250.75 by 10:30 on 2031-04-09^.",
        "See https://example.org/a_(b)?c=1^, or write to a.b+c@example.org^.",
        "“^A state-of-the-art C++ tool^,^” said AT&T^.",
        "Salt &amp; pepper^&#39;",
        "It ended^.^The end^...",
        "Ship v3.2.1 (^or later^) #today^!",
    ],
)
def test_english_tokens(spaced):
    """A ^ marks a cut where the text has no space."""
    tokens = Extractor("en").tokens(spaced.replace("^", ""))
    assert [token.text for token in tokens] == spaced.replace("^", " ").split()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("前任CFO王芳认为", ["CFO"]),
        ("这位naïve的客人说了Спасибо", ["naïve", "Спасибо"]),
        ("安装v1.22.0和GTX-1080", ["v1.22.0", "GTX-1080"]),
        ("他学过F#和C++", ["F#", "C++"]),
        ("访问https://example.com/x?y=2，或联系me@example.com获取", ["https://example.com/x?y=2", "me@example.com"]),
        ("下降3.2%，只有2,400.5，截至2031-04-09", ["3.2%", "2,400.5", "2031-04-09"]),
        ("编号是９８７ＸＹＺ吗", ["９８７ＸＹＺ"]),
        ("太👩‍🚀好👋🏿了🇳🇿", ["👩‍🚀", "👋🏿", "🇳🇿"]),
        ("上海  大学\r\n实验室", ["上海", "大学", "实验室"]),
        ("软件\udc00工程\0项目", ["软件", "工程", "项目"]),
        ("截至二〇二四 年底，共有一〇八 人", ["二〇二四", "一〇八"]),
        ("图书馆买了洗衣机", ["图书馆", "洗衣机"]),
        ("圖書館買了洗衣機", ["圖書館", "洗衣機"]),
    ],
)
def test_chinese_words(text, words):
    assert set(words) <= set(Segmenter().cut(text))


def test_a_word_that_the_dictionary_lacks_is_found():
    assert "王思澄" not in chinese_words()
    assert "王思澄" in Segmenter().cut("记者王思澄在北京报道")


def test_search_mode_adds_the_words_inside_long_ones():
    segmenter = Segmenter(["自然语言处理"])
    words = segmenter.cut("自然语言处理", search=True)
    assert words[0] == "自然语言处理"
    assert {"自然", "语言", "处理"} < set(words)
    assert [(t.start, t.end) for t in segmenter.tokens("自然语言处理", search=True) if t.text == "语言"] == [(2, 4)]


@pytest.mark.parametrize(
    "sentences",
    [
        ["It rained. ", "We left! ", "Why? ", "“Go.” ", "They went."],
        ["Dr. Gray met J. R. Hill in the U.S. on Monday. ", "He works for Acme Inc. ", "The firm grew."],
        ["“Why?” he asked."],
        ["A heading\n\n", "A line that is long enough to have been wrapped by\nits editor.\n", "- ", "an item"],
        ["下雨了。", "“走吧！”", "他们走了？", "是的"],
    ],
)
def test_sentences(sentences):
    tagged = Extractor()._tagged(["".join(sentences)])
    assert tagged.start[tagged.begins_sentence > 0].tolist() == np.cumsum([0, *map(len, sentences[:-1])]).tolist()
