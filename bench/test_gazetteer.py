"""Gazetteer against flashtext, daachorse, marisa-trie and RapidFuzz."""

import heapq
import random
import re
from functools import cache

import daachorse
import flashtext
import marisa_trie
import pytest
from rapidfuzz import process
from rapidfuzz.distance import OSA

from bench.sample import generated
from fastnp import Gazetteer
from fastnp.corpus.locations import corpus_path, raw_texts

TEXTS = {"en": "en/raw/us_addresses.jsonl.gz", "zh": "zh/raw/wiki.txt.gz"}
# What a name looks like: one to three words, or two to five Chinese characters.
SHAPES = {
    "en": [r"\b[a-z]{3,}" + r" [a-z]{3,}" * more + r"\b" for more in range(3)],
    "zh": [f"[一-龥]{{{size}}}" for size in range(2, 6)],
}
LETTERS = "eeeeeetttttaaaaooooiiiinnnnssshhhrrrddllcumwfgypbvkjxqz"  # about as often as in English
NAMES, CHARACTERS = 100_000, 1_000_000


def require_corpora():
    return list(map(corpus_path, TEXTS.values()))


@cache
def search_task(lang, sample):
    """Return names drawn from all the texts, and the first of the texts."""
    texts = generated.paragraphs(lang) if sample else list(raw_texts(TEXTS[lang]))
    whole = "\n".join(texts)[: 4 * CHARACTERS].lower()
    names = sorted({name for shape in SHAPES[lang] for name in re.findall(shape, whole)})
    count = len(texts) * CHARACTERS // max(CHARACTERS, sum(map(len, texts)))
    return random.Random(0).sample(names, min(NAMES, len(names) // 2)), texts[: max(count, 1)]


@cache
def gazetteer(lang, sample):
    return Gazetteer(search_task(lang, sample)[0])


@pytest.mark.parametrize("library", ["flashtext", "Gazetteer"])
@pytest.mark.parametrize("lang", TEXTS)
def test_find(measure, sample, lang, library):
    """Both fold case and keep to whole words."""
    names, texts = search_task(lang, sample)
    if library == "flashtext":
        peer = flashtext.KeywordProcessor()
        peer.add_keywords_from_list(names)

    def work(texts):
        if library == "flashtext":
            return sum(len(peer.extract_keywords(text, span_info=True)) for text in texts)
        return sum(len(ours.find(text)) for text in texts)

    ours = gazetteer(lang, sample)
    count = measure(
        f"find, {lang}", library, work, texts, unit="chars", peer=library == "flashtext", floor=10, rounds=4
    )
    assert count == pytest.approx(len(ours.batch(texts).start), rel=0.2)


@pytest.mark.parametrize("library", ["daachorse", "Gazetteer"])
@pytest.mark.parametrize("lang", TEXTS)
def test_batch(measure, sample, lang, library):
    """daachorse is given text that was folded beforehand. It cannot keep to whole words, so neither does here."""
    names, texts = search_task(lang, sample)
    ours = Gazetteer(names, whole_words=False)
    peer = daachorse.CharwiseDoubleArrayAhoCorasick(names, daachorse.MATCH_KIND_LEFTMOST_LONGEST)
    folded = list(map(ours._fold, texts))
    work = {
        "daachorse": lambda _: sum(len(peer.find(text)) for text in folded),
        "Gazetteer": lambda texts: len(ours.batch(texts, threads=1).start),
    }[library]
    count = measure(f"batch, {lang}", library, work, texts, unit="chars", peer=library == "daachorse", floor=1)
    assert count == pytest.approx(sum(len(peer.find(text)) for text in folded), rel=0.001)


@cache
def weighted_names(sample):
    """Return a million made-up names, or for the sample a twentieth of that, with their weights and their gazetteer.

    The peers' times grow with the list, so the floors hold for the million only.
    """
    rng, weights = random.Random(0), {}
    while len(weights) < (50_000 if sample else 1_000_000):
        weights.setdefault("".join(rng.choices(LETTERS, k=rng.randint(5, 14))), len(weights))
    return weights, Gazetteer((name, None, weight) for name, weight in weights.items())


@pytest.mark.parametrize("library", ["marisa-trie", "Gazetteer"])
def test_complete(measure, sample, library):
    weights, ours = weighted_names(sample)
    letters = sorted({name[0] for name in list(weights)[:3]})
    trie = marisa_trie.Trie(weights) if library == "marisa-trie" else None
    ours.complete("")  # the first query prepares for the others

    def work(letters):
        if trie is None:
            return list(map(ours.complete, letters))
        return [heapq.nlargest(10, trie.keys(letter), key=weights.get) for letter in letters]

    found = measure(
        "complete",
        library,
        work,
        letters,
        unit="prefixes",
        peer=trie is not None,
        floor=None if sample else 100,
        rounds=4,
    )
    assert found[0] == [name for name in reversed(weights) if name[0] == letters[0]][:10]


@pytest.mark.parametrize("library", ["RapidFuzz", "Gazetteer"])
def test_suggest(measure, sample, library):
    weights, ours = weighted_names(sample)
    names = list(reversed(weights))
    words = [name[0] + name[2:0:-1] + name[3:] for name in random.Random(0).sample(names, 5)]
    ours.suggest("")

    def scan(word):
        return [
            (name, edits)
            for name, edits, _ in process.extract(word, names, scorer=OSA.distance, score_cutoff=2, limit=10)
        ]

    def work(words):
        return list(map(scan if library == "RapidFuzz" else ours.suggest, words))

    options = {
        "unit": "words",
        "amount": len(words),
        "peer": library == "RapidFuzz",
        "floor": None if sample else 20,
        "rounds": 4,
    }
    assert measure("suggest", library, work, words, **options) == list(map(scan, words))
