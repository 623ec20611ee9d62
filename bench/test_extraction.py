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
    floor = {"en": 2.5, "zh": 4}[lang] if kind == "base" else None
    group, name = f"{LANGUAGES[lang]} phrases", f"Extractor.batch, {kind}"
    time_batch(timed, group, name, Extractor(lang, kind), hands(lang, sample), floor=floor)


@pytest.mark.parametrize("name", ["str.split", "Extractor.batch"])
def test_split(timed, sample, name):
    """A group of its own, since a ratio is to the group's fastest peer."""
    group, inputs = "English beside white space alone", hands("en", sample)
    if name == "str.split":
        assert timed(group, name, one_by_one(str.split), *inputs, peer=True) > sum(map(len, inputs[0])) / 50
    else:
        time_batch(timed, group, name, Extractor("en"), inputs)


def read_terms(extractor, texts):
    return sum(len([phrase.term for phrase in extractor(text)]) for text in texts)


def read_keys(extractor, texts):
    return sum(len([phrase.key for phrase in extractor(text)]) for text in texts)


@pytest.mark.parametrize("field", ["term", "key"])
@pytest.mark.parametrize("lang", LANGUAGES)
def test_loop(timed, sample, lang, field):
    extractor, inputs = Extractor(lang), hands(lang, sample)
    work = partial(read_terms if field == "term" else read_keys, extractor)
    floor = 1.6 if (lang, field) == ("en", "term") else None
    count = timed(f"{LANGUAGES[lang]} phrases", f"a loop that reads every {field}", work, *inputs, floor=floor)
    assert count == len(extractor.batch(inputs[0]).start)


def test_segmenter_batch(timed, sample):
    time_batch(timed, "Chinese words", "Segmenter.batch", Segmenter(), hands("zh", sample), floor=4)


def test_segmenter_cut(timed, sample):
    segmenter, inputs = Segmenter(), hands("zh", sample)
    count = timed("Chinese words", "Segmenter.cut", one_by_one(segmenter.cut), *inputs, floor=2.3)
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


def repeated(lang, sample, size):
    """All the hands' texts, over again until they have `size` bytes of UTF-8."""
    texts = [text for hand in hands(lang, sample) for text in hand]
    lengths = np.cumsum([len(text.encode()) for text in texts])
    times, rest = divmod(size, lengths[-1])
    return texts * times + texts[: np.searchsorted(lengths, rest) + 1]


@pytest.mark.parametrize("threads", [1, 2])
@pytest.mark.parametrize("lang", LANGUAGES)
def test_one_long_text(timed, sample, lang, threads):
    megabytes, extractor = 2 if sample else 50, Extractor(lang)
    texts = ["\n\n".join(repeated(lang, sample, megabytes * 1_000_000))]
    group, name = f"one {LANGUAGES[lang]} text of {megabytes} MB", ["one thread", "two threads"][threads - 1]
    work = partial(extractor.batch, threads=threads)
    spans = timed(group, name, work, texts, peer=threads == 1, floor=1.8, rounds=6)
    assert np.array_equal(spans.start, [phrase.start for phrase in extractor(texts[0])])


KEPT = {  # the language, the work, and the most bytes that it may add for each character
    "re.findall": ("en", lambda: partial(keep_all, re.compile(r"\w+|[^\w\s]").findall), None),
    "English batch": ("en", lambda: Extractor("en").batch, 3),
    "English batch, start and end": ("en", lambda: partial(read_offsets, Extractor("en")), None),
    "rjieba.cut": ("zh", lambda: partial(keep_all, rjieba.cut), None),
    "Chinese batch": ("zh", lambda: Extractor("zh").batch, 3),
    "Chinese batch, start and end": ("zh", lambda: partial(read_offsets, Extractor("zh")), None),
    "Segmenter.batch": ("zh", lambda: Segmenter().batch, 3),
}


def keep_all(function, texts):
    return list(map(function, texts))


def read_offsets(extractor, texts):
    spans = extractor.batch(texts)
    assert len(spans.start) == len(spans.end)
    return spans


@pytest.mark.parametrize("name", KEPT)
def test_memory(timed, row, sample, name):
    """The peak of a call on every core, with its results. On the sample, what any call needs would hide that."""
    lang, prepare, most = KEPT[name]
    work, texts = prepare(), repeated(lang, sample, 1_000_000 if sample else 20_000_000)
    work(hands(lang, sample)[0])  # brings in the model's pages
    group = f"{LANGUAGES[lang]} results, all kept"
    assert len(timed(group, name, work, texts, peer="batch" not in name, rounds=2)) == len(texts)
    if row.peak_bytes is not None and not sample:
        added = row.peak_bytes / sum(map(len, texts))
        row.note = f"{added:.2f} bytes a character" + (f", over the limit of {most}" if added > (most or added) else "")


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
