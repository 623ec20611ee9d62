"""The rows of a benchmark run: their ratios, what fails the run, and its tables. Nothing here measures."""

import json
from collections import defaultdict
from dataclasses import asdict, dataclass, field
from pathlib import Path

STORED_RATIOS = Path(__file__).with_name("ratios.json")
DRIFT = 0.8  # a ratio under this share of the stored one is pointed out
SLOW = 0.5  # and one under this share fails the run,
MEASUREMENTS = 3  # if it is so this many times running
SLACK = 2  # a floor more than this many points under its accuracy is pointed out


@dataclass
class Row:
    """One benchmark. A timed row has `seconds` for `amount` of `unit`; a row of accuracy has `score`."""

    id: str  # pytest's, without the folder
    group: str = ""
    name: str = ""
    sample: bool = False  # it ran on the project's small sample
    peer: bool = False
    floor: float | None = None  # of the ratio, or of the score
    seconds: float | None = None
    cpu_seconds: float | None = None  # of all its threads and child processes
    amount: float = 1
    unit: str | None = None
    peak_bytes: int | None = None
    score: float | None = None
    note: str = ""
    error: str = ""
    skipped: str = ""  # why it did not run
    excused: bool = False  # it was skipped for want of a corpus or an optional peer

    @property
    def suite(self):
        return self.id.partition(".py")[0].removeprefix("test_")

    @property
    def data(self):
        return "sample" if self.sample else "full"

    @property
    def speed(self):
        return self.amount / self.seconds

    @property
    def measured(self):
        return self.seconds is not None or self.score is not None


