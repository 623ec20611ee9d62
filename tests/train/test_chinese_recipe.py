"""The Chinese recipe: how labels are carried over to the words that people expect, and what is made out of them."""

import pytest

from fastnp.train.recipe.chinese_text import Labelled
from fastnp.train.recipe.fragments import fragments
from fastnp.train.recipe.recutting import Recutter
from fastnp.train.recipe.silver import Cut


def sentence(line):
    """`line` has word/tag pairs, with base phrases in square brackets. They are the maximal ones too."""
    items = line.split()
    tokens = [tuple(item.strip("[]").rsplit("/", 1)) for item in items]
    starts = [i for i, item in enumerate(items) if item[0] == "["]
    spans = list(zip(starts, [i + 1 for i, item in enumerate(items) if item[-1] == "]"], strict=True))
    return Labelled("".join(word for word, _ in tokens), tokens, spans, spans)


def shown(example):
    starts, ends = ({span[side] for span in example.phrases["base"]} for side in (0, 1))
    return " ".join(
        "[" * (i in starts) + f"{example.text[a:b]}/{label}" + "]" * (i + 1 in ends)
        for i, ((a, b), label) in enumerate(zip(example.bounds, example.labels, strict=True))
    )


def recut(line, disputed=(), agreements=0):
    """spaCy disputes the offsets three times, and agrees with the teacher `agreements` times."""
    labelled = sentence(line)
    cuts = [Cut(labelled, frozenset(disputed))] * 3 + [Cut(labelled, frozenset())] * agreements
    cuts += [Cut(sentence("很/RB 大/JJ"), frozenset())] * 10
    return shown(Recutter(cuts, (), {"U盘"}, {}).example(labelled))


@pytest.mark.parametrize(
    ("line", "disputed", "expected"),
    [
        ("[电视/NN 机/SFN]", (), "[电视机/NN+SFN]"),
        ("[李/NNP 小龙/NNP]", (), "[李小龙/NNP]"),
        ("[约翰/NNP ·/: 史密斯/NNP]", (), "[约翰·史密斯/NNP]"),
        ("[U/FW 盘/NN]", (), "[U盘/NN]"),
        ("[12/CD 月/NNB]", [2], "[12月/CD+NNB]"),
        ("[两/CD 台/NNB 电脑/NN]", [1], "[两/CD 台/NNB 电脑/NN]"),
        ("[房子/NN] 很大/JJ", [3], "[房子/NN] 很/RB 大/JJ"),
        ("[这/PRD] 是/VC [书/NN]", [1], "[这/PRD] 是/VC [书/NN]"),
        ("在/VV [桌子/NN] [上/NN]", (), "在/IN [桌子/NN] 上/IN"),
        ("为/IN [什么/WP] 走/VV", (), "为什么/RB 走/VV"),
        ("用/VV [刀/NN] 切/VV", (), "用/IN [刀/NN] 切/VV"),
        ("用/VV [刀/NN]", (), "用/VV [刀/NN]"),
    ],
)
def test_words_are_recut_and_phrases_follow(line, disputed, expected):
    assert recut(line, disputed) == expected


def test_the_majority_decides():
    assert recut("位/VV 于/VV", [1], agreements=2) == "位于/VV"
    assert recut("位/VV 于/VV", [1], agreements=4) == "位/VV 于/IN"


def test_fragments_are_copies_with_true_phrases():
    lines = ["[他/PRP] 在/IN [山村/NN 学校/NN] 工作/VV 。/.", "[工作/NN] 很/RB 多/JJ 。/."] * 40
    recutter = Recutter([], (), (), {})
    made = fragments([recutter.example(sentence(line)) for line in lines], ["茶杯", "台灯", "书包", "毛巾", "水壶"])
    assert all(example.is_copy for example in made)
    assert {"[茶杯/NN]", "[工作/NN]", "很/RB", "[山村/NN 学校/NN]", "[工作/NN] 很/RB 多/JJ"} <= set(map(shown, made))
