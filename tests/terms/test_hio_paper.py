"""The paper's worked examples, its procedure alone, and over-combined entries in the dictionary."""

import math
import random
from types import SimpleNamespace

import numpy as np
import pytest

from fastnp import HIOModel, MinimalDFA, discover_words
from fastnp.terms.discovery._statistics import Kind, divide
from fastnp.terms.discovery._validation import table_one
from tests.reference import hio as reference
from tests.terms.corpus import KNOWN, NEW, sentences
from tests.terms.test_hio_cores import compile_lexicon

TEXTS = sentences()
every_mode = pytest.mark.parametrize("mode", ["improved", "paper"])


def words_of(model):
    return {concept.word for concept in model.concepts}


def chance_neighbours(*words):
    """Clauses in which `words` are common, and stand side by side only by chance."""
    rng = random.Random(0)
    return ["".join(rng.choices([*KNOWN, *words * 3], k=rng.randrange(4, 9))) for _ in range(800)]


@every_mode
def test_hyperglycemia_is_over_segmented_and_is_combined(mode):
    texts, known = sentences(new=[*NEW, "高血糖"]), [*KNOWN, "高", "血糖"]
    assert HIOModel.train(texts, known, mode=mode, combine=False).cut("高血糖") == ["高", "血糖"]
    model = HIOModel.train(texts, known, mode=mode)
    assert "高血糖" in words_of(model)
    assert model.cut("医院研究高血糖") == ["医院", "研究", "高血糖"]


@every_mode
def test_but_also_is_over_combined_and_is_split(mode):
    texts, known = chance_neighbours("但", "也"), [*KNOWN, "但也"]
    model = HIOModel.train(texts, known, mode=mode)
    assert "但也" not in words_of(model)
    assert model.cut("但也关注") == HIOModel.frombytes(model.tobytes()).cut("但也关注") == ["但", "也", "关注"]
    assert HIOModel.train(texts, known, mode=mode, validate=False).cut("但也") == ["但也"]


def test_table_one():
    thresholds = SimpleNamespace(min_mi=3, min_entropy=0.5)
    kinds = table_one(np.array([3, 3, 2.9, 2.9]), np.array([0.5, 0.4, 0.5, 0.4]), thresholds)
    assert kinds.tolist() == [Kind.NORMAL, Kind.OVER_SEGMENTED, Kind.OVER_COMBINED, Kind.WRONG]


@pytest.mark.parametrize(
    ("terms", "parts"),
    [
        (["甲乙"], ["甲乙", "丙", "丁"]),  # two division points
        (["甲乙", "丙丁"], ["甲乙", "丙丁"]),  # one
        (["甲乙丙", "乙丙丁"], ["甲", "乙丙丁"]),  # two possible divisions: the one of lower mutual information
    ],
)
def test_the_three_cases_of_division(terms, parts):
    log_p = {"甲": -1, "乙": -2, "丙": -4, "丁": -8} | dict.fromkeys(terms, -16)
    assert divide(compile_lexicon(log_p)[0], ["甲乙丙丁"])[0][0] == sum(map(log_p.get, parts))


@every_mode
def test_viterbi_s_splits_planted_entries_and_spares_the_others(mode):
    planted = {"市场文化": ["市场", "文化"], "银行的": ["银行", "的"]}
    texts, spared = [*chance_neighbours("市场", "文化", "银行"), *TEXTS], ["机器学习", "图书馆"]
    dictionary = MinimalDFA([*KNOWN, *planted, *spared])
    model = HIOModel.train(texts, dictionary, mode=mode)
    assert {entry: model.cut(entry) for entry in planted} == planted
    assert words_of(model).isdisjoint(planted)
    assert all(model.cut(word) == [word] for word in [*KNOWN, *spared])
    assert set(planted) <= set(dictionary)
    assert HIOModel.train(texts, dictionary, split=False).cut("市场文化") == ["市场文化"]


def test_only_the_paper_splits_a_loose_entry_of_two_plain_characters():
    texts, known = chance_neighbours("大", "会"), [*KNOWN, "大会"]
    assert HIOModel.train(texts, known).cut("大会") == ["大会"]
    assert HIOModel.train(texts, known, mode="paper").cut("大会") == ["大", "会"]


def test_without_the_gate_validation_alone_rejects_chance_pairs():
    def candidates(**options):
        return {concept.word for concept in discover_words(TEXTS, KNOWN, **options) if not concept.known}

    chance = {left + right for left in KNOWN for right in KNOWN} - set(NEW)
    assert not candidates(validate=False) & chance
    assert len(candidates(mode="paper", validate=False) & chance) > 10
    assert not candidates(mode="paper") & chance
    assert set(NEW) <= candidates(mode="paper")


def test_the_paper_knows_no_grammar_and_learns_no_ranking():
    texts = sentences(new=[*NEW, "较小"])
    concepts = discover_words(texts, KNOWN, mode="paper")
    assert "较小" in {concept.word for concept in concepts} - words_of(HIOModel.train(texts, KNOWN))
    assert all(concept.score == pytest.approx(concept.mi + concept.entropy) for concept in concepts)
    assert all(concept.mi >= 3 and concept.entropy >= 0.5 for concept in concepts)


def test_the_papers_entropy_counts_every_occurrence():
    texts = [*TEXTS, *TEXTS[:100] * 2]
    entropies = {concept.word: concept.entropy for concept in discover_words(texts, KNOWN, mode="paper")}
    expected = reference.plain_context_entropy("区块链", [text[:-1] for text in texts])
    assert math.isclose(entropies["区块链"], expected)
