"""The work behind `Spans.to_arrow`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from fastnp._base._texts import Texts
from fastnp._base.extras import require
from fastnp._base.threads import map_ranges
from fastnp.engine._packing import PackedRows
from fastnp.engine._strings import cut_out

WORD_FIELDS = ("text", "start", "end")
PHRASE_FIELDS = (*WORD_FIELDS, "head", "term")
ON_REQUEST = ("key", "lang")  # of phrases
OFFSET_FIELDS = ("start", "end")

_PART_SIZE = 1 << 20  # characters; a thread's unit of work
_MAX_OFFSET = 2**31 - 1  # of Arrow's plain lists and strings, the kinds that every reader takes


def chosen_fields(fields: Iterable[str] | None, usual: tuple[str, ...]) -> tuple[str, ...]:
    """Validate a `fields` argument. None means the `usual` ones, of words or of phrases."""
    if fields is None:
        return usual
    known = (*usual, *ON_REQUEST) if usual == PHRASE_FIELDS else usual
    chosen = (fields,) if isinstance(fields, str) else tuple(fields)
    if not chosen or any(name not in known for name in chosen) or len(set(chosen)) < len(chosen):
        raise ValueError(f"fields must be one or more of {', '.join(known)}, each once, not {list(chosen)}")
    return chosen


def to_arrow(texts: Texts, rows: PackedRows, fields: Iterable[str] | None, threads: int | None) -> Any:
    return list_array(texts, rows, chosen_fields(fields, WORD_FIELDS if rows.of == "words" else PHRASE_FIELDS), threads)


def list_array(texts: Texts, rows: PackedRows, chosen: tuple[str, ...], threads: int | None, **columns: Any) -> Any:
    """A field is one of the rows' own, or one of `columns`, which are NumPy arrays with a number for each row."""
    pa = require("pyarrow", "arrow")
    ranges = texts.ranges(_PART_SIZE) or [(0, 0)]
    parts = map_ranges(lambda first, stop: _part(pa, texts, rows, columns, chosen, first, stop), ranges, threads)
    if len(parts) == 1:
        return parts[0]
    largest = max(sum(part.values.field(name).nbytes for part in parts) for name in chosen)
    return pa.concat_arrays(parts) if largest <= _MAX_OFFSET else pa.chunked_array(parts)


def _part(
    pa: Any,
    texts: Texts,
    packed: PackedRows,
    columns: Mapping[str, Any],
    fields: tuple[str, ...],
    first: int,
    stop: int,
) -> Any:
    """Return the list array of texts first:stop."""
    rows, first_row = packed.part(first, stop), packed.first_row(first)
    indptr, count = np.frombuffer(rows.column("indptr"), np.int64), len(rows)

    def values(name: str) -> Any:
        if name in columns:
            numbers = columns[name][first_row : first_row + count].copy()  # since users can write to theirs
        elif name in OFFSET_FIELDS:
            numbers = np.frombuffer(rows.column(name), np.int64).copy()  # which lets the other columns go
        else:
            return _array(pa, pa.string(), count, *cut_out(texts, rows, first, stop, name))
        return _array(pa, pa.from_numpy_dtype(numbers.dtype), count, numbers)

    structs = pa.StructArray.from_arrays([values(name) for name in fields], fields)
    valid = np.ones(stop - first, bool)
    valid[[i for i in np.flatnonzero(np.diff(indptr) == 0).tolist() if texts.is_null(first + i)]] = False
    bitmap = None if valid.all() else pa.py_buffer(np.packbits(valid, bitorder="little"))
    offsets = pa.py_buffer(indptr.astype(np.int32))
    return pa.Array.from_buffers(pa.list_(structs.type), stop - first, [bitmap, offsets], children=[structs])


def _array(pa: Any, kind: Any, length: int, *buffers: Any) -> Any:
    """Wrap buffers that hold no nulls. `pa.array` would do for numbers, but it imports pandas."""
    return pa.Array.from_buffers(kind, length, [None, *map(pa.py_buffer, buffers)])
