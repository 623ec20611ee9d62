"""Version 2 of the rules: what people type, and what comes from pages and PDFs."""

from pathlib import Path

import pytest

from fastnp import Extractor

EXTRACTOR = Extractor()


def phrases(text):
    return [phrase.text for phrase in EXTRACTOR(text)]


@pytest.mark.parametrize(
    "spaced",
    [
        "It was a nice view^.^the room was small",
        "Tell me the price^.^I need it",
        "She left IBM^.^Then she wrote",
        "Use amazon.it or Promise.all with numpy.RandomState and System.Text.Json",
        "Edit .bashrc^, then pass -x or --dry-run^.",
        "Mix iron(III) oxide^, Mg(OH)2 and (CH3)2CO^.",
        "Ask the Organization^(^WHO^) or Smith^(^2004^)",
        "They do^nt know^, I^m sure^, and he was^n´t^, is^n`t and did^n&rsquo;t",
        "Run `^ls^`^s twice",
        "It covers 5 km² of forest^¹² and ¹⁴C^.",
        "Read requirements.in and call array.some or pd.Series on it",
        "The phone^(^black^) and its file(s) need an IM client",
        "It was clean .^staff were kind",
        "It grew^[3, 5-7]^.",
    ],
)
def test_tokens(spaced):
    """A ^ marks a cut where the text has no space."""
    found = [token.text for token in EXTRACTOR.tokens(spaced.replace("^", ""))]
    assert found == [word.replace("_", " ") for word in spaced.replace("3, 5", "3,_5").replace("^", " ").split()]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("We chose plan B. Smith agreed.", ["We", "plan B", "Smith"]),
        ("We wrote it in C. Compilers like that language.", ["We", "it", "C", "Compilers", "that language"]),
        ("We met John F. Fisher in the park.", ["We", "John F. Fisher", "the park"]),
        ("Salt harms the kidneys.7,8 Nurses know the risk.", ["Salt", "the kidneys", "Nurses", "the risk"]),
        ("Salt harms the kidneys.[7] Nurses know the risk.", ["Salt", "the kidneys", "Nurses", "the risk"]),
        ("4.1.2 Data sources", ["Data sources"]),
        ("IV. Data sources", ["Data sources"]),
        ("2.4 GHz routers are slow.", ["2.4 GHz routers"]),
        ("1.5 Million people", ["1.5 Million people"]),
        ("2.5 Ethernet ports are common.", ["2.5 Ethernet ports"]),
        ("The U.S. Market fell sharply.", ["The U.S. Market"]),
        ("A letter from J. Wood arrived.", ["A letter", "J. Wood"]),
        ("3.1 实验结果", ["实验结果"]),
        ("第十二章 经济政策", ["经济政策"]),
        ("\ufeffThe old\u200b mill was sold.", ["The old\u200b mill"]),
        ("我们参观了博物馆！！！", ["我们", "博物馆"]),
        ("我们参观了博物馆～～", ["我们", "博物馆"]),
        ("我们参观了博物馆 孩子们很高兴", ["我们", "博物馆", "孩子们"]),
        ("他们去了南京 杭州 苏州", ["他们", "南京", "杭州", "苏州"]),
    ],
)
def test_phrases(text, wanted):
    assert phrases(text) == wanted


def test_radicals_are_read_as_their_characters():
    assert [phrase.term for phrase in EXTRACTOR("⼯⼈修理了⻋⻔。")] == [p.term for p in EXTRACTOR("工人修理了车门。")]


@pytest.mark.parametrize(("text", "word"), [("the", "the"), ("I saw the.", "the"), ("他买了苹果、香蕉等。", "等")])
def test_a_bare_article_or_trailer_is_no_phrase(text, word):
    extractor = Extractor(pattern="<DT|NN.*|RB|JJ>")  # each word alone, so that no model's choice hides the rule
    assert word in [token.text for token in extractor.tokens(text)]
    assert word not in [phrase.text for phrase in extractor(text)]


@pytest.mark.parametrize(
    ("text", "term"),
    [
        ("他学习了二次函数。", "二次函数"),
        ("他解了一元二次方程。", "一元二次方程"),
        ("他去了三级医院。", "三级医院"),
        ("他买了两台电脑。", "电脑"),
        ("他写了两个函数。", "函数"),
        ("他参加了三次会议。", "会议"),
    ],
)
def test_a_term_keeps_only_a_numeral_that_belongs_to_it(text, term):
    assert EXTRACTOR(text)[-1].term == term


@pytest.mark.parametrize("text", ["9.11事件改变了美国。", "5.1声道", "10.0.0.1 是网关地址。"])
def test_a_number_that_begins_a_line_may_be_no_section(text):
    assert EXTRACTOR.tokens(text)[0].tag not in ("SYM", "XX")


@pytest.mark.parametrize("text", ["你好。\u200b", "\u200b", "你好。\n\ufeff", "The cat sat.\n\n\u200b"])
def test_an_earlier_pipeline_beside_a_bundled_one_ends_on_an_invisible_character(text):
    extractor = Extractor(pipeline=Path(__file__).parents[1] / "saved" / "pipeline-zh.fnp")
    assert extractor(text) == extractor(text.rstrip("\u200b\ufeff"))
