"""`Spans`: the phrases or words of many texts, as arrays of offsets."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar, overload

from fastnp._base._texts import Texts
from fastnp._base.threads import map_ranges, thread_count
from fastnp.engine._engine import Engine
from fastnp.engine._results import Phrase, phrases_from

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_Item = TypeVar("_Item", Phrase, str)

# A thread's unit of work, in characters: small enough to share out evenly and to stay in the cache.
_RANGE_SIZE = 1 << 16


class Columns(NamedTuple):
    start: NDArray[np.int64]
    end: NDArray[np.int64]
    indptr: NDArray[np.int64]
    details: NDArray[np.uint32] | None  # the last three fields of each `Row` in _phrases.pxd; None for words


def run_batch(engine: Engine, texts: Texts, wanted: str, threads: int | None, search: bool = False) -> Columns:
    """Return the "phrases", "tokens" or "words" of all the texts."""
    import numpy as np

    threads = thread_count(threads)
    ranges = texts.ranges(_RANGE_SIZE)
    parts = map_ranges(lambda first, stop: engine.run_range(texts, first, stop, wanted, search), ranges, threads)
    offsets = [0, *accumulate(map(len, parts))]
    start, end = np.empty((2, offsets[-1]), np.int64)
    indptr = np.zeros(len(texts) + 1, np.int64)
    details = None if wanted == "words" else np.empty((offsets[-1], 3), np.uint32)

    def gather(first_part: int, stop_part: int) -> None:
        for i in range(first_part, stop_part):
            parts[i].copy_to(start, end, details, indptr[ranges[i][0] + 1 : ranges[i][1] + 1], offsets[i])

    map_ranges(gather, [(i, min(i + 16, len(parts))) for i in range(0, len(parts), 16)], threads)
    return Columns(start, end, indptr, details)


class Spans(Generic[_Item]):
    """Text i's results are rows `indptr[i]:indptr[i + 1]` of `start` and `end`, which count code points in that text.

    `spans[i]` makes them into what a single call returns: phrases from an Extractor, words from a Segmenter.
    The texts are kept for that.
    """

    __slots__ = ("_columns", "_texts")

    def __init__(self, texts: Texts, columns: Columns) -> None:
        self._texts, self._columns = texts, columns

    @property
    def start(self) -> NDArray[np.int64]:
        return self._columns.start

    @property
    def end(self) -> NDArray[np.int64]:
        return self._columns.end

    @property
    def indptr(self) -> NDArray[np.int64]:
        return self._columns.indptr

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
        start, end, indptr, details = self._columns
        text, rows = self._texts[i], slice(indptr[i], indptr[i + 1])
        if details is None:
            return [text[a:b] for a, b in zip(start[rows].tolist(), end[rows].tolist(), strict=True)]
        return phrases_from(text, start[rows], end[rows], details[rows])

    def __iter__(self) -> Iterator[list[_Item]]:
        return (self[i] for i in range(len(self)))

    def to_arrow(self, fields: Iterable[str] | None = None, *, threads: int | None = None) -> Any:
        """Return a pyarrow array that has a list of structs for each text, and a null for a null text.

        `fields` chooses among "text", "start", "end" and, for phrases, "head" and "term". As with `pyarrow.array`,
        a result whose strings pass 2 GiB is a ChunkedArray.
        """
        from fastnp.engine.arrow import to_arrow

        return to_arrow(self._texts, self._columns, fields, threads)

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, Spans | list) else NotImplemented

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._texts, self._columns)

    def __repr__(self) -> str:
        noun = "words" if self._columns.details is None else "phrases"
        return f"<Spans: {len(self.start):,} {noun} in {len(self):,} texts>"
