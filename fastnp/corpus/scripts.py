"""How a corpus is written: in which scripts, by the names of its letters, and whether with spaces."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import groupby
from typing import Protocol

from fastnp.lang.profile import HAN, LATIN

# A treebank may show these words with spaces between them, though nobody writes so.
WITHOUT_SPACES = frozenset([HAN, "Hiragana", "Katakana", "Thai", "Lao", "Khmer", "Myanmar", "Tibetan"])
_LAST_LETTER = 0x1FFFF  # beyond it there is only Han
_SAMPLE = 500  # sentences


class Tagged(Protocol):
    @property
    def tokens(self) -> Sequence[tuple[str, str]]: ...


def script_of(character: str) -> str:
    """Return the first word of a letter's name, such as "Cyrillic"; or "" for anything but a letter."""
    if not character.isalpha():
        return ""
    name = unicodedata.name(unicodedata.normalize("NFKC", character)[0], "").removeprefix("COMBINING ")
    if name.startswith(("CJK", "IDEOGRAPHIC")):
        return HAN
    return LATIN if "LATIN" in name else name.replace("-", " ").partition(" ")[0].title()


def count_scripts(words: Iterable[str]) -> Counter[str]:
    """Count words by the script of their first character. Signs and numbers count as ""."""
    counts = Counter[str]()
    for initial, count in Counter(word[:1] for word in words).items():
        counts[script_of(initial)] += count
    return counts


def neighbours(sentences: Iterable[Tagged]) -> Iterator[tuple[str, str, bool]]:
    """Yield each two words in a row and whether a space parts them, in the sentences that record it."""
    for sentence in sentences:
        spaces = getattr(sentence, "spaces", None) or ()
        for (left, _), (right, _), space in zip(sentence.tokens, sentence.tokens[1:], spaces, strict=False):
            yield left, right, space


def is_spaced(sentences: Sequence[Tagged]) -> bool:
    """Whether spaces part the words: not if their script has none, nor if the sentences say that most touch."""
    sample = sentences[:: 1 + len(sentences) // _SAMPLE]
    scripts = count_scripts(word for sentence in sample for word, _ in sentence.tokens)
    if 4 * sum(scripts[name] for name in WITHOUT_SPACES) > scripts.total():
        return False
    parted = Counter(space for left, right, space in neighbours(sample) if left.isalpha() and right.isalpha())
    return parted[True] >= parted[False]


def letters_of(script: str) -> tuple[int, ...]:
    """Return the first and the stop of each range of a script's letters; nothing for those that all alphabets have."""
    return () if script in (LATIN, HAN) else tuple(_ranges().get(script, ()))


@cache
def _ranges() -> dict[str, list[int]]:
    edges: dict[str, list[int]] = defaultdict(list)
    first = 0x80
    for script, run in groupby(map(script_of, map(chr, range(first, _LAST_LETTER)))):
        stop = first + len(list(run))
        edges[script] += first, stop
        first = stop
    return edges
