import pickle
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fastnp import CooccurrenceGraph, Term, cooccurrence_phrases
from tests.reference import cooccurrence as reference

TOKENS = st.tuples(st.sampled_from("aaabbc"), st.sampled_from(["NN"] * 6 + ["JJ", "IN"]))
# Sentences are glued from a few repeated pieces, so that long, nested and overlapping repeats are common.
DOCUMENTS = st.lists(st.lists(TOKENS, max_size=7), min_size=1, max_size=4).flatmap(
    lambda pieces: st.lists(
        st.lists(st.sampled_from(pieces), max_size=5).map(lambda chosen: [t for piece in chosen for t in piece]),
        max_size=6,
    )
)


def nouns(*sentences):
    return [[(word, "NN") for word in sentence.split()] for sentence in sentences]


def rows(terms):
    return [(term.words, term.count, term.positions) for term in terms]


@pytest.fixture
def table_one():
    """The paper's noun strings, at its positions (which count from one)."""
    sentences = [[("-", "X")] * 53 for _ in range(2)]
    for words, sentence, start in [
        ("information system", 1, 4),
        ("global range", 1, 19),
        ("global enterprise", 2, 1),
        ("international range", 2, 27),
        ("global enterprise", 2, 37),
        ("information system", 2, 51),
    ]:
        sentences[sentence - 1][start - 1 : start + 1] = nouns(words)[0]
    return sentences


def test_the_papers_table_gives_its_two_phrases(table_one):
    assert cooccurrence_phrases(table_one) == [
        Term(("information", "system"), 2, [(0, 3, 5), (1, 50, 52)]),
        Term(("global", "enterprise"), 2, [(1, 0, 2), (1, 36, 38)]),
    ]


def test_the_papers_matrices_before_and_after_reduction(table_one):
    graph = CooccurrenceGraph(table_one)
    heavy = {("information", "system"): [(0, 3, 5), (1, 50, 52)], ("global", "enterprise"): [(1, 0, 2), (1, 36, 38)]}
    assert graph.edges == heavy | {("global", "range"): [(0, 18, 20)], ("international", "range"): [(1, 26, 28)]}
    assert graph.reduce().edges == heavy


def test_the_intersection_joins_an_end_to_a_start_and_does_not_commute():
    graph = CooccurrenceGraph(nouns("a b a", "b a", "a b"))
    assert (graph.triples("a", "b"), graph.triples("b", "a")) == ([(0, 0, 2), (2, 0, 2)], [(0, 1, 3), (1, 0, 2)])
    assert (graph.triples("a", "b", "a"), graph.triples("b", "a", "b")) == ([(0, 0, 3)], [])


@given(DOCUMENTS, st.lists(st.sampled_from("aaabc"), min_size=1, max_size=12))
def test_triples_are_the_places_where_the_words_stand(sentences, path):
    assert CooccurrenceGraph(sentences).triples(*path) == [
        (number, start, start + len(path))
        for number, sentence in enumerate(sentences)
        for start in range(len(sentence))
        if sentence[start : start + len(path)] == [(word, "NN") for word in path]
    ]


@pytest.mark.parametrize("path", [(), (["a", "b"],), ("unknown", None)])
def test_a_path_is_one_or_more_words(path):
    with pytest.raises(TypeError, match="one or more str"):
        CooccurrenceGraph(nouns("a b")).triples(*path)


def test_reduction_drops_light_edges_and_isolated_vertices(table_one):
    graph = CooccurrenceGraph(table_one)
    assert (len(graph.vertices), len(graph.edges)) == (6, 4)
    assert graph.reduce().vertices == ["information", "system", "global", "enterprise"]
    assert list(graph.reduce().edges) == [("information", "system"), ("global", "enterprise")]
    assert graph.triples("global", "range") == [(0, 18, 20)]
    assert graph.triples("range", "global") == graph.triples("global", "warming") == []
    assert graph.triples("range") == [(0, 19, 20), (1, 27, 28)]


@settings(max_examples=400)
@given(DOCUMENTS, st.integers(1, 4), st.integers(2, 4), st.booleans())
def test_search_equals_the_reference(sentences, threshold, min_length, modifiers):
    expected = reference.phrases(sentences, {"NN"}, {"JJ"} if modifiers else (), threshold, min_length)
    assert rows(cooccurrence_phrases(sentences, threshold, min_length, modifiers=modifiers)) == expected


@pytest.mark.parametrize("seed", range(20))
def test_repeats_of_many_lengths_equal_the_reference(seed):
    rng = random.Random(seed)
    whole = rng.choices("ab" if seed % 2 else "aaaaaaab", k=70)
    spans = (sorted(rng.sample(range(71), 2)) for _ in range(8))
    sentences, threshold = nouns(*(" ".join(whole[start:end]) for start, end in spans)), rng.randrange(2, 5)
    assert rows(cooccurrence_phrases(sentences, threshold)) == reference.phrases(sentences, {"NN"}, (), threshold)


