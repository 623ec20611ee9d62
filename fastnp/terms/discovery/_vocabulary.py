"""Every string that word discovery has considered, with what it knows of each."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fastnp.automaton.dfa import MinimalDFA
from fastnp.terms._function_words import FUNCTION_WORDS, NEVER_FIRST, NEVER_LAST, PHRASE_FORM
from fastnp.terms.discovery._viterbi import Reserved

_COLUMNS = np.dtype(
    [
        ("length", np.int32),
        ("known", np.bool_),  # in the dictionary
        ("fixed", np.bool_),  # not a candidate: a known word in good standing, a function word, a character or a class
        ("function", np.bool_),
        ("never_first", np.bool_),
        ("never_last", np.bool_),
        ("phrase_form", np.bool_),  # its characters alone show it to be no word
        ("cues", np.int32),  # the number of different places where a cue pattern frames it
        ("count", np.float64),  # in the best segmentation
        ("kind", np.int8),  # its Kind now
        ("verdict", np.int8),  # its Kind by the last validation, or UNTESTED
    ],
    align=True,
)
UNTESTED = -1


class Vocabulary:
    """Terms by id. Ids never change, and those below `Reserved.FIRST_WORD` stand for classes of strings.

    Without `grammar` there are no function words, and nothing has the form of a phrase.
    """

    def __init__(self, *, grammar: bool = True) -> None:
        self._grammar = grammar
        self.words = [""] * Reserved.FIRST_WORD
        self.index = MinimalDFA()
        self.term_of_key = np.empty(0, np.int32)
        self._rows = np.zeros(Reserved.FIRST_WORD, _COLUMNS)
        self._rows["fixed"], self._rows["verdict"] = True, UNTESTED
        function_words = sorted(FUNCTION_WORDS) if grammar else []
        terms = self.add(function_words)
        self["fixed"][terms] = self["function"][terms] = True
        for column, members in [("never_first", NEVER_FIRST), ("never_last", NEVER_LAST)]:
            self[column][terms] = [word in members for word in function_words]

    def __len__(self) -> int:
        return len(self.words)

    def __getitem__(self, column: str) -> NDArray[Any]:
        """Return a column to read or write. `add` leaves it stale."""
        return self._rows[column]

    def add(self, words: Sequence[str]) -> NDArray[np.int32]:
        """Return the ids of `words`, giving new ids to those that have none."""
        fresh = list(MinimalDFA(word for word in words if word not in self.index))
        if fresh:
            first = len(self.words)
            self.words += fresh
            self.index = MinimalDFA(self.words[Reserved.FIRST_WORD :])
            # Key ids are ranks, so the old keys keep their order around the fresh ones.
            places = self._keys(fresh) - np.arange(len(fresh))
            self.term_of_key = np.insert(self.term_of_key, places, np.arange(first, len(self.words)))
            rows = np.zeros(len(fresh), _COLUMNS)
            rows["length"], rows["verdict"] = [len(word) for word in fresh], UNTESTED
            rows["phrase_form"] = [self._grammar and PHRASE_FORM.search(word) is not None for word in fresh]
            rows["fixed"] = rows["length"] == 1
            self._rows = np.concatenate([self._rows, rows], dtype=_COLUMNS)
        return self.term_of_key[self._keys(words)]

    def strings(self, terms: NDArray[Any]) -> list[str]:
        return [self.words[term] for term in terms.tolist()]

    def rejected_entries(self) -> list[str]:
        """Return the dictionary's words that the last validation split or removed."""
        return self.strings(np.flatnonzero(self["known"] & ~self["fixed"]))

    def is_phrase(self, first: NDArray[Any], last: NDArray[Any], length: NDArray[Any]) -> NDArray[np.bool_]:
        """Whether strings of these lengths, with these first and last parts, have a function word at an edge."""
        at_edge = self["never_first"][first] | self["never_last"][last]
        phrase: NDArray[np.bool_] = at_edge & (length > 2)
        return phrase

    def _keys(self, words: Iterable[str]) -> NDArray[np.intp]:
        return np.fromiter(map(self.index.key_id, words), np.intp)
