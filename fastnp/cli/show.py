"""`fastnp show`: documents with their phrases highlighted."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import nullcontext

import click

from fastnp._base._texts import Texts
from fastnp._base.atomic import atomic_write
from fastnp.cli._options import extractor_options, input_options, markup_option
from fastnp.cli._progress import report_foreign
from fastnp.engine._results import results_of
from fastnp.extractor import Extractor
from fastnp.integrations.highlighting import Marked, for_terminal, page_parts
from fastnp.io.documents import Documents
from fastnp.io.extracting import ByMarkup, Foreign
from fastnp.keyphrase_extractor import KeyphraseExtractor


@click.command()
@input_options
@markup_option
@extractor_options
@click.option("--keyphrases", type=click.IntRange(min=1), metavar="N", help="Mark only the N best keyphrases.")
@click.option("-o", "--output", metavar="FILE", help="Write here, and as a page if the name ends in .html.")
@click.option("--html", is_flag=True, help="Write a self-contained HTML page.")
@click.option(
    "--color",
    type=click.Choice(["auto", "always", "never"]),
    default="auto",
    help="Colours, or [brackets].  [default: colours on a terminal, unless NO_COLOR is set]",
)
def command(
    documents: Documents, extractor: Extractor, keyphrases: int | None, output: str | None, html: bool, color: str
) -> None:
    """Show documents with their noun phrases highlighted."""
    path = None if output == "-" else output
    ranker = None if keyphrases is None else KeyphraseExtractor(extractor, keyphrases)
    extractors, foreign = ByMarkup(extractor if ranker is None else ranker._extractor), Foreign()

    def marked() -> Iterator[Marked]:
        nonlocal foreign
        for batch in documents.batches():
            texts = Texts(batch.texts)
            if ranker is None:
                rows = extractors.rows(texts, batch.markup)
            else:
                rows = ranker._rank(extractors[batch.markup], texts, 0, len(texts)).rows
            foreign = foreign.plus(Foreign.of(rows))
            for i, (key, text) in enumerate(zip(batch.ids, batch.texts, strict=True)):
                yield Marked(str(key), text, results_of(rows, i, text))

    if html or (path or "").lower().endswith((".html", ".htm")):
        parts = page_parts(marked())
    else:
        colour = color == "always" or (color == "auto" and path is None and _terminal_has_colour())
        parts = _paragraphs(marked(), colour)
    with nullcontext(sys.stdout.buffer) if path is None else atomic_write(path) as file:
        for part in parts:
            file.write(part.encode())
            file.flush()
    report_foreign(foreign)


def _paragraphs(documents: Iterable[Marked], colour: bool) -> Iterator[str]:
    for i, document in enumerate(documents):
        yield ("\n" if i else "") + for_terminal(document, colour=colour).rstrip("\n") + "\n"


def _terminal_has_colour() -> bool:
    return sys.stdout.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
