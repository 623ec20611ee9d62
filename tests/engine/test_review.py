"""The tagger's second pass against the reference, on models with random weights."""

import numpy as np
import pytest

from fastnp._base._characters import word_key
from fastnp._base.container import Container
from fastnp.engine._language import CompiledProfile
from fastnp.engine._tagger import COLUMNS, REVIEW_COLUMNS, TRAITS, Clauses, Lexicon, Tagger
from fastnp.errors import FormatError
from fastnp.lang import en
from fastnp.linear._weights import Templates
from fastnp.train._study import Study
from fastnp.train.lexicon import Knowledge, Sureness, lexicon
from tests.reference import linear, review

LABELS, LANES, DOUBT = 20, 15, 40
WORDS = ["sure", "x", *(a + b for a in "bcdfg" for b in ("ox", "ak", "elk"))]
FIRST = ["word:0", "word:1", "tag:-1"]
SECOND = ["rival:1 tag:0", "leaning:0 branch:-1", *(f"{name}:0" for name in REVIEW_COLUMNS)]


class Case:
    """A tagger with random weights and parts, and a sentence, after the reference's first pass."""

    def __init__(self, seed):
        rng = np.random.default_rng(seed)
        self.parts = bytes(rng.choice(len(review.LETTERS), LABELS, p=rng.dirichlet([0.7] * 13)).tolist())
        self.text = " ".join(rng.choice(WORDS, rng.integers(1, 60)))
        words = [word_key(word) for word in self.text.split()]
        known = np.array(sorted(map(word_key, WORDS[:9])))
        traits = rng.integers(0, 9, (len(known), len(TRAITS))).astype(np.uint16)
        sightings = np.full(30, word_key("sure")), np.zeros(30, np.int64), np.ones(30, np.int64)
        file = lexicon(*sightings, Sureness(), LABELS, Knowledge(known, traits, np.zeros(len(known), bool)))
        self.lexicon = Lexicon(Container.frombytes(file), LABELS)

        self.columns = {"word": words, "tag": [2] * len(words)}
        for name, values in zip(TRAITS, traits.T.tolist(), strict=True):
            self.columns[name] = [dict(zip(known.tolist(), values, strict=True)).get(word, 0) + 1 for word in words]
        self.first, self.second = linear.random_model(rng, FIRST, 32), linear.random_model(rng, SECOND, 16)
        linear.store_features(FIRST, self.first, self.columns, range(len(words)))
        rivals, leads = [0] * len(words), [0] * len(words)
        for i in (i for i, word in enumerate(words) if word != word_key("sure")):
            sums = linear.scores(FIRST, self.first, self.columns, i)[:LABELS]
            best, second, *_ = sorted(range(LABELS), key=lambda lane: -sums[lane])
            self.columns["tag"][i], rivals[i], leads[i] = best + 1, second + 1, sums[best] - sums[second]
        self.chosen = review.choose(self.columns["tag"], rivals, leads, self.letter_of, LANES, DOUBT)
        self.columns["rival"] = [self.chosen.get(i, 0) for i in range(len(words))]
        self.study = Study([self.text], CompiledProfile(en.PROFILE, []))

    def letter_of(self, tag):
        return review.LETTERS[self.parts[tag - 1]]

    def described(self, i, tags):
        cells = review.describe(i, self.columns["word"], tags, self.columns["rival"], self.letter_of, [word_key("x")])
        return self.columns | {"tag": tags} | {name: [cell] * len(tags) for name, cell in cells.items()}

    def tagger(self, templates=SECOND, **fields):
        fields = {"lanes": LANES, "doubt": DOUBT, **fields}
        second = linear.packed(templates, {**self.second, "parts": self.parts}, **fields)
        file = linear.packed(FIRST, {**self.first, "review": second}, lanes=LABELS)
        return Tagger(self.lexicon, Container.frombytes(file), LABELS)


@pytest.mark.usefixtures("kernel")
def test_the_review_takes_close_decisions_and_knows_their_clauses():
    templates, reviewed = Templates([f"{name}:0" for name in REVIEW_COLUMNS], COLUMNS + REVIEW_COLUMNS), 0
    for seed in range(60):
        case = Case(seed)
        tags = case.columns["tag"]
        clauses, labels = Clauses(case.parts, LANES, DOUBT), np.array(tags, np.uint8) - 1
        tokens, keys = case.study.review_keys([0], case.tagger(), clauses, labels, templates)
        assert tokens.tolist() == list(case.chosen)
        for i, found in zip(case.chosen, keys.tolist(), strict=True):
            columns = case.described(i, tags)
            assert found == [columns[name][i] * linear.FACTORS[0] % 2**32 for name in REVIEW_COLUMNS]
        reviewed += len(tokens)
    assert reviewed > 200


@pytest.mark.usefixtures("kernel")
def test_each_decision_of_the_review_sees_those_before_it():
    for seed in range(20):
        case = Case(seed)
        tags = list(case.columns["tag"])
        for i in case.chosen:
            linear.store_features(SECOND, case.second, case.described(i, tags), [i])
        for i in case.chosen:
            sums = linear.scores(SECOND, case.second, case.described(i, tags), i)[:LANES]
            tags[i] = sums.index(max(sums)) + 1
        labels = np.zeros(len(tags), np.uint8)
        case.study.tag([0], case.tagger(), labels)
        assert (labels + 1).tolist() == tags


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"doubt": 0}, "limit of doubt"),
        ({"lanes": LABELS + 1}, "number of lanes"),
        ({"templates": ["before:1", *SECOND[1:]]}, "clause of another word"),
    ],
)
def test_a_malformed_review_is_refused(change, cause):
    with pytest.raises(FormatError, match=cause):
        Case(0).tagger(**change)
