"""The documents on which the co-occurrence graph's precision is judged, and the sampling of their terms.

They are passages of about 3,000 words, the size of the paper's documents, from the second half of each corpus. The
rules for compounds were worked out on the first halves, on ACTER, and on the passage just before each of these.
"""

import zlib
from functools import partial

from bench.discovery_task import peoples_daily
from fastnp.corpus.locations import raw_texts

DOCUMENTS, TERMS = 20, 40  # of each kind of text
CHARACTERS = {"en": 18_000, "zh": 5_000}


def _read(*names):
    return [text for name in names for text in raw_texts(name)]


KINDS = {
    "en": {
        "papers": partial(_read, "keyphrases/semeval2010-train.jsonl.gz"),
        "news": partial(_read, "keyphrases/kpcrowd-train.jsonl.gz"),
        "science": partial(_read, *(f"keyphrases/semeval2017-{part}.jsonl.gz" for part in ("train", "dev", "test"))),
        "manuals": partial(_read, "en/varied/manuals.txt.gz"),
        "travel": partial(_read, "en/varied/oanc-travel-nonfiction.txt.gz"),
    },
    "zh": {
        "news": lambda: peoples_daily().lines,
        "statutes": partial(_read, "zh/raw/laws-national.txt.gz"),
        "manuals": partial(_read, "zh/raw/database-manual.txt.gz"),
        "abstracts": partial(_read, "zh/raw/abstracts.txt.gz"),
        "encyclopedia": partial(_read, "zh/raw/wiki.txt.gz"),
    },
}


def documents(lang, kind):
    text, size = "\n\n".join(KINDS[lang][kind]()), CHARACTERS[lang]
    half = text[len(text) // 2 :]
    count = min(DOCUMENTS, len(half) // (2 * size))
    return [half[i * len(half) // count + size :][:size] for i in range(count)]


def sample(find, texts, size=TERMS):
    """Return (terms found in all, a sample of (document, term)). `find` gives one document's terms.

    A hash of the document's number and the term orders them, so that a change of method keeps most of the sample.
    """
    found = [(number, term) for number, text in enumerate(texts) for term in find(text)]
    return len(found), sorted(found, key=lambda pair: zlib.crc32(f"{pair[0]} {pair[1].text}".encode()))[:size]
