"""`Spans`: the phrases or words of many texts, as arrays of offsets."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, Generic, TypeVar, overload

from fastnp._base._texts import Texts
from fastnp._base.threads import map_ranges, thread_count
from fastnp.engine._engine import Engine
from fastnp.engine._results import Phrase, results_of
from fastnp.engine._rows import Joining, Rows

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_Item = TypeVar("_Item", Phrase, str)

# A thread's unit of work, in characters: small enough to share out evenly and to stay in the cache.
_RANGE_SIZE = 1 << 16
_PARTS_A_COPY = 16


def run_batch(engine: Engine, texts: Texts, wanted: str, threads: int | None, search: bool = False) -> Rows:
    """Return the rows of all the texts. `Engine.rows` says what may be `wanted`."""
    threads = thread_count(threads)
    ranges = texts.ranges(_RANGE_SIZE) or [(0, 0)]
    parts = map_ranges(lambda first, stop: engine.rows(texts, first, stop, wanted, search), ranges, threads)
    if len(parts) == 1:
        return parts[0]
    joining = Joining(parts)
    del parts  # so that each is freed once it is copied
    groups = [(i, min(i + _PARTS_A_COPY, len(ranges))) for i in range(0, len(ranges), _PARTS_A_COPY)]
    map_ranges(joining.copy, groups, threads)
    return joining.whole


def offsets_of(rows: Rows) -> tuple[NDArray[np.int64], NDArray[np.int64], NDArray[np.int64]]:
    """Return the columns start, end and indptr as arrays, in place."""
    import numpy as np

    start, end, indptr = (np.frombuffer(rows.column(name), np.int64) for name in ("start", "end", "indptr"))
    return start, end, indptr


class Spans(Generic[_Item]):
    """Text i's results are rows `indptr[i]:indptr[i + 1]` of `start` and `end`, which count code points in that text.

    `spans[i]` makes them into what a single call returns: phrases from an Extractor, words from a Segmenter.
    The texts are kept for that.
    """

    __slots__ = ("_end", "_indptr", "_rows", "_start", "_texts")

    def __init__(self, texts: Texts, rows: Rows) -> None:
        self._texts, self._rows = texts, rows
        self._start, self._end, self._indptr = offsets_of(rows)

    @property
    def start(self) -> NDArray[np.int64]:
        return self._start

    @property
    def end(self) -> NDArray[np.int64]:
        return self._end

    @property
    def indptr(self) -> NDArray[np.int64]:
        return self._indptr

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
        return results_of(self._rows, i, self._texts[i])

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
        return f"<Spans: {len(self.start):,} {self._rows.of} in {len(self):,} texts>"
