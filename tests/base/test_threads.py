import threading
import time
from functools import partial

import pytest

from fastnp._base import threads

V1 = "cpu/cpu.cfs_quota_us"


@pytest.mark.parametrize(
    ("memberships", "files", "cores"),
    [
        ("0::/", {"cpu.max": "150000 100000\n"}, 2),
        ("0::/", {"cpu.max": "max 100000\n"}, None),
        ("0::/pod/job", {"pod/cpu.max": "300000 100000", "pod/job/cpu.max": "800000 100000"}, 3),
        ("3:cpuset:/\n2:cpu,cpuacct:/docker/1f", {V1: "20000\n", "cpu/cpu.cfs_period_us": "100000\n"}, 1),
        ("2:cpu:/", {V1: "-1\n", "cpu/cpu.cfs_period_us": "100000\n"}, None),
        ("", {}, None),
    ],
)
def test_the_quota_of_a_control_group(tmp_path, memberships, files, cores):
    for name, content in {"cgroup": memberships, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(content)
    assert threads._cpu_quota(str(tmp_path / "cgroup"), str(tmp_path)) == cores


@pytest.mark.parametrize(("quota", "default"), [(None, 8), (3, 3), (20, 8)])
def test_the_default_is_the_lesser_of_cores_and_quota(monkeypatch, quota, default):
    monkeypatch.setattr("os.sched_getaffinity", lambda process: range(8), raising=False)
    monkeypatch.setattr(threads, "_cpu_quota", lambda: quota)
    assert (threads.thread_count(None), threads.thread_count(9)) == (default, 9)


@pytest.mark.parametrize("count", [1, 2, 5])
def test_results_are_taken_in_order(count):
    def work(number):
        time.sleep(number * 7 % 3 / 2000)
        return -number

    taken = []
    threads.run_in_order(work, range(40), taken.append, count)
    assert taken == [-number for number in range(40)]


@pytest.mark.parametrize("count", [1, 3])
@pytest.mark.parametrize("culprit", ["items", "work", "take"])
def test_the_earliest_error_is_raised_and_no_thread_is_left(culprit, count):
    def step(name, number):
        if name == culprit and number >= 5:
            time.sleep(0.01 * (number == 5))
            raise KeyError(number)
        return number

    taken, items = [], (step("items", number) for number in range(1000))
    with pytest.raises(KeyError, match="5"):
        threads.run_in_order(partial(step, "work"), items, lambda number: taken.append(step("take", number)), count)
    assert taken == list(range(5))
    assert "fastnp" not in [thread.name for thread in threading.enumerate() if not thread.daemon]
