import pickle
import random
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fastnp
from fastnp import FormatError, HIOModel, MinimalDFA, Segmenter, discover_words
from fastnp._base.container import Container, pack
from fastnp.terms.discovery import _generation, _ranking
from fastnp.terms.discovery._ranking import logistic_scores
from tests.reference import hio as reference
from tests.terms.corpus import KNOWN, NEW, sentences

TEXTS = sentences()
SAVED = Path(__file__).parents[1] / "saved" / "hio.fnp"


def new_words(texts, dictionary=KNOWN, **options):
    return [concept.word for concept in discover_words(texts, dictionary, **options) if not concept.known]


@pytest.fixture(scope="module")
def model():
    return HIOModel.train(TEXTS, [*KNOWN, "图书馆", "T恤"])


@pytest.mark.parametrize("ranking", ["learned", "paper"])
@pytest.mark.parametrize("count", [60, 600])
def test_the_planted_words_come_first(ranking, count):
    assert set(new_words(TEXTS[:count], ranking=ranking)[: len(NEW)]) == set(NEW)


def test_concepts_carry_their_evidence(model):
    concepts = {concept.word: concept for concept in model.concepts}
    assert [concept.score for concept in model.concepts] == sorted((c.score for c in model.concepts), reverse=True)
    assert all(concept.known == (word in KNOWN) and word in concept.example for word, concept in concepts.items())
    for word in ["区块链", "研究"]:
        assert concepts[word].count == sum(text.count(word) for text in TEXTS)
        assert concepts[word].entropy == pytest.approx(reference.context_entropy(word, [t[:-1] for t in TEXTS]))
    assert not {"区块", "块链", "螺蛳", "的", "图书馆"} & set(concepts)


def test_the_bundled_dictionary_is_the_default_and_a_segmenter_takes_the_result():
    concepts = discover_words(TEXTS)
    assert {"研究": True, "区块链": False}.items() <= {concept.word: concept.known for concept in concepts}.items()
    assert "区块链" in Segmenter(user_words=concepts).cut("银行推广区块链")


def test_a_dictionary_of_the_users_consults_no_bundled_model(tmp_path, monkeypatch):
    monkeypatch.setattr("fastnp.engine.bundled.bundled_pipeline", None)
    (tmp_path / "words.txt").write_text("".join(f"{word} 3 n\n" for word in KNOWN), "utf-8")
    assert discover_words(TEXTS, tmp_path / "words.txt") == discover_words(TEXTS, KNOWN)


def test_repeats_count_but_are_no_evidence():
    boilerplate = ["版权所有翻印必究。"] * 200
    once, thrice = discover_words(TEXTS, KNOWN), discover_words(TEXTS * 3 + boilerplate, KNOWN, min_count=15)
    assert {c.word: (3 * c.count, c.entropy) for c in once if c.word in NEW} == {
        c.word: (c.count, c.entropy) for c in thrice if c.word in NEW
    }
    assert not [c.word for c in thrice if c.word in boilerplate[0]]


def test_junk_is_left_out():
    rng = random.Random(1)
    junk = ["碳汇的", "对于螺蛳粉", "每台", "三百五十", "建（构）筑物"]
    texts = sentences(1200, new=[*NEW, *junk])
    texts += [f"{rng.choice(KNOWN)}{n}个工作日{rng.choice(KNOWN)}" for n in range(100)]
    found = new_words(texts)
    assert set(NEW) <= set(found)
    assert not {*junk, "筑物", "个工作日"} & set(found)


@pytest.mark.parametrize("phrase", ["较小", "都是", "晚于", "每张表", "同一条", "找不到", "速度太慢"])
def test_a_phrase_of_grammar_is_no_word(phrase):
    texts = sentences(new=[*NEW, phrase, "越橘"])
    trained = HIOModel.train(texts, [*KNOWN, "每张", "速度"])
    found = {concept.word for concept in trained.concepts}
    assert {*NEW, "越橘"} <= found
    assert phrase not in found
    assert len(trained.cut(phrase)) > 1


