"""`fastnp extract`: the noun phrases of each document."""

import click

from fastnp.cli._options import comma_separated, extractor_options, input_options, markup_option, threads_option
from fastnp.cli._output import output_options, write_results
from fastnp.extractor import Extractor
from fastnp.io.documents import Documents
from fastnp.io.extracting import ByMarkup
from fastnp.io.writers.formats import Output
from fastnp.io.writers.table import PhraseQuery

_FIELDS = ("text", "start", "end", "term", "head", "key", "lang")


def _fields(context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> tuple[str, ...]:
    return comma_separated(context, option, given, _FIELDS)


@click.command("extract")
@output_options()
@click.option(
    "--fields",
    metavar="LIST",
    multiple=True,
    default=[",".join(_FIELDS[:4])],
    show_default=True,
    callback=_fields,
    help=f"What to give of each phrase, with commas between: any of {', '.join(_FIELDS)}.",
)
@click.option("--heads", is_flag=True, help="Give each phrase's head word too.")
@extractor_options
@input_options
@markup_option
@threads_option
def command(
    documents: Documents,
    extractor: Extractor,
    output: Output,
    fields: tuple[str, ...],
    heads: bool,
    threads: int | None,
) -> None:
    """Print each document's noun phrases, as a line of JSON.

    An INPUT is a file, a folder, or - for standard input, which is the default. It holds text, JSON Lines, JSON, CSV,
    TSV, Parquet, HTML or Markdown, and may be compressed.
    """
    if heads and "head" not in fields:
        fields = (*fields, "head")
    write_results(documents, PhraseQuery(ByMarkup(extractor), fields), output, threads)
