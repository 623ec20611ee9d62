"""Prints evaluation reports for `fastnp train` and `fastnp evaluate`."""

import json
from collections.abc import Mapping, Sequence

import click

from fastnp.cli._terminal import printable
from fastnp.evaluation import ERROR_TYPES, PARTS, Report


def print_reports(reports: Mapping[str, Report], corpus: str, kind: str, *, errors: int, as_json: bool) -> None:
    """`reports` maps each model's name to its report on one corpus."""
    if as_json:
        models = [{"model": name, **report.to_dict(mistakes=errors)} for name, report in reports.items()]
        click.echo(json.dumps({"corpus": corpus, "kind": kind, "models": models}, indent=2))
        return

    first = next(iter(reports.values()))
    _print(f"{printable(corpus)}: {first.sentences:,} sentences, {first.scores['all'].gold:,} {kind} phrases")
    _table(
        ["model", "P", "R", "F1", "sentences right"],
        [[name, r.precision, r.recall, r.f1, r.sentence_accuracy] for name, r in reports.items()],
    )
    for name, report in reports.items():
        scores = [(title, report.scores[part]) for part, title in PARTS.items() if part != "all"]
        _table(
            [name, "P", "R", "F1", "gold", "found"],
            [[title, s.precision, s.recall, s.f1, s.gold, s.found] for title, s in scores],
        )
    _table(
        ["wrong phrases", *reports],
        [[f"{key:4}{title}", *(r.error_types[key] for r in reports.values())] for key, title in ERROR_TYPES.items()],
    )
    for name, report in reports.items():
        if report.mistakes[:errors]:
            _table(
                ["times", "error", "tags", f"example from {name}"],
                [[mistake.times, mistake.kind, mistake.tags, mistake.example] for mistake in report.mistakes[:errors]],
            )


def _table(header: Sequence[str], rows: Sequence[Sequence[str | float]]) -> None:
    """Print a blank line, then columns with text on the left and numbers on the right."""
    lines = [[_cell(value) for value in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    pads = [str.ljust if isinstance(value, str) else str.rjust for value in rows[0]]
    click.echo()
    for line in lines:
        _print("  ".join(pad(cell, width) for pad, cell, width in zip(pads, line, widths, strict=True)).rstrip())


def _print(line: str) -> None:
    """In UTF-8, like every command's data: the code page that Windows gives a redirected output may lack Chinese."""
    click.echo(line.encode())


def _cell(value: str | float) -> str:
    return printable(value) if isinstance(value, str) else f"{value:,}" if isinstance(value, int) else f"{value:.2f}"
