"""Ctrl-C ends a long parse. Each call here would otherwise run for many seconds."""

import _thread
import signal
import threading

import pytest

from fastnp import ExpressionChunker, GLRChunker
from fastnp._base.threads import work_until

NOUN = ("data", "NN")
CALLS = {
    "one long parse": lambda: (GLRChunker("NP -> NP NP | NN").chunk, [NOUN] * 5000),
    "many short parses": lambda: (GLRChunker("NP -> NP NP | NN").batch, [[NOUN] * 100] * 2000),
    "a long cycle": lambda: (ExpressionChunker("(<NN>{3000})+<VB>", ["NN", "VB"]).chunk, [NOUN] * 500_000),
}


@pytest.mark.parametrize("name", CALLS)
def test_a_worker_stops_once_its_work_is_abandoned(name):
    (call, tokens), abandoned, outcomes = CALLS[name](), threading.Event(), []

    def work():
        work_until(abandoned)
        try:
            call(tokens)
        except KeyboardInterrupt:
            outcomes.append("stopped")

    abandoned.set()
    worker = threading.Thread(target=work)
    worker.start()
    worker.join()
    assert outcomes == ["stopped"]


def test_the_main_thread_hears_it_inside_the_parser(request):
    before = signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background ignores it
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    call, tokens = CALLS["one long parse"]()
    timer = threading.Timer(0.2, _thread.interrupt_main)
    timer.start()
    with pytest.raises(KeyboardInterrupt) as caught:
        call(tokens)
    timer.join()
    assert any(str(entry.path).endswith("_lr_parsing.pyx") for entry in caught.traceback)
