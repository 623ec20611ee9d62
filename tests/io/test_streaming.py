import threading
import time
from itertools import count, islice

import pytest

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
    for worker in workers:
        worker.join(30)
    assert [worker.is_alive() for worker in workers] == [False, False]
    assert next(numbers) <= 7
