"""The tagger's precedents: how they are found, and their look-up against a plain one."""

import numpy as np
import pytest

from fastnp._base._characters import word_key
from fastnp._base.container import Container, pack
from fastnp.engine._language import CompiledProfile
from fastnp.engine._tagger import Lexicon, Tagger
from fastnp.errors import FormatError
from fastnp.lang import en
from fastnp.train._study import Study
from fastnp.train.lexicon import Sureness, lexicon
from fastnp.train.precedents import Contexts, precedents
from tests.reference import linear

LABELS, BITS, SURE_LABEL = 20, 6, 1
WORDS = ["sure", *(a + b for a in "bcd" for b in ("ox", "ak", "elk"))]
MODEL = ["word:0", "word:1", "tag:-1"]
CONTEXTS = {"word:-1 word:0": (-1, 0), "word:0 word:1": (0, 1), "word:-1 word:0 word:1": (-1, 0, 1)}


def tagger(sections, file=None):
    sightings = np.full(30, word_key("sure")), np.zeros(30, np.int64), np.full(30, SURE_LABEL)
    words = Lexicon(Container.frombytes(lexicon(*sightings, Sureness(), LABELS)), LABELS)
    model = linear.packed(MODEL, {**sections, **({"precedents": file} if file else {})}, lanes=LABELS)
    return Tagger(words, Container.frombytes(model), LABELS)


def study_of(texts):
    return Study(texts, CompiledProfile(en.PROFILE, []))


def labels_of(texts, model):
    labels = np.zeros(sum(len(text.split()) for text in texts), np.uint8)
    study_of(texts).tag(range(len(texts)), model, labels)
    return labels.tolist()


def stored(templates, entries):
    return pack("precedents", {"templates": list(templates)}, {"entries": np.array(entries, np.uint32)})


def place_of(words, i, offsets):
    """Return a context's slot, and the bits of its key that the entry there must have."""
    cells = [words[i + offset] if 0 <= i + offset < len(words) else 0 for offset in offsets]
    key = sum(cell * factor for cell, factor in zip(cells, linear.FACTORS, strict=False)) % 2**32
    return key >> 32 - BITS, key % 2**24


def precedent_of(tables, words, i):
    for table, offsets in zip(tables, CONTEXTS.values(), strict=True):
        slot, check = place_of(words, i, offsets)
        if table[slot] // 256 == check and 0 < table[slot] % 256 <= LABELS:
            return table[slot] % 256
    return None


@pytest.mark.usefixtures("kernel")
def test_a_doubtful_word_takes_its_first_precedent_and_the_model_decides_the_rest():
    settled = decided = 0
    for seed in range(40):
        rng = np.random.default_rng(seed)
        text = " ".join(rng.choice(WORDS, rng.integers(1, 60)))
        words = [word_key(word) for word in text.split()]
        tables = rng.integers(0, 2**32, (len(CONTEXTS), 1 << BITS)).tolist()
        for table, offsets in zip(tables, CONTEXTS.values(), strict=True):
            for i in rng.integers(0, len(words), len(words) // 4).tolist():
                slot, check = place_of(words, i, offsets)
                table[slot] = check * 256 + int(rng.integers(0, LABELS + 4))  # some name no label
        columns = {"word": words, "tag": [SURE_LABEL + 1] * len(words)}
        sections = linear.random_model(rng, MODEL, 32)
        linear.store_features(MODEL, sections, columns, range(len(words)))
        for i in (i for i, word in enumerate(words) if word != word_key("sure")):
            tag, sums = precedent_of(tables, words, i), linear.scores(MODEL, sections, columns, i)[:LABELS]
            columns["tag"][i] = tag or sums.index(max(sums)) + 1
            settled, decided = settled + bool(tag), decided + (not tag)
        assert labels_of([text], tagger(sections, stored(CONTEXTS, tables))) == [tag - 1 for tag in columns["tag"]]
    assert min(settled, decided) > 200


def test_only_a_common_context_with_one_tag_becomes_a_precedent():
    sections = linear.random_model(np.random.default_rng(0), MODEL, 32)
    mixed = [f"cox {word}" for word in WORDS[3:]]  # the model reads the next word, and the context does not
    texts = ["box"] * 5 + ["bak"] * 4 + mixed
    for text in texts:
        linear.store_features(MODEL, sections, {"word": [*map(word_key, text.split())], "tag": [0, 0]}, [0])
    model = tagger(sections)
    assert len({*labels_of(mixed, model)[::2]}) > 1
    file = precedents(study_of(texts), model, Contexts(("word:0", "word:-1 word:0"), BITS, sure_from=5, share=0.99))
    entries = Container.frombytes(file).section("entries", "I").tolist()
    slot, check = place_of([word_key("box")], 0, [0])
    assert {i: entry for i, entry in enumerate(entries) if entry} == {
        slot: check * 256 + labels_of(["box"], model)[0] + 1
    }
    assert labels_of(texts, tagger(sections, file)) == labels_of(texts, model)


@pytest.mark.parametrize(
    ("templates", "size", "cause"),
    [
        ([], 4, "no template"),
        (["tag:-1"], 4, "read tags"),
        (["leaning:0"], 4, "does not exist"),
        (["word:0"], 1, "wrong size"),
        (["word:0"], 6, "wrong size"),
        (["word:0", "word:1"], 9, "wrong size"),
    ],
)
def test_malformed_precedents_are_refused(templates, size, cause):
    with pytest.raises(FormatError, match=cause):
        tagger(linear.random_model(np.random.default_rng(0), MODEL, 32), stored(templates, [0] * size))
