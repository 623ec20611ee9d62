"""Turns each benchmark into a row of the report. docs/benchmarks.md says how to write one."""

import pytest

from bench import report, saved_runs, timing
from fastnp.corpus.locations import MissingCorpusError

ROUNDS, SHORT_ROUNDS = 12, 4
_ROWS = pytest.StashKey[dict]()


def pytest_addoption(parser):
    parser.addoption("--short", action="store_true", help="time a few rounds on the project's own sample")
    parser.addoption("--save-run", metavar="PATH", help="write the rows as JSON")


def pytest_configure(config):
    config.stash[_ROWS] = {}


def _row_of(item):
    id = f"{item.path.name}::{item.name}"
    return item.config.stash[_ROWS].setdefault(id, report.Row(id))


@pytest.fixture(scope="module")
def sample(request):
    """Whether the suite reads the project's own sample: in the short form, or if its `require_corpora` raises."""
    try:
        request.module.require_corpora()
    except MissingCorpusError:
        return True
    return request.config.getoption("short")


@pytest.fixture(scope="module")
def contenders(request):
    """Each test times and checks one round. The other rounds of all that were right follow the suite's last test."""
    entered = []
    yield entered
    entered.sort(key=lambda entry: entry[0].group)
    timer = request.config._benchmarksession.options["timer"].target
    timing.take_turns([contender for row, contender in entered if not row.error], timer)


@pytest.fixture
def row(request):
    return _row_of(request.node)


@pytest.fixture
def measure(request, benchmark, row, sample, contenders):
    def measure(group, name, work, *inputs, unit=None, amount=None, peer=False, floor=None, rounds=ROUNDS):
        """Time `work` on each of `inputs` in turn, and return its result on the first.

        `amount` is the number of `unit`s in a round: by default, the summed lengths of the input's items. `floor`
        is the least speed wanted, as a ratio to that of the group's fastest `peer`.
        """
        amounts = [amount or (sum(map(len, each)) if unit else 1) for each in inputs] or [amount or 1]
        row.group, row.name, row.sample, row.peer, row.floor = group, name, sample, peer, floor
        row.unit, row.amount = unit, amounts[0]
        benchmark.group = f"{row.suite}: {group}"

        def record(seconds, cpu_seconds):
            benchmark.stats.update(seconds)
            row.seconds, row.cpu_seconds = min(row.seconds, seconds), min(row.cpu_seconds, cpu_seconds)

        rounds = min(rounds, SHORT_ROUNDS) if request.config.getoption("short") else rounds
        contender = timing.Contender(work, inputs, amounts, rounds, record)
        arguments = contender.arguments(0)
        peak = timing.watch_memory()
        cpu_start = timing.cpu_time()
        result = benchmark.pedantic(work, arguments)
        row.cpu_seconds = timing.cpu_time() - cpu_start
        row.peak_bytes, row.seconds = peak(), benchmark.stats.stats.data[0]
        contenders.append((row, contender))
        return result

    return measure


@pytest.fixture
def score(row):
    def score(group, name, value, floor=None, sample=False):
        """Report an accuracy in percent. One under its floor fails."""
        row.group, row.name, row.score, row.floor, row.sample = group, name, value, floor, sample
        assert floor is None or value >= floor

    return score


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """Only a missing corpus or optional peer excuses a row. One that is skipped otherwise fails the run."""
    result, row = (yield), _row_of(item)
    if call.excinfo is not None and call.excinfo.errisinstance(MissingCorpusError):
        row.skipped, row.excused = str(call.excinfo.value), True
        result.outcome, result.longrepr = "skipped", (str(item.path), 0, row.skipped)
    elif result.skipped:
        row.skipped = str(call.excinfo.value) or "no reason was given"
    elif result.failed:
        row.error = call.excinfo.exconly().splitlines()[0][:200]
    return result


def pytest_benchmark_group_stats():
    return []  # one table takes the place of pytest-benchmark's one for each group


def pytest_terminal_summary(terminalreporter, config):
    run = report.Run(saved_runs.current_commit(), saved_runs.machine(), list(config.stash[_ROWS].values()))
    if run.rows:
        terminalreporter.write_line("\n".join(["", *report.table(run, report.load_stored()), ""]))
    if path := config.getoption("save_run"):
        run.save(path)
