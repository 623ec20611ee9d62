"""The grammars that the GLR chunker learns when it has nothing but its rules."""

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from fastnp import GLRChunker, Sentence
from fastnp.chunk.base import TrainingSet
from fastnp.chunk.glr._refining import RuleRefiner
from tests.chunk.test_patterns import _corpora, sentences_of
from tests.chunk.test_worked_examples import both_modes, bracketed
from tests.chunk.toy import corpus, tagged
from tests.reference import left_branching as reference

HEADS = [True, True, False]
_added = st.tuples(st.integers(0, 2), st.integers(0, 2)).map(lambda pair: (2,) * pair[0] + pair[1:])
_rules = st.lists(st.tuples(st.integers(-1, 1), _added), min_size=1, max_size=12, unique=True)


def numbered(tags):
    return ["ABC".index(tag) for tag in tags]


@given(_corpora, _rules, st.booleans())
def test_refining_equals_the_literal_version(pairs, rules, backtracks):
    pairs = [*pairs, ("ABC", [(0, 1)])]
    groups = [[i for i, (last, added) in enumerate(rules) if (last, added[0]) == (0, 2)], *zip(range(len(rules)))]
    expected = reference.scan(rules, HEADS, [(numbered(tags), gold) for tags, gold in pairs], groups, backtracks)
    refiner = RuleRefiner(TrainingSet(sentences_of(pairs)).encoded, rules, HEADS)
    assert refiner.scan(groups, backtracks=backtracks) == expected


@given(_rules, st.text("ABC", max_size=10))
def test_refining_foresees_what_the_single_stack_does(rules, tags):
    made = {added[-1] for _, added in rules}
    assume(all(last < 0 or last in made for last, _ in rules))
    lines = [
        " ".join([f"NP~{added[-1]} ->", f"NP~{last}" * (last >= 0), *("ABC"[i] for i in added)])
        for last, added in rules
    ]
    found = GLRChunker(lines, mode="no-backtracking").chunk(tagged(" ".join(tags)))
    assert found == reference.phrases(set(rules), HEADS, numbered(tags), backtracks=False)


@both_modes
def test_the_rules_are_the_whole_model(mode):
    chunker, held_out = GLRChunker.train(corpus("base"), mode=mode), corpus("base", seed=1, size=60)
    for rules in chunker.to_text(), chunker.rules:
        assert GLRChunker(rules, mode=mode).batch(held_out) == chunker.batch(held_out)


@both_modes
def test_an_early_reduction_loses_nothing(mode):
    sentences = list(map(bracketed, ["[DT NN NN JJ]", "[DT]", "[DT JJ NN]", "[NN] VB [NN NN]"]))
    chunker = GLRChunker.train(sentences, mode=mode)
    assert chunker.batch(sentences) == [sentence.phrases for sentence in sentences]
    assert chunker.chunk(tagged("NN " * 9)) == [(0, 9)]


@both_modes
def test_what_may_follow_depends_on_the_last_tag_and_a_harmful_rule_goes(mode):
    sentences = list(map(bracketed, ["[NNP NN]", "[NNP NNP]", "[NN NNP]", *["[NN] [NNP]"] * 3]))
    chunker = GLRChunker.train(sentences, mode=mode)
    assert [str(rule) for rule in chunker.rules] == [
        f"NP~NNP -> NNP {5 / 6} 5",
        f"NP~NNP -> NP~NNP NNP {1 / 6} 1",
        "NP~NN -> NN 0.8 4",
        "NP~NN -> NP~NNP NN 0.2 1",
    ]


def test_too_high_a_min_count_is_refused():
    with pytest.raises(ValueError, match="no rule for a phrase occurs 2 times"):
        GLRChunker.train([Sentence(tagged("NN"), [(0, 1)])], mode="paper", min_count=2)
