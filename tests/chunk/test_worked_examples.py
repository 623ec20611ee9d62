"""Every worked example of the papers on GLR parsing and on refining patterns, in the papers' order."""

import pickle
import re

import pytest

from fastnp import GLRChunker, PatternChunker, Sentence
from tests.chunk.test_glr import PAPER, brackets
from tests.chunk.toy import tagged

both_modes = pytest.mark.parametrize("mode", ["paper", "no-backtracking"])


def bracketed(text):
    """Return the sentence of "[the/DT cat/NN] sat/VBD"."""
    tokens, phrases = [], []
    for inside, outside in re.findall(r"\[(.*?)\]|([^\[]+)", text):
        phrases += [(len(tokens), len(tokens) + len(inside.split()))] * bool(inside)
        tokens += tagged(inside or outside)
    return Sentence(tokens, phrases)


@both_modes
def test_glr_section_1_defines_a_base_phrase(mode):
    sentence = bracketed("[地方/NN 经济/NN 实力/NN] 明显/AD 增强/VV")
    assert GLRChunker(PAPER, mode=mode).chunk(sentence.tokens) == sentence.phrases


def test_glr_table_1_gives_each_rule_its_share_of_the_frequencies():
    written = GLRChunker("NP → NR + NN 0.902135 507\nNP → NR + NN + NN 0.094306 53\nNP →NN + PN 0.003559 2")
    treebank = [bracketed(f"[{' '.join(rule.right)}]") for rule in written.rules for _ in range(rule.frequency)]
    learned = GLRChunker.train(treebank, mode="bigram")
    assert [(*rule[:2], rule.frequency) for rule in learned.rules] == [(*r[:2], r.frequency) for r in written.rules]
    assert [rule.probability for rule in learned.rules] == pytest.approx([0.902135, 0.094306, 0.003559], abs=1e-6)


@both_modes
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(("f1", "f2", "f3"), [(3, 7, 2), (50, 51, 1)])
def test_glr_table_2_gives_a_conflict_to_the_more_probable_rule(mode, order, f1, f2, f3):
    rules = [f"X -> A + C {f1 / (f1 + f2)} {f1}", f"Y -> A + C {f2 / (f1 + f2)} {f2}", f"X -> A + B + C 1 {f3}"]
    chunker = pickle.loads(pickle.dumps(GLRChunker(rules[::order], mode=mode, phrases=["X", "Y"])))
    assert brackets(chunker.parse(tagged("A C")).tree) == "(Y A C)"
    assert brackets(chunker.parse(tagged("A B C")).tree) == "(X A B C)"


@both_modes
@pytest.mark.parametrize("order", [1, -1])
def test_glr_section_2_puts_probability_before_frequency(mode, order):
    def winner(*rules):
        return GLRChunker(rules[::order], mode=mode, phrases=["X", "Y"]).parse(tagged("A C")).tree.label

    assert winner("X -> A C 0.1 900", "X -> B 0.9 8100", "Y -> A C 1 2") == "Y"
    assert winner("X -> A C 1 5", "Y -> A C 1 9") == "Y"


@both_modes
def test_glr_section_3_3_builds_its_array_and_its_tree(mode):
    sentence = bracketed("[西藏/NR 金融/NN 工作/NN] 取得/VV [显著/JJ 成绩/NN]")
    chunker = pickle.loads(pickle.dumps(GLRChunker(PAPER, mode=mode)))
    parse, array = chunker.parse(sentence.tokens), []

    def record(tree):
        children = ",".join(str(record(child)) for child in tree.children)
        array.append(f"{tree.label}({children})" if children else f"*{tree.label}")
        return len(array) - 1

    record(parse.tree)
    assert " ".join(array) == "*NR *NN NP(0,1) *NN NP(2,3) *VV *JJ *NN NP(6,7) S(4,5,8)"
    assert chunker.chunk(sentence.tokens) == parse.phrases == sentence.phrases
    assert [(leaf.word, leaf.label) for leaf in parse.tree.leaves()] == sentence.tokens
    assert parse.probability == pytest.approx(0.501483 * 0.052423 * 0.049456 / 1.000988**3)


@both_modes
def test_glr_section_4_takes_a_quantifier_phrase(mode):
    parse = GLRChunker(PAPER + "QP → CD + M", mode=mode).parse(tagged("一亿多/CD 元/M"))
    assert (parse.phrases, parse.tree.label) == ([(0, 2)], "QP")


@both_modes
def test_glr_section_4_brackets_two_sentences(mode):
    first = bracketed("[外商/NN 投资/NN 企业/NN] 不断/AD 增加/VV")
    second = bracketed("[中国/NR 建筑业/NN] 对/P 外/NN 开放/VV 呈现/VV [新/JJ 格局/NN]")
    # The paper leaves 外 out, although its own rule NP → NN makes it a phrase.
    assert GLRChunker(PAPER, mode=mode).batch([first, second]) == [first.phrases, [(0, 2), (3, 4), (6, 8)]]
    without_it = GLRChunker(PAPER.replace("NP → NN ", "NP → NN + NN "), mode=mode)
    assert without_it.batch([first, second]) == [first.phrases, second.phrases]


def test_patterns_section_2_gives_the_patterns_of_a_tagged_sentence():
    sentence = bracketed(
        "[Efforts/NNS] by/IN [the/DT Hong/NNP Kong/NNP Futures/NNPS Exchange/NNP] to/TO introduce/VB "
        "[a/DT new/JJ interest-rate/NN futures/NNS contract/NN] continue/VBP to/TO hit/VB [snags/NNS] ,/, despite/IN "
        "[the/DT support/NN] [the/DT proposed/VBN instrument/NN] enjoys/VBZ in/IN "
        "[the/DT colony/NN 's/POS financial/JJ community/NN] ./."
    )
    chunker = PatternChunker.train([sentence], mode="paper")
    expected = ["NNS", "DT NNP NNP NNPS NNP", "DT JJ NN NNS NN", "DT NN", "DT VBN NN", "DT NN POS JJ NN"]
    assert chunker.patterns == expected
    assert chunker.chunk(sentence.tokens) == sentence.phrases


def test_patterns_section_3_falls_back_to_the_last_final_state():
    assert PatternChunker(["CD NNP", "CD NNP POS JJ"]).chunk(tagged("CD NNP POS NN")) == [(0, 2)]


def test_patterns_section_4_needs_the_backward_scan_where_patterns_depend_on_each_other():
    """The first pattern does no harm until the second, which hides it, has gone."""
    treebank = list(map(bracketed, ["[NN IN]", "[NN IN NN]", *["[NN] IN [NN]"] * 5]))
    forward, both = (PatternChunker.train(treebank, mode="paper", scans=scans).patterns for scans in (1, 2))
    assert (forward, both) == (["NN IN", "NN"], ["NN"])


@pytest.mark.parametrize("disturbing", ["IN NN", "NN IN NN", "VBD NN", "NN JJ", "NN RB", "NN , NN"])
def test_patterns_section_7_drops_each_kind_of_disturbing_pattern(disturbing):
    treebank = [bracketed(f"[{disturbing}]"), *[bracketed(disturbing.replace("NN", "[NN]"))] * 3]
    assert PatternChunker.train(treebank, mode="paper").patterns == ["NN"]
