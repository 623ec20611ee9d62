"""The worked examples of Zhou, Sun and Huang, in their tags.

Their treebank is not public, so the chunkers learn from an invented one, which holds none of the examples.
"""

import random

import pytest

import fastnp
from fastnp import BoundaryChunker, Sentence, StructureChunker
from fastnp.chunk.maximal._growth_table import GrowthTable
from fastnp.chunk.maximal._reducing import Reducer
from fastnp.evaluation import compare
from tests.chunk.toy import tagged

BOOKSHELF = tagged("我/r 爸爸/n 会/v 做/v 书架/n ,/w 这个/r 书架/n 是/v 爸爸/n 去年/t 做/v 的/u 。/w")
ITS_PHRASES = [(0, 2), (6, 8), (9, 13)]
_WORDS = {
    "n": ["妈妈", "学生", "桌子", "报纸", "工人", "问题"],
    "r": ["他", "那个", "我们"],
    "t": ["昨天", "今年"],
    "v": ["买", "写", "喜欢", "修理"],
}


def _tree(rng):
    def leaf(tag):
        return f"({tag} {rng.choice(_WORDS[tag])})"

    def noun():  # as in the paper, one word is no phrase
        return rng.choice([leaf("n"), f"(NP {leaf('r')} {leaf('n')})", f"(NP {leaf('n')} {leaf('n')})"])

    def action():
        return f"(VP {leaf('v')} {noun()})"

    def clause():
        doing = rng.choice([leaf("v"), f"(VP {leaf('t')} {leaf('v')})"])
        predicates = [
            action(),
            f"(VP {rng.choice(['(v 能)', '(v 想)'])} {action()})",
            f"(VP (v 是) (NP (S {noun()} {doing}) (u 的)))",
            f"(VP {leaf('v')} (NP {noun()} (u 的) {leaf('n')}))",
            f"(VP {action()} (c 、) {action()} (c 和) {action()})",
        ]
        subject = rng.choice([noun(), noun(), f"(NP {action()} (u 的) {leaf('n')})"])
        return f"(S {subject} {rng.choice(predicates)})"

    opening = [
        "",
        f"{clause()} (w ,)",
        f"(PP (p 当) (S {leaf('n')} {leaf('v')}) (u 的) (n 时候)) (w ,)",
        f"(NP (w 《) (NP {leaf('n')} {leaf('n')}) (w 》)) (v 出版) (w ,)",
    ]
    return f"(S {rng.choice(opening)} {clause()} (w 。))"


@pytest.fixture(scope="module")
def treebank(tmp_path_factory):
    rng, path = random.Random(0), tmp_path_factory.mktemp("paper") / "trees.mrg"
    path.write_text("".join(f"{_tree(rng)}\n" for _ in range(400)), "utf-8")
    return fastnp.read_corpus(path, "maximal")


@pytest.fixture(scope="module")
def structure(treebank):
    return StructureChunker.train(treebank, mode="paper")


def test_the_bookshelf_sentence_has_the_papers_three_phrases(treebank, structure):
    assert structure.chunk(BOOKSHELF) == ITS_PHRASES
    assert StructureChunker.train(treebank).chunk(BOOKSHELF) == ITS_PHRASES
    assert BoundaryChunker.train(treebank).chunk(BOOKSHELF) == ITS_PHRASES


def test_its_preprocessing_is_the_papers(structure):
    # [我 爸爸] [会 [做 书架] , [这个 书架] [是 [爸爸 [去年 做] 的] 。]
    assert "".join(edge[0] for edge in structure.edges(BOOKSHELF)) == "lrllrmlrlllrrr"
    assert [group[:2] for group in structure.groups(BOOKSHELF) if group.kind == "separated"] == [(0, 5), (6, 13)]


def test_the_rules_alone_reduce_the_papers_own_edges(structure):
    places = [1, 2, 1, 1, 2, 0, 1, 2, 1, 1, 1, 2, 2, 2]
    fits = [[0 if place == own else -float("inf") for place in range(4)] for own in places]
    tags = [structure.tags.index(tag) for _, tag in BOOKSHELF]
    assert Reducer(GrowthTable(structure.rules, structure.tags), 12).read(tags, fits, [(0, 5), (6, 13)]) == ITS_PHRASES


@pytest.mark.parametrize(
    ("text", "group"),
    [
        ("《/w 鲁迅/n 全集/n 》/w 出版/v ,/w 学生/n 买/v 报纸/n 。/w", (0, 4)),
        ("当/p 老师/n 进来/v 的/u 时候/n ,/w 学生/n 买/v 报纸/n 。/w", (0, 5)),
        ("我们/r 学校/n 发现/v 人才/n 、/c 培养/v 人才/n 和/c 使用/v 人才/n 。/w", (2, 10)),
    ],
)
def test_each_kind_of_group_is_found(structure, text, group):
    assert group in [found[:2] for found in structure.groups(tagged(text))]


def test_v_np_de_n_is_read_both_ways(structure):
    """The paper's own recogniser always leaves the verb out."""
    assert structure.chunk(tagged("参加/v 学术/n 讨论会/n 的/u 老师/n 买/v 报纸/n 。/w")) == [(0, 5)]
    assert structure.chunk(tagged("学生/n 看/v 老古董/n 的/u 电影/n 。/w")) == [(2, 5)]


def test_the_five_types_of_error():
    wrong = [(2, 6), (2, 4), (1, 5), (3, 5), (1, 6)]
    for i, span in enumerate(wrong):
        types = compare([Sentence(tagged("n " * 7), [(2, 5)])], [[span]]).error_types
        assert list(types.values()) == [i == k for k in range(5)]
