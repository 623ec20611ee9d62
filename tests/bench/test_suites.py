"""Runs a made-up suite through bench/conftest.py, to see each way of ending become the right row."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from bench import report

ROOT = Path(__file__).parents[2]
SUITE = """
import pytest
from fastnp.corpus.locations import MissingCorpusError

def require_corpora():
    raise MissingCorpusError("no corpus")

def test_peer(measure):
    assert measure("work", "peer", len, ["ab"], unit="chars", peer=True) == 1

def test_slow(measure):
    assert measure("work", "slow", lambda texts: len(texts * 1_000_000), ["ab"], unit="chars", floor=1e9) == 1_000_000

def test_wrong(measure):
    assert measure("work", "wrong", len, ["ab"], unit="chars") == 2

def test_skipped(measure):
    pytest.skip("not today")

def test_excused(measure):
    require_corpora()

def test_inaccurate(score):
    score("scores", "poor", 50, floor=90)
"""


def test_only_missing_wrong_and_inaccurate_rows_are_problems(tmp_path, monkeypatch):
    monkeypatch.delenv("PYTEST_XDIST_WORKER", raising=False)  # under which pytest-benchmark times nothing
    shutil.copy(ROOT / "bench" / "conftest.py", tmp_path)
    (tmp_path / "test_made_up.py").write_text(SUITE)
    path = os.pathsep.join(filter(None, [str(ROOT), os.environ.get("PYTHONPATH")]))
    command = [sys.executable, "-m", "pytest", "--save-run=run.json"]
    done = subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": path}, capture_output=True, text=True)
    assert done.returncode == 1
    assert "made_up: work [sample]" in done.stdout
    assert "skipped: no corpus\n  test_made_up.py::test_excused" in done.stdout
    assert "Name (time in" not in done.stdout
    assert report.problems(report.Run.load(tmp_path / "run.json"), {"test_made_up.py::test_deleted": {}}) == [
        "missing row: test_made_up.py::test_deleted",
        "wrong result: test_made_up.py::test_wrong: AssertionError: assert 1 == 2",
        "skipped row: test_made_up.py::test_skipped: not today",
        "accuracy below its floor: test_made_up.py::test_inaccurate: 50.00 < 90",
    ]
