"""Terms that occur only inside one longer term, as "Angeles" does."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence

from fastnp._base._normaliser import term_key

_HAN = "\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003ffff"
_UNIT = re.compile(f"[{_HAN}]|[^ {_HAN}]+")


def fragments(ranked: Sequence[tuple[str, int]], cut: int, example_of: Callable[[int], str]) -> set[int]:
    """`ranked` has each term's key and count, best first. Return the ranks of the fragments.

    The longer term must rank higher, or be among the first `cut`: a good term is not given up for a poor one.
    """
    ranks: dict[tuple[str, int], list[int]] = {}  # a name may share its key with a word
    for rank, term in enumerate(ranked):
        ranks.setdefault(term, []).append(rank)
    found = set()
    for rank, (key, count) in enumerate(ranked):
        for part in _parts(key):
            for other in ranks.get((part, count), ()):
                if rank < max(cut, other) and other not in found and _stays_inside(part, key, example_of(other)):
                    found.add(other)
    return found


def _parts(key: str) -> Iterator[str]:
    units = [unit.span() for unit in _UNIT.finditer(key)]
    for i, (start, _) in enumerate(units):
        for _, end in units[i : len(units) - (i == 0)]:
            yield key[start:end]


def _stays_inside(part: str, whole: str, sentence: str) -> bool:
    """Equal counts may be chance, where the part is no word of the whole: 学生 and 大学生. Its example tells."""
    said = _fenced(term_key(sentence))
    return said.count(_fenced(part)) == said.count(_fenced(whole)) > 0


def _fenced(key: str) -> str:
    return f" {'  '.join(_UNIT.findall(key))} "
