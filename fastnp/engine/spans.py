"""`Spans`: the phrases or words of many texts, as arrays of offsets."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Generic, TypeVar, overload

from fastnp._base._texts import Texts
from fastnp.engine._packing import PackedRows
from fastnp.engine._results import Phrase
from fastnp.engine._rows import Rows

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_Item = TypeVar("_Item", Phrase, str)


def offsets_of(rows: Rows | PackedRows) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int64]]:
    """Return the columns start, end and indptr as arrays, in place."""
    import numpy as np

    start, end, indptr = (np.frombuffer(rows.column(name), np.int64) for name in ("start", "end", "indptr"))
    return start, end, indptr


class Spans(Generic[_Item]):
    """Text i's results are rows `indptr[i]:indptr[i + 1]` of `start` and `end`, which count code points in that text.

    `spans[i]` makes them into what a single call returns: phrases from an Extractor, words from a Segmenter.
    The texts are kept for that. The arrays take four times the room of the rest, so they are made on first use.
    """

    __slots__ = ("_arrays", "_rows", "_texts")

    def __init__(self, texts: Texts, rows: Rows | PackedRows) -> None:
        self._texts, self._rows = texts, PackedRows(rows) if isinstance(rows, Rows) else rows
        self._arrays: tuple[NDArray[np.int64], ...] = ()

    @property
    def start(self) -> NDArray[np.int64]:
        return self._offsets()[0]

    @property
    def end(self) -> NDArray[np.int64]:
        return self._offsets()[1]

    @property
    def indptr(self) -> NDArray[np.int64]:
        return self._offsets()[2]

    def _offsets(self) -> tuple[NDArray[np.int64], ...]:
        if not self._arrays:
            self._arrays = offsets_of(self._rows)
        return self._arrays

    def __len__(self) -> int:
        return len(self._texts)

    @overload
    def __getitem__(self, index: int) -> list[_Item]: ...
    @overload
    def __getitem__(self, index: slice) -> list[list[_Item]]: ...
    def __getitem__(self, index: int | slice) -> Sequence[Any]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        i = range(len(self))[operator.index(index)]
        return self._rows.results(i, self._texts[i])

    def __iter__(self) -> Iterator[list[_Item]]:
        return (self[i] for i in range(len(self)))

    def to_arrow(self, fields: Iterable[str] | None = None, *, threads: int | None = None) -> Any:
        """Return a pyarrow array that has a list of structs for each text, and a null for a null text.

        `fields` chooses among "text", "start", "end" and, for phrases, "head" and "term", which are the default, and
        "key" and "lang". As with `pyarrow.array`, a result whose strings pass 2 GiB is a ChunkedArray.
        """
        from fastnp.engine.arrow import to_arrow

        return to_arrow(self._texts, self._rows, fields, threads)

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, Spans | list) else NotImplemented

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._texts, self._rows)

    def __repr__(self) -> str:
        return f"<Spans: {len(self._rows):,} {self._rows.of} in {len(self):,} texts>"
