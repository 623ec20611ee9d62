"""Spellings that are one word: other case or width, and English plurals."""

from collections import defaultdict
from collections.abc import Container, Iterator, Sequence

from fastnp._base._normaliser import term_form

# A plural's ending, and the singular's. The first that gives a noun of the same texts is taken.
_ENDINGS = [
    pair.split(">")
    for pair in """
        s> ies>y yses>ysis es> es>is ves>f ves>fe ices>ex ices>ix zzes>z men>man children>child mice>mouse lice>louse
        feet>foot teeth>tooth geese>goose oxen>ox ae>a eaux>eau i>us a>um a>on mata>ma ora>us era>us
    """.split()  # noqa: SIM905
]
_SHORTEST_SINGULAR = 2
_PLURAL_SHARE = 0.25  # low, since a plural in a title is often tagged as a name


def _singulars(word: str) -> Iterator[str]:
    for plural, singular in _ENDINGS:
        if word.endswith(plural) and len(word) - len(plural) + len(singular) >= _SHORTEST_SINGULAR:
            yield word[: -len(plural)] + singular


def merge_variants(
    spellings: Sequence[str], as_noun: Sequence[float], as_plural: Sequence[float], names: Container[int] = ()
) -> tuple[list[str], list[int]]:
    """Return the distinct words, and each spelling's index among them, given how often each was tagged as what.

    A word that is often tagged as a plural joins its singular if that is among the nouns. No singular is made up.
    `names` numbers the spellings that only look like plurals. They stay as they are written.
    """
    folded = [spelling if i in names else term_form(spelling) for i, spelling in enumerate(spellings)]
    nouns, plurals = defaultdict[str, float](float), defaultdict[str, float](float)
    for word, noun_count, plural_count in zip(folded, as_noun, as_plural, strict=True):
        if noun_count:
            nouns[word] += noun_count
            plurals[word] += plural_count
    singular_of = {
        word: next((singular for singular in _singulars(word) if singular in nouns), word)
        for word, count in nouns.items()
        if plurals[word] >= _PLURAL_SHARE * count
    }
    numbers: dict[str, int] = {}
    indices = [numbers.setdefault(singular_of.get(word, word), len(numbers)) for word in folded]
    return list(numbers), indices
