"""Makes the word lists that tell a real hyphen at a line's end: `python -m fastnp.train.recipe.compounds`."""

import lzma
import re
from collections import Counter
from collections.abc import Iterable
from itertools import pairwise

from fastnp._base.atomic import atomic_write
from fastnp.corpus.locations import raw_texts
from fastnp.engine.markup.vocabulary import COMPOUNDS
from fastnp.lang.en.words import FIRST_LISTS

_VARIED = ("fiction", "manuals", "oanc-news-reports", "oanc-travel-nonfiction", "transcripts", "wordnet-examples")
_SOURCES = ["en/raw/craft.jsonl.gz", "en/raw/us_addresses.jsonl.gz", *(f"en/varied/{name}.txt.gz" for name in _VARIED)]
# How often a word must be seen, by its length. Short strings are syllables more often than words.
_LEAST_COUNTS = {2: 3000, 3: 150, 4: 30}
_LEAST_COUNT = 20
_LEAST_COMPOUNDS = 20  # that make a word of a prefix such as "non"


def word_lists(texts: Iterable[str]) -> list[list[str]]:
    """Return the lists that `vocabulary.word_lists` describes."""
    counts: Counter[str] = Counter()
    for text in texts:
        counts.update(re.findall(r"\b[a-z]+(?:-[a-z]+)*\b", text.lower()))
    pairs: Counter[tuple[str, str]] = Counter()
    for compound, count in counts.items():
        for pair in pairwise(compound.split("-")):
            pairs[pair] += count
    in_compounds = Counter(word for pair in pairs for word in pair)
    words = {word for word, count in counts.items() if count >= _LEAST_COUNTS.get(len(word), _LEAST_COUNT)}
    words |= {word for word, count in in_compounds.items() if count >= _LEAST_COMPOUNDS}
    words = {word for word in words if word.isalpha() and len(word) > 1}
    solids, in_solids = set(), Counter[str]()
    for word, count in counts.items():
        for pair in ((word[:cut], word[cut:]) for cut in range(2, len(word) - 1)):
            if pair[0] in words and pair[1] in words and count > pairs[pair]:
                solids.add(word)
                in_solids.update(pair)
    halves = {word for word in words if len(word) > 2 and 2 * in_compounds[word] + 1 >= in_solids[word]}
    return [sorted(halves), sorted(words - halves), sorted(solids), FIRST_LISTS["starters"].split()]


def main() -> None:
    lists = word_lists(text for name in _SOURCES for text in raw_texts(name))
    with atomic_write(COMPOUNDS) as file:
        file.write(lzma.compress("\n\n".join("\n".join(words) for words in lists).encode()))


if __name__ == "__main__":
    main()