@given(DOCUMENTS, st.integers(1, 3), st.booleans())
def test_the_papers_loop_over_the_public_steps_equals_the_search(sentences, threshold, modifiers):
    graph, found = CooccurrenceGraph(sentences, modifiers=modifiers), []
    while term := graph.longest_path(threshold):
        found.append(term)
        graph = graph.without(*term.words).reduce(threshold)
    assert found == cooccurrence_phrases(sentences, threshold, modifiers=modifiers)


@pytest.mark.parametrize("kernel", ["portable", "best"])
def test_every_intersection_kernel_equals_the_reference(kernel, monkeypatch):
    monkeypatch.setenv("FASTNP_KERNEL", kernel)
    rng = random.Random(0)
    # The rare word makes sets of very different sizes, which gallop.
    sentences = nouns(*(" ".join(rng.choices("abr", [60, 40, 1], k=rng.randrange(60))) for _ in range(150)))
    graph, edges = CooccurrenceGraph(sentences), reference.build(sentences, {"NN"})
    for _ in range(300):
        path = rng.choices("abr", [4, 3, 1], k=rng.randrange(2, 9))
        assert graph.triples(*path) == reference.triples_along(edges, path)


@pytest.mark.parametrize(
    ("sentences", "expected"),
    [
        (["data data data"], []),
        (["data data data data data"], [("data data", 2)]),
        (["a b a b a b a b"], [("a b a b", 2)]),
        (["a b c", "a b c", "a b"], [("a b c", 2)]),
        (["a b c", "a b c", "a b", "a b"], [("a b c", 2), ("a b", 2)]),
        (["a", "b", "a", "b", ""], []),
        ([], []),
    ],
)
def test_loops_cycles_and_nesting(sentences, expected):
    assert [(" ".join(term.words), term.count) for term in cooccurrence_phrases(nouns(*sentences))] == expected


def test_long_repeats():
    graph = CooccurrenceGraph([[("data", "NN")] * 100_000])
    assert graph.phrases() == [Term(("data",) * 50_000, 2, [(0, 0, 50_000), (0, 50_000, 100_000)])]
    assert len(graph.triples(*["data"] * 50_000)) == 50_001


def test_single_nouns_follow_when_asked_for():
    terms = cooccurrence_phrases(nouns("c", "a b", "a b", "d", "d", "a", "d", "c"), min_length=1)
    assert [(term.words, term.count) for term in terms] == [(("a", "b"), 2), (("d",), 3), (("c",), 2)]
    assert terms[2].positions == [(0, 0, 1), (7, 0, 1)]


def test_tag_sets():
    def found(first, second, **options):
        return bool(cooccurrence_phrases([[("x", first), ("y", second)]] * 2, **options))

    assert all(found(*pair) for pair in [("NNP", "NNS"), ("ns", "vn"), ("PROPN", "NOUN"), ("Nab", "Nad")])
    assert not any(found(tag, "NN") for tag in ["NUM", "NNB", "Neu", "JJ"])
    assert found("T", "T", noun_tags=["T"])
    assert found("VBG", "NN", modifiers=True)
    assert found("CD", "NN", modifiers=["CD"])
    assert not found("NN", "JJ", modifiers=True)


def test_dot_keeps_words_as_text():
    dot = CooccurrenceGraph([[('a"];\\N', "NN"), ("&lt;\n", "NN")]]).to_dot()
    assert dot.splitlines()[2:] == [
        r'  n0 [label="a\"];\\N"];',
        r'  n1 [label="&amp;lt;\\u000a"];',
        '  n0 -> n1 [label="1"];',
        "}",
    ]


def test_pickling(table_one):
    graph = CooccurrenceGraph(table_one)
    assert pickle.loads(pickle.dumps(graph)).phrases() == pickle.loads(pickle.dumps(graph.phrases()))


@pytest.mark.parametrize(
    ("sentences", "options", "error", "message"),
    [
        ("raw text", {}, TypeError, "extract_terms"),
        (["raw text"], {}, TypeError, r"sentences\[0\] must be a list"),
        ([[("a", "NN"), "ab"]], {}, TypeError, r"sentences\[0\]\[1\]"),
        ([], {"threshold": 0}, ValueError, "threshold"),
        ([], {"min_length": 1.5}, TypeError, "min_length"),
        ([], {"noun_tags": "NN"}, TypeError, "noun_tags"),
    ],
)
def test_bad_arguments(sentences, options, error, message):
    with pytest.raises(error, match=message):
        cooccurrence_phrases(sentences, **options)
