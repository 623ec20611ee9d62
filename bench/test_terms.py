"""The co-occurrence graph against its reference and against itself on a tenth of the text."""

from collections import Counter
from functools import partial

import pytest

from bench.sample import generated
from fastnp import CooccurrenceGraph, cooccurrence_phrases, read_corpus
from fastnp.corpus.locations import corpus_path
from fastnp.terms.cooccurrence.graph import find_paths
from tests.reference import cooccurrence as reference

NOUNS = {"NN", "NNS", "NNP", "NNPS"}
SENTENCE = [("The", "DT"), ("search", "NN"), ("engine", "NN"), ("reads", "VBZ"), ("index", "NN"), ("files", "NNS")]
require_corpora = partial(corpus_path, "en/craft")


@pytest.fixture(scope="module")
def articles(sample):
    sentences = generated.sentences("en", 12_000) if sample else read_corpus(corpus_path("en/craft"))
    return [sentence.tokens for sentence in sentences]


@pytest.fixture(scope="module")
def document(articles, sample):
    return articles[: 500 if sample else 2000]


@pytest.fixture(scope="module")
def expected(document):
    return reference.phrases(document, NOUNS)


@pytest.mark.parametrize("way", ["reference", "triples"])
def test_triple_intersection(measure, articles, way):
    """Both sides intersect the edges' triples along each of the 1,000 commonest paths of three nouns."""
    runs = (sentence[i : i + 3] for sentence in articles for i in range(len(sentence) - 2))
    counts = Counter(tuple(word for word, _ in run) for run in runs if all(tag in NOUNS for _, tag in run))
    paths, edges = [path for path, _ in counts.most_common(1000)], reference.build(articles, NOUNS)
    graph, by_reference = CooccurrenceGraph(articles, noun_tags=NOUNS), partial(reference.triples_along, edges)
    along = by_reference if way == "reference" else lambda path: graph.triples(*path)
    work, options = lambda some: list(map(along, some)), {"unit": "paths", "amount": len(paths)}
    options |= {"peer": True} if way == "reference" else {"floor": 3}
    found = measure("triple intersection", way, work, paths, **options)
    assert found == list(map(by_reference, paths))
    assert list(map(len, found)) == [counts[path] for path in paths]


def rows(terms):
    return [(term.words, term.count, term.positions) for term in terms]


@pytest.mark.parametrize("way", ["reference", "phrases", "the search alone"])
def test_longest_paths(measure, document, expected, way):
    """Both sides start from a built graph, and end with the phrases as Python objects.

    Making those objects takes most of the compiled side's time and would hide a slow search, which has its own row.
    """
    timed = partial(
        measure, "longest paths, until none is left", way, unit="words", amount=sum(map(len, document)), rounds=5
    )
    if way == "reference":
        search = partial(reference.search, sentences=document, nouns=NOUNS)
        assert timed(search, reference.build(document, NOUNS), peer=True) == expected
    elif way == "the search alone":
        graph = CooccurrenceGraph(document, noun_tags=NOUNS)
        # One search of the sample takes about as long as reading the clocks.
        found = timed(lambda: [find_paths(graph._graph, 2, 2) for _ in range(50)], amount=50 * sum(map(len, document)))
        assert rows(graph._terms(*found[-1])) == expected
    else:
        assert rows(timed(CooccurrenceGraph(document, noun_tags=NOUNS).phrases, floor=50)) == expected


@pytest.mark.parametrize("way", ["reference", "cooccurrence_phrases"])
def test_build_and_search(measure, document, expected, way):
    """Most of the compiled side's time goes to reading the lists of (word, tag)."""
    timed = partial(measure, "the same, with building the graph", way, unit="words", rounds=5)
    if way == "reference":
        assert timed(partial(reference.phrases, nouns=NOUNS), document, peer=True) == expected
    else:
        assert rows(timed(partial(cooccurrence_phrases, noun_tags=NOUNS), document)) == expected


@pytest.mark.parametrize("scale", [1, 10])
@pytest.mark.parametrize("text", ["running text", "one sentence", "one noun"])
def test_growth(measure, articles, sample, text, scale):
    """Ten times the text may take fifteen times as long."""
    times = scale * (2000 if sample else 10_000)
    sentences = {
        "running text": articles[: len(articles) // 10 * scale],
        "one sentence": [SENTENCE] * times,
        "one noun": [[("data", "NN")] * times],
    }[text]
    name, options = f"{sum(map(len, sentences)):,} words", {"peer": scale == 1, "floor": 0.67, "rounds": 8}
    terms = measure(f"growth, {text}", name, cooccurrence_phrases, sentences, unit="words", **options)
    assert terms
    for term in terms:
        found = Counter(tuple(word for word, _ in sentences[i][start:end]) for i, start, end in term.positions)
        assert found == {term.words: term.count}
