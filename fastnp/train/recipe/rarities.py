"""Makes the table of words' rarities from wordfreq's lists: `python -m fastnp.train.recipe.rarities`."""

import lzma
import math
import re
from collections import defaultdict
from itertools import islice

import numpy as np

from fastnp._base._characters import word_key
from fastnp._base._normaliser import term_key
from fastnp._base.atomic import atomic_write
from fastnp.terms.prior import BUCKETS, STEP, TABLE

# How many of the commonest words are kept, and what a word of the language looks like.
_LISTS = {"en": (85_000, r"[\x21-\u024f]+"), "zh": (58_000, r"[\u3400-\u9fff]+")}


def _rates(lang: str) -> dict[int, float]:
    """By word key. All the spellings of a term's key, and that key itself, have the sum of their rates."""
    import wordfreq

    count, shape = _LISTS[lang]
    listed = (item for item in wordfreq.get_frequency_dict(lang).items() if re.fullmatch(shape, item[0]))
    spellings: defaultdict[str, dict[str, float]] = defaultdict(dict)
    for word, rate in islice(listed, count):
        spellings[term_key(word) or word][word] = rate
    rates: dict[int, float] = {}
    for key, words in spellings.items():
        for word in (key, *words):
            if "'" not in word or word == min(words, key=len):  # the engine cuts a possessive off
                rates[word_key(word)] = max(rates.get(word_key(word), 0), sum(words.values()))
    return rates


def main() -> None:
    keys, rates = zip(*sorted((_rates("zh") | _rates("en")).items()), strict=True)
    highs, lows = np.divmod(keys, BUCKETS)
    sizes = np.bincount(highs, minlength=BUCKETS).astype(np.uint8)
    steps = bytes(round(-math.log(rate) / STEP) for rate in rates)
    with atomic_write(TABLE) as file:
        file.write(lzma.compress(sizes.tobytes() + lows.astype("<u2").tobytes() + steps))


if __name__ == "__main__":
    main()
