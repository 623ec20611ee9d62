import math
import pickle

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from fastnp import FormatError, GLRChunker, LimitError, Sentence
from fastnp.corpus.trees import Dependencies
from tests.chunk.toy import corpus, tagged
from tests.reference.cky import best_probabilities

PAPER = """
NP → NN            0.397626  402
NP → NR + NN       0.501483  507
NP → NP + NN       0.052423   53
NP → JJ + NN       0.049456   50
S  → NP + VV + NP  1.000000    9
"""


def brackets(tree):
    return tree.label if tree.word is not None else f"({' '.join([tree.label, *map(brackets, tree.children)])})"


def probability_of(tree, rules):
    if tree.word is not None:
        return 1
    own = {rule[:2]: rule.probability for rule in rules}[tree.label, tuple(child.label for child in tree.children)]
    return own * math.prod(probability_of(child, rules) for child in tree.children)


@pytest.mark.parametrize("mode", ["paper", "no-backtracking"])
def test_parsing_resumes_after_an_error(mode):
    parse = GLRChunker(PAPER, mode=mode).parse(tagged("JJ NEW NN VV AD NR NN"))
    assert parse.phrases == [(2, 3), (5, 7)]
    assert brackets(parse.tree) == "( JJ NEW (NP NN) VV AD (NP NR NN))"
    assert GLRChunker(PAPER, mode=mode).parse([]).phrases == []


_right_sides = st.lists(st.sampled_from("SSABab"), min_size=1, max_size=4).map(" ".join)
_grammars = st.dictionaries(st.tuples(st.sampled_from("SAB"), _right_sides), st.integers(1, 9), max_size=9).map(
    lambda rules: {("S", "a"): 1, ("A", "a"): 1, ("B", "b"): 1, ("S", "A B"): 1} | rules
)


@settings(max_examples=300)
@given(_grammars, st.text("ab", min_size=1, max_size=6))
@example({("S", "A"): 1, ("A", "S"): 1, ("A", "a"): 1, ("S", "S S S"): 2}, "aaaaa")
def test_the_best_parse_equals_cky(weights, text):
    lines = [f"{left} -> {right} {weight}" for (left, right), weight in weights.items()]
    chunker, greedy = GLRChunker(lines), GLRChunker(lines, mode="no-backtracking")
    best = best_probabilities(chunker.rules, text)
    for end in range(1, len(text) + 1):
        for start in range(end):
            tokens = tagged(" ".join(text[start:end]))
            parse, expected = chunker.parse(tokens), best.get(("S", start, end))
            assert (parse.tree.label == "S") == (expected is not None)
            if expected is not None:
                assert parse.probability == pytest.approx(expected, rel=1e-9)
                assert probability_of(parse.tree, chunker.rules) == pytest.approx(expected, rel=1e-9)
            guess = greedy.parse(tokens)
            if guess.tree.label == "S":
                assert probability_of(guess.tree, chunker.rules) == pytest.approx(guess.probability)
                assert guess.probability <= expected * (1 + 1e-9)


@pytest.mark.parametrize("rule", ["NP NP", "NP NP NP NP | NP NP"])
def test_ambiguity_is_packed_so_work_is_cubic(rule):
    chunker = GLRChunker(f"NP -> {rule} | NN")
    assert chunker._parser.table.conflicts() > 0
    assert chunker.chunk(tagged("NN " * 200)) == [(0, 200)]
    small, large = (chunker._parser.effort(chunker._encode([tagged("NN " * n)])) for n in (50, 100))
    assert large["constituents"] == 100 + 100 * 101 // 2
    assert large["nodes"] < 2.2 * small["nodes"]
    assert large["edges"] < 4.4 * small["edges"]
    assert 0 < large["packed"] < 10 * small["packed"]  # 8 in the limit


def test_two_hundred_nouns_have_the_probability_of_any_binary_tree():
    parse = GLRChunker("NP -> NP NP 0.4 | NN 0.6").parse(tagged("NN " * 200))
    assert parse.log_probability == pytest.approx(199 * math.log(0.4) + 200 * math.log(0.6))


def test_one_stack_reduces_first_then_by_probability_then_by_frequency():
    def label(grammar, tags, mode="no-backtracking"):
        return brackets(GLRChunker(grammar, mode=mode, phrases=["X", "Y"]).parse(tagged(tags)).tree)

    assert label("X -> a c 0.4 | b 0.6\nY -> a c", "a c") == "(Y a c)"
    assert label("X -> a c 1 9\nY -> a c 1 5", "a c") == "(X a c)"
    assert label("X -> a c 1 5\nY -> a c 1 9", "a c") == "(Y a c)"
    trap = "X -> Y b c | a b\nY -> a"
    assert label(trap, "a b") == "( (Y a) b)"
    assert label(trap, "a b", "paper") == "(X a b)"


