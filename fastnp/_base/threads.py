"""Running compiled calls, which release the GIL, on several threads."""

import math
import os
import threading
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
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
        cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
        return min(cores, _cpu_quota() or cores)
    if not is_integer(threads):
        raise TypeError(f"threads must be an int or None, not {type(threads).__name__}")
    return at_least("threads", threads, 1)


@cache
def _cpu_quota(memberships: str = "/proc/self/cgroup", root: str = "/sys/fs/cgroup") -> int | None:
    """Return the cores' worth of time, rounded up, that Linux allows this process's control group, as in a container.

    The limit may be set on any group above it. A container sees its own group at the root, whatever its path.
    """
    shares = []
    for line in _text_of(memberships).splitlines():
        _, controllers, group = line.split(":", 2)
        if not controllers:  # version 2
            folder, names = root, ["cpu.max"]
        elif "cpu" in controllers.split(","):
            folder, names = f"{root}/cpu", ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
        else:
            continue
        for step in group.rstrip("/").split("/"):
            folder = os.path.join(folder, step)
            with suppress(ValueError):  # no limit: no file, or "max"
                quota, period = map(int, " ".join(_text_of(f"{folder}/{name}") for name in names).split())
                if quota > 0:
                    shares.append(math.ceil(quota / period))
    return min(shares, default=None)


def _text_of(path: str) -> str:
    try:
        with open(path, "rb") as file:
            return os.fsdecode(file.read())
    except OSError:
        return ""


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
