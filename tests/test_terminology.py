import math
import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fastnp import Extractor, extract_terms
from tests.released import SAVED

ENGLISH = [
    "The search engine reads an inverted index. Search engines are fast.",
    None,
    "😀 We built a search  engine, and we sold the search engine to other companies. Other companies want one.",
]
CHINESE = ["人民法院审理案件。当事人向人民法院提交证据材料。", "证据材料应当真实，人民法院可以调查。"]

every_method = pytest.mark.parametrize("method", ["c-value", "graph"])


def counts(texts, **options):
    return {term.text: term.count for term in extract_terms(texts, **options)}


@every_method
def test_variants_merge_under_the_commonest_spelling(method):
    (term,) = extract_terms(ENGLISH, method=method)
    assert (term.text, term.count, term.document_count) == ("search engine", 4, 2)
    assert term.score == pytest.approx(4 * math.log2(3))
    spellings = [ENGLISH[document][start:end] for document, start, end in term.positions]
    assert spellings == ["search engine", "Search engines", "search  engine", "search engine"]


@every_method
def test_chinese(method):
    terms = extract_terms(CHINESE, method=method)
    assert [(term.text, term.count, term.document_count) for term in terms] == [("人民法院", 3, 2), ("证据材料", 2, 2)]
    assert terms[1].positions == [(0, 19, 23), (1, 0, 4)]


@every_method
def test_a_term_stays_inside_its_document(method):
    assert counts(["We like the search", "engine"] * 3, method=method) == {}


@every_method
def test_a_pointer_to_a_figure_is_no_term(method):
    text = "The hash table is shown in Figure 2A and in Table S1. " * 2
    assert counts(text, method=method) == {"hash table": 2}


def test_c_value_finds_a_term_that_is_always_nested():
    text = "We trained a deep neural network. They trained a small neural network. " * 2
    assert counts(text) == {"deep neural network": 2, "small neural network": 2, "neural network": 4}
    assert counts(text, modifiers=False) == counts(text, method="graph") == {}
    assert counts(text, method="graph", modifiers=True) == {"deep neural network": 2, "small neural network": 2}


@every_method
def test_options(method):
    assert counts(ENGLISH, method=method, min_count=5) == {}
    assert counts(ENGLISH, method=method, min_length=1) == {"search engine": 4, "companies": 2}
    assert counts(iter(ENGLISH), method=method, min_length=1, top=1, threads=2) == {"search engine": 4}
    assert counts(CHINESE, method=method, user_words=["人民法院"]) == {"人民法院": 3, "证据材料": 2}


@every_method
@settings(max_examples=60)
@given(
    st.lists(
        st.lists(st.sampled_from(["data ", "Data ", "files ", "the ", "数据", "文件", "。", "\n", "\ud800"])).map(
            "".join
        )
    )
)
def test_positions_hold_the_term(method, texts):
    terms = extract_terms(texts, method=method, min_length=1)
    assert [term.score for term in terms] == sorted((term.score for term in terms), reverse=True)
    assert len({term.text for term in terms}) == len(terms)
    for term in terms:
        assert term.count == len(set(term.positions)) >= 2
        assert {"".join(texts[i][a:b].lower().split()) for i, a, b in term.positions} == {
            term.text.lower().replace(" ", "")
        }


@every_method
def test_a_user_word_is_a_term_and_is_never_cut(method):
    assert counts(ENGLISH, method=method, user_words=["search engine"]) == {"search engine": 4}
    assert counts(CHINESE, method=method, user_words=["人民法院"], min_length=1).keys().isdisjoint(["人民", "法院"])


@every_method
def test_stop_words(method):
    for stop_words in ["人民法院"], ["人民", "法院"]:
        assert counts(CHINESE, method=method, stop_words=stop_words) == {"证据材料": 2}
    assert counts(ENGLISH, method=method, stop_words=["search"]) == {"search engine": 4}
    assert counts(ENGLISH, method=method, extractor=Extractor(stop_words=["Search Engines"])) == {}


@every_method
def test_positions_are_in_the_markup(method):
    page = "<p>We built a <b>search engine</b> &amp; sold the search engine.</p><script>a search engine</script>"
    (term,) = extract_terms(page, method=method, extractor=Extractor(markup="html"))
    assert [page[start:end] for _, start, end in term.positions] == ["search engine"] * 2


def test_the_models_may_be_the_user_s():
    text, pipeline = "the stone mill found a stone mill.", SAVED / "pipeline-en.fnp"
    assert counts(text, pipeline=pipeline) == counts(text, extractor=Extractor(pipeline=pipeline)) == {"stone mill": 2}
    with pytest.raises(FileNotFoundError, match="dictionary"):
        extract_terms(text, dictionary="missing.txt")


def test_a_name_is_no_plural():
    text = "We use Windows and sell Windows. Open a window, or two windows. People with AIDS need aid, as AIDS kills."
    assert counts(text, min_length=1) == {"Windows": 2, "window": 2, "AIDS": 2}


def test_results_pickle_and_hash():
    terms = extract_terms(CHINESE)
    assert set(pickle.loads(pickle.dumps(terms))) == set(terms)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"method": "tf-idf"}, ValueError, "'c-value' or 'graph'"),
        ({"min_count": 0}, ValueError, "min_count"),
        ({"top": "3"}, TypeError, "top"),
        ({"lang": "fr"}, ValueError, "lang"),
        ({"extractor": "en"}, TypeError, "extractor must be an Extractor"),
        ({"extractor": Extractor(), "user_words": ["a"]}, ValueError, "not beside it"),
        ({"texts": [3]}, TypeError, r"texts\[0\]"),
    ],
)
def test_bad_arguments(arguments, error, message):
    with pytest.raises(error, match=message):
        extract_terms(**{"texts": [], **arguments})
