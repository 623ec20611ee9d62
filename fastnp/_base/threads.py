"""Running compiled calls, which release the GIL, on several threads."""

import os
import threading
from collections.abc import Callable, Sequence
from typing import TypeVar

from fastnp._base.arguments import at_least, is_integer

_T = TypeVar("_T")

_worker = threading.local()


def work_until(abandoned: threading.Event) -> None:
    """Let `abandoned` end this thread's long calls. Only the main thread hears Ctrl-C, so it must pass that on."""
    _worker.abandoned = abandoned


def stop_if_abandoned() -> None:
    if hasattr(_worker, "abandoned") and _worker.abandoned.is_set():
        raise KeyboardInterrupt


def thread_count(threads: int | None) -> int:
    """Validate a `threads` argument. None means every core that the process may use."""
    if threads is None:
        return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    if not is_integer(threads):
        raise TypeError(f"threads must be an int or None, not {type(threads).__name__}")
    return at_least("threads", threads, 1)


def map_ranges(work: Callable[[int, int], _T], ranges: Sequence[tuple[int, int]], threads: int | None) -> list[_T]:
    """Return `work(first, stop)` for each range, in order.

    Ctrl-C is answered between ranges, so keep them short or call `stop_if_abandoned` now and then. The threads end
    with the call, so forking is safe.
    """
    workers = min(thread_count(threads), len(ranges))
    if workers <= 1:
        return [work(first, stop) for first, stop in ranges]

    from concurrent.futures import ThreadPoolExecutor

    abandoned = threading.Event()
    pool = ThreadPoolExecutor(workers, "fastnp", work_until, (abandoned,))
    try:
        return list(pool.map(lambda bounds: work(*bounds), ranges))
    finally:
        abandoned.set()
        pool.shutdown(cancel_futures=True)
