"""The output options of `fastnp extract` and `fastnp segment`, and running their job."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any

import click

from fastnp.cli._options import Callback, with_options, wrong_call
from fastnp.io.documents import Documents
from fastnp.io.streaming import run_job
from fastnp.io.writers.formats import Output, endings_of, format_of
from fastnp.io.writers.table import Query

# JSON Lines under one of these names would be a lie.
_UNWRITTEN_ENDINGS = (".tsv", ".xls", ".xlsx", ".html", ".xml", ".arrow", ".feather", ".bz2", ".xz", ".zip", ".tar")

output_path_option = click.option(
    "-o",
    "--output",
    "path",
    type=click.Path(dir_okay=False, allow_dash=True),
    help="Write here, all or nothing. The ending chooses the format, and .gz or .zst compresses.",
)


def output_options(*extra_formats: str) -> Callable[[Callback], Callback]:
    """Take the options that say where and how to write, and pass `output: Output`."""
    formats = ["jsonl", "csv", "parquet", "bulk", *extra_formats]

    def decorate(command: Callback) -> Callback:
        @wraps(command)
        def run(**given: Any) -> None:
            output = Output(*(given.pop(name) for name in Output._fields))
            ending = endings_of(output.path)[0]
            if ending in _UNWRITTEN_ENDINGS and output.format is None:
                raise click.UsageError(f"a {ending} file cannot be written; give another name, or --format")
            guess = "text" if ending == ".txt" and "text" in formats else format_of(ending)
            output = output._replace(path=None if output.path == "-" else output.path, format=output.format or guess)
            for option, value, needed in ("--index", output.index_name, "bulk"), ("--bom", output.bom, "csv"):
                if value and output.format != needed:
                    raise click.UsageError(f"{option} goes with --format {needed}")
            if output.path is None and sys.stdout is None:
                raise click.UsageError("standard output is closed; give -o FILE")
            if output.format == "parquet" and output.path is None and sys.stdout.isatty():
                raise click.UsageError("Parquet is not for a terminal; give -o FILE")
            command(output=output, **given)

        return with_options(
            run,
            output_path_option,
            click.option("-f", "--format", type=click.Choice(formats), help="[default: by -o's ending, or jsonl]"),
            click.option(
                "--offsets",
                type=click.Choice(["chars", "utf8", "utf16"]),
                default="chars",
                show_default=True,
                help="Count code points, UTF-8 bytes, or UTF-16 units as Lucene and JavaScript do.",
            ),
            click.option("--index", "index_name", metavar="NAME", help="The search engine's index, for bulk."),
            click.option("--bom", is_flag=True, help="Begin CSV with the mark by which Excel knows UTF-8."),
            click.option("--ids-as-text", is_flag=True, help="Write every id as a string."),
        )

    return decorate


def write_results(documents: Documents, query: Query, output: Output, threads: int | None) -> None:
    if output.path is not None:
        with wrong_call():
            documents.leave_out(output.path)
    elif sys.stdout.isatty():
        documents.on_end()  # the results would tear the bar, and show progress well enough
    try:
        with unwinding_on_termination():
            run_job(documents, query, output, threads)
    except OSError as error:
        if error.filename is None and not isinstance(error, BrokenPipeError):  # errors of reading have their name
            error.filename = output.path or "<stdout>"
        raise


@contextmanager
def unwinding_on_termination() -> Iterator[None]:
    """Let `kill` and a closed terminal remove the unfinished file, as Ctrl-C does. `nohup` is respected."""
    numbers = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    if threading.current_thread() is not threading.main_thread():
        numbers = []
    numbers = [number for number in numbers if signal.getsignal(number) == signal.SIG_DFL]
    for number in numbers:
        signal.signal(number, lambda received, _: sys.exit(128 + received))
    try:
        yield
    finally:
        for number in numbers:
            signal.signal(number, signal.SIG_DFL)
