"""Spellings that are one word: other case or width, and English plurals."""

import unicodedata
from collections.abc import Container, Iterator, Sequence

# A plural's ending, and the singular's. The first that gives a noun of the same texts is taken.
_ENDINGS = [
    pair.split(">")
    for pair in """
        s> ies>y yses>ysis es> es>is ves>f ves>fe ices>ex ices>ix zzes>z men>man children>child mice>mouse lice>louse
        feet>foot teeth>tooth geese>goose oxen>ox ae>a eaux>eau i>us a>um a>on mata>ma ora>us era>us
    """.split()  # noqa: SIM905
]
_SHORTEST_SINGULAR = 2


def fold(word: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", word).casefold().replace("’", "'").split())


def _singulars(word: str) -> Iterator[str]:
    for plural, singular in _ENDINGS:
        if word.endswith(plural) and len(word) - len(plural) + len(singular) >= _SHORTEST_SINGULAR:
            yield word[: -len(plural)] + singular


def merge_plurals(words: Sequence[str], plurals: Container[str], nouns: Container[str]) -> list[str]:
    """Replace each of `plurals` among the folded `words` by its singular, if that is one of `nouns`.

    No singular is made up, so `news` and `series` stay as they are.
    """
    return [
        next((singular for singular in _singulars(word) if singular in nouns), word) if word in plurals else word
        for word in words
    ]
