"""Treebanks spell the same tokens and tags in several ways. This module tells which way a corpus took."""

from collections.abc import Iterable, Sequence
from typing import Protocol

_ESCAPED_BRACKETS = {"-LRB-", "-RRB-"}


class _Tagged(Protocol):
    @property
    def tokens(self) -> Sequence[tuple[str, str]]: ...


def observe(sentences: Iterable[_Tagged]) -> dict[str, bool]:
    """Return the habits of a corpus that the extractor must copy for a chunker trained on it."""
    split = whole = 0
    escaped = False
    for sentence in sentences:
        for word, tag in sentence.tokens:
            split += tag == "HYPH" and word == "-"
            whole += "-" in word[1:-1] and word[0].isalpha()
            escaped |= word in _ESCAPED_BRACKETS
    return {"split_hyphens": split > whole, "escaped_brackets": escaped}
