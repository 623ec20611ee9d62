"""`MatchLists`: a gazetteer's matches in many texts, as arrays of offsets."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from functools import partial
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

from fastnp._base._texts import Texts
from fastnp._base.threads import map_ranges
from fastnp.automaton._gazetteer import Finder, Match, matches_from

_RANGE_SIZE = 1 << 17  # a thread's unit of work, in characters
_START, _END, _KEY_ID = _FIELDS = range(3)  # of `Found`, in _finding.pxi


def find_rows(finder: Finder, texts: Texts, threads: int | None) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Return a row for each match, and where each text's rows begin."""
    found, ends = [np.empty((0, len(_FIELDS)), np.int64)], [np.zeros(1, np.int64)]
    for rows, part_ends in map_ranges(partial(finder.find_range, texts), texts.ranges(_RANGE_SIZE), threads):
        found.append(np.frombuffer(rows, np.int64).reshape(-1, len(_FIELDS)))
        ends.append(np.frombuffer(part_ends, np.int64) + ends[-1][-1])
    return np.concatenate(found), np.concatenate(ends)


class MatchLists(Sequence[list[Match]]):
    """Item i is what `find` gives for text i: rows `indptr[i]:indptr[i + 1]` of the arrays `start` and `end`."""

    def __init__(
        self,
        texts: Texts,
        rows: NDArray[np.int64],
        indptr: NDArray[np.int64],
        names: list[str],
        values: list[tuple[Any, ...]],
    ) -> None:
        self._texts, self._rows, self._names, self._values = texts, rows, names, values
        self.start, self.end, self.indptr = rows[:, _START], rows[:, _END], indptr

    def __len__(self) -> int:
        return len(self._texts)

    @overload
    def __getitem__(self, index: int) -> list[Match]: ...
    @overload
    def __getitem__(self, index: slice) -> list[list[Match]]: ...
    def __getitem__(self, index: int | slice) -> Sequence[Any]:
        if isinstance(index, slice):
            return [self[i] for i in range(*index.indices(len(self)))]
        i = range(len(self))[operator.index(index)]
        rows = self._rows[self.indptr[i] : self.indptr[i + 1]]
        return matches_from(self._texts[i], rows.ravel(), self._names, self._values)

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, MatchLists | list) else NotImplemented

    def __reduce__(self) -> tuple[Any, ...]:
        """Only the names that were found go along."""
        rows = self._rows.copy()
        key_ids, rows[:, _KEY_ID] = np.unique(rows[:, _KEY_ID], return_inverse=True)
        names, values = ([column[key_id] for key_id in key_ids.tolist()] for column in (self._names, self._values))
        return type(self), (self._texts, rows, self.indptr, names, values)

    def __repr__(self) -> str:
        return f"<MatchLists: {len(self.start):,} matches in {len(self):,} texts>"
