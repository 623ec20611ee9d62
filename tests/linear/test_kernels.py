"""Both kernels against the reference, on models with random weights."""

import numpy as np
import pytest

from fastnp import Extractor, PerceptronChunker, Pipeline
from fastnp._base._characters import word_key
from fastnp._base.container import pack
from fastnp.linear._weights import kernel as kernel_in_use
from fastnp.train.lexicon import Sureness, lexicon
from tests.reference import linear

TAGS = list("ABCDEF")
GROUPS = [0, 1, 1, 2, 3, 4]
NEAR = ["word:0", "tag:-1 tag:0", "word:1 tag:-4 tag:4", "tag:-1 tag:0 tag:1 word:2"]
SPAN_TEMPLATES = [
    NEAR,
    [*NEAR, "behind:0", "behind:-1 tag:0"],
    [*NEAR, "ahead:1", "far_ahead:0"],
    [*NEAR, "ahead:0", "behind:1", "later:0", "earlier:0", "next_word:0", "last_word:-1"],
]


def random_chunking(seed, count):
    """Return a chunker with random weights, a sentence, each token's scores, and the transition weights."""
    rng = np.random.default_rng(seed)
    templates = SPAN_TEMPLATES[seed % len(SPAN_TEMPLATES)]
    moves = rng.integers(-100, 100, 25, dtype=np.int32)
    sections = linear.random_model(rng, templates, 16, moves=moves, groups=bytes(GROUPS))
    tags, words = rng.integers(len(TAGS), size=count).tolist(), rng.choice(list("uvwxyz"), count).tolist()
    columns = {"word": list(map(word_key, words)), "tag": [tag + 1 for tag in tags]}
    columns |= linear.context_columns(columns["word"], [GROUPS[tag] for tag in tags])
    linear.store_features(templates, sections, columns, range(count))
    data = linear.packed(templates, sections, "perceptron-chunker", tags=TAGS, convention={})
    rows = [linear.scores(templates, sections, columns, i) for i in range(count)]
    return data, [(word, TAGS[tag]) for word, tag in zip(words, tags, strict=True)], rows, moves.tolist()


def test_the_environment_can_ask_for_the_portable_kernel(monkeypatch):
    monkeypatch.setenv("FASTNP_KERNEL", "portable")
    assert kernel_in_use() == "portable"


@pytest.mark.usefixtures("kernel")
def test_spans_are_the_best_of_all_possible():
    for seed in range(120):
        count = 1 + seed // 20
        data, tokens, rows, moves = random_chunking(seed, count)
        path = linear.path_of(PerceptronChunker.frombytes(data).chunk(tokens), count)
        best = max(linear.path_score(rows, moves, other) for other in linear.all_paths(count))
        assert linear.path_score(rows, moves, path) == best


@pytest.mark.parametrize("count", [7, 8, 9, 63, 64, 65, 129, 300])
def test_the_kernels_agree_across_their_blocks(count, monkeypatch):
    for seed in range(4):
        data, tokens, _, _ = random_chunking(seed, count)
        answers = []
        for name in "chosen", "portable":
            monkeypatch.setenv("FASTNP_KERNEL", name)
            answers.append(PerceptronChunker.frombytes(data).chunk(tokens))
        assert answers[0] == answers[1]


@pytest.mark.usefixtures("kernel")
@pytest.mark.parametrize("count", [2, 15, 16, 31, 47, 48, 255])
def test_the_tagger_is_greedy_and_skips_sure_words(count):
    rng = np.random.default_rng(count)
    labels = [f"T{i}" for i in range(count)]
    templates = ["word:0", "word:-1 word:0 word:3", "word:1", "tag:-1", "tag:-2 tag:-1 word:0"]
    sections = linear.random_model(rng, templates, (count + 16) // 16 * 16)
    words = [*rng.choice(["sure", "ox", "yak", "elk"], 150), *["sure"] * 70, "elk", "ox"]
    columns = {"word": list(map(word_key, words)), "tag": rng.integers(1, count + 1, len(words)).tolist()}
    linear.store_features(templates, sections, columns, range(len(words)))
    for i, word in enumerate(words):
        sums = linear.scores(templates, sections, columns, i)[:count]
        columns["tag"][i] = 2 if word == "sure" else sums.index(max(sums)) + 1

    spans = linear.random_model(rng, ["tag:0"], 16, moves=np.zeros(25, np.int32), groups=bytes(count))
    parts = {
        "lexicon": lexicon(
            np.full(100, word_key("sure")), np.zeros(100, np.int64), np.ones(100, np.int64), Sureness(), count
        ),
        "tagger": linear.packed(templates, sections, lanes=count),
        "base": linear.packed(["tag:0"], spans),
    }
    fixed = dict.fromkeys(["noun", "name", "alien", "barrier"], "T0")
    pipeline = Pipeline.frombytes(
        pack("pipeline", {"language": "en", "labels": labels, "tags": labels, **fixed}, parts)
    )
    tokens = Extractor("en", pipeline=pipeline).tokens(" ".join(words))
    assert [token.tag for token in tokens] == [labels[tag - 1] for tag in columns["tag"]]
