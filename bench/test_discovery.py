"""All rounds of word discovery over the statutes, against one pass of jieba."""

import subprocess
import sys

import pytest

from bench.discovery_task import peoples_daily, statutes
from fastnp import discover_words

pytestmark = pytest.mark.benchmark(group="discovery, statutes")

# In a process of its own, so that the peak is discovery's. It includes the texts.
PEAK_MEMORY = """
import resource, sys, fastnp
from bench.discovery_task import statutes
fastnp.discover_words(statutes())
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024))
"""


def test_jieba_lcut(benchmark):
    jieba, lines = pytest.importorskip("jieba"), statutes()
    jieba.initialize()
    size = sum(map(len, lines))
    benchmark.extra_info.update(peer=True, amount=size, unit="characters")
    assert size / 3 < benchmark.pedantic(lambda: sum(len(jieba.lcut(line)) for line in lines), rounds=1) < size


def test_discover_words(benchmark):
    lines = statutes()
    benchmark.extra_info.update(floor=1, amount=sum(map(len, lines)), unit="characters")
    concepts = benchmark.pedantic(discover_words, (lines,), rounds=1)
    assert {"行政机关", "河长", "再生水"} <= set([concept.word for concept in concepts if not concept.known][:200])


def test_peak_memory(request, capsys):
    statutes()  # skips if they are missing
    command = [sys.executable, "-c", PEAK_MEMORY]
    peak = int(subprocess.run(command, cwd=request.config.rootpath, capture_output=True, check=True).stdout)
    with capsys.disabled():
        print(f"\ndiscovery, statutes: {peak / 1e6:.0f} MB at the peak")
    assert peak < 2e9


def test_r_precision():
    task = peoples_daily()
    concepts = discover_words(task.lines, task.dictionary)
    assert task.r_precision(concept.word for concept in concepts if not concept.known) >= 60
