"""The detector of foreign sentences: what it skips, what it keeps, and what it costs."""

import gzip
import re
from functools import partial

import pytest

from bench import accuracy
from bench.raw_text import hands, require_raw_text
from fastnp import Extractor
from fastnp.corpus.locations import corpus_path, raw_texts

require_corpora = require_raw_text


def _treebank(name):
    with (gzip.open if name.endswith(".gz") else open)(corpus_path(name), "rt", encoding="utf-8") as file:
        return re.findall("^# text = (.*)", file.read(), re.MULTILINE)


def _craft():
    texts = raw_texts("en/raw/craft.jsonl.gz")
    return [part for text in texts for part in re.split(r"\n|(?<=[.?!]) +(?=[A-Z])", text)][::5]


FOREIGN = {"German": "de_gsd", "French": "fr_gsd", "Spanish": "es_gsd", "Italian": "it_markit", "Dutch": "nl_alpino"}
FOREIGN |= {"Portuguese": "pt_bosque"}
FLOORS = {"German": 95.5, "Portuguese": 91}
ENGLISH = {
    "EWT": lambda: _treebank("en/ewt/dev.conllu"),
    "CoNLL-2000": lambda: [text for text, _ in accuracy.conll()],
    "MASC": lambda: [text for text, _ in accuracy.masc("base")],
    "CRAFT": _craft,
    "queries": lambda: raw_texts("en/varied/queries.txt.gz")[::4],
    "recipes": lambda: raw_texts("en/varied/recipes.txt.gz"),
}


def _skipped_and_read(texts):
    """The phrases of each text that has any, with foreign sentences skipped and with them read."""
    pairs = zip(Extractor().batch(texts), Extractor(foreign="read").batch(texts), strict=True)
    return [(skipped, read) for skipped, read in pairs if read]


@pytest.mark.parametrize("name", FOREIGN)
def test_foreign(score, name):
    pairs = _skipped_and_read(_treebank(f"ud/{FOREIGN[name]}-dev.conllu.gz"))
    share = 100 * sum(not skipped for skipped, _ in pairs) / len(pairs)
    score("foreign sentences skipped, each alone", name, share, FLOORS.get(name, 98))


@pytest.mark.parametrize("name", ENGLISH)
def test_english(score, name):
    pairs = _skipped_and_read(ENGLISH[name]())
    share = 100 * sum(skipped == read for skipped, read in pairs) / len(pairs)
    score("English sentences that keep their phrases", name, share, 99.5)


@pytest.mark.parametrize("foreign", ["read", "skip"])
def test_detector_speed(measure, sample, foreign):
    texts, work = hands("en", sample), partial(Extractor(foreign=foreign).batch, threads=1)
    options = {"unit": "chars", "peer": foreign == "read", "floor": 0.9}
    assert len(measure("English, with foreign sentences", foreign, work, *texts, **options).start) > len(texts[0])
