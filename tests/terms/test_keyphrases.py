"""The ranking of keyphrases, against its slow twin and by example."""

import random

import numpy as np
import pytest

from fastnp import Extractor, keyphrases
from fastnp._base._texts import Texts
from fastnp.engine.spans import Spans
from fastnp.lang.en import keyphrases as en
from fastnp.lang.zh import keyphrases as zh
from fastnp.terms.keyphrases._ranking import FEATURES, Vocabulary
from fastnp.terms.keyphrases.ranking import Collection, formula_for, rank
from tests.reference import keyphrases as reference

ENGLISH = (
    ["We studied {} in {}.", "The {} needs the {} (in part).", "They sold {} of {}, and then {}.", "{} met {}."],
    ["solar", "wind", "new", "power", "grid", "wind-power", "photovoltaic", "Maria", "Jones"],
    ["panel", "panels", "grid", "power", "method", "Jones", "turbines and panels", "Panels", "wind power"],
)
CHINESE = (
    ["我们研究了{}和{}。", "{}影响了{}的{}。", "在{}中，{}很重要。"],
    ["水稻", "病害", "图像", "新型", "神经", "网络", "黑龙江省"],
    ["病害", "图像", "网络", "方法", "水", "识别率", "水稻"],
)
FILLER = " It rained, and so they all stayed in, ate, drank and slept until it had stopped." * 3


def made_up(seed):
    choices = random.Random(seed)
    (frames, modifiers, heads), gap = (CHINESE, "") if seed % 2 else (ENGLISH, " ")

    def phrase():
        return gap.join([*choices.choices(modifiers, k=choices.choice([0, 1, 1, 2])), choices.choice(heads)])

    sentences = [choices.choice(frames).format(phrase(), phrase(), phrase()) for _ in range(choices.choice([1, 6, 22]))]
    return gap.join(sentence[0].upper() + sentence[1:] for sentence in sentences)


def features_of(text):
    """Those of each candidate, by its key."""
    texts, vocabulary = Texts([text]), Vocabulary(formula_for(Collection()), len(text))
    rows, features, _ = rank(Extractor(kind="index")._engine, vocabulary, 0, texts, 0, 1)
    table = np.frombuffer(features).reshape(-1, len(FEATURES)).tolist()
    return {p.key: dict(zip(FEATURES, row, strict=True)) for p, row in zip(Spans(texts, rows)[0], table, strict=True)}


def found(text, top=100):
    return [keyphrase.text for keyphrase in keyphrases(text, top)]


@pytest.mark.parametrize("seed", range(60))
def test_the_twin_agrees(seed):
    text, top = made_up(seed), (3, 10, 100)[seed % 3]
    document = reference.Document(text)
    features = dict(zip(document.candidates, features_of(text).values(), strict=True))
    for candidate, own in features.items():
        wanted = document.features(candidate) | {name: own[name] for name in reference.GIVEN}
        assert own == pytest.approx({name: float(value) for name, value in wanted.items()})
    wanted = document.best(features, zh.WEIGHTS if seed % 2 else en.WEIGHTS, top)
    assert [(k.text, pytest.approx(k.score), k.count, k.start, k.end) for k in keyphrases(text, top)] == wanted != []


def test_which_mentions_are_whole():
    features = features_of("We built a novel wind turbine. The wind turbine feeds the power grid, said Dr. Okafor.")
    wholes = {key: round(np.expm1(own["wholes"])) for key, own in features.items()}
    assert {key: count for key, count in wholes.items() if count} == {
        "novel wind turbine": 1,
        "wind turbine": 2,
        "power grid": 1,
        "okafor": 1,
    }
    assert (features["power"]["first_in_phrase"], features["grid"]["first_in_phrase"]) == (1, 0)


def test_spellings_are_one_keyphrase_that_shows_the_commonest():
    text = (
        "We like Drug-Target pairs. We rank drug target pairs. They rank drug target pairs. We saw a drug\ntarget pair."
    )
    best = keyphrases(text)[0]
    assert best == ("drug target pairs", "drug target pair", 1, 4, 35, 52)
    assert "power grid" in found("We fed the power\ngrid. We fed the power\ngrid. We saw the power grid.")


@pytest.mark.parametrize(
    ("text", "repeats"),
    [
        ("Solar panels are good. We sell cheap solar panels.", {"Solar panels", "cheap solar panels", "panels"}),
        ("Bukayo Saka scored. Saka smiled. We cheered Bukayo Saka. Saka left.", {"Bukayo Saka", "Saka"}),
        ("We study data storage. We study the storage of data.", {"data storage", "storage of data"}),
        ("We use a data base. We use a database.", {"data base", "database"}),
        ("We lost the sensor nodes. The sensor nodes slept. A node woke.", {"sensor nodes", "node"}),
        ("我们研究机器学习。他们也研究機器學習。", {"机器学习", "機器學習", "机器", "学习"}),
    ],
)
@pytest.mark.parametrize("is_short", [True, False])
def test_repeats_are_left_out(text, repeats, is_short):
    filler = FILLER if text.isascii() else "天黑了，他们就都回去了，吃了，喝了，睡了。" * 3
    assert len(repeats.intersection(found(text if is_short else text + filler))) == 1


def test_a_part_with_a_life_of_its_own_is_kept_unless_the_text_is_short():
    text = "They made a ceasefire offer. The ceasefire held. We want a ceasefire."
    assert {"ceasefire", "ceasefire offer"} <= set(found(text + FILLER))
    assert not {"ceasefire", "ceasefire offer"} <= set(found(text))


@pytest.mark.parametrize("filler", ["", FILLER])
@pytest.mark.parametrize(
    ("text", "names"),
    [
        (
            "The Department of Justice sued. The Department of Justice won. "
            "The Bank of England and the Department of Justice met in London.",
            {"Department of Justice", "Bank of England", "London"},
        ),
        ("They joined the Federal Bureau of Investigation.", {"Federal Bureau of Investigation"}),
        ("They sued the Bank of the West.", {"Bank of the West"}),
        ("We met Maria Jones of Microsoft.", {"Maria Jones", "Microsoft"}),
    ],
)
def test_a_name_with_of_is_whole(text, names, filler):
    assert set(found(text + filler)) == names


def test_the_end_of_a_name_with_of_is_no_surname():
    assert {"Bank of England", "England"} <= set(found("The Bank of England met. It rained in England." + FILLER))


def test_chinese_words_are_not_cut():
    best = found(
        "国家统计局今天发布数据，上半年新能源汽车产量同比增长百分之三十。专家表示，新能源汽车的快速发展带动了动力电池产业。"
    )
    assert best[0] == "新能源汽车"
    assert {"能源汽车", "产量同比", "上半"}.isdisjoint(best)


def test_a_fragment_gives_way_to_what_always_holds_it():
    best = found("新能源汽车很重要。我们喜欢新能源汽车。")
    assert best == ["新能源汽车"]


def test_a_long_text_with_long_words():
    """More words than are remembered, and words of more units than are kept."""
    long_word = "-".join("abcdefghij")
    text = " ".join(f"We sold the gadget{n} to the {long_word} company." for n in range(30_000))
    best, *others = keyphrases(text, top=10**30)
    assert (best.text, best.count) == (f"{long_word} company", 30_000)
    assert sorted(other.text for other in others) == sorted(f"gadget{n}" for n in range(30_000))
