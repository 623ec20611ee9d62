"""Prints, after a pytest-benchmark run, each row's speed as a ratio to its peer in the same run.

A benchmark takes part by setting `benchmark.group` and these keys of `benchmark.extra_info`:
`peer` (True on the row that the others of its group are compared with), `floor` (the least ratio wanted),
and `amount` with `unit` (the work of one round, for the throughput column). A row that does another amount of work
than its peer sets `by_throughput`.
"""

import pytest

from fastnp.models.corpora import MissingCorpusError


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """Report a benchmark whose corpus is missing as skipped, with where the corpus can be had."""
    report = yield
    if call.excinfo is not None and call.excinfo.errisinstance(MissingCorpusError):
        report.outcome = "skipped"
        report.longrepr = (str(item.path), 0, str(call.excinfo.value))
    return report


def pytest_terminal_summary(terminalreporter, config):
    rows = [row for row in config._benchmarksession.benchmarks if row.stats.data]
    peers = {row.group: row for row in rows if row.extra_info.get("peer")}
    terminalreporter.section("best round, and its speed against the peer")
    for row in sorted(rows, key=lambda row: row.group or ""):
        info, seconds = row.extra_info, row.stats.min
        line = f"{row.group or '':34} {row.name:46} {seconds:9.4f} s"
        if "amount" in info:
            line += f" {info['amount'] / seconds / 1e6:9.3f} M {info['unit']}/s"
        if row.group in peers and not info.get("peer"):
            peer = peers[row.group]
            ratio = peer.stats.min / seconds
            if info.get("by_throughput"):
                ratio *= info["amount"] / peer.extra_info["amount"]
            line += f"  {ratio:.2f}x"
            if "floor" in info:
                line += f" ({'meets' if ratio >= info['floor'] else 'BELOW'} {info['floor']}x)"
        terminalreporter.write_line(line)
