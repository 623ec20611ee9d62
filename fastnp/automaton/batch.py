"""The queries that take many keys or texts and give NumPy arrays. Only they import NumPy."""

from __future__ import annotations

import operator
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from fastnp._base._texts import Texts
from fastnp._base.threads import map_ranges
from fastnp.automaton import _lookup, _search
from fastnp.automaton._packed import Packed

if TYPE_CHECKING:
    from fastnp._base._texts import _Strings

_CHARACTERS_AT_ONCE = 1 << 17


@dataclass(frozen=True, eq=False, repr=False)
class Matches:
    """The matches in many texts. Those of text i are items `indptr[i]` to `indptr[i + 1]` of the other arrays."""

    start: NDArray[np.int64]
    end: NDArray[np.int64]
    key_id: NDArray[np.int64]
    indptr: NDArray[np.int64]

    def __len__(self) -> int:
        return len(self.indptr) - 1

    def __getitem__(self, i: SupportsIndex) -> list[tuple[int, int, int]]:
        """Return what `find` gives for text i."""
        if not -len(self) <= operator.index(i) < len(self):
            raise IndexError(f"text {i} is out of range for {len(self):,} texts")
        text = operator.index(i) % len(self)
        own = slice(self.indptr[text], self.indptr[text + 1])
        return list(zip(self.start[own].tolist(), self.end[own].tolist(), self.key_id[own].tolist(), strict=True))

    def __iter__(self) -> Iterator[list[tuple[int, int, int]]]:
        return (self[i] for i in range(len(self)))

    def __repr__(self) -> str:
        return f"<Matches: {len(self.start):,} in {len(self):,} texts>"


def find_many(packed: Packed, texts: _Strings, overlapping: bool, whole_words: bool, threads: int | None) -> Matches:
    column = Texts(texts, "texts", nulls=True)
    search = partial(_search.find_range, packed, column, overlapping, whole_words)
    parts = map_ranges(search, column.ranges(_CHARACTERS_AT_ONCE), threads) or [(bytearray(), bytearray())]
    triples = [np.frombuffer(matches, np.int64).reshape(-1, 3) for matches, _ in parts]
    start, end, key_id = (np.concatenate([part[:, field] for part in triples]) for field in range(3))
    counts = np.concatenate([[0], *(np.frombuffer(counts, np.int64) for _, counts in parts)])
    return Matches(start, end, key_id, np.cumsum(counts, dtype=np.int64))


def contains_many(packed: Packed, keys: _Strings) -> NDArray[np.bool_]:
    return np.frombuffer(_lookup.contains_many(packed, keys), np.bool_)


def key_ids(packed: Packed, keys: _Strings) -> NDArray[np.int64]:
    return np.frombuffer(_lookup.key_ids(packed, keys), np.int64)
