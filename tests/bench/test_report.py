from dataclasses import replace
from itertools import pairwise

import pytest

from bench import chart, report, timing
from bench.report import Row, Run
from bench.sample import labelled

PEER = Row("test_a.py::peer", "work", "theirs", peer=True, seconds=2, cpu_seconds=2, amount=1e6, unit="chars")
OURS = Row(
    "test_a.py::ours", "work", "ours", floor=2, seconds=1, cpu_seconds=1, amount=2e6, unit="chars", peak_bytes=3_500_000
)
SCORE = Row("test_b.py::f1", "scores", "base", floor=90, score=91)
STORED = {PEER.id: {}, OURS.id: {"full": 4, "sample": 9}, SCORE.id: {}}


def run(*rows):
    return Run("abc", "a machine", list(rows))


def line_of(lines, name):
    (line,) = [line for line in lines if line.startswith(f"  {name} ")]
    return " ".join(line.split())


def test_a_sound_run_passes_and_shows_throughput_ratio_floor_and_memory():
    assert report.problems(run(PEER, OURS, SCORE), STORED) == []
    assert line_of(report.table(run(PEER, OURS), STORED), "ours") == "ours 2.00 M chars/s 4.00x 2 4.00x 4.00x 3.5"


def test_a_slower_row_is_pointed_out():
    slow = run(PEER, replace(OURS, seconds=4, cpu_seconds=4), SCORE)
    assert line_of(report.table(slow, STORED), "ours").endswith("below floor, 75% under stored")


def judged(*cpu_seconds, stored=STORED):
    """Return the verdict on OURS with these times in turn, and the rows asked for again. At 2 it has half its speed."""
    others = replace(OURS, id="test_a.py::sound"), replace(PEER, id="test_a.py::apart", group="other work")
    runs, asked = (run(PEER, replace(OURS, cpu_seconds=each), *others) for each in cpu_seconds), []
    return report.slow_rows(next(runs), stored, lambda ids: asked.append(ids) or next(runs)), asked


@pytest.mark.parametrize("cpu_seconds", [[1], [2], [2.1, 2], [36, 36, 1.9]])
def test_one_good_measurement_in_three_passes_and_ends_the_measuring(cpu_seconds):
    assert judged(*cpu_seconds) == ([], [[PEER.id, OURS.id]] * (len(cpu_seconds) - 1))


def test_three_slow_measurements_running_fail():
    assert judged(2.1, 4, 8)[0] == [f"too slow: {OURS.id}: 1.90x, 1.00x, 0.50x; stored 4.00x"]
    assert judged(4, None, None)[0] == [f"too slow: {OURS.id}: 1.00x, no figure, no figure; stored 4.00x"]


def test_neither_waiting_nor_a_slow_machine_fails():
    waiting = run(PEER, replace(OURS, seconds=50))
    slow_machine = run(replace(PEER, cpu_seconds=20), replace(OURS, cpu_seconds=10))
    assert report.slow_rows(waiting, STORED, None) == report.slow_rows(slow_machine, STORED, None) == []


def test_a_row_that_could_not_fail_is_named():
    assert report.problems(run(OURS), {}) == [f"row without a peer: {OURS.id}"]
    assert report.problems(run(Row(PEER.id, skipped="not installed", excused=True), OURS), {}) == []
    assert report.unguarded(run(PEER, OURS, SCORE), STORED) == []
    assert report.unguarded(run(PEER, OURS, SCORE), {OURS.id: {"sample": 9}}) == [f"no stored ratio: {OURS.id}"]
    assert line_of(report.table(run(replace(SCORE, floor=60)), STORED), "base").endswith("raise its floor")


def test_a_missing_row_fails_unless_its_suite_was_not_asked_for():
    assert report.problems(run(PEER, SCORE), STORED) == [f"missing row: {OURS.id}"]
    assert report.problems(run(PEER), STORED, ["a"]) == [f"missing row: {OURS.id}"]
    assert report.problems(run(SCORE), STORED, ["b"]) == []


def test_a_row_without_a_figure_needs_an_excuse():
    assert report.problems(run(PEER, Row(OURS.id), SCORE), STORED) == [f"missing row: {OURS.id}"]
    excused = run(PEER, Row(OURS.id, skipped="no corpus", excused=True), SCORE)
    assert report.problems(excused, STORED) == []
    assert report.table(excused, STORED)[-2:] == ["skipped: no corpus", f"  {OURS.id}"]
    assert report.comparison(run(PEER, OURS, SCORE), excused)[-1] == f"skipped in the new run: {OURS.id}"