def test_a_cue_finds_a_word_that_always_stands_alone():
    texts = [*TEXTS, *(f"{word}‹饕餮纹›" for word in KNOWN[:8])]
    assert "饕餮纹" not in new_words(texts)
    assert "饕餮纹" in new_words(texts, cues=["‹…›"])
    assert "饕餮纹" not in new_words([*TEXTS, *["研究‹饕餮纹›"] * 8], cues=["‹…›"])


def test_each_stage_can_be_switched_off():
    assert new_words(TEXTS, combine=False) == []
    fragment = [*TEXTS, *(f"{word}魑魅魍魉{number}" for number, word in enumerate(KNOWN[:20]))]
    assert "魑魅魍魉" in new_words(fragment, validate=False)
    assert "魑魅魍魉" not in new_words(fragment)


def test_viterbi_s_splits_an_over_combined_seed():
    texts = [*TEXTS, *(f"{word}“市场文化”" for word in KNOWN[:8])]
    trained = {split: HIOModel.train(texts, KNOWN, min_mi=5, split=split) for split in (True, False)}
    assert trained[True].rounds[-1].over_combined > 0
    assert trained[True].rounds[-1].tokens > trained[False].rounds[-1].tokens
    assert trained[True].cut("市场文化") == ["市场", "文化"]


def test_rounds_are_reported_and_stop_when_converged(model):
    seen = []
    assert HIOModel.train(TEXTS, KNOWN, inner=2, outer=1, on_round=seen.append).rounds == seen
    assert [(each.outer, each.inner) for each in seen] == [(1, 1), (1, 2), (1, None)]
    assert seen[0].tokens > seen[1].tokens
    assert len(model.rounds) < 15


def test_threads_and_ranges_do_not_change_the_model(monkeypatch):
    expected = HIOModel.train(TEXTS, KNOWN, threads=1).tobytes()
    monkeypatch.setattr(_generation, "_RANGE", 50)
    assert HIOModel.train(iter(np.array(TEXTS)), MinimalDFA(KNOWN), threads=3).tobytes() == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("公司研究区块链和机器学习", "公司 研究 区块链 和 机器学习"),
        ("图书馆的T恤", "图书馆 的 T恤"),
        ("用 Python3 分析3.14，第五百二十八", "用 Python3 分析 3.14 ， 第五百二十八"),
        (" \n", ""),
    ],
)
def test_cut(model, text, expected):
    assert model.cut(text) == expected.split()


def test_cut_keeps_the_words_that_score_zero_or_more(model, monkeypatch):
    assert min(concept.score for concept in model.concepts if not concept.known) >= 0
    monkeypatch.setattr(_ranking, "_MANY_KNOWN", 0)
    monkeypatch.setattr(_ranking, "_ZERO_PERCENTILE", 0)
    strict = HIOModel.train(TEXTS, KNOWN)
    kept = {concept.word: concept.score >= 0 for concept in strict.concepts if not concept.known}
    assert kept == {word: strict.cut(word) == [word] for word in kept}
    assert set(kept.values()) == {True, False}


def test_a_small_text_is_not_padded_with_phrases():
    frames = zip(KNOWN[:5], KNOWN[5:10], strict=True)
    model = HIOModel.train(
        [*TEXTS, *(f"{left}注射液治疗{right}。" for left, right in frames)], [*KNOWN, "注射液", "治疗"]
    )
    scores = {concept.word: concept.score for concept in model.concepts if not concept.known}
    assert {word for word, score in scores.items() if score >= 0} == set(NEW) < set(scores)


@given(st.text(st.characters(categories=None) | st.sampled_from("区块链的第一0. ")))
def test_cut_loses_nothing_but_white_space(model, text):
    assert "".join(model.cut(text)) == "".join(text.split())


