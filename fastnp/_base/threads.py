"""Running compiled calls, which release the GIL, on several threads."""

import os
import threading
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cache
from itertools import count, islice
from typing import Generic, TypeVar

from fastnp._base.arguments import at_least, is_integer

_In = TypeVar("_In")
_Out = TypeVar("_Out")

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
                    shares.append(-(-quota // period))
    return min(shares, default=None)


def _text_of(path: str) -> str:
    try:
        with open(path, "rb") as file:
            return os.fsdecode(file.read())
    except OSError:
        return ""


def map_ranges(work: Callable[[int, int], _Out], ranges: Sequence[tuple[int, int]], threads: int | None) -> list[_Out]:
    """Return `work(first, stop)` for each range, in order, as `run_in_order` finds them."""
    results: list[_Out] = []
    run_in_order(lambda bounds: work(*bounds), ranges, results.append, min(thread_count(threads), len(ranges)))
    return results


def run_in_order(
    work: Callable[[_In], _Out], items: Iterable[_In], take: Callable[[_Out], object], threads: int
) -> None:
    """Call `take(work(item))` for each item. The works overlap; `take` gets one result at a time, in order.

    Ctrl-C is answered between items, so keep them short or call `stop_if_abandoned` now and then. The threads end
    with the call, so forking is safe. Of several errors, that of the earliest item is raised.
    """
    if threads <= 1:
        for item in items:
            take(work(item))
            stop_if_abandoned()
        return

    relay = _Relay(work, items, take)
    workers = [threading.Thread(target=relay.serve, name="fastnp") for _ in range(threads)]
    try:
        for worker in workers:
            worker.start()
        while not relay.ended.wait(0.2):  # a signal that another thread received does not end a wait
            stop_if_abandoned()
    finally:
        relay.ended.set()
        for worker in filter(threading.Thread.is_alive, workers):
            worker.join()
    if relay.errors:
        raise relay.errors.pop()


class _Relay(Generic[_In, _Out]):
    """Whichever worker brings the result that is due takes it, and all that wait behind it. So none waits its turn."""

    def __init__(self, work: Callable[[_In], _Out], items: Iterable[_In], take: Callable[[_Out], object]) -> None:
        self._work, self._items, self._take = work, iter(items), take
        self._reading, self._turns, self._due = threading.Lock(), count(), 0
        # By turn: a result; or else the end, with its error if it has one.
        self._waiting: dict[int, tuple[list[_Out], list[BaseException]]] = {}
        self.ended, self.errors = threading.Event(), list[BaseException]()

    def serve(self) -> None:
        work_until(self.ended)
        goes_on = True
        while goes_on and not self.ended.is_set():
            try:
                with self._reading:
                    turn = next(self._turns)
                    item = list(islice(self._items, 1))
                self._waiting[turn], goes_on = ([self._work(each) for each in item], []), bool(item)
            except BaseException as error:
                self._waiting[turn], goes_on = ([], [error]), False
            self._take_all_due()

    def _take_all_due(self) -> None:
        while not self.ended.is_set() and (outcome := self._waiting.pop(self._due, None)):
            results, errors = outcome
            try:
                if results:
                    self._take(results.pop())
                    self._due += 1
                    continue
            except BaseException as error:
                errors = [error]
            self.errors = errors
            self.ended.set()
