"""Algorithm 2's rules and its parser."""

import gzip
import math
import pickle
import random

import pytest

import fastnp
from fastnp import FormatError, Sentence, StructureChunker
from fastnp._base.container import Container, pack
from fastnp.chunk.glr.grammar import Rule
from fastnp.chunk.maximal._growth_table import GrowthTable
from fastnp.chunk.maximal._reducing import Reducer
from fastnp.corpus.trees import Dependencies
from tests.chunk.toy import corpus, tagged
from tests.reference.reductions import Steps, readings
from tests.released import SAVED

TOKENS = tagged("the/DT mill/NN of/IN a/DT river/NN found/VBD a/DT cat/NN and/CC the/DT stone/NN ./.")


@pytest.fixture(scope="module")
def chunker():
    return StructureChunker.train(corpus("maximal"), mode="paper")


def sequences(chunker):
    return {(rule.left, " ".join(rule.right)): rule.frequency for rule in chunker.rules}


def random_rules(rng, tags):
    counts = {}
    for left in ["NP", "VP", *rng.choices(["NP", "VP", "ROOT"], k=rng.randrange(8))]:
        size = rng.randint(1, 4)
        counts[left, tuple(rng.choices([*tags, "NP", "VP"] if size > 1 else tags, k=size))] = rng.randint(1, 6)
    return [Rule(*rule, count, count) for rule, count in counts.items()]


@pytest.mark.parametrize("seed", range(4))
def test_the_parser_finds_the_best_reading(seed):
    rng, names, nested = random.Random(seed), ["a", "b"], 0
    for _ in range(40):
        rules, tags = random_rules(rng, names), rng.choices(range(2), k=rng.randint(1, 5))
        fits = [[-math.inf if rng.random() < 0.15 else -3 * rng.random() for _ in range(4)] for _ in tags]
        groups = [sorted(rng.sample(range(len(tags) + 1), 2)) for _ in range(rng.randrange(3))]
        found = Reducer(GrowthTable(rules, names), math.inf).read(tags, fits, groups)
        scores = readings(Steps(rules, names), [names[tag] for tag in tags], fits, groups)
        assert scores[tuple(found)] == pytest.approx(max(scores.values()), abs=1e-3)
        nested += any(end - start > 2 for start, end in found)
    assert nested


def test_the_rules_are_the_trees_own(chunker):
    found = sequences(chunker)
    assert {("NP", "NP CC NP"), ("NP", "NP PP"), ("NP", "DT JJ NN"), ("PP", "IN NP"), ("S", "NP VP")} < found.keys()
    assert found["ROOT", "S"] == len(corpus("maximal"))
    assert sum(rule.probability for rule in chunker.rules if rule.left == "NP") == pytest.approx(1, abs=1e-3)


def test_the_parts_of_a_dependency_tree_are_named_by_their_place():
    tree = Dependencies((3, 0, 0, 4, -1), ("acl", "obj", "mark", "nsubj", "root"))
    sentence = Sentence(tagged("VV NN DEC NN VV"), [(0, 4)], tree=tree)
    expected = {("MOD", "VV NN DEC"), ("NP", "MOD NN"), ("XP", "NP VV"), ("ROOT", "XP")}
    assert sequences(StructureChunker.train([sentence])).keys() == expected


def test_a_tag_may_be_called_like_a_label():
    sentence = Sentence(tagged("NP NP ROOT NP"), [(0, 2), (3, 4)])
    chunker = StructureChunker.train([sentence], mode="paper")
    assert ("NP_", "NP NP") in sequences(chunker)
    assert pickle.loads(pickle.dumps(chunker)).chunk(sentence.tokens) == sentence.phrases


def test_rare_rules_can_be_left_out(chunker):
    common = sequences(StructureChunker.train(corpus("maximal"), mode="paper", min_count=220))
    assert common == {rule: count for rule, count in sequences(chunker).items() if count >= 220} != sequences(chunker)
    with pytest.raises(ValueError, match="no rule for a phrase occurs 9999 times"):
        StructureChunker.train(corpus("maximal"), min_count=9999)


def test_listed_rules_read_back_to_the_same_chunker(chunker):
    assert chunker.with_rules(chunker.to_text()).tobytes() == chunker.tobytes()
    assert chunker.with_rules(chunker.rules).tobytes() == chunker.tobytes()


@pytest.mark.parametrize("mode", StructureChunker.modes)
def test_a_phrase_grows_only_as_the_rules_allow(mode):
    chunker = StructureChunker.train(corpus("maximal"), mode=mode)
    assert chunker.chunk(TOKENS) == [(0, 5), (6, 11)]
    edited = chunker.with_rules(rule for rule in chunker.rules if "CC" not in rule.right)
    assert all(not start <= 8 < end for start, end in edited.chunk(TOKENS))
    assert edited.chunk(TOKENS)[0] == (0, 5)


def test_a_few_written_rules_are_enough(chunker):
    assert chunker.with_rules("NP -> DT NN").chunk(TOKENS) == [(0, 2), (3, 5), (6, 8), (9, 11)]
    assert chunker.with_rules("NP -> DT NN | NP CC NP").chunk(TOKENS) == [(0, 2), (3, 5), (6, 11)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no rules"),
        ("NP -> DT NN\nNP DT", "<rules>:2: expected a rule"),
        ("VP -> VBD", "no rule reduces to NP"),
        ("NP -> DT NOUN", "NP -> DT NOUN: NOUN is neither"),
        ("NP -> DT ROOT\nROOT -> NP", "ROOT is neither"),
        ("NP -> NN\nNN -> DT", "NN is a tag"),
        ("NP -> NOM\nNOM -> NN", "cannot be the only part"),
    ],
)
def test_bad_rules_are_named(chunker, text, message):
    with pytest.raises(FormatError, match=message):
        chunker.with_rules(text)
    container = Container.frombytes(chunker.tobytes())
    sections = {name: container.section(name) for name in ("groups", "edges")}
    with pytest.raises(FormatError):
        StructureChunker.frombytes(pack(container.kind, container.meta | {"reductions": text.split("\n")}, sections))


def test_a_chunker_of_the_first_release_has_no_rules():
    old = fastnp.load(SAVED / "structure-chunker.fnp")
    assert (old.rules, old.to_text()) == ((), "")
    with pytest.raises(fastnp.FastnpError, match="train it again"):
        old.with_rules("NP -> DT NN")


def test_a_file_with_rules_keeps_its_answers():
    data = gzip.decompress((SAVED / "structure-chunker-2.fnp.gz").read_bytes())
    saved = StructureChunker.frombytes(data)
    assert saved.chunk(TOKENS) == [(0, 5), (6, 11)]
    assert saved.batch(corpus("maximal", 0, 12)) == [sentence.phrases for sentence in corpus("maximal", 0, 12)]
    assert saved.tobytes() == data


def test_scores_see_a_verb_that_no_window_reaches():
    """In "v n 的 n" the verb belongs to the phrase only if the clause has another, however far off."""

    def sentence(gap, has_another):
        tokens = tagged(f"VV NN DEC NN {'RB ' * gap} {'VV' if has_another else 'RB'}")
        return Sentence(tokens, [(0 if has_another else 1, 4)])

    chunker = StructureChunker.train([sentence(gap, other) for gap in range(6, 9) for other in (True, False)] * 20)
    for other in True, False:
        assert chunker.chunk(sentence(12, other).tokens) == sentence(12, other).phrases
