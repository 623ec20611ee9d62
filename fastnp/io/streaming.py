"""Runs a job from documents to a file, with reading, extracting and writing overlapped, in bounded memory."""

import sys
import threading
import time
from collections.abc import Callable, Generator, Iterable
from contextlib import closing, nullcontext
from itertools import count
from typing import Any, Generic, TypeVar

from fastnp._base.atomic import atomic_write
from fastnp._base.threads import thread_count, work_until
from fastnp.io.documents import Documents
from fastnp.io.extracting import Foreign
from fastnp.io.readers.records import Batch
from fastnp.io.writers.formats import Output, Stretches, Writer, writer_for
from fastnp.io.writers.table import AnyQuery

_In = TypeVar("_In")
_Out = TypeVar("_Out")

# How long a job that ends early waits for its workers, in seconds. One may be stuck in a silent pipe for ever.
_PATIENCE_WITH_FILES, _PATIENCE_WITH_PIPES = 5.0, 0.4


def run_job(documents: Documents, query: AnyQuery, output: Output, threads: int | None) -> Foreign:
    writer, foreign = writer_for(query, output), Foreign()
    results = map_in_order(
        lambda batch: prepared(batch, query, writer, output),
        documents.batches(),
        threads,
        patience_with(documents),
    )
    target = nullcontext(sys.stdout.buffer) if output.path is None else atomic_write(output.path)
    with target as file, writer.writing(file) as write, closing(results):
        for content, skipped in results:
            write_prepared(write, content, threads)
            foreign = foreign.plus(skipped)
    return foreign


def prepared(batch: Batch, query: AnyQuery, writer: Writer, output: Output) -> tuple[Any, Foreign]:
    """Return what is to be written for a batch, and how much of it was foreign."""
    table = query.run(batch, output.offsets)
    return writer.prepare(table), table.foreign


def write_prepared(write: Callable[[Any], object], content: Any, threads: int | None) -> None:
    if not isinstance(content, Stretches):
        write(content)
        return
    with closing(map_in_order(content.make, content.bounds, threads)) as parts:
        for part in parts:
            write(part)


def patience_with(documents: Documents) -> float:
    return _PATIENCE_WITH_PIPES if documents.size is None else _PATIENCE_WITH_FILES


def map_in_order(
    work: Callable[[_In], _Out], items: Iterable[_In], threads: int | None, patience: float = _PATIENCE_WITH_FILES
) -> Generator[_Out, None, None]:
    """Yield `work(item)` for each item. An error, from `items` or from `work`, is raised in its turn.

    The workers take turns at reading `items`, so the caller's thread never does more than wait, and hears Ctrl-C at
    once. At the end it waits for them, since Python may abort if it exits while a thread is inside a C++ library.
    After `patience` seconds they are left behind, as daemons.
    """
    wanted = thread_count(threads)
    line = _Line(work, items, ahead=2 * wanted + 2)
    workers = [threading.Thread(target=line.serve, name="fastnp", daemon=True) for _ in range(wanted)]
    try:
        for worker in workers:
            worker.start()
        for turn in count():
            result, error = line.wait_for(turn)
            if isinstance(error, StopIteration):
                return
            if error is not None:
                raise error
            yield result.pop()
    finally:
        line.stop(wanted)
        deadline = time.monotonic() + patience
        for worker in filter(threading.Thread.is_alive, workers):
            worker.join(max(0, deadline - time.monotonic()))


class _Line(Generic[_In, _Out]):
    def __init__(self, work: Callable[[_In], _Out], items: Iterable[_In], ahead: int) -> None:
        self._work, self._items, self._turns = work, iter(items), count()
        self._room = threading.Semaphore(ahead)  # bounds the items that are read but not yet given out
        self._reading, self._finished = threading.Lock(), threading.Condition()
        self._outcomes: dict[int, tuple[list[_Out], BaseException | None]] = {}
        self._stopped = threading.Event()

    def serve(self) -> None:
        work_until(self._stopped)
        while self._room.acquire():
            try:
                with self._reading:
                    if self._stopped.is_set():
                        return
                    turn = next(self._turns)
                    item = next(self._items)
                self._finish(turn, [self._work(item)], None)
            except BaseException as error:
                self._finish(turn, [], error)
                return

    def _finish(self, turn: int, result: list[_Out], error: BaseException | None) -> None:
        with self._finished:
            self._outcomes[turn] = result, error
            self._finished.notify()

    def wait_for(self, turn: int) -> tuple[list[_Out], BaseException | None]:
        with self._finished:
            while turn not in self._outcomes:
                self._finished.wait(0.2)  # a signal that another thread received does not end a wait
            self._room.release()
            return self._outcomes.pop(turn)

    def stop(self, workers: int) -> None:
        self._stopped.set()
        self._room.release(workers)
