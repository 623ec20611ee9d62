"""The output of `fastnp terms` and `fastnp discover`: ranked rows as a table, JSON Lines or CSV."""

import csv
import io
import json
import re
import sys
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from functools import wraps
from itertools import chain, islice
from typing import Any, NamedTuple, TypeAlias

import click

from fastnp._base.atomic import atomic_write
from fastnp.cli._options import Callback, with_options
from fastnp.cli._terminal import printable
from fastnp.io.writers.formats import compressor, endings_of, is_folder, write_all

Row: TypeAlias = Sequence[Any]

SCREENFUL = 50

_FORMAT_OF_ENDING = {".csv": "csv", ".txt": "table"}
_LINES_AT_A_TIME = 1000
_UNSAFE_IN_JSON = re.compile("[\x7f-\x9f\u2028\u2029\ud800-\udfff]")
_FORMULA = re.compile(r"[\x00-\x20]*[=+\-@＝＋－＠]")


class Listing(NamedTuple):
    """Where the rows go, and in which form. `path` is None for standard output."""

    path: str | None
    format: str
    top: int | None
    bom: bool
    abridged: bool  # a terminal gets a screenful, unless the user has said how many rows or in which form

    @contextmanager
    def writing(self) -> Iterator[Callable[[Iterable[str]], None]]:
        """Yield the function that writes lines. A file is opened now, so that a wrong path fails before the work."""
        compress = compressor(endings_of(self.path)[1])
        target = nullcontext(sys.stdout.buffer) if self.path is None else atomic_write(self.path)

        def write(lines: Iterable[str]) -> None:
            lines = chain(["\ufeff" * self.bom], lines)
            while batch := list(islice(lines, _LINES_AT_A_TIME)):
                try:
                    write_all(file, compress("".join(batch).encode(errors="replace")))
                except OSError as error:
                    error.filename = self.path or "<stdout>"
                    raise

        with target as file:
            yield write

    def lines(self, columns: Sequence[str], rows: Iterable[Row]) -> Iterator[str]:
        if self.abridged:
            rows = list(islice(rows, SCREENFUL + 1))
            yield from _table(columns, rows[:SCREENFUL])
            if len(rows) > SCREENFUL:
                yield "... and more: give --top N, or -f table for all\n"
        else:
            yield from {"table": _table, "jsonl": _json_lines, "csv": _csv}[self.format](columns, rows)


def listing_options(*extra_formats: str, endings: Mapping[str, str] | None = None) -> Callable[[Callback], Callback]:
    """Take the options that say where and how to write, and pass `listing: Listing`."""

    def decorate(command: Callback) -> Callback:
        @wraps(command)
        def run(*, path: str | None, form: str | None, top: int | None, bom: bool, **rest: Any) -> None:
            path = None if path == "-" else path
            on_screen, ending = path is None and form is None and sys.stdout.isatty(), endings_of(path)[0]
            if form is None and ending in (".parquet", ".pq", ".xlsx", ".tsv"):
                raise click.UsageError(f"this command writes no {ending} files; name a .csv or .jsonl file")
            form = form or ("table" if on_screen else {**_FORMAT_OF_ENDING, **(endings or {})}.get(ending, "jsonl"))
            if is_folder(path):
                raise click.UsageError("this command writes one file, not a folder of parts")
            if bom and form != "csv":
                raise click.UsageError("--bom goes with --format csv")
            command(listing=Listing(path, form, top, bom, on_screen and top is None), **rest)

        return with_options(
            run,
            click.option(
                "-o",
                "--output",
                "path",
                type=click.Path(dir_okay=False, readable=False, allow_dash=True),
                help="Write here, all or nothing. The ending chooses the format, and .gz or .zst compresses.",
            ),
            click.option(
                "-f",
                "--format",
                "form",
                type=click.Choice(["table", "jsonl", "csv", *extra_formats]),
                help="[default: by -o's ending, a table on a terminal, or jsonl]",
            ),
            click.option(
                "--top",
                type=click.IntRange(min=0),
                metavar="N",
                help=f"Only the best N.  [default: all, or {SCREENFUL} on a terminal]",
            ),
            click.option("--bom", is_flag=True, help="Begin CSV with the mark by which Excel knows UTF-8."),
        )

    return decorate


def _json_lines(columns: Sequence[str], rows: Iterable[Row]) -> Iterator[str]:
    for row in rows:
        yield _json(dict(zip(columns, row, strict=True))) + "\n"


def _json(value: object) -> str:
    return _UNSAFE_IN_JSON.sub(lambda found: f"\\u{ord(found[0]):04x}", json.dumps(value, ensure_ascii=False))


def _csv(columns: Sequence[str], rows: Iterable[Row]) -> Iterator[str]:
    """All text is quoted, since some spreadsheets split at semicolons. What could be a formula follows a `'`."""
    yield ",".join(columns) + "\n"
    for row in rows:
        cells = [value if type(value) in (str, int, float) else _json(value) for value in row]
        line = io.StringIO()
        csv.writer(line, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n").writerow(
            "'" + cell if isinstance(cell, str) and _FORMULA.match(cell) else cell for cell in cells
        )
        yield line.getvalue()


def _table(columns: Sequence[str], rows: Iterable[Row]) -> Iterator[str]:
    """Text stands on the left of its column, and numbers on the right. Without rows there is no header."""
    rows = list(rows)
    if not rows:
        return
    lines = [[_shown(value) for value in row] for row in (columns, *rows)]
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
    numeric = [type(value) in (int, float) for value in rows[0]]
    for line in lines:
        gaps = (" " * (width - _width(cell)) for cell, width in zip(line, widths, strict=True))
        cells = (gap + cell if right else cell + gap for cell, gap, right in zip(line, gaps, numeric, strict=True))
        yield "  ".join(cells).rstrip() + "\n"


def _shown(value: object) -> str:
    text = f"{value:.2f}" if isinstance(value, float) else value if isinstance(value, str) else _json(value)
    return printable(text)


def _width(text: str) -> int:
    """The columns that `text` takes on a terminal."""
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)
