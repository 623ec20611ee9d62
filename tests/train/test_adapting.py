import pickle
import re
import warnings
from itertools import product

import numpy as np
import pytest

import fastnp
from fastnp import Extractor, Pipeline, adapt
from fastnp.train._revising import Learner
from tests.reference import random_field

SUBJECTS = "the old doctor", "a young teacher", "the committee", "an engineer", "the new manager"
VERBS = "found", "bought", "described"
OBJECTS = "a small house", "the red car", "an unusual painting", "the bridge"


def example(marked):
    """Return the text, and the spans that square brackets mark in it."""
    spans = [
        (found.start() - 2 * i, found.end() - 2 * i - 2) for i, found in enumerate(re.finditer(r"\[.*?\]", marked))
    ]
    return re.sub(r"[][]", "", marked), spans


def phrases(pipeline, text, kind="base"):
    return [phrase.text for phrase in Extractor(pipeline.lang, kind, pipeline=pipeline)(text)]


def without_articles():
    lines = (f"{s.capitalize()}] {v} {o}]." for s, v, o in product(SUBJECTS, VERBS, OBJECTS))
    return [example(re.sub(r"(?i)\b(the|an?) ", r"\1 [", line)) for line in lines]


@pytest.fixture(scope="module")
def bare():
    return adapt(without_articles())


def test_a_convention_is_applied_to_other_words(bare):
    assert phrases(bare, "The tired pilot landed a heavy plane in Paris.") == ["tired pilot", "heavy plane", "Paris"]


def test_the_rest_of_the_bundled_pipeline_is_kept(bare):
    text = "The owner of the mill didn't see Dr. Lee's dog."
    assert (type(bare), bare.lang, bare.kinds) == (Pipeline, "en", ("base", "maximal"))
    assert Extractor("en", "maximal", pipeline=bare)(text) == Extractor("en", "maximal")(text)
    assert Extractor("en", pipeline=bare).tokens(text) == Extractor("en").tokens(text)


def test_it_saves_pickles_and_repeats(bare, tmp_path):
    bare.save(tmp_path / "bare.fnp")
    for copy in fastnp.load(tmp_path / "bare.fnp"), pickle.loads(pickle.dumps(bare)), adapt(iter(without_articles())):
        assert copy.tobytes() == bare.tobytes()
        assert phrases(copy, "She opened the window.") == ["She", "window"]


def test_one_correction_is_remembered_and_changes_nothing_else():
    pipeline = adapt([example("[We] ordered [the salt and pepper squid] for [the table of judges].")])
    assert phrases(pipeline, "We ordered the salt and pepper squid for the table of judges.")[1:] == [
        "the salt and pepper squid",
        "the table of judges",
    ]
    other = " ".join(text for text, _ in without_articles()) + " He sat at the head of the table with Tom and Ann."
    assert Extractor(pipeline=pipeline)(other) == Extractor()(other)


def test_finishing_rules_do_not_undo_a_convention():
    owners, things = ("The doctor", "My sister", "The city", "Our team"), ("old car", "budget", "new office", "plan")
    pipeline = adapt([example(f"[{owner}]['s {thing}] was praised.") for owner, thing in product(owners, things)])
    found = Extractor(pipeline=pipeline)("The pilot's blue jacket was stolen.")
    assert [(phrase.text, phrase.term) for phrase in found] == [
        ("The pilot", "pilot"),
        ("'s blue jacket", "blue jacket"),
    ]


def test_chinese_and_maximal_phrases():
    lines = product(("老师", "医生", "学生", "经理"), ("公司", "学校", "朋友"), ("汽车", "电脑"))
    pipeline = adapt([example(f"[{a}]看见了[{b}]的[{c}]。") for a, b, c in lines], "auto", "maximal")
    assert pipeline.lang == "zh"
    assert phrases(pipeline, "记者看见了政府的报告。", "maximal") == ["记者", "政府", "报告"]


