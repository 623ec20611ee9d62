"""What `TermCounter.top` makes of the counts: the ranking, the cut, and each term's fields."""

import sys

import pytest

from fastnp import Extractor, Segmenter, TermCounter
from fastnp.terms.counting import ranking

TEXTS = [
    "Windows 11 improves the ease of use of the computer. At the same time, Windows is slower on old hardware. Open a "
    "window, and move the windows around. Microsoft sells Windows to many people. The ease of use matters. Last year "
    "many people upgraded to Windows 11 at the same time.",
    "AIDS is caused by the human immunodeficiency virus (HIV). Foreign aid pays for antiretroviral therapy. Teaching "
    "aids help. People with AIDS need aid at the same time, as they did last year.",
    "卷积神经网络（CNN）是一种模型。我们使用卷积神经网络。这个问题很重要。",
]


def terms_of(*texts):
    return {term.text: term for term in TermCounter().update(texts).top(sys.maxsize)}


def test_the_cut_keeps_single_words_and_rare_terms_but_no_commonplaces():
    counter = TermCounter().update(TEXTS)
    kept, every = counter.top(), counter.top(sys.maxsize)
    assert kept == [term for term in every if term.score > 0] == counter.top(len(kept))
    assert [term.score for term in every] == sorted((term.score for term in every), reverse=True)
    keys = {term.text.lower() for term in kept}
    assert keys >= {"windows 11", "ease of use", "aids", "antiretroviral therapy", "卷积神经网络"}
    assert keys.isdisjoint(["same time", "time", "last year", "people", "问题"])
    assert counter.top(0) == TermCounter().top() == []
    assert counter.top(min_count=2) == [term for term in kept if term.count >= 2]


def test_the_cut_has_a_limit(monkeypatch):
    counter = TermCounter().update(TEXTS)
    monkeypatch.setattr(ranking, "LONGEST_CUT", 3)
    assert counter.top() == counter.top(4)[:3]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("We flew to Los Angeles. Los Angeles is hot.", {"Los Angeles"}),
        ("The World Health Organization met in Hong Kong.", {"World Health Organization", "Hong Kong"}),
        ("The Department of Justice sued the Bank of the West.", {"Department of Justice", "Bank of the West"}),
        ("宁德时代发布了。", {"宁德时代"}),
    ],
)
def test_a_part_that_never_occurs_alone_is_left_out(text, wanted):
    counter = TermCounter().update([text] * 5)
    assert {term.text for term in counter.top()} == {term.text for term in counter.top(100)} == wanted


def test_a_part_that_also_occurs_alone_is_kept():
    assert {"Los Angeles", "Angeles"} <= terms_of(*["We flew to Los Angeles."] * 5, "We saw Angeles.").keys()
    assert {"大学生", "学生"} <= terms_of(*["大学生喜欢学生。"] * 5).keys()


def test_a_name_is_no_plural():
    terms = terms_of(*TEXTS)
    assert (terms["Windows"].variants, terms["Windows"].count) == (("Windows",), 4)
    assert (terms["window"].variants, terms["window"].count) == (("window", "windows"), 2)
    assert (terms["AIDS"].variants, terms["AIDS"].count, terms["aid"].count) == (("AIDS",), 2, 2)


def test_spellings_are_grouped():
    terms = terms_of("Neural Networks", "We train neural networks. A neural  network learns.", "Use a neural network.")
    term = terms["neural network"]
    assert (term.key, term.count, term.document_count) == ("neural network", 4, 3)
    assert term.variants == ("neural network", "neural networks", "Neural Networks")
    assert "Neural Networks" not in terms


@pytest.mark.parametrize(
    ("text", "links"),
    [
        ("We use a hidden Markov model (HMM) here.", {"hidden Markov model": "HMM"}),
        ("We train large language models (LLMs) here.", {"large language models": "LLM"}),
        ("The CPU (central processing unit) is hot.", {"central processing unit": "CPU"}),
        ("They study the quality of life (QoL) there.", {"quality of life": "QoL"}),
        (
            "我们使用循环神经网络（recurrent neural network, RNN）。",
            {"循环神经网络": "RNN", "recurrent neural network": "RNN"},
        ),
        ("我们使用卷积神经网络（CNN）。", {"卷积神经网络": "CNN"}),
        ("We met the new manager (IBM) there.", {}),
        ("We grew the ES cells (ES) of wild-type mice (WT).", {}),
        ("Growth in the EU-27 (EU) is slow.", {}),
        ("请填写内存（GB）。" + "我们需要内存。" * 12, {}),
    ],
)
def test_acronyms(text, links):
    assert {name: term.acronym for name, term in terms_of(text).items() if term.acronym} == links


def test_the_example_is_a_whole_sentence_and_at_best_a_definition():
    texts = ["Wind turbine", "The wind turbine tower fell.", "A wind turbine\nmakes   power. It is tall."]
    assert terms_of(*texts)["wind turbine"].example == "A wind turbine makes power."
    assert terms_of(*texts, "See the wind turbine (WT).")["wind turbine"].example == "See the wind turbine (WT)."


def test_results_go_back_in():
    terms, text = TermCounter().update(TEXTS).top(), "They praise antiretroviral therapy."
    assert Segmenter(user_words=terms).cut("他研究卷积神经网络") == ["他", "研究", "卷积神经网络"]
    assert "antiretroviral therapy" in [token.text for token in Extractor(user_words=terms).tokens(text)]
    assert "antiretroviral therapy" in [phrase.text for phrase in Extractor(dictionary=terms)(text)]
    assert [phrase.text for phrase in Extractor(stop_words=terms)(text)] == ["They"]
    rest = TermCounter(Extractor(stop_words=terms)).update(TEXTS).top(sys.maxsize)
    assert {term.text for term in terms}.isdisjoint(term.text for term in rest)
