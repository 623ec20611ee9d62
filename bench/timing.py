"""Times the rows of a suite in turns, each round on a new copy of its input, and finds their peak memory.

A shared machine's speed drifts for seconds at a time. Rows that take turns meet the same spells, so the ratio of
their best rounds holds where that of two separate runs would not.
"""

import ctypes
import gc
import os
import pickle
import re
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

# A child inherits its parent's peak memory, so a small process stands between the benchmark and the command.
_PEAK_OF = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024))
"""


def cpu_time():
    """Unlike `time.process_time`, it counts child processes, where the system tells. `os.times` is too coarse."""
    if os.name != "posix":
        return time.process_time()
    import resource

    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def peak_of_command(command):
    """Return the most bytes that the command's process held, or None on Windows."""
    return int(subprocess.check_output([sys.executable, "-c", _PEAK_OF, *command])) if os.name == "posix" else None


def _high_water():
    return 1024 * int(re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[1])


def watch_memory():
    """Return a function that gives the most bytes that this process has added since. Only Linux tells."""
    if sys.platform != "linux":
        return lambda: None
    with suppress(AttributeError):  # glibc's; without it the work reuses freed pages unseen
        ctypes.CDLL(None).malloc_trim(0)
    try:
        Path("/proc/self/clear_refs").write_text("5")  # resets the high-water mark
    except OSError:
        return lambda: None
    before = _high_water()
    return lambda: max(0, _high_water() - before)


class Contender:
    """`work` is called with a copy of one of `inputs`, whose sizes are `amounts`, or with nothing if there are none."""

    def __init__(self, work, inputs, amounts, rounds, record):
        self.work, self.amounts, self.rounds, self.record = work, amounts, rounds, record
        self._pickles = [pickle.dumps(each, pickle.HIGHEST_PROTOCOL) for each in inputs]

    def arguments(self, index):
        """Unpickled strings are as if just read: in order in memory, and with no hash or UTF-8 form cached."""
        arguments = [pickle.loads(self._pickles[index])] if self._pickles else []
        gc.freeze()  # or the work would pay for collections that walk every suite's data
        return arguments

    def run(self, turn, timer):
        """Time one round, by `timer` and by CPU, and record what the first input would take at those speeds."""
        count = len(self.amounts)
        index = turn % count
        if count > 1:  # other text brings the model back into the processor's caches, where a long job has it
            self.work(*self.arguments((index + count // 2) % count))
        arguments = self.arguments(index)
        cpu_start, start = cpu_time(), timer()
        result = self.work(*arguments)
        seconds, cpu_seconds = timer() - start, cpu_time() - cpu_start
        del result  # freeing it is not part of the work
        scale = self.amounts[0] / self.amounts[index]
        self.record(seconds * scale, cpu_seconds * scale)


def take_turns(contenders, timer):
    """Run every round but the first, in passes over all the contenders. Neighbours read different inputs."""
    for number in range(1, max((contender.rounds for contender in contenders), default=0)):
        for place, contender in enumerate(contenders):
            if number < contender.rounds:
                contender.run(number - place, timer)
    gc.unfreeze()
    gc.collect()
