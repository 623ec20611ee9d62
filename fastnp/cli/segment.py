"""`fastnp segment`: the words of each Chinese document."""

import click

from fastnp.cli._options import (
    dictionary_option,
    input_options,
    pipeline_option,
    threads_option,
    user_words_option,
    wrong_call,
)
from fastnp.cli._output import output_options, write_results
from fastnp.io.documents import Documents
from fastnp.io.writers.formats import Output
from fastnp.io.writers.table import Query
from fastnp.segmenter import Segmenter


@click.command("segment")
@output_options("text")
@click.option("--search", is_flag=True, help="After a long word, give the dictionary words inside it too.")
@click.option("--tags", is_flag=True, help="Give each word's part of speech too.")
@user_words_option
@dictionary_option
@pipeline_option
@input_options
@threads_option
def command(
    documents: Documents,
    output: Output,
    search: bool,
    tags: bool,
    user_words: str | None,
    dictionary: str | None,
    pipeline: str | None,
    threads: int | None,
) -> None:
    """Print each Chinese document's words, as a line of JSON.

    With `-f text`, print each line with spaces between its words.

    An INPUT is a file, a folder, or - for standard input, which is the default. It holds text, JSON Lines, JSON, CSV,
    TSV or Parquet, and may be compressed.
    """
    with wrong_call():
        segmenter = Segmenter(user_words, dictionary=dictionary, pipeline=pipeline)
    if output.format == "text" and documents.settings.split in (None, "line"):
        documents.settings = documents.settings._replace(split="every line")
    fields = ("text", "start", "end", *["tag"] * tags)
    write_results(documents, Query(segmenter._engine, "words", fields, search, threads), output, threads)
