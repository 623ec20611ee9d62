"""The co-occurrence graph against its reference and against itself on a tenth of the text."""

from collections import Counter

import pytest

from fastnp import CooccurrenceGraph, cooccurrence_phrases, read_corpus
from fastnp.models.corpora import corpus_path
from tests.reference import cooccurrence as reference

NOUNS = {"NN", "NNS", "NNP", "NNPS"}
SENTENCE = [("The", "DT"), ("search", "NN"), ("engine", "NN"), ("reads", "VBZ"), ("index", "NN"), ("files", "NNS")]


@pytest.fixture(scope="module")
def articles():
    return [sentence.tokens for sentence in read_corpus(corpus_path("en/craft"))]


def check_positions(sentences, terms):
    assert terms
    for term in terms:
        found = Counter(tuple(word for word, _ in sentences[i][start:end]) for i, start, end in term.positions)
        assert found == {term.words: term.count}


@pytest.mark.parametrize("scale", [1, 10])
@pytest.mark.parametrize("text", ["real text", "one sentence", "one noun"])
def test_growth(benchmark, request, text, scale):
    """Ten times the text may take fifteen times as long, so its speed must be 1/15 of the peer's."""
    if text == "real text":
        articles = request.getfixturevalue("articles")
        sentences = articles[: len(articles) // 10 * scale]
    else:
        sentences = [SENTENCE] * 10_000 * scale if text == "one sentence" else [[("data", "NN")] * 10_000 * scale]
    benchmark.group = f"graph, 10x {text}"
    benchmark.extra_info.update(peer=scale == 1, floor=round(1 / 15, 4), amount=sum(map(len, sentences)), unit="words")
    check_positions(sentences, benchmark.pedantic(cooccurrence_phrases, (sentences,), rounds=7))


@pytest.fixture(scope="module")
def document(articles):
    return articles[:2000]


def rows(terms):
    return [(term.words, term.count, term.positions) for term in terms]


@pytest.mark.benchmark(group="graph, search")
def test_reference_search(benchmark, document):
    def fresh_graph():
        return (reference.build(document, NOUNS), document, NOUNS), {}

    benchmark.extra_info.update(peer=True)
    assert benchmark.pedantic(reference.search, setup=fresh_graph, rounds=3)


@pytest.mark.benchmark(group="graph, search")
def test_compiled_search(benchmark, document):
    """Both sides start from a built graph, and end with the phrases as Python objects."""
    benchmark.extra_info.update(floor=50)
    terms = benchmark.pedantic(CooccurrenceGraph(document, noun_tags=NOUNS).phrases, rounds=20)
    assert rows(terms) == reference.phrases(document, NOUNS)


@pytest.mark.benchmark(group="graph, build and search")
def test_reference_whole(benchmark, document):
    benchmark.extra_info.update(peer=True)
    assert benchmark.pedantic(reference.phrases, (document, NOUNS), rounds=3)


@pytest.mark.benchmark(group="graph, build and search")
def test_compiled_whole(benchmark, document):
    """Most of this time goes to reading the lists of (word, tag)."""
    terms = benchmark.pedantic(cooccurrence_phrases, (document,), {"noun_tags": NOUNS}, rounds=20)
    assert rows(terms) == reference.phrases(document, NOUNS)