@pytest.mark.parametrize("texts", [[], [""], ["no Han here, 123"], ["哈" * 5000], ["一" * 5000], ["\0\ud800中"]])
@pytest.mark.parametrize(("dictionary", "mode"), [([], "paper"), ([""], "improved"), (KNOWN, "improved")])
def test_nothing_to_find(texts, dictionary, mode):
    empty = HIOModel.frombytes(HIOModel.train(texts, dictionary, mode=mode).tobytes())
    assert empty.concepts == []
    assert empty.cut("研究 it") == (["研究", "it"] if dictionary is KNOWN else ["研", "究", "it"])


def test_an_empty_dictionary_makes_every_word_new():
    assert {"区块链", "碳汇", "研究", "银行"} <= set(new_words(TEXTS, []))


@pytest.mark.parametrize("mode", ["improved", "paper"])
@settings(max_examples=30)
@given(st.lists(st.text("甲乙丙的一1，“”", max_size=20), max_size=20), st.integers(1, 3), st.booleans(), st.booleans())
def test_any_corpus_gives_a_model_that_loads(mode, texts, min_count, split, validate):
    known = ["甲乙", "丙的", "甲乙丙"]
    trained = HIOModel.train(texts, known, min_count, mode=mode, split=split, validate=validate, density=(0.9, 1))
    assert HIOModel.frombytes(trained.tobytes()).concepts == trained.concepts
    for concept in trained.concepts:
        assert concept.count >= min_count
        assert np.isfinite(concept.score)
        assert any(concept.word in text for text in texts)


def test_the_regression_learns_which_feature_matters():
    rng = np.random.default_rng(0)
    features = rng.normal(size=(4000, 2))
    truth = 2 * features[:, 0] - 1
    scores = logistic_scores(features, rng.random(4000) < 1 / (1 + np.exp(-truth)), features[:, 1])
    assert np.abs(scores - truth).mean() < 0.15


def test_saving_and_pickling(model, tmp_path):
    model.save(tmp_path / "model")
    for copy in [fastnp.load(tmp_path / "model"), pickle.loads(pickle.dumps(model))]:
        assert (copy.concepts, copy.rounds) == (model.concepts, model.rounds)
        assert [copy.cut(text) for text in TEXTS] == [model.cut(text) for text in TEXTS]
    assert pickle.loads(pickle.dumps(model.concepts)) == model.concepts


def test_a_file_of_the_first_release_opens():
    saved = fastnp.load(SAVED)
    assert {concept.word for concept in saved.concepts if not concept.known} == {"区块链", "碳汇", "螺蛳粉"}
    assert saved.cut("银行推广区块链") == ["银行", "推广", "区块链"]


def test_damaged_tables_are_refused_or_harmless():
    container, rng = Container.open(SAVED), random.Random(0)
    sections = {name: bytes(container.section(name)) for name in container._places}
    refused = 0
    for name in [name for name, data in sections.items() if data] * 25:
        data = bytearray(sections[name])
        place = rng.randrange(len(data)) // 4 * 4
        data[place : place + 4] = rng.choice([b"", b"\xff\xff\xff\xff", b"\0\0\x80\xff", b"\0\0\0\0", b"\x09\0\0\0"])
        refused += 1
        with suppress(FormatError):
            damaged = HIOModel.frombytes(pack("hio", container.meta, sections | {name: data}))
            refused -= 1
            assert "".join(damaged.cut(TEXTS[0] + "市场文化")) == TEXTS[0] + "市场文化"
    assert refused > 100


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"texts": "一段文字"}, TypeError, "put it in a list"),
        ({"texts": ["好", None]}, TypeError, r"texts\[1\]"),
        ({"min_count": 0}, ValueError, "min_count"),
        ({"outer": 2.5}, TypeError, "outer"),
        ({"ranking": "best"}, ValueError, "ranking"),
        ({"mode": "scored"}, ValueError, "'improved' or 'paper'"),
        ({"density": (2, 1)}, ValueError, "density"),
        ({"min_mi": "3"}, TypeError, "min_mi"),
        ({"cues": ["称为"]}, ValueError, "cue"),
        ({"threads": 0}, ValueError, "threads"),
    ],
)
def test_bad_arguments(arguments, error, message):
    with pytest.raises(error, match=message):
        discover_words(**{"texts": [], "dictionary": [], **arguments})
