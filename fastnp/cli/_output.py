"""The output options of `fastnp extract` and `fastnp segment`, and running their job."""

import os
import sys
from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from fastnp.cli._options import Callback, with_options
from fastnp.cli._progress import report_foreign
from fastnp.io.documents import Documents
from fastnp.io.extracting import Foreign
from fastnp.io.streaming import run_job
from fastnp.io.writers.formats import PART_SIZE, Output, endings_of, format_of, is_folder
from fastnp.io.writers.table import AnyQuery

# JSON Lines under one of these names would be a lie.
_UNWRITTEN_ENDINGS = (".tsv", ".xls", ".xlsx", ".html", ".xml", ".arrow", ".feather", ".bz2", ".xz", ".zip", ".tar")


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
            if not is_folder(output.path):
                if output.path is not None and os.path.isdir(output.path):
                    raise click.UsageError(
                        f"{output.path!r} is a folder; end it with / to have part files written there"
                    )
                if output.resume or output.part_size != PART_SIZE:
                    raise click.UsageError(f"{'--resume' if output.resume else '--part-size'} goes with -o FOLDER/")
            if output.format == "parquet" and output.path is None and sys.stdout.isatty():
                raise click.UsageError("Parquet is not for a terminal; give -o FILE")
            command(output=output, **given)

        return with_options(
            run,
            click.option(
                "-o",
                "--output",
                "path",
                metavar="FILE|FOLDER/",
                help="Write one file, all or nothing, or a folder of numbered parts. The name's ending chooses the "
                "format, and .gz or .zst compresses.",
            ),
            click.option("--resume", is_flag=True, help="Go on after the folder's last complete part."),
            click.option(
                "--part-size",
                type=click.IntRange(min=1),
                default=PART_SIZE,
                metavar="N",
                help=f"Characters of input for each part.  [default: {PART_SIZE}]",
            ),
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


def write_results(documents: Documents, query: AnyQuery, output: Output, threads: int | None) -> None:
    if output.path is None and sys.stdout.isatty():
        documents.on_end()  # the results would tear the bar, and show progress well enough
    try:
        foreign = (_run_in_parts if is_folder(output.path) else run_job)(documents, query, output, threads)
    except OSError as error:
        if error.filename is None and not isinstance(error, BrokenPipeError):  # errors of reading have their name
            error.filename = output.path or "<stdout>"
        raise
    report_foreign(foreign)


def _run_in_parts(documents: Documents, query: AnyQuery, output: Output, threads: int | None) -> Foreign:
    from fastnp.cli._fingerprint import fingerprint_of
    from fastnp.io.ledger import is_part
    from fastnp.io.parts import run_job_in_parts

    context, folder = click.get_current_context(), str(output.path)
    documents._sources = [source for source in documents._sources if not is_part(source.path, folder)]
    if not documents._sources:
        raise click.UsageError("--output would replace the only inputs")
    fingerprint = fingerprint_of(context, documents)
    if output.resume and None in fingerprint.values():
        raise click.UsageError("--resume needs files, since a pipe cannot be checked for changes")
    return run_job_in_parts(documents, query, output, threads, fingerprint)