def test_a_wrong_result_fails_and_has_no_ratio():
    wrong = run(PEER, replace(OURS, error="assert 1 == 2"), SCORE)
    assert report.problems(wrong, STORED) == [f"wrong result: {OURS.id}: assert 1 == 2"]
    assert OURS.id not in wrong.ratios()


@pytest.mark.parametrize(("score", "fails"), [(90, False), (89.99, True), (float("nan"), True)])
def test_an_accuracy_below_its_floor_fails(score, fails):
    found = report.problems(run(PEER, OURS, replace(SCORE, score=score)), STORED)
    assert [problem.partition(":")[0] for problem in found] == ["accuracy below its floor"] * fails


def test_the_fastest_peer_of_the_same_group_counts():
    faster = replace(PEER, id="test_a.py::faster", seconds=1)
    elsewhere = replace(PEER, id="test_b.py::peer", seconds=0.001)
    assert run(PEER, faster, elsewhere, OURS).ratios() == {PEER.id: 0.5, faster.id: 1, elsewhere.id: 1, OURS.id: 2}


def test_sample_rows_are_marked_and_meet_the_samples_stored_ratio():
    lines = report.table(run(replace(PEER, sample=True), replace(OURS, sample=True)), STORED)
    assert "a: work [sample]" in lines
    assert "9.00x" in line_of(lines, "ours")


def test_refreshing_changes_only_what_the_run_measured():
    stored = STORED | {"test_a.py::gone": {"full": 1}}
    assert report.refreshed(stored, run(PEER, replace(OURS, cpu_seconds=2))) == STORED | {
        OURS.id: {"full": 2, "sample": 9}
    }


def test_saved_runs_compare_where_they_read_the_same_data(tmp_path):
    run(PEER, OURS, SCORE).save(tmp_path / "old.json")
    old = Run.load(tmp_path / "old.json")
    assert old == run(PEER, OURS, SCORE)
    busier = report.comparison(old, run(replace(PEER, seconds=4), replace(OURS, seconds=2)))
    assert line_of(busier, "ours").endswith("-50% 4.00x 4.00x +0%")
    assert f"only in the old run: {SCORE.id}" in busier
    assert line_of(report.comparison(old, run(replace(OURS, sample=True))), "ours").endswith("other data")


def test_the_chart_needs_every_point_and_none_from_the_sample(tmp_path):
    pairs = [pair for systems in chart.PANELS.values() for pair in systems.values()]
    rows = [replace(SCORE, id=f"test_accuracy.py::{name}") for name, _ in pairs]
    rows += [replace(OURS, id=f"test_extraction.py::{name}") for _, name in pairs]
    assert {row.id for row in rows} <= set(report.load_stored())
    assert [systems["fastnp"] for systems in chart.points(run(*rows)).values()] == [(2e6, 91)] * 2
    for lacking in run(*rows[1:]), run(*rows[:-1], replace(rows[-1], sample=True)):
        assert chart.redraw(lacking, tmp_path / "chart.svg").startswith("kept")
    assert not list(tmp_path.iterdir())


def test_contenders_take_turns_on_copies_of_different_inputs():
    inputs, calls, times = [["one"], ["two"], ["three"]], [], []

    def record(seconds, cpu_seconds):
        times.append(seconds)

    contenders = [
        timing.Contender(lambda texts, name=name: calls.append((name, texts[0])), inputs, [1, 2, 4], 3, record)
        for name in "ab"
    ]
    timing.take_turns(contenders[:1], iter(range(100)).__next__)
    assert times == [1 / 2, 1 / 4]
    calls.clear()
    timing.take_turns(contenders, iter(range(100)).__next__)
    assert [name for name, _ in calls] == list("aabbaabb")
    assert all(warm_up != timed for warm_up, timed in zip(calls[::2], calls[1::2], strict=True))
    assert all(first != second for (_, first), (_, second) in pairwise(calls[1::2]))
    assert not any(text is original for _, text in calls for (original,) in inputs)


def test_the_labelled_samples_brackets_become_spans():
    def first(lang, kind):
        text, spans = labelled.cases(lang, kind)[1]
        return [text[start:end] for start, end in spans]

    assert first("en", "base") == ["A sudden frost", "most", "the apricot crop"]
    assert first("zh", "maximal") == ["一场霜冻", "果园的收成"]
    assert first("zh", "words")[:3] == ["一", "场", "霜冻"]
