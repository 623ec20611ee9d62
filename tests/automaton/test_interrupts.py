"""Long calls hear Ctrl-C, and other threads' edits neither starve them nor get lost."""

import signal
import threading
from contextlib import contextmanager
from functools import cache, partial

import pytest

from fastnp import MinimalDFA
from fastnp._base import threads
from tests.automaton import strategies

LONG = 600_000  # steps; more than a loop takes between two checks


@cache
def chain():
    return MinimalDFA(["a" * LONG])


@contextmanager
def at_each_check(action):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(threads, "stop_if_abandoned", action)
        yield


def edited_chain():
    dfa = chain().copy()
    dfa.add("b")
    return dfa


# Each entry prepares a call, and returns it.
CALLS = {
    "sorted build": lambda: partial(MinimalDFA, ["a"] * LONG),
    "sort": lambda: partial(MinimalDFA, ["b", "a"] * (LONG // 4)),  # too few keys for a check while they are read
    "packing": lambda: partial(MinimalDFA._of, chain()._table()),
    "unpacking": lambda: partial(MinimalDFA.frombytes(chain().tobytes()).restore_key, 0),
    "repacking": lambda: edited_chain().tobytes,
    "first edit": lambda: partial(chain().copy().add, "b"),
    "algebra": lambda: partial(chain().isdisjoint, chain()),
    "keys": lambda: chain().keys,
    "iteration": lambda: partial(list, chain()),
    "fuzzy": lambda: partial(chain().fuzzy, "a" * LONG),
    "to_dot": lambda: chain().to_dot,
    "contains_many": lambda: partial(chain().contains_many, ["a"] * LONG),
    "find without a match": lambda: partial(chain().find, "-" * 16 * LONG),
    "find_many in one text": lambda: partial(chain().find_many, ["a" * 10_000]),
    "find_many in short texts": lambda: partial(chain().find_many, ["a" * 500] * 200),
}


@pytest.mark.parametrize("name", CALLS)
def test_a_long_call_ends_on_a_worker_that_is_abandoned(name):
    call, abandoned, outcomes = CALLS[name](), threading.Event(), []
    abandoned.set()

    def work():
        threads.work_until(abandoned)
        try:
            call()
        except KeyboardInterrupt:
            outcomes.append("interrupted")

    worker = threading.Thread(target=work)
    worker.start()
    worker.join()
    assert outcomes == ["interrupted"]


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer signal")
@pytest.mark.parametrize("workers", [1, 2])
def test_a_signal_ends_a_search_that_would_take_minutes(workers):
    dfa, texts = chain(), ["a" * (LONG - 1)] * 2
    earlier = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.1)
        with pytest.raises(KeyboardInterrupt):
            dfa.find_many(texts, threads=workers)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, earlier)


def test_an_interrupted_update_leaves_the_set_as_it_was_and_free_to_edit():
    def interrupt():
        raise KeyboardInterrupt

    dfa, operand = MinimalDFA(["b"]), chain()
    with at_each_check(interrupt), pytest.raises(KeyboardInterrupt):
        dfa.update(operand)
    writer = threading.Thread(target=dfa.add, args=["c"])
    writer.start()
    writer.join()
    assert list(dfa) == ["b", "c"]


def test_an_edit_made_while_the_graph_is_read_is_kept_apart():
    dfa = edited_chain()
    with at_each_check(lambda: (dfa.discard("b"), dfa.add("ac"))):
        before = dfa.copy()
    assert list(before) == ["a" * LONG, "b"]
    assert list(dfa) == ["a" * LONG, "ac"]


def test_a_large_update_ends_while_another_thread_edits():
    keys, added, most = strategies.many_keys(), [], 20_000
    dfa, operand, started, done = MinimalDFA(), MinimalDFA(keys), threading.Event(), threading.Event()

    def write():
        while not done.is_set() and len(added) < most:
            added.append(str(len(added)))
            dfa.add(added[-1])
            started.set()
            done.wait(1e-5)

    writer = threading.Thread(target=write)
    writer.start()
    started.wait()
    dfa.update(operand)
    done.set()
    writer.join()
    assert len(added) < most
    assert list(dfa) == sorted(keys + added)
