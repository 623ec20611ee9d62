"""The work behind `Spans.to_arrow`."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from fastnp._base._texts import Texts
from fastnp._base.extras import require
from fastnp._base.threads import map_ranges
from fastnp.engine._strings import cut_out

if TYPE_CHECKING:
    from fastnp.engine.spans import Columns

WORD_FIELDS = ("text", "start", "end")
PHRASE_FIELDS = (*WORD_FIELDS, "head", "term")
OFFSET_FIELDS = ("start", "end")

_PART_SIZE = 1 << 20  # characters; a thread's unit of work
_MAX_OFFSET = 2**31 - 1  # of Arrow's plain lists and strings, the kinds that every reader takes


def chosen_fields(fields: Iterable[str] | None, known: tuple[str, ...]) -> tuple[str, ...]:
    """Validate a `fields` argument. None means all that are known."""
    if fields is None:
        return known
    chosen = (fields,) if isinstance(fields, str) else tuple(fields)
    if not chosen or any(name not in known for name in chosen) or len(set(chosen)) < len(chosen):
        raise ValueError(f"fields must be one or more of {', '.join(known)}, each once, not {list(chosen)}")
    return chosen


def to_arrow(texts: Texts, columns: Columns, fields: Iterable[str] | None, threads: int | None) -> Any:
    pa = require("pyarrow", "arrow")
    chosen = chosen_fields(fields, WORD_FIELDS if columns.details is None else PHRASE_FIELDS)
    ranges = texts.ranges(_PART_SIZE) or [(0, 0)]
    parts = map_ranges(lambda first, stop: _part(pa, texts, columns, chosen, first, stop), ranges, threads)
    if len(parts) == 1:
        return parts[0]
    largest = max(sum(part.values.field(name).nbytes for part in parts) for name in chosen)
    return pa.concat_arrays(parts) if largest <= _MAX_OFFSET else pa.chunked_array(parts)


def _part(pa: Any, texts: Texts, columns: Columns, fields: tuple[str, ...], first: int, stop: int) -> Any:
    """Return the list array of texts first:stop."""
    rows = slice(columns.indptr[first], columns.indptr[stop])
    indptr = columns.indptr[first : stop + 1] - rows.start
    start, end = columns.start[rows], columns.end[rows]

    def values(name: str) -> Any:
        if name in OFFSET_FIELDS:  # copied, since the Spans' own arrays can be written to
            return _array(pa, pa.int64(), len(start), (start if name == "start" else end).copy())
        bounds = start, end
        if name != "text":
            assert columns.details is not None
            head_start, head_end, term_start = columns.details[rows].T
            bounds = (start + head_start, start + head_end) if name == "head" else (start + term_start, end)
        return _array(pa, pa.string(), len(start), *cut_out(texts, first, indptr, *bounds, name == "term"))

    structs = pa.StructArray.from_arrays([values(name) for name in fields], fields)
    valid = np.ones(stop - first, bool)
    valid[[i for i in np.flatnonzero(np.diff(indptr) == 0).tolist() if texts.is_null(first + i)]] = False
    bitmap = None if valid.all() else pa.py_buffer(np.packbits(valid, bitorder="little"))
    offsets = pa.py_buffer(indptr.astype(np.int32))
    return pa.Array.from_buffers(pa.list_(structs.type), stop - first, [bitmap, offsets], children=[structs])


def _array(pa: Any, kind: Any, length: int, *buffers: Any) -> Any:
    """Wrap buffers that hold no nulls. `pa.array` would do for numbers, but it imports pandas."""
    return pa.Array.from_buffers(kind, length, [None, *map(pa.py_buffer, buffers)])
