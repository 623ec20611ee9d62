"""Running compiled calls, which release the GIL, on several threads."""

import operator
import os
from collections.abc import Callable, Sequence
from typing import TypeVar

_T = TypeVar("_T")


def thread_count(threads: int | None) -> int:
    """Validate a `threads` argument. None means every core that the process may use."""
    if threads is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if isinstance(threads, bool) or not hasattr(threads, "__index__"):
        raise TypeError(f"threads must be an int or None, not {type(threads).__name__}")
    if threads < 1:
        raise ValueError(f"threads must be at least 1, not {threads}")
    return operator.index(threads)


def map_ranges(work: Callable[[int, int], _T], ranges: Sequence[tuple[int, int]], threads: int | None) -> list[_T]:
    """Return `work(first, stop)` for each range, in order.

    Keep ranges short: Ctrl-C is answered between them. The threads end with the call, so forking is safe.
    """
    workers = min(thread_count(threads), len(ranges))
    if workers <= 1:
        return [work(first, stop) for first, stop in ranges]

    from concurrent.futures import ThreadPoolExecutor

    pool = ThreadPoolExecutor(workers, thread_name_prefix="fastnp")
    try:
        return list(pool.map(lambda bounds: work(*bounds), ranges))
    finally:
        pool.shutdown(cancel_futures=True)
