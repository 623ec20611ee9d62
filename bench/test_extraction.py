"""The bundled models' speed beside their peers, on an even sample of every raw corpus."""

import random
import re
import subprocess
import sys
from functools import cache, partial

import numpy as np
import pytest
import rjieba

from bench import peers
from bench.raw_text import hands, require_raw_text
from bench.timing import peak_of_command
from fastnp import Extractor, MinimalDFA, Segmenter

LANGUAGES = {"en": "English", "zh": "Chinese"}
require_corpora = require_raw_text


@pytest.fixture
def timed(measure):
    return partial(measure, unit="chars")


def one_by_one(function):
    """Count the results and drop them, so that no peer pays for holding them."""
    return lambda texts: sum(len(function(text)) for text in texts)


def time_batch(timed, group, name, model, inputs, threads=1, **options):
    """The batch must equal single calls, and have a plausible number of results. The accuracy suite scores them."""
    spans, texts = timed(group, name, partial(model.batch, threads=threads), *inputs, **options), inputs[0]
    call = model if isinstance(model, Extractor) else model.cut
    assert all(spans[i] == call(texts[i]) for i in range(0, len(texts), 1 + len(texts) // 50))
    assert len(spans.start) > sum(map(len, texts)) / 50


def spacy_chunks():
    nlp = peers.spacy_pipeline()
    return lambda texts: sum(len(list(doc.noun_chunks)) for doc in nlp.pipe(texts))


# The group, the work, and of how many texts it reads one: the slow peers would take minutes on them all.
PEERS = {
    "re.findall": ("English phrases", lambda: one_by_one(re.compile(r"\w+|[^\w\s]").findall), 1),
    "spaCy": ("English phrases", spacy_chunks, 40),
    "rjieba.tag": ("Chinese phrases", lambda: one_by_one(rjieba.tag), 1),
    "jieba.posseg": ("Chinese phrases", lambda: one_by_one(peers.jieba().posseg.lcut), 80),
    "rjieba.cut": ("Chinese words", lambda: one_by_one(rjieba.cut), 1),
    "jieba.lcut": ("Chinese words", lambda: one_by_one(peers.jieba().lcut), 10),
}


@pytest.mark.parametrize("name", PEERS)
def test_peer(timed, sample, name):
    group, prepare, step = PEERS[name]
    work, inputs = prepare(), [hand[::step] for hand in hands("en" if "English" in group else "zh", sample)]
    work(inputs[-1][:1])  # loads what is loaded lazily
    size = sum(map(len, inputs[0]))
    assert size / 50 < timed(group, name, work, *inputs, peer=True) <= size


@pytest.mark.parametrize("kind", ["base", "maximal"])
@pytest.mark.parametrize("lang", LANGUAGES)
def test_batch(timed, sample, lang, kind):
    floor = {"en": 1, "zh": 2}[lang] if kind == "base" else None
    group, name = f"{LANGUAGES[lang]} phrases", f"Extractor.batch, {kind}"
    time_batch(timed, group, name, Extractor(lang, kind), hands(lang, sample), floor=floor)


def test_segmenter_batch(timed, sample):
    time_batch(timed, "Chinese words", "Segmenter.batch", Segmenter(), hands("zh", sample), floor=2)


def test_segmenter_cut(timed, sample):
    segmenter, inputs = Segmenter(), hands("zh", sample)
    count = timed("Chinese words", "Segmenter.cut", one_by_one(segmenter.cut), *inputs, floor=1.2)
    assert count == len(segmenter.batch(inputs[0]).start)


@pytest.mark.parametrize("way", ["batch", "one call each"])
@pytest.mark.parametrize("lang", LANGUAGES)
def test_sentences(timed, sample, lang, way):
    split = re.compile(r"(?<=[.?!])\s+(?=[A-Z])|(?<=[。！？])").split
    inputs = [[part for text in hand for part in split(text) if part] for hand in hands(lang, sample)]
    extractor, group = Extractor(lang), f"{LANGUAGES[lang]} sentences"
    if way == "batch":
        time_batch(timed, group, way, extractor, inputs, peer=True)
    else:
        assert timed(group, way, one_by_one(extractor), *inputs, floor=0.5) == len(extractor.batch(inputs[0]).start)


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("lang", LANGUAGES)
def test_threads(timed, sample, lang, threads):
    inputs = [[text for hand in hands(lang, sample)[half::2] for text in hand] for half in (0, 1)]
    group, name = f"{LANGUAGES[lang]} on threads", ["one thread", "two threads"][threads - 1]
    time_batch(timed, group, name, Extractor(lang), inputs, threads, peer=threads == 1, floor=1.8)


@cache
def user_words(lang, sample):
    """Names made of the text's own characters or words, each as likely as the next, so that many begin to match."""
    rng, text = random.Random(0), " ".join(text for hand in hands(lang, sample) for text in hand)
    parts = sorted(set(re.findall("[a-z]{3,}" if lang == "en" else "[\u4e00-\u9fff]", text)))
    joiner, lengths = (" ", (2, 3)) if lang == "en" else ("", (2, 3, 4, 5))
    words = set()
    while len(words) < (10_000 if sample else 1_000_000):
        words.add(joiner.join(rng.choices(parts, k=rng.choice(lengths))))
    return MinimalDFA(words)


@pytest.mark.parametrize("many", [False, True], ids=["none", "many"])
@pytest.mark.parametrize("lang", LANGUAGES)
def test_user_words(timed, sample, lang, many):
    words = user_words(lang, sample) if many else None
    group, name = f"{LANGUAGES[lang]} with user words", f"{len(words):,} words" if many else "none"
    time_batch(timed, group, name, Extractor(lang, user_words=words), hands(lang, sample), peer=not many, floor=0.5)


PROGRAMS = {
    "import numpy": "import numpy; print('cat')",
    "English": "import fastnp; print(fastnp.noun_phrases('a cat', 'en')[0].head)",
    "both languages": "import fastnp; print(fastnp.noun_phrases('a cat')[0].head)",
}


@pytest.mark.parametrize("name", PROGRAMS)
def test_start(measure, row, name):
    command = [sys.executable, "-c", PROGRAMS[name]]
    work = partial(subprocess.check_output, command)
    output = measure("a new process, to its first phrase", name, work, peer=name == "import numpy", floor=0.5)
    assert output.strip() == b"cat"
    row.peak_bytes = peak_of_command(command)


UNITS = {"letter": "a", "Han character": "中", "word": "word ", "bracket": "(", "initial": "a.", "line break": "\n"}


@pytest.mark.parametrize("scale", [1, 10])
@pytest.mark.parametrize("unit", UNITS)
def test_hostile_text(timed, sample, unit, scale):
    """Linear time is the same throughput on ten times the text."""
    times, work = scale * (50_000 if sample else 1_000_000), partial(Extractor().batch, threads=1)
    options = {"peer": scale == 1, "floor": 0.67, "rounds": 4}
    spans = timed(f"one {unit}, repeated", f"{times:,} times", work, [UNITS[unit] * times], **options)
    assert np.all(spans.start < spans.end)
    assert np.all(spans.end[:-1] <= spans.start[1:])
