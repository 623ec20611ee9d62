"""`fastnp discover`: the Chinese words of a collection that a dictionary lacks."""

import sys
from contextlib import nullcontext
from typing import Any

import click

from fastnp._base.atomic import atomic_write
from fastnp.cli._files import WRITTEN
from fastnp.cli._listing import Listing, listing_options
from fastnp.cli._options import input_options, markup_option, threads_option, wrong_call
from fastnp.io.documents import Documents
from fastnp.terms.discovery._cues import split_cue
from fastnp.terms.discovery._settings import MODES, RANKINGS, check_thresholds
from fastnp.terms.discovery.hio import HIOModel, Round

# jieba gets no counts. Ours are small beside its own, so it would go on cutting the rarer words; without a count it
# works out one that keeps the word whole.
_DICTIONARY_LINES = {"fastnp": "{0.word}\t{0.count}\n", "jieba": "{0.word}\n", "ik": "{0.word}\n"}
_COUNT = click.IntRange(min=1)


@click.command("discover")
@listing_options(*_DICTIONARY_LINES, endings={".dic": "ik", ".dict": "jieba", ".txt": "fastnp"})
@click.option("--all", "phrases", is_flag=True, help="List the new words that score below zero too: mostly compounds.")
@click.option("--known", is_flag=True, help="List the dictionary's words too.")
@click.option("--save", type=WRITTEN, help="Save the fitted model, for fastnp.load.")
@click.option("--rounds", is_flag=True, help="Report each round's counts, even without a terminal.")
@click.option("--dictionary", metavar="FILE", help="The known words.  [default: the bundled ones, which are jieba's]")
@click.option("--min-count", type=_COUNT, default=5, metavar="N", help="The fewest occurrences.  [default: 5]")
@click.option(
    "--max-length", type=click.IntRange(min=2), default=12, metavar="N", help="The most characters.  [default: 12]"
)
@click.option("--cue", "cues", multiple=True, metavar="FRAME", help="One more frame that names a word, as in '又名…'.")
@click.option("--inner", type=_COUNT, default=10, metavar="N", help="The most inner rounds.  [default: 10]")
@click.option("--outer", type=_COUNT, default=5, metavar="N", help="The most outer rounds.  [default: 5]")
@click.option(
    "--mode",
    type=click.Choice(MODES),
    default=MODES[0],
    show_default=True,
    help="paper is the published procedure alone, with its own ranking.",
)
@click.option("--min-mi", type=float, default=3.0, metavar="NATS", help="The least mutual information.  [default: 3]")
@click.option(
    "--min-entropy", type=float, default=0.5, metavar="NATS", help="The least context entropy.  [default: 0.5]"
)
@click.option(
    "--density",
    type=(float, float),
    default=(0.5, 1.0),
    metavar="LOW HIGH",
    help="A normal clause's terms per character, as a share of the corpus's.  [default: 0.5 1]",
)
@click.option("--ranking", type=click.Choice(RANKINGS), default=RANKINGS[0], show_default=True)
@input_options
@markup_option
@threads_option
def command(
    documents: Documents, listing: Listing, phrases: bool, known: bool, save: str | None, rounds: bool, **options: Any
) -> None:
    """Print the Chinese words that the dictionary lacks, best first, with their scores and an example.

    The formats fastnp, jieba and ik are dictionaries for --user-words, jieba.load_userdict and Elasticsearch's IK
    analyzer. With -o, the endings .txt, .dict and .dic choose them.

    An INPUT is a file, a folder, or - for standard input, which is the default. It holds text, JSON Lines, JSON, CSV,
    TSV or Parquet, and may be compressed.
    """
    with wrong_call():
        for cue in options["cues"]:
            split_cue(cue)
        check_thresholds(options["min_mi"], options["min_entropy"], options["density"])
    rounds = rounds or (click.get_current_context().params["progress"] and sys.stderr.isatty())

    with listing.writing() as write:
        with nullcontext() if save is None else atomic_write(save) as model_file:
            model = HIOModel.train(documents.plain_texts(), on_round=_report if rounds else None, **options)
            if model_file is not None:
                model_file.write(model.tobytes())
        listed = [c for c in model.concepts if (known if c.known else phrases or c.score >= 0)][: listing.top]
        if listing.format in _DICTIONARY_LINES:
            write(map(_DICTIONARY_LINES[listing.format].format, listed))
        else:
            columns = ["word", *["known"] * known, "score", "count", "mi", "entropy", "example"]
            write(listing.lines(columns, ([_rounded(getattr(c, name)) for name in columns] for c in listed)))

    scores = [concept.score for concept in model.concepts if not concept.known]
    below = 0 if phrases else sum(score < 0 for score in scores)
    more = f", and {below:,} below zero that --all lists" if below else ""
    click.echo(f"New words: {len(scores) - below:,}{more}.", err=True)


def _rounded(value: object) -> object:
    return round(value, 3) if isinstance(value, float) else value


def _report(done: Round) -> None:
    step = f"validation {done.outer}" if done.inner is None else f"round {done.outer}.{done.inner}"
    click.echo(
        f"{step:>12}: {done.changed:,} changes; candidates: {done.normal:,} normal, "
        f"{done.over_segmented:,} over-segmented, {done.over_combined:,} over-combined, {done.wrong:,} wrong",
        err=True,
    )