@dataclass
class Run:
    commit: str
    machine: str
    rows: list = field(default_factory=list)

    def save(self, path):
        Path(path).parent.mkdir(parents=True, exist_ok=True)
        saved = {**asdict(self), "ratios": self.ratios()}
        Path(path).write_text(json.dumps(saved, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")

    @classmethod
    def load(cls, path):
        saved = json.loads(Path(path).read_text(encoding="utf-8"))
        for row in saved["rows"]:
            if excuse := row.pop("excuse", ""):  # as the first release saved it
                row |= {"skipped": excuse, "excused": True}
        return cls(saved["commit"], saved["machine"], [Row(**row) for row in saved["rows"]])

    def groups(self):
        groups = defaultdict(list)
        for row in self.rows:
            if row.measured:
                groups[row.suite, row.group].append(row)
        return groups

    def ratios(self, clock="seconds"):
        """Return, by id, each row's speed over that of the fastest peer in its group. Wrong rows have none."""
        ratios = {}
        for rows in self.groups().values():
            speeds = {row.id: row.amount / getattr(row, clock) for row in rows if getattr(row, clock) and not row.error}
            if peers := [speeds[row.id] for row in rows if row.peer and row.id in speeds]:
                ratios |= {id: speed / max(peers) for id, speed in speeds.items()}
        return ratios

    def cpu_ratios(self):
        """These are what is stored and guarded, since other work on the machine moves them least."""
        return self.ratios("cpu_seconds")


def load_stored():
    """Return {id: {"full": ratio, "sample": ratio}} for every row that a run must have."""
    return json.loads(STORED_RATIOS.read_text(encoding="utf-8"))


def refreshed(stored, run):
    """Return `stored` with the run's ratios, and without the rows that the run's suites no longer have."""
    suites, ratios = {row.suite for row in run.rows}, run.cpu_ratios()
    result = {id: kept for id, kept in stored.items() if Row(id).suite not in suites}
    for row in run.rows:
        new = {row.data: float(f"{ratios[row.id]:.3g}")} if row.id in ratios and not row.peer else {}
        result[row.id] = stored.get(row.id, {}) | new
    return result


def save_stored(stored):
    lines = (f" {json.dumps(id)}: {json.dumps(stored[id], sort_keys=True)}" for id in sorted(stored))
    STORED_RATIOS.write_text("{\n" + ",\n".join(lines) + "\n}\n", encoding="utf-8")


def problems(run, stored, suites=()):
    """Return a line for each thing that fails a run of `suites`, by default all, but for its speed."""
    present = {row.id for row in run.rows}
    found = [f"missing row: {id}" for id in stored if id not in present and (not suites or Row(id).suite in suites)]
    for row in run.rows:
        if row.score is not None and row.floor is not None and not row.score >= row.floor:
            found.append(f"accuracy below its floor: {row.id}: {row.score:.2f} < {row.floor}")
        elif row.error:
            found.append(f"wrong result: {row.id}: {row.error}")
        elif row.skipped and not row.excused:
            found.append(f"skipped row: {row.id}: {row.skipped}")
        elif not row.measured and not row.skipped:
            found.append(f"missing row: {row.id}")
    maybe_skipped_peers = {row.suite for row in run.rows if row.excused}
    for (suite, _), rows in run.groups().items():
        if suite not in maybe_skipped_peers and not any(row.peer for row in rows):
            found += [f"row without a peer: {row.id}" for row in rows if row.seconds is not None]
    return found


def unguarded(run, stored):
    """Return a line for each row that could be slow unseen, since no ratio is stored for it."""
    ratios = run.cpu_ratios()
    rows = [row for row in run.rows if row.id in ratios and not row.peer and row.data not in stored.get(row.id, {})]
    return [f"no stored ratio: {row.id}" for row in rows]


def slow_rows(run, stored, measure_again):
    """Return a line for each row whose ratio is under half the stored one in three measurements running.

    `measure_again(ids)` returns a new run of those rows: the ones that are still slow, and their peers.
    """
    wanted = {row.id: stored.get(row.id, {}).get(row.data, 0) for row in run.rows if not row.peer}
    slow = {id: [ratio] for id, ratio in run.cpu_ratios().items() if ratio < SLOW * wanted.get(id, 0)}
    for _ in range(MEASUREMENTS - 1):
        if not slow:
            break
        groups = [rows for rows in run.groups().values() if any(row.id in slow for row in rows)]
        again = measure_again([row.id for rows in groups for row in rows if row.peer or row.id in slow]).cpu_ratios()
        # A row that now gives no ratio has not cleared itself.
        slow = {id: [*seen, again.get(id)] for id, seen in slow.items() if again.get(id, 0) < SLOW * wanted[id]}
    return [
        f"too slow: {id}: {', '.join(_times(ratio) or 'no figure' for ratio in seen)}; stored {_times(wanted[id])}"
        for id, seen in slow.items()
    ]


def table(run, stored):
    """Return the run as lines of text."""
    ratios, cpu_ratios = run.ratios(), run.cpu_ratios()
    cells = [("", "speed or score", "against peer", "floor", "by CPU", "stored", "peak MB", "")]
    for (suite, group), rows in run.groups().items():
        cells.append(f"{suite}: {group}" + " [sample]" * any(row.sample for row in rows))
        for row in sorted(rows, key=lambda row: not row.peer):
            ratio, before = ratios.get(row.id), stored.get(row.id, {}).get(row.data)
            floor = "" if row.floor is None or row.peer else f"{row.floor:g}"
            against = "peer" if row.peer and ratio == 1 else _times(ratio)
            peak = "" if row.peak_bytes is None else f"{row.peak_bytes / 1e6:,.1f}"
            by_cpu = None if row.peer else cpu_ratios.get(row.id)
            remarks = ", ".join(filter(None, [*_remarks(row, ratio, by_cpu, before), row.note]))
            cells.append((f"  {row.name}", _figure(row), against, floor, _times(by_cpu), _times(before), peak, remarks))
    lines = [f"fastnp {run.commit} on {run.machine}", "", *_aligned(cells)]
    if any(row.sample for row in run.rows if row.measured):
        lines += ["", "[sample]: the project's own small sample. It checks the code; its figures are not for quoting."]
    for reason in dict.fromkeys(row.skipped for row in run.rows if row.skipped):
        lines += ["", f"skipped: {reason}", *(f"  {row.id}" for row in run.rows if row.skipped == reason)]
    return lines


def comparison(old, new):
    """Return two runs side by side, as lines of text. Rows that read different data are not compared."""
    before = {row.id: row for row in old.rows if row.measured}
    old_ratios, new_ratios = old.ratios(), new.ratios()
    cells = [("", "old", "new", "change", "old ratio", "new ratio", "change", "")]
    for (suite, group), rows in new.groups().items():
        cells.append(f"{suite}: {group}" + " [sample]" * any(row.sample for row in rows))
        for row in rows:
            other = before.pop(row.id, None)
            if other is None or other.sample != row.sample:
                cells.append((f"  {row.name}", "", _figure(row), "", "", "", "", "other data" if other else "new row"))
                continue
            change = _change(other.speed, row.speed) if row.score is None else f"{row.score - other.score:+.2f}"
            first, second = (None, None) if row.peer else (old_ratios.get(row.id), new_ratios.get(row.id))
            ratios = _times(first), _times(second), _change(first, second)
            wrong = "WRONG" if row.error or other.error else ""
            cells.append((f"  {row.name}", _figure(other), _figure(row), change, *ratios, wrong))
    heading = [f"old: {old.commit} on {old.machine}", f"new: {new.commit} on {new.machine}", ""]
    skipped = {row.id for row in new.rows if row.skipped}
    rest = [f"{'skipped in the new' if id in skipped else 'only in the old'} run: {id}" for id in before]
    return heading + _aligned(cells) + rest


def _remarks(row, ratio, by_cpu, before):
    value = ratio if row.score is None else row.score
    if value is not None and row.floor is not None and not row.peer and value < row.floor:
        yield "below floor"
    elif row.error:
        yield "WRONG"
    elif row.score is not None and row.floor is not None and row.score > row.floor + SLACK:
        yield "raise its floor"
    if by_cpu and before and by_cpu < DRIFT * before:
        yield f"{1 - by_cpu / before:.0%} under stored"


def _figure(row):
    if row.score is not None:
        return f"{row.score:.2f}"
    if row.unit is None:
        return f"{row.seconds * 1000:,.1f} ms"
    scale, prefix = (1e6, "M") if row.speed >= 1e5 else (1e3, "k")
    return f"{_digits(row.speed / scale)} {prefix} {row.unit}/s"


def _digits(value):
    return f"{value:,.0f}" if value >= 100 else f"{value:.1f}" if value >= 10 else f"{value:.2f}"


def _times(ratio):
    return "" if ratio is None else f"1/{1 / ratio:,.0f}" if ratio < 0.1 else f"{_digits(ratio)}x"


def _change(old, new):
    return f"{new / old - 1:+.0%}" if old and new else ""


def _aligned(cells):
    """A str is a heading. In a tuple the first and last cells are text, and the others figures."""
    widths = [max(map(len, column)) for column in zip(*(row for row in cells if isinstance(row, tuple)), strict=True)]
    return [
        row
        if isinstance(row, str)
        else "  ".join([row[0].ljust(widths[0]), *map(str.rjust, row[1:-1], widths[1:]), row[-1]]).rstrip()
        for row in cells
    ]
