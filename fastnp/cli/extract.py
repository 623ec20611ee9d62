"""`fastnp extract`: the noun phrases of each document."""

import click

from fastnp.cli._options import extractor_options, input_options, threads_option
from fastnp.cli._output import output_options, write_results
from fastnp.extractor import Extractor
from fastnp.io.documents import Documents
from fastnp.io.writers.formats import Output
from fastnp.io.writers.table import Query


@click.command("extract")
@output_options()
@click.option("--heads", is_flag=True, help="Give each phrase's head word too.")
@extractor_options
@input_options
@threads_option
def command(documents: Documents, extractor: Extractor, output: Output, heads: bool, threads: int | None) -> None:
    """Print each document's noun phrases, as a line of JSON.

    An INPUT is a file, a folder, or - for standard input, which is the default. It holds text, JSON Lines, JSON, CSV,
    TSV or Parquet, and may be compressed.
    """
    fields = ("text", "start", "end", "term", *["head"] * heads)
    write_results(documents, Query(extractor._engine, "phrases", fields), output, threads)
