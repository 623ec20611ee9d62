"""`fastnp terms`: what a collection, or each of its documents, is about."""

from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from typing import Any

import click
from click.core import ParameterSource

from fastnp._base._texts import Texts
from fastnp._base.atomic import atomic_write
from fastnp._base.threads import thread_count
from fastnp.cli._files import WRITTEN
from fastnp.cli._listing import SCREENFUL, Listing, Row, listing_options
from fastnp.cli._options import (
    dictionary_option,
    foreign_option,
    input_options,
    lang_option,
    markup_option,
    pipeline_option,
    threads_option,
    user_words_option,
    wrong_call,
)
from fastnp.cli._progress import report_foreign
from fastnp.counter import DEFAULT_MEMORY, TermCounter
from fastnp.extractor import Extractor
from fastnp.io.documents import Documents
from fastnp.io.extracting import ByMarkup, Foreign
from fastnp.terminology import METHODS, _TermFinder
from fastnp.twins import index_twin

_COUNT = click.IntRange(min=1)
_MEGABYTE = 1 << 20
_EXTRACTOR_OPTIONS = ("lang", "pipeline", "user_words", "dictionary", "stop_words", "foreign")
_MUCH_TEXT = 100 * _MEGABYTE
_GLOSSARY_COLUMNS = ["text", "score", "count", "document_count", "key", "variants", "acronym", "example"]
_TABLE_COLUMNS = ["text", "score", "count", "document_count", "acronym"]


@click.command("terms")
@listing_options("words")
@click.option(
    "--method",
    type=click.Choice([*METHODS, "glossary"]),
    default=METHODS[0],
    show_default=True,
    help="glossary streams any amount of text and chooses its own cut, but gives no positions.",
)
@click.option("--per-document", is_flag=True, help="Rank the terms of each document apart. --top counts for each.")
@click.option("--positions/--no-positions", default=None, help="List each term's places.  [default: only in jsonl]")
@click.option(
    "--min-count", type=_COUNT, default=2, metavar="N", help="The fewest occurrences.  [default: 2; glossary: 1]"
)
@click.option("--min-length", type=_COUNT, default=2, metavar="N", help="The fewest words.  [default: 2; glossary: 1]")
@click.option(
    "--modifiers/--no-modifiers",
    default=None,
    help="Let adjectives and participles open a term.  [default: for the graph, only to complete one]",
)
@click.option(
    "--memory",
    type=_COUNT,
    default=DEFAULT_MEMORY // _MEGABYTE,
    show_default=True,
    metavar="MB",
    help="glossary: counts past this size wait in temporary files.",
)
@click.option("--save", type=WRITTEN, help="glossary: save the counts, for fastnp.load.")
@lang_option
@pipeline_option
@user_words_option
@dictionary_option
@click.option("--stop-words", metavar="FILE", help="Drop terms made only of these words.")
@foreign_option
@markup_option
@input_options
@threads_option
def command(documents: Documents, listing: Listing, method: str, threads: int | None, **options: Any) -> None:
    """Print the terms of the documents, best first.

    The format words is a term a line, for --user-words, --dictionary and --stop-words.

    An INPUT is a file, a folder, or - for standard input, which is the default. It holds text, JSON Lines, JSON, CSV,
    TSV or Parquet, and may be compressed.
    """
    source_of = click.get_current_context().get_parameter_source
    given = {name: value for name, value in options.items() if source_of(name) is not ParameterSource.DEFAULT}
    for name in ("per_document", "positions", "modifiers") if method == "glossary" else ("memory", "save"):
        if given.get(name) or (name == "modifiers" and name in given):
            raise click.UsageError(f"--{name.replace('_', '-')} does not go with --method {method}")
    if listing.format == "words" and (options["per_document"] or options["positions"]):
        raise click.UsageError("the format words has no ids or positions")
    reading = {name: options.pop(name) for name in _EXTRACTOR_OPTIONS}
    memory, save = options.pop("memory") * _MEGABYTE, options.pop("save")
    if method == "glossary":
        with wrong_call():
            extractor = index_twin(Extractor(min_length=given.get("min_length", 1), **reading))
        _list_glossary(documents, listing, extractor, memory, save, given.get("min_count", 1), thread_count(threads))
    else:
        per_document, positions = options.pop("per_document"), options.pop("positions")
        if not per_document and (documents.size or 0) > _MUCH_TEXT:
            click.echo(
                f"--method {method} holds some 20 times the text in memory; --method glossary streams.", err=True
            )
        top = SCREENFUL + 1 if listing.abridged else listing.top
        with wrong_call():
            find = _TermFinder(Extractor(**reading), method=method, top=top, threads=threads, **options)
        _list_repeated(
            documents, listing, find, per_document, listing.format == "jsonl" if positions is None else positions
        )


def _list_glossary(
    documents: Documents,
    listing: Listing,
    extractor: Extractor,
    memory: int,
    save: str | None,
    min_count: int,
    threads: int,
) -> None:
    counter, extractors = TermCounter(extractor, memory), ByMarkup(extractor)
    with listing.writing() as write:
        with nullcontext() if save is None else atomic_write(save) as counts_file:
            for batch in documents.batches():
                counter._count(Texts(batch.texts), extractors[batch.markup], threads)
            if counts_file is not None:
                counts_file.writelines(counter._pieces())
        columns = _TABLE_COLUMNS if listing.format == "table" else _GLOSSARY_COLUMNS
        terms = counter.top(listing.top, min_count=min_count)
        rows = ([_cell(getattr(term, name), listing.format) for name in columns] for term in terms)
        write(_lines(listing, columns, rows))
    report_foreign(Foreign(counter._counts.skipped_sentences, counter._counts.skipped_characters))


def _cell(value: object, form: str) -> object:
    if isinstance(value, float):
        return round(value, 3)
    if form != "jsonl" and isinstance(value, tuple | None):  # a cell is plain text
        return " | ".join(value or ())
    return value


def _list_repeated(
    documents: Documents, listing: Listing, find: _TermFinder, per_document: bool, positions: bool
) -> None:
    def rows_of(collection: Sequence[tuple[Any, str, str | None]]) -> Iterator[Row]:
        ids, texts, markups = zip(*collection, strict=True) if collection else ((), (), ())
        for term in find.of_marked_up(texts, markups):
            row: list[Any] = [term.text, round(term.score, 3), term.count, term.document_count]
            if positions:
                row.append([{"id": ids[i], "start": start, "end": end} for i, start, end in term.positions])
            yield row

    read = ((*each, batch.markup) for batch in documents.batches() for each in zip(batch.ids, batch.texts, strict=True))
    columns = ["text", "score", "count", "document_count", *["positions"] * positions]
    with listing.writing() as write:
        if per_document:
            if listing.path is None:
                documents.on_end()  # the rows would tear the bar
            write(listing.lines(["id", *columns], ([each[0], *row] for each in read for row in rows_of([each]))))
        else:
            write(_lines(listing, columns, rows_of(list(read))))


def _lines(listing: Listing, columns: Sequence[str], rows: Iterator[Row]) -> Iterator[str]:
    """Among words, the count after a tab keeps the 11 of "Windows 11" from being read as one."""
    return (f"{row[0]}\t{row[2]}\n" for row in rows) if listing.format == "words" else listing.lines(columns, rows)
