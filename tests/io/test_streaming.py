import threading
import time
from itertools import count, islice

import pytest

from fastnp import Extractor
from fastnp._base.threads import map_ranges
from fastnp.io.streaming import map_in_order


@pytest.mark.parametrize("threads", [1, 2, 8])
def test_order_is_kept(threads):
    def work(number):
        time.sleep(number % 3 / 1000)
        return -number

    assert list(map_in_order(work, range(60), threads)) == [-number for number in range(60)]


def test_work_overlaps():
    meeting = threading.Barrier(3)
    assert sorted(map_in_order(lambda _: meeting.wait(30), range(3), 3)) == [0, 1, 2]


@pytest.mark.parametrize("source", ["items", "work"])
def test_an_error_comes_after_all_that_is_before_it(source):
    def check(number):
        if number == 5:
            raise ValueError("five")
        return number

    results = map_in_order(int, map(check, range(9)), 4) if source == "items" else map_in_order(check, range(9), 4)
    assert list(islice(results, 5)) == [0, 1, 2, 3, 4]
    with pytest.raises(ValueError, match="five"):
        next(results)


def test_reading_waits_for_a_slow_writer_and_ends_with_it():
    numbers, before = count(), set(threading.enumerate())
    results = map_in_order(int, numbers, 2)
    assert next(results) == 0
    workers = set(threading.enumerate()) - before
    time.sleep(0.1)
    results.close()
    assert [worker.is_alive() for worker in workers] == [False, False]
    assert next(numbers) <= 7


def test_a_worker_in_a_silent_pipe_is_left_behind():
    waiting, silence = threading.Event(), threading.Event()

    def items():
        yield 1
        waiting.set()
        silence.wait(60)

    before = set(threading.enumerate())
    results = map_in_order(int, items(), 1, patience=0.01)
    assert next(results) == 1
    assert waiting.wait(60)
    results.close()
    assert len(set(threading.enumerate()) - before) == 1
    silence.set()


@pytest.mark.parametrize("runner", ["map_in_order", "map_ranges"])
def test_an_interrupt_reaches_a_worker_inside_a_long_text(runner):
    """`map_ranges` is what `Extractor.batch` runs on."""
    extractor, text, begun, outcomes = Extractor("en"), "The dog ran. " * 1_000_000, threading.Event(), []

    def work(number, _=None):
        if number == 0:
            begun.wait(60)
            raise KeyboardInterrupt
        begun.set()
        try:
            outcomes.append(len(extractor(text)))
        except KeyboardInterrupt:
            outcomes.append("stopped")

    runs = {
        "map_in_order": lambda: list(map_in_order(work, range(2), 2, patience=60)),
        "map_ranges": lambda: map_ranges(work, [(0, 1), (1, 2)], 2),
    }
    with pytest.raises(KeyboardInterrupt):
        runs[runner]()
    assert outcomes == ["stopped"]
