"""Word classes, in patterns and in grammars."""

import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fastnp import Extractor, FormatError, GLRChunker, PatternChunker
from fastnp._base.container import Container
from fastnp.chunk.word_classes import WordClasses, read_classes
from fastnp.train.recipe.word_classes import learn_classes
from tests.chunk.test_worked_examples import bracketed
from tests.chunk.toy import corpus, tagged

CLASSES = "NN.time := today\nNN.time := tomorrow\n"
CHUNKERS = [
    (PatternChunker, "DT NN+\nNN.time"),
    (PatternChunker, "DT NN\nNN.time"),
    (GLRChunker, "NP -> DT NN | NP NN | NN.time"),
]


@pytest.mark.parametrize(("reader", "rules"), CHUNKERS)
def test_a_listed_word_has_the_finer_tag(reader, rules):
    chunker = reader(CLASSES + rules)
    tokens = tagged("the/DT mill/NN Today/NN today/RB a/DT tomorrow/NN")
    for copy in chunker, reader(chunker.to_text()), pickle.loads(pickle.dumps(chunker)):
        assert copy.chunk(tokens) == [(0, 2), (2, 3), (5, 6)]
        assert copy.tags == ("DT", "NN")
    assert Container.frombytes(chunker.tobytes()).version == 2  # which the first release refuses
    assert [p.text for p in Extractor(chunker=chunker)("We sold the mill today.")] == ["the mill", "today"]


@given(st.dictionaries(st.tuples(st.sampled_from("xyz"), st.sampled_from("AB")), st.sampled_from("12")), st.data())
def test_classes_equal_retagging_by_hand(members, data):
    rules = "A.1+ B\nA B.2\nA.2\nB.1 A+"
    tokens = data.draw(st.lists(st.tuples(st.sampled_from("xyz"), st.sampled_from("ABC")), max_size=8))
    by_hand = [(word, f"{tag}.{members[word, tag]}" if (word, tag) in members else tag) for word, tag in tokens]
    lines = "".join(f"{tag}.{name} := {word}\n" for (word, tag), name in members.items())
    assert PatternChunker(lines + rules).chunk(tokens) == PatternChunker(rules).chunk(by_hand)


def test_a_tree_has_the_plain_tags():
    parse = GLRChunker(CLASSES + "NP -> NN.time").parse(tagged("today/NN mill/NN"))
    assert parse.phrases == [(0, 1)]
    assert [leaf.label for leaf in parse.tree.leaves()] == ["NN", "NN"]


def test_other_patterns_keep_the_classes_and_the_scores():
    assert PatternChunker(CLASSES + "NN").with_patterns("NN.time").chunk(tagged("a/NN today/NN")) == [(1, 2)]
    scored = PatternChunker.train(corpus("base")).with_patterns("NN.pet := cat\nDT NN.pet")
    assert scored.chunk(tagged("the/DT mill/NN saw/VBD the/DT cat/NN ./.")) == [(3, 5)]


@given(st.text('a+#"\\ \n:=1*', max_size=3))
def test_any_word_survives_the_text_form(word):
    classes = WordClasses({"NN.a": [word]})
    assert read_classes(classes.lines(), "text")[0] == classes


@pytest.mark.parametrize("line", ["time := now", "NN. := now", "NN.day := Today", "NN.time.now := now", "NN.time -> A"])
def test_a_bad_class_names_its_line(line):
    with pytest.raises(FormatError, match="<grammar>:3: "):
        GLRChunker(f"{CLASSES}{line}\nNP -> NN")


def test_the_recipe_finds_the_words_that_depart_from_their_tag():
    usual = [bracketed(f"[{a}/NN {b}/NN]") for a in "abcd" for b in "abcd"]
    times = [bracketed(f"[{a}/NN] [{word}/NN]") for a in "ab" for word in ("now", "then", "today")]
    learned = learn_classes(usual * 2 + times, 2).words
    assert {name: set(words) for name, words in learned.items()} == {"NN.first": {"now", "then", "today"}}
