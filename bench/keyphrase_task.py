"""The labelled sets of keyphrases, and their score."""

import gzip
import json
import re
import unicodedata
from functools import cache

from bench import peers
from fastnp.corpus.locations import corpus_path

TOP = 10


@cache
def documents(*files):
    """Return (text, keyphrases) for each document of files such as "inspec-dev"."""
    found = []
    for name in files:
        with gzip.open(corpus_path(f"keyphrases/{name}.jsonl.gz"), "rt", encoding="utf-8") as lines:
            found += [(record["text"], record["keyphrases"]) for record in map(json.loads, lines)]
    return found


def stemmed(phrase, lang):
    words = re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", phrase).lower())
    return "".join(words) if lang == "zh" else " ".join(peers.stemmer("porter").stemWords(words))


def wanted(keyphrases, lang):
    return {stemmed(phrase, lang) for phrase in keyphrases} - {""}


def f1_at_top(labelled, found, lang):
    """The mean over documents, in percent, by exact match of Porter stems. Keyphrases that a text lacks count too."""
    total = 0
    for (_, keyphrases), phrases in zip(labelled, found, strict=True):
        best = list(filter(None, dict.fromkeys(stemmed(phrase, lang) for phrase in phrases)))[:TOP]
        gold = wanted(keyphrases, lang)
        total += 200 * len(gold.intersection(best)) / (TOP + len(gold))
    return total / len(labelled)