@pytest.mark.parametrize(
    ("text", "spans", "reported"),
    [
        ("The cat sat.", [(0, 6)], ["span (0, 6) 'The ca' ends inside the token 'cat'"]),
        ("The cat sat.", [(5, 7)], ["span (5, 7) 'at' begins inside the token 'cat'"]),
        ("A cat sat.", [(0, 5), (2, 5)], ["span (0, 5) 'A cat' overlaps (2, 5)", "span (2, 5) 'cat' overlaps (0, 5)"]),
        ("A cat", [(0, 6)], ["span (0, 6) does not lie in the text, of 5 characters, so the text is left out"]),
        ("The cat sat.", [(3, 4), (7, 7)], ["span (3, 4) is empty", "span (7, 7) is empty"]),
        ("We saw it. Dogs ran.", [(7, 15)], ["span (7, 15) 'it. Dogs' crosses the end of a sentence"]),
        ("We fed the 🐈 cat.", [(7, 16)], ["span (7, 16) 'the 🐈 cat' holds '🐈', which is never part of a phrase"]),
        ("我们看见了他。", [(0, 2)], ["span (0, 2) '我们' is in a sentence that is not read as 'en'"]),
        ("The cat sat.", [(0, 8, "NP"), (0, 7)], []),
    ],
)  # fmt: skip
def test_misfits_are_reported(text, spans, reported):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        adapt([example("[She] left."), (text, spans)])
    lines = [line.strip() for warning in caught for line in str(warning.message).splitlines()[1:]]
    assert lines == [f"examples[1]: {line}" for line in reported]
    assert all(warning.filename == __file__ for warning in caught)


def test_a_misfit_does_not_teach_that_there_is_no_phrase():
    misfits = []
    pipeline = adapt([("She fed the cat.", [(0, 3), (8, 14)])], on_misfit=misfits.append)
    assert [misfit[:3] for misfit in misfits] == [(0, 8, 14)]
    assert phrases(pipeline, "She fed the cat.") == ["She", "the cat"]


@pytest.mark.parametrize(
    ("examples", "options", "error", "message"),
    [
        ([], {}, ValueError, "no span to learn from"),
        ([("", [])], {}, ValueError, "no span to learn from"),
        ([("A cat", [(-1, 5)])], {"on_misfit": repr}, ValueError, r"\(-1, 5\) does not lie in the text"),
        ("examples.jsonl", {}, TypeError, r"\(text, spans\) pairs"),
        (["A cat"], {}, TypeError, r"examples\[0\] must be a \(text, spans\) pair"),
        ([("A cat", (0, 5))], {}, TypeError, r"examples\[0\] has the span 0"),
        ([("A cat", [(0, 4.5)])], {}, TypeError, "whole numbers"),
        ([("A cat", [(0, 5)])], {"lang": "pt"}, ValueError, "Pipeline.train"),
        ([("A cat", [(0, 5)])], {"kind": "index"}, ValueError, "kind must be"),
    ],
)
def test_bad_arguments(examples, options, error, message):
    with pytest.raises(error, match=message):
        adapt(examples, **options)


@pytest.mark.parametrize("seed", range(20))
def test_a_step_follows_the_gradient(seed):
    chance = np.random.default_rng(seed)
    count = 1 + seed % 5
    features = chance.integers(0, 6, (count, 2)).astype(np.uint32)
    earlier, weights = (chance.normal(0, 0.5, shape).astype(np.float32) for shape in ((count, 5), (6, 15)))
    weights[0], moves = 0, chance.normal(0, 0.5, (5, 5))
    paths = list(filter(random_field.spells_spans, product(range(5), repeat=count)))
    right = (1 << np.array(paths[chance.integers(len(paths))]) | 31 * (chance.random(count) < 0.3)).astype(np.uint8)
    allowed = right | chance.integers(0, 32, count).astype(np.uint8)
    by_weight, by_move, by_trust = random_field.gradient(features, earlier, allowed, right, weights, moves, 1)

    new_weights, new_moves = weights.copy(), moves.copy()
    learner = Learner(features, earlier, allowed, right, np.array([0, count]), new_weights, new_moves, 1)
    learner.learn(np.array([0]), np.ones(2, np.float32), 1, 0.1)
    assert new_weights - weights == pytest.approx(by_weight, abs=0.01)
    assert new_moves - moves == pytest.approx(by_move, abs=1e-6)
    assert learner.trust - 1 == pytest.approx(0.1 * by_trust, abs=0.001)
