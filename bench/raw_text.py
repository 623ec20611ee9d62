"""The raw text that suites time: the corpora's, or the project's sample."""

from functools import cache

from bench.sample import generated
from fastnp.corpus.locations import corpus_path, raw_texts

_CHINESE = "abstracts", "database-manual", "laws-local", "laws-national", "textbook", "wiki", "wiki-traditional"
_FILES = {
    "en": [f"en/raw/{name}.jsonl.gz" for name in ("craft", "gutenberg", "masc", "us_addresses")],
    "zh": [f"zh/raw/{name}.txt.gz" for name in _CHINESE],
}
_PARAGRAPHS = {"en": "en/raw/masc.jsonl.gz", "zh": "zh/raw/wiki.txt.gz"}
_CHARACTERS = {"en": 400_000, "zh": 75_000}  # at most, from each file in each hand
HANDS = 8


def require_raw_text():
    for name in _FILES["en"] + _FILES["zh"]:
        corpus_path(name)


@cache
def hands(lang, sample):
    """Deal texts from all over every file into hands, which share none and are alike in their mix.

    English documents are cut into pieces of 10,000 characters. Chinese texts are lines.
    """
    if sample:
        return [generated.paragraphs(lang)[hand::HANDS] for hand in range(HANDS)]
    dealt = [[] for _ in range(HANDS)]
    for name in _FILES[lang]:
        texts = [text[i : i + 10_000] for text in raw_texts(name) for i in range(0, len(text), 10_000)]
        step = max(HANDS, round(sum(map(len, texts)) / _CHARACTERS[lang]))
        for number, hand in enumerate(dealt):
            hand += texts[number * step // HANDS :: step]
    return dealt


@cache
def paragraphs(lang, sample):
    if sample:
        return generated.paragraphs(lang)
    return [part for text in raw_texts(_PARAGRAPHS[lang]) for part in text.split("\n\n") if part.strip()]
