"""Which scripts a corpus is written in, by the names of its letters."""

import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import cache

from fastnp.lang.profile import HAN, LATIN

_WITHOUT_SPACES = frozenset([HAN, "Hiragana", "Katakana", "Thai", "Lao", "Khmer", "Myanmar", "Tibetan"])
_LAST_LETTER = 0x1FFFF  # beyond it there is only Han


def script_of(character: str) -> str:
    """Return the first word of a letter's name, such as "Cyrillic"; or "" for anything but a letter."""
    if not character.isalpha():
        return ""
    name = unicodedata.name(unicodedata.normalize("NFKC", character)[0], "")
    if name.startswith(("CJK", "IDEOGRAPHIC")):
        return HAN
    return LATIN if "LATIN" in name else name.replace("-", " ").partition(" ")[0].title()


def count_scripts(words: Iterable[str]) -> Counter[str]:
    """Count words by the script of their first character. Signs and numbers count as ""."""
    counts = Counter[str]()
    for initial, count in Counter(word[:1] for word in words).items():
        counts[script_of(initial)] += count
    return counts


def is_spaced(scripts: Counter[str]) -> bool:
    """Whether a corpus with these counts puts spaces between its words."""
    return 4 * sum(scripts[name] for name in _WITHOUT_SPACES) <= scripts.total()


def has_spaces(script: str) -> bool:
    return script not in _WITHOUT_SPACES


@cache
def letters_of(script: str) -> tuple[int, ...]:
    """Return the first and the stop of each range of a script's letters; nothing for those that all alphabets have."""
    edges: list[int] = []
    for point in range(0x80, 0 if script in (LATIN, HAN) else _LAST_LETTER):
        if (script_of(chr(point)) == script) != len(edges) % 2:
            edges.append(point)
    return tuple(edges)
