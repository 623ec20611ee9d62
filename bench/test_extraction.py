"""The bundled models' speed beside their peers, on an even sample of every raw corpus.

Nothing keeps results between rounds, and a round reads far more text than the processor's caches hold.
"""

import random
import re
import subprocess
import sys
from functools import cache

import numpy as np
import pytest

from fastnp import Extractor, MinimalDFA, Segmenter
from fastnp.models.corpora import raw_texts

FILES = {
    "en": [f"en/raw/{name}.jsonl.gz" for name in ("craft", "gutenberg", "masc", "us_addresses")],
    "zh": [
        f"zh/raw/{name}.txt.gz"
        for name in (
            "abstracts",
            "database-manual",
            "laws-local",
            "laws-national",
            "textbook",
            "wiki",
            "wiki-traditional",
        )
    ],
}
CHARACTERS = {"en": 1_500_000, "zh": 300_000}  # from each file
ROUNDS = 9
regex_tokens = re.compile(r"\w+|[^\w\s]").findall


@cache
def sample(lang):
    """Runs of neighbouring texts, spread over each file. English documents are cut to 50,000 characters."""
    texts = []
    for name in FILES[lang]:
        whole = raw_texts(name)
        whole = [text[i : i + 50_000] for text in whole for i in range(0, len(text), 50_000)]
        step, run = max(1, round(sum(map(len, whole)) / CHARACTERS[lang])), 1 if lang == "en" else 100
        texts += [text for i, text in enumerate(whole) if i // run % step == 0]
    return texts


@cache
def sentences(lang):
    return [part for text in sample(lang) for part in re.split(r"(?<=[.?!])\s+(?=[A-Z])|(?<=[。！？])", text) if part]


def timed(benchmark, group, texts, call, rounds=ROUNDS, **info):
    benchmark.group = group
    benchmark.extra_info.update(amount=sum(map(len, texts)), unit="chars", by_throughput=True, **info)
    return benchmark.pedantic(call, rounds=rounds)


def one_by_one(function, texts):
    """Count the results and drop them, so that no peer pays for holding them."""
    return lambda: sum(len(function(text)) for text in texts)


def assert_right(model, texts, spans):
    """The batch equals single calls, and has a plausible number of results. bench/accuracy.py scores them."""
    call = model if isinstance(model, Extractor) else model.cut
    assert all(spans[i] == call(texts[i]) for i in range(0, len(texts), 1 + len(texts) // 50))
    assert len(spans.start) > sum(map(len, texts)) / 50


@pytest.mark.parametrize(("lang", "peer"), [("en", "re.findall"), ("zh", "rjieba.tag"), ("zh", "rjieba.cut")])
def test_peer(benchmark, lang, peer):
    function = regex_tokens if lang == "en" else getattr(pytest.importorskip("rjieba"), peer.split(".")[1])
    group = "segmentation" if peer == "rjieba.cut" else f"extraction, {lang}"
    assert timed(benchmark, group, sample(lang), one_by_one(function, sample(lang)), peer=True) > 0


@pytest.mark.parametrize(
    ("lang", "kind", "floor"), [("en", "base", 1), ("zh", "base", 2), ("en", "maximal", None), ("zh", "maximal", None)]
)
def test_batch(benchmark, lang, kind, floor):
    extractor, texts = Extractor(lang, kind), sample(lang)
    floors = {"floor": floor} if floor else {}
    spans = timed(benchmark, f"extraction, {lang}", texts, lambda: extractor.batch(texts, threads=1), **floors)
    assert_right(extractor, texts, spans)


def test_segmenter_batch(benchmark):
    segmenter, texts = Segmenter(), sample("zh")
    spans = timed(benchmark, "segmentation", texts, lambda: segmenter.batch(texts, threads=1), floor=2)
    assert_right(segmenter, texts, spans)


def test_segmenter_cut(benchmark):
    texts = sample("zh")
    count = timed(benchmark, "segmentation", texts, one_by_one(Segmenter().cut, texts), floor=1.2)
    assert count == len(Segmenter().batch(texts).start)


@pytest.mark.parametrize("name", ["spaCy", "jieba.posseg", "jieba.lcut"])
def test_slow_peer(benchmark, name):
    """These take minutes on the whole sample, so they read a hundredth of it."""
    if name == "spaCy":
        nlp = pytest.importorskip("en_core_web_sm").load(exclude=["ner", "lemmatizer"])
        group, texts = "extraction, en", [text[:500] for text in sample("en")]
        call = lambda: sum(len(list(doc.noun_chunks)) for doc in nlp.pipe(texts))  # noqa: E731
    else:
        function = pytest.importorskip(name.removesuffix(".lcut")).lcut
        function("预热")
        group, texts = "segmentation" if name == "jieba.lcut" else "extraction, zh", sample("zh")[::100]
        call = one_by_one(function, texts)
    assert timed(benchmark, group, texts, call, rounds=3) > 0


@pytest.mark.parametrize("lang", FILES)
@pytest.mark.parametrize("way", ["batch", "one call each"])
def test_sentences(benchmark, lang, way):
    extractor, texts = Extractor(lang), sentences(lang)
    if way == "batch":
        spans = timed(benchmark, f"sentences, {lang}", texts, lambda: extractor.batch(texts, threads=1), peer=True)
        assert_right(extractor, texts, spans)
    else:
        count = timed(benchmark, f"sentences, {lang}", texts, one_by_one(extractor, texts), floor=0.5)
        assert count == len(extractor.batch(texts).start)


@pytest.mark.parametrize("lang", FILES)
@pytest.mark.parametrize("threads", [1, 2])
def test_threads(benchmark, lang, threads):
    extractor, texts = Extractor(lang), sample(lang) * 2
    info = {"peer": True} if threads == 1 else {"floor": 1.8}
    spans = timed(benchmark, f"threads, {lang}", texts, lambda: extractor.batch(texts, threads=threads), **info)
    assert_right(extractor, texts, spans)


@cache
def million_words(lang):
    """Names made of the sample's own characters or words, each as likely as the next, so that many begin to match."""
    rng, text = random.Random(0), " ".join(sample(lang))
    parts = sorted(set(re.findall("[a-z]{3,}" if lang == "en" else "[\u4e00-\u9fff]", text)))
    joiner, lengths = (" ", (2, 3)) if lang == "en" else ("", (2, 3, 4, 5))
    words = set()
    while len(words) < 1_000_000:
        words.add(joiner.join(rng.choices(parts, k=rng.choice(lengths))))
    return MinimalDFA(words)


@pytest.mark.parametrize("lang", FILES)
@pytest.mark.parametrize("words", ["none", "a million"])
def test_user_words(benchmark, lang, words):
    extractor, texts = Extractor(lang, user_words=None if words == "none" else million_words(lang)), sample(lang)
    info = {"peer": True} if words == "none" else {"floor": 0.5}
    spans = timed(benchmark, f"user words, {lang}", texts, lambda: extractor.batch(texts, threads=1), **info)
    assert_right(extractor, texts, spans)


@pytest.mark.parametrize(
    ("name", "program"),
    [
        ("import numpy", "import numpy; print('cat')"),
        ("English", "import fastnp; print(fastnp.noun_phrases('a cat', 'en')[0].head)"),
        ("both languages", "import fastnp; print(fastnp.noun_phrases('a cat')[0].head)"),
    ],
    ids=lambda value: value if ";" not in value else "",
)
def test_start(benchmark, name, program):
    benchmark.group = "a new process"
    benchmark.extra_info.update({"peer": True} if name == "import numpy" else {"floor": 0.5})
    assert (
        benchmark.pedantic(lambda: subprocess.check_output([sys.executable, "-c", program]), rounds=15).strip()
        == b"cat"
    )


@pytest.mark.parametrize("unit", ["a", "中", "word ", "(", "a.", "\n"], ids=ascii)
@pytest.mark.parametrize("times", [1_000_000, 10_000_000])
def test_hostile_text(benchmark, unit, times):
    """Linear time is the same throughput on ten times the text."""
    extractor, texts = Extractor(), [unit * times]
    info = {"peer": True} if times == 1_000_000 else {"floor": 0.67}
    spans = timed(benchmark, f"repeated {unit!a}", texts, lambda: extractor.batch(texts, threads=1), rounds=2, **info)
    assert np.all(spans.start < spans.end)
    assert np.all(spans.end[:-1] <= spans.start[1:])
