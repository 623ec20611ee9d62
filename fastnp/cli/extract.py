"""`fastnp extract`: the noun phrases of each document."""

import click

from fastnp.cli._options import extractor_options, fields_option, input_options, markup_option, threads_option
from fastnp.cli._output import output_options, write_results
from fastnp.extractor import Extractor
from fastnp.io.documents import Documents
from fastnp.io.extracting import ByMarkup
from fastnp.io.writers.formats import Output
from fastnp.io.writers.table import PhraseQuery

_FIELDS = ("text", "start", "end", "term", "head", "key", "lang")


@click.command("extract")
@output_options()
@fields_option(_FIELDS, _FIELDS[:4])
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
    write_results(documents, PhraseQuery(ByMarkup(extractor), fields, threads), output, threads)
