"""Each markup beside the same text plain."""

import gzip
import json
import random
import re
from collections import Counter
from functools import cache, partial

import pytest

from bench.raw_text import paragraphs, require_raw_text
from fastnp import Extractor
from fastnp.corpus.locations import corpus_path
from fastnp.engine.markup._markup import MARKUPS, Markup
from tests.engine.markup.writing import HOSTILE, WRITERS

LANGUAGES = {"en": "English", "zh": "Chinese"}
PAGE = 15  # paragraphs
require_corpora = require_raw_text


@cache
def pages(lang, sample, markup):
    """The same pages in each markup, or plain."""
    texts, rng = [" ".join(text.split()) for text in paragraphs(lang, sample)], random.Random(0)
    groups = [texts[i : i + PAGE] for i in range(0, len(texts), PAGE)]
    return [
        WRITERS[markup](group, rng) if markup else "\n\n".join(group) for group in groups[:: 1 + len(groups) // 300]
    ]


def keys(extractor, texts):
    return Counter((i, phrase.key) for i, text in enumerate(texts) for phrase in extractor(text) if phrase.key)


@pytest.mark.parametrize("markup", [None, *MARKUPS])
@pytest.mark.parametrize("lang", LANGUAGES)
def test_speed(measure, sample, lang, markup):
    """Speed is in characters as given, the markup's own included."""
    size, work = sum(map(len, pages(lang, sample, None))), partial(Extractor(markup=markup).batch, threads=1)
    options = {"unit": "chars", "peer": not markup, "floor": 0.8}
    spans = measure(f"{LANGUAGES[lang]} in markup", markup or "plain", work, pages(lang, sample, markup), **options)
    assert len(spans.start) > size / 50


@pytest.mark.parametrize("markup", MARKUPS)
@pytest.mark.parametrize("lang", LANGUAGES)
def test_keys(score, sample, lang, markup):
    plain, found = (keys(Extractor(markup=name), pages(lang, sample, name)) for name in (None, markup))
    f1 = 200 * (plain & found).total() / (plain.total() + found.total())
    score(f"{LANGUAGES[lang]} in markup, F1 of the plain text's keys", markup, f1, 98, sample)


def test_site(score):
    with gzip.open(corpus_path("markup/fastapi.jsonl.gz"), "rt", encoding="utf-8") as lines:
        texts = [json.loads(line)["text"] for line in lines]
    extractor = Extractor(markup="markdown")
    terms = {phrase.term for text in texts for phrase in extractor(text)}
    clean = [term for term in terms if not re.search(r"[*`<>{}\[\]|#\\]|://|&\w+;|\b_|_\b", term)]
    score("a Markdown site", "distinct terms free of markup", 100 * len(clean) / len(terms), 98)


@pytest.mark.parametrize("scale", [1, 10])
@pytest.mark.parametrize("markup", MARKUPS)
def test_hostile_markup(measure, sample, markup, scale):
    """Linear time is the same throughput on ten times the text."""
    length, read = scale * (2_000 if sample else 10_000), Markup(markup).text
    texts = [unit * (length // len(unit)) for unit in HOSTILE[markup]]
    options = {"unit": "chars", "peer": scale == 1, "floor": 0.4, "rounds": 4}
    work = partial(_each, read)
    plain = measure(f"hostile {markup}", f"{length:,} characters of each", work, texts, **options)
    assert 0 < sum(map(len, plain)) <= 2 * sum(map(len, texts))


def _each(function, texts):
    return list(map(function, texts))
