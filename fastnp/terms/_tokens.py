"""The tokens of many texts in one row, each with its word and the part that it may play in a term."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fastnp.engine.tagged import Tagged
from fastnp.lang.roles import Role as TagRole
from fastnp.terms._cvalue import Found
from fastnp.terms._function_words import LABELS, NEVER_FIRST, NEVER_LAST
from fastnp.terms._repeats import MOST_WORDS, number_spellings
from fastnp.terms._variants import merge_variants
from fastnp.terms.cooccurrence._graph import Role

_Array: TypeAlias = NDArray[Any]
# Gives the (start, end) of each word in a user's word, and nothing for any other spelling.
Cutter: TypeAlias = Callable[[str], Sequence[tuple[int, int]]]

# Taggers call these adjectives or nouns, but no term starts or ends with one.
_EMPTY_WORDS = (NEVER_FIRST & NEVER_LAST) | frozenset(
    """
    certain few fewer following former latter least less many more most much other own same several such various
    al al. et etc etc.
    """.split()  # noqa: SIM905
)
_LABELS = frozenset(label + end for label in LABELS if label.isascii() for end in ("", "."))
_LABEL_NUMBER = re.compile(r"[a-z]?\d")
_LETTER = re.compile(r"[^\W\d_]")
_NAME_SHARE = 1 / 3

# As plain numbers, since NumPy is slow to take an enum.
_MODIFIER, _NOUN, _LOAN, _NUMERAL, _PLURAL = (
    TagRole[name].value for name in ("MODIFIER", "NOUN", "LOAN", "NUMERAL", "PLURAL")
)
AS_OTHER, AS_MODIFIER, AS_NOUN = int(Role.OTHER), int(Role.MODIFIER), int(Role.NOUN)


class Tokens:
    """`words` indexes `vocabulary`, where a word's variants are one entry.

    A user's word is as many tokens as it has words, so that it is as long as its other spellings, and counts with
    them. All but its last token are `bound` to the next, and all but its first are `inner`.
    """

    def __init__(self, tagged: Tagged, modifiers: bool, cut: Cutter | None) -> None:
        self.texts = [tagged.texts[i] for i in range(len(tagged.texts))]
        spellings, numbers = number_spellings(self.texts, tagged.indptr, tagged.start, tagged.end)
        self.bound = self.inner = np.zeros(len(numbers), np.bool_)
        if cut is not None:
            tagged = self._cut_user_words(tagged, numbers, list(map(cut, spellings)))
            spellings, numbers = number_spellings(self.texts, tagged.indptr, tagged.start, tagged.end)
        self.tagged = tagged

        self.roles = np.where(tagged.roles & (_MODIFIER if modifiers else 0), np.uint8(AS_MODIFIER), np.uint8(AS_OTHER))
        self.roles[(tagged.roles & _NOUN) > 0] = AS_NOUN
        if not tagged.is_spaced.all():
            self._mend_unspaced_roles()
        nouns = np.bincount(numbers, self.roles == AS_NOUN, len(spellings))
        plurals = np.bincount(numbers, (tagged.roles & _PLURAL) > 0, len(spellings))
        names = self._false_plurals(spellings, numbers)
        self.vocabulary, word_of_spelling = merge_variants(spellings, nouns.tolist(), plurals.tolist(), names)
        self.words = np.array(word_of_spelling, np.int32)[numbers]
        self.roles[self._where(lambda word: word in _EMPTY_WORDS or not _LETTER.search(word))] = AS_OTHER
        if not _LABELS.isdisjoint(self.vocabulary):
            label, number = self._where(_LABELS.__contains__), self._where(_LABEL_NUMBER.match)
            self.roles[1:][label[:-1] & number[1:] & ~tagged.begins_sentence[1:]] = AS_OTHER
        if cut is not None:
            self.roles[self.bound | self.inner] = AS_NOUN

    def _where(self, test: Callable[[str], object]) -> NDArray[np.bool_]:
        found: NDArray[np.bool_] = np.array(list(map(test, self.vocabulary)), np.bool_)[self.words]
        return found

    def _false_plurals(self, spellings: Sequence[str], numbers: _Array) -> set[int]:
        """Find "Windows" and "AIDS" among "window" and "aid": often the only capital in sight, and not plural there."""
        known = set(spellings)
        doubtful = [i for i, s in enumerate(spellings) if s[-1] in "sS" and s[0].isupper() and s[:-1].lower() in known]
        if not doubtful:
            return set()
        has_capital = np.array([spelling[0].isupper() for spelling in spellings])[numbers]
        as_name = ~self.tagged.begins_sentence & ((self.tagged.roles & _PLURAL) == 0)
        as_name[1:] &= ~has_capital[:-1]
        as_name[:-1] &= ~has_capital[1:]
        counts, names = np.bincount(numbers), np.bincount(numbers, as_name)
        return {i for i in doubtful if names[i] >= _NAME_SHARE * counts[i]}

    def _mend_unspaced_roles(self) -> None:
        """A word in Latin letters is a name such as TiDB. One character after a number belongs with it: 一级, 一方."""
        tagged = self.tagged
        unspaced = ~tagged.is_spaced
        self.roles[((tagged.roles & _LOAN) > 0) & unspaced] = AS_NOUN
        may_belong = unspaced & ~tagged.begins_sentence & (tagged.end - tagged.start == 1)
        self.roles[1:][((tagged.roles[:-1] & _NUMERAL) > 0) & may_belong[1:]] = AS_OTHER

    def _cut_user_words(self, tagged: Tagged, numbers: _Array, cuts: Sequence[Sequence[tuple[int, int]]]) -> Tagged:
        """Only a noun is cut, and into no more words than a term may have. Any of them may be a plural."""
        pieces = np.zeros((len(cuts), MOST_WORDS, 2), np.int32)
        sizes = np.array([min(len(cut), MOST_WORDS) or 1 for cut in cuts], np.int64)
        for number in np.flatnonzero(sizes > 1).tolist():
            pieces[number, : sizes[number]] = cuts[number][:MOST_WORDS]
        counts = np.where(tagged.roles & (_NOUN | _LOAN), sizes[numbers], 1)
        bounds = np.append(0, np.cumsum(counts))
        old = np.repeat(np.arange(len(numbers)), counts)
        place = np.arange(len(old)) - bounds[old]
        self.inner, self.bound = place > 0, place + 1 < counts[old]
        start, end = tagged.start[old] + pieces[numbers[old], place].T
        return Tagged(
            tagged.texts,
            start=np.where(self.inner, start, tagged.start[old]),
            end=np.where(self.bound, end, tagged.end[old]),
            indptr=bounds[tagged.indptr],
            roles=np.where(self.inner | self.bound, np.uint32(_NOUN | _PLURAL), tagged.roles[old]),
            is_spaced=tagged.is_spaced[old],
            begins_sentence=tagged.begins_sentence[old] & ~self.inner,
            in_phrase=tagged.in_phrase[old],
            ends_phrase=tagged.ends_phrase[old] & ~self.bound,
        )

    def keeping_user_words(self, found: Found, min_count: int) -> Found:
        """Drop the occurrences that begin or end inside a user's word. A score falls with its count."""
        term = np.repeat(np.arange(len(found.counts)), found.counts)
        is_whole = ~self.inner[found.starts] & ~self.bound[found.starts + found.lengths[term] - 1]
        counts = np.bincount(term[is_whole], minlength=len(found.counts))
        kept = counts >= min_count
        scores = found.scores * (counts / found.counts)
        return Found(found.lengths[kept], counts[kept], found.starts[is_whole & kept[term]], scores[kept])
