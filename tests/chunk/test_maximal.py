import pytest

from fastnp import BoundaryChunker, Sentence, StructureChunker
from fastnp.chunk._constituents import constituents
from fastnp.corpus.trees import Dependencies
from fastnp.evaluation import compare
from tests.chunk.toy import corpus, tagged

TOKENS = tagged(
    "the/DT cat/NN and/CC a/DT mill/NN saw/VBD it/PRP from/IN the/DT river/NN on/RP ,/, she/PRP found/VBD a/DT red/JJ "
    "stone/NN ./."
)


@pytest.fixture(scope="module")
def structure():
    return StructureChunker.train(corpus("maximal"), mode="paper")


def test_all_three_kinds_of_group_are_learned(structure):
    assert structure.groups(TOKENS) == [
        (0, 5, "coordination"),
        (0, 11, "separated"),
        (5, 11, "collocation"),  # "saw ... on" is always a verb phrase in this treebank
        (7, 11, "collocation"),
        (12, 17, "separated"),
    ]


def test_edges_are_learned(structure):
    pairs = [
        pair for s in corpus("maximal", 1, 60) for pair in zip(structure.edges(s), structure.gold_edges(s), strict=True)
    ]
    assert {gold for _, gold in pairs} == {"left", "right", "middle", "both"}
    assert sum(found == gold for found, gold in pairs) > 0.97 * len(pairs)


def test_phrases_grow_leftwards_over_basic_constituents(structure):
    assert structure.chunk(TOKENS) == [(0, 5), (6, 7), (8, 10), (12, 13), (14, 17)]


def test_chunking_never_reads_the_tree(structure):
    sentences = corpus("maximal", 1, 60)
    assert structure.batch(sentences) == structure.batch([sentence.tokens for sentence in sentences])


def test_gold_edges_replace_the_predicted_ones():
    chunker = BoundaryChunker.train(corpus("maximal"), mode="paper")
    sentence = Sentence(tagged("she/PRP saw/VBD the/DT cat/NN ./."), [(2, 4)])
    assert chunker.chunk(sentence.tokens) == [(0, 1), (2, 4)]
    assert chunker.chunk_with_gold_edges(sentence) == [(2, 4)]


def test_thresholds_trade_recall_away():
    sentences = corpus("maximal", 1, 60)
    loose, strict = (BoundaryChunker.train(corpus("maximal"), mode="paper", alpha=p, beta=p) for p in (0.05, 0.99))
    assert compare(sentences, strict.batch(sentences)).recall < compare(sentences, loose.batch(sentences)).recall
    with pytest.raises(ValueError, match="alpha and beta"):
        BoundaryChunker.train(sentences, alpha=5)


def test_a_dependency_trees_constituents_are_its_projections(structure):
    tree = Dependencies((2, 0, 3, -1, 3), ("nmod", "case", "nsubj", "root", "obj"))
    sentence = Sentence(tagged("NN DEC NN VV PRP"), [(0, 3), (4, 5)], tree=tree)
    assert constituents(sentence) == [(0, 5, "XP"), (0, 3, "NP"), (0, 2, "NP"), (4, 5, "NP")]
    assert structure.gold_edges(sentence) == ["left", "right", "right", "middle", "both"]


def test_a_tree_that_does_not_fit_its_tokens_is_refused():
    sentence = Sentence(tagged("NN"), [(0, 1)], tree=corpus("maximal")[0].tree)
    with pytest.raises(ValueError, match="a sentence of 1 tokens has a tree of"):
        StructureChunker.train([sentence])