@pytest.mark.parametrize("mode", ["paper", "no-backtracking"])
def test_a_kind_is_a_phrase_and_stands_for_its_category(mode):
    grammar = "NP~NN -> NN | NP~NN NN\nNP~PRP -> PRP\nQP~CD -> CD\n"
    tokens = tagged("PRP VB NN NN IN PRP CD")
    parse = GLRChunker(grammar, mode=mode).parse(tokens)
    assert brackets(parse.tree) == "( (NP PRP) VB (NP (NP NN) NN) IN (NP PRP) (QP CD))"
    assert GLRChunker(grammar, mode=mode, phrases="QP").chunk(tokens) == [(6, 7)]
    edited = pickle.loads(pickle.dumps(GLRChunker(grammar + "NP -> NP IN NP", mode=mode)))
    assert brackets(edited.parse(tokens).tree) == "( (NP PRP) VB (NP (NP (NP NN) NN) IN (NP PRP)) (QP CD))"
    assert len(edited.rules) == 5


def test_max_length_bounds_a_phrase():
    assert GLRChunker("NP -> NP NN | NN", max_length=3).chunk(tagged("NN " * 6)) == [(0, 3), (3, 6)]


def test_rules_come_from_dependency_trees_and_include_quantifiers():
    tree = Dependencies((1, 3, 3, 4, -1, 6, 4), ("nummod", "clf", "amod", "nsubj", "root", "nummod", "obj"))
    sentence = Sentence(tagged("CD NNB JJ NN VV CD NNB"), [(0, 4), (5, 7)], tree=tree)
    chunker = GLRChunker.train([sentence], mode="paper")
    assert chunker.to_text() == "QP -> CD NNB 1.0 2\nNP -> QP JJ NN 1.0 1\n"
    assert chunker.chunk(sentence.tokens) == sentence.phrases


def test_a_tag_named_np_stays_a_tag():
    chunker = GLRChunker.train([Sentence(tagged("NP NP VV"), [(0, 2)])], mode="paper")
    assert chunker.chunk(tagged("VV NP NP")) == [(1, 3)]


def test_a_scored_parse_has_the_trees_of_its_phrases():
    chunker = GLRChunker.train(corpus("base"))
    parse = chunker.parse(tagged("she/PRP saw/VBD the/DT cat/NN today/NN ./."))
    assert brackets(parse.tree) == "( (NP PRP) VBD (NP DT NN) NN .)"
    assert parse.probability == pytest.approx(math.prod(probability_of(t, chunker.rules) for t in parse.tree.children))
    assert GLRChunker(chunker.to_text()).rules == GLRChunker(chunker.rules).rules == chunker.rules


@given(st.lists(st.text("N+#\"' ->|1.,[→e%", max_size=3), min_size=1, max_size=3))
def test_any_tag_survives_the_text_form(tags):
    chunker = GLRChunker.train([Sentence([("w", tag) for tag in tags], [(0, len(tags))])], mode="paper")
    assert GLRChunker(chunker.to_text()).rules == chunker.rules


def test_nltks_notation_is_read(tmp_path):
    (tmp_path / "g.txt").write_text("# nouns\nNP->'JJ' NP [0.25] | 'NN' [0.75]\n")
    assert GLRChunker.from_file(tmp_path / "g.txt").parse(tagged("JJ NN")).probability == pytest.approx(0.25 * 0.75)


@pytest.mark.parametrize(
    "line",
    ["NP NN", "NP ->", "NP -> A |", "NP -> A 0", "NP -> A -1", "NP -> A 1 2 3", "NP -> A 1 0.5", "NP -> A+", "NP -> NN",
     "NP -> A 0,5", "NP -> A # why", "NP -> A -> B", "NP -> A? B"],
)  # fmt: skip
def test_a_bad_rule_names_its_line(line):
    with pytest.raises(FormatError, match="<grammar>:2: "):
        GLRChunker(f"NP -> NN\n{line}")


def test_bad_grammars_are_refused():
    with pytest.raises(FormatError, match="no rules"):
        GLRChunker("# nothing")
    with pytest.raises(ValueError, match="no rule has 'VP'"):
        GLRChunker(PAPER, phrases=["VP"])
    with pytest.raises(LimitError):
        GLRChunker([f"NP -> T{i}" for i in range(5000)])
