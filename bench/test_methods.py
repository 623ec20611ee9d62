"""The papers' methods with their bundled models, from raw text: their accuracy, and their speed beside spaCy's."""

from functools import partial

import pytest

from bench import accuracy, floors
from bench.raw_text import hands, require_raw_text
from bench.test_extraction import LANGUAGES, spacy_chunks, time_batch
from fastnp import Extractor

GROUP = "the papers' methods on raw text"
require_corpora = require_raw_text


def test_spacy(measure, sample):
    """It finds no phrases in Chinese, so its characters a second in English are the peer of both languages."""
    work, inputs = spacy_chunks(), [hand[::40] for hand in hands("en", sample)]
    work(inputs[-1][:1])
    assert measure(GROUP, "spaCy, English", work, *inputs, unit="chars", peer=True) > sum(map(len, inputs[0])) / 50


@pytest.mark.parametrize(("method", "lang"), floors.METHODS)
def test_speed(measure, sample, method, lang):
    extractor, inputs = Extractor(lang, method=method), [hand[::4] for hand in hands(lang, sample)]
    time_batch(partial(measure, unit="chars"), GROUP, f"{method}, {LANGUAGES[lang]}", extractor, inputs, floor=20)


@pytest.mark.parametrize(("method", "lang"), floors.METHODS)
def test_accuracy(score, method, lang):
    extractor = Extractor(lang, method=method)
    if lang == "zh":
        data, cases = "GSD dev", accuracy.gsd("dev", extractor.kind)
    elif extractor.kind == "base":
        data, cases = "CoNLL-2000 test", accuracy.conll()
    else:
        data, cases = "MASC", accuracy.masc("maximal")
    score(f"{GROUP}, F1", f"{method}, {data}", accuracy.score(extractor, cases), floors.METHODS[method, lang])
