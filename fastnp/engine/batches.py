"""Runs the engine over many texts, on many threads. Short texts are shared out in ranges, and a long one in pieces."""

from collections.abc import Iterator
from typing import NamedTuple

from fastnp._base._texts import Texts
from fastnp._base.threads import run_in_order, thread_count
from fastnp.engine._engine import Engine, Piece
from fastnp.engine._packing import PackedRows

# A thread's units of work, in characters: small enough to share out evenly and to stay in the cache.
_RANGE_SIZE, _PIECE_SIZE = 1 << 16, 1 << 17
# A text is long if it is more than this part of one thread's work.
_LONG_SHARE = 1 / 16


class _Range(NamedTuple):
    first: int
    stop: int


def run_batch(engine: Engine, texts: Texts, wanted: str, threads: int | None, search: bool = False) -> PackedRows:
    """Return the rows of all the texts. `Engine.rows` says what may be `wanted`."""
    threads, ranges = thread_count(threads), texts.ranges(_RANGE_SIZE)
    # A text of a range's size or more ends its range.
    total = sum(max(_RANGE_SIZE, texts.length(stop - 1)) for _, stop in ranges)
    # Markup is read whole, while the other threads wait. That pays only for a text that would keep them waiting anyway.
    longest_whole = max(2 * _PIECE_SIZE, total / threads * (1 if engine.has_markup else _LONG_SHARE))
    if len(ranges) <= 1 and total <= longest_whole:
        return engine.packed_rows(texts, 0, len(texts), wanted, search)
    whole = engine.packed_rows(texts, 0, 0, wanted, search)

    def shares() -> Iterator[_Range | Piece]:
        for first, stop in ranges:
            if texts.length(stop - 1) <= longest_whole:
                yield _Range(first, stop)
            else:
                yield _Range(first, stop - 1)
                yield from engine.pieces(texts, stop - 1, _PIECE_SIZE, wanted, search)

    def read(share: _Range | Piece) -> tuple[_Range | Piece, PackedRows]:
        return share, share.rows() if isinstance(share, Piece) else engine.packed_rows(texts, *share, wanted, search)

    def add(found: tuple[_Range | Piece, PackedRows]) -> None:
        share, rows = found
        if isinstance(share, Piece):
            whole.extend(share.settle(rows), continues=not share.is_first)
        else:
            whole.extend(rows)

    run_in_order(read, shares(), add, min(threads, total // _RANGE_SIZE))
    return whole
