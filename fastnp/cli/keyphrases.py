"""`fastnp keyphrases`: the phrases that say what each document is about."""

import click

from fastnp.cli._options import extractor_options, fields_option, input_options, markup_option, threads_option
from fastnp.cli._output import output_options, write_results
from fastnp.counter import TermCounter
from fastnp.extractor import Extractor
from fastnp.io.documents import Documents
from fastnp.io.writers.formats import Output
from fastnp.io.writers.keyphrases import KeyphraseQuery
from fastnp.keyphrase_extractor import KeyphraseExtractor
from fastnp.terms.keyphrases.results import Keyphrase


@click.command("keyphrases")
@output_options()
@click.option(
    "--top", type=click.IntRange(min=1), default=10, show_default=True, metavar="N", help="How many for each document."
)
@click.option(
    "--counts", metavar="FILE", help="Counts from `fastnp terms --save`. What many of their documents hold ranks lower."
)
@fields_option(Keyphrase._fields, Keyphrase._fields)
@extractor_options
@input_options
@markup_option
@threads_option
def command(
    documents: Documents,
    extractor: Extractor,
    output: Output,
    top: int,
    counts: str | None,
    fields: tuple[str, ...],
    threads: int | None,
) -> None:
    """Print each document's keyphrases, best first, as a line of JSON.

    Each INPUT is as for `fastnp extract`. The candidates are the phrases of --kind index, whichever kind is given.
    """
    ranker = KeyphraseExtractor(extractor, top, None if counts is None else TermCounter.load(counts))
    write_results(documents, KeyphraseQuery(ranker, fields), output, threads)
