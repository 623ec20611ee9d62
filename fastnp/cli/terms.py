"""`fastnp terms`: what a collection, or each of its documents, is about."""

from collections.abc import Iterator, Sequence
from typing import Any

import click

from fastnp.cli._listing import SCREENFUL, Listing, Row, listing_options
from fastnp.cli._options import (
    dictionary_option,
    input_options,
    lang_option,
    threads_option,
    user_words_option,
    wrong_call,
)
from fastnp.io.documents import Documents
from fastnp.terminology import METHODS, _TermFinder

_COUNT = click.IntRange(min=1)


@click.command("terms")
@listing_options()
@click.option("--per-document", is_flag=True, help="Rank the terms of each document apart. --top counts for each.")
@click.option("--positions/--no-positions", default=None, help="List each term's places.  [default: only in jsonl]")
@click.option("--method", type=click.Choice(METHODS), default=METHODS[0], show_default=True)
@click.option("--min-count", type=_COUNT, default=2, metavar="N", help="The fewest occurrences.  [default: 2]")
@click.option("--min-length", type=_COUNT, default=2, metavar="N", help="The fewest words.  [default: 2]")
@click.option(
    "--modifiers/--no-modifiers",
    default=None,
    help="Let adjectives and participles open a term.  [default: only for c-value]",
)
@lang_option
@user_words_option
@dictionary_option
@input_options
@threads_option
def command(documents: Documents, listing: Listing, per_document: bool, positions: bool | None, **options: Any) -> None:
    """Print the terms that the documents repeat, best first.

    An INPUT is a file, a folder, or - for standard input, which is the default. It holds text, JSON Lines, JSON, CSV,
    TSV or Parquet, and may be compressed.
    """
    with wrong_call():
        find = _TermFinder(top=SCREENFUL + 1 if listing.abridged else listing.top, **options)
    positions = listing.format == "jsonl" if positions is None else positions

    def rows_of(ids: Sequence[Any], texts: Sequence[str]) -> Iterator[Row]:
        for term in find(texts):
            row: list[Any] = [term.text, round(term.score, 3), term.count, term.document_count]
            if positions:
                row.append([{"id": ids[i], "start": start, "end": end} for i, start, end in term.positions])
            yield row

    columns = ["text", "score", "count", "document_count", *["positions"] * positions]
    with listing.writing() as write:
        if per_document:
            if listing.path is None:
                documents.on_end()  # the rows would tear the bar
            rows = ([key, *row] for key, text in documents for row in rows_of([key], [text]))
            write(listing.lines(["id", *columns], rows))
        else:
            collection = list(documents)
            write(listing.lines(columns, rows_of([each.id for each in collection], [each.text for each in collection])))
