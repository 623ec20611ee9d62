"""The rules that bind the Chinese segmenter, and the kinds of word that the bundled model must know."""

import pytest

from fastnp import Extractor, Segmenter


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("圆周率约为三点一四。", "三点一四"),
        ("誤差小於零點零五。", "零點零五"),
        ("他身高一点七五米。", "一点七五"),
        ("我的SIM卡坏了。", "SIM卡"),
        ("大家AA制吧。", "AA制"),
        ("把文件拷到u盘里。", "u盘"),
        ("这是玛丽·居里的实验室。", "玛丽·居里"),
        ("他生于1998年。", "1998年"),
        ("这是⼤学的图书馆。", "⼤学"),
    ],
)
def test_one_word(text, word):
    assert word in Segmenter().cut(text)


@pytest.mark.parametrize(("text", "hour"), [("下午三点五十分出发。", "三点"), ("我们三点钟见。", "三点钟")])
def test_a_time_is_no_decimal(text, hour):
    assert hour in Segmenter().cut(text)


@pytest.mark.parametrize("text", ["约翰·", "·史密斯", "约翰 ·史密斯", "约翰· 史密斯", "约翰··史密斯"])
def test_a_dot_joins_only_between_two_characters(text):
    assert all(set(word) == {"·"} for word in Segmenter().cut(text) if "·" in word)


@pytest.mark.parametrize("noun", ["香蕉", "洗衣机", "羽绒服", "腳踏車", "数据分析"])
def test_a_lone_noun_is_a_phrase(noun):
    assert [phrase.text for phrase in Extractor("zh")(noun)] == [noun]


@pytest.mark.parametrize("ending", ["", "𠮷"])
def test_words_are_the_strings_that_slicing_gives(ending):
    """Python never finds two strings equal if they are stored at different widths."""
    text = "我在café用T恤换了iPhone和卡拉OK机，是中华人民共和国的\ud800东西。" * 30 + ending
    segmenter = Segmenter(["中华人民共和国"])
    spans = segmenter.batch([text])
    for _ in range(2):  # the second time, single characters have been kept
        assert segmenter.cut(text) == [text[start:end] for start, end in zip(spans.start, spans.end, strict=True)]
