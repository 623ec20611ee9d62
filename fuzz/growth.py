"""Finds time or memory that grows faster than the input, which a fuzzer's short inputs would never show."""

import time
import tracemalloc

_STEP = 8  # each size over the last
_SIZES = (1 << 12, 1 << 15, 1 << 18, 1 << 21)
_TOLERATED = 2.5 * _STEP  # growth of the cost in one step. A square's is 64
_PATIENCE = 3.0  # seconds, past which no larger size is tried
_NEGLIGIBLE_SECONDS, _NEGLIGIBLE_BYTES = 0.02, 1 << 20


def check_growth(run, data, rng):
    """Repeat a random part of `data` in place, and raise if `run` on the result costs more and more for each byte."""
    start = rng.randrange(len(data))
    end = min(len(data), start + rng.choice([1, 2, 3, 5, 8, 20, 60, len(data)]))

    def pumped(size):
        return data[:start] + data[start:end] * (1 + size // (end - start)) + data[end:]

    measure, negligible = (seconds, _NEGLIGIBLE_SECONDS) if rng.random() < 0.75 else (peak_bytes, _NEGLIGIBLE_BYTES)
    costs = steep_costs(lambda size: measure(run, pumped(size)), negligible, _PATIENCE if measure is seconds else 2**30)
    assert not costs, f"{measure.__name__} {costs}, for {_STEP} times as many of bytes {start} to {end} each"


def steep_costs(cost, negligible, most):
    """The costs, if they grow too fast at every step. One such step may be noise, or a sample that is filling."""
    costs = [cost(_SIZES[0])]
    for size in _SIZES[1:]:
        costs.append(cost(size))
        if costs[-1] < max(negligible, _TOLERATED * costs[-2]):
            return None
        if costs[-1] > most:
            break
    return costs


def seconds(run, data):
    start = time.process_time()
    run(data)
    return time.process_time() - start


def peak_bytes(run, data):
    tracemalloc.start()
    try:
        run(data)
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
