"""`fastnp match`: the names of a list that each document holds."""

import click
from click.core import ParameterSource

from fastnp._base.container import is_container
from fastnp._base.errors import FormatError
from fastnp.automaton.gazetteer import IGNORABLE, Gazetteer
from fastnp.cli._names import read_names
from fastnp.cli._names.fields import Fields
from fastnp.cli._options import comma_separated, input_options, markup_option, threads_option
from fastnp.cli._output import output_options, write_results
from fastnp.cli._terminal import printable
from fastnp.io.documents import Documents
from fastnp.io.writers.formats import Output
from fastnp.io.writers.matches import MatchQuery

_BUILDING_OPTIONS = ("ignore", "whole_words", "name_field", "value_field", "weight_field")


def _choices(context: click.Context, option: click.Parameter, given: tuple[str, ...]) -> list[str]:
    chosen = comma_separated(context, option, given, [*IGNORABLE, "nothing"])
    return [choice for choice in IGNORABLE if choice in chosen]


@click.command("match")
@click.argument("names", type=click.Path(dir_okay=False))
@output_options()
@click.option(
    "--ignore",
    metavar="LIST",
    multiple=True,
    default=[",".join(IGNORABLE[:3])],
    show_default=True,
    callback=_choices,
    help=f"Any of {', '.join(IGNORABLE)}, with commas between; or nothing.",
)
@click.option("--whole-words/--no-whole-words", default=True, help="Match whole words (the default), or parts too.")
@click.option("--name-field", metavar="NAME", help="The field or column of NAMES with the name.  [default: guessed]")
@click.option("--value-field", metavar="NAME", help="That with its value.  [default: guessed]")
@click.option("--weight-field", metavar="NAME", help="That with its weight.  [default: guessed]")
@input_options
@markup_option
@threads_option
def command(
    names: str,
    documents: Documents,
    output: Output,
    ignore: list[str],
    whole_words: bool,
    name_field: str | None,
    value_field: str | None,
    weight_field: str | None,
    threads: int | None,
) -> None:
    """Print the NAMES that each document holds, as a line of JSON.

    NAMES is a word list, a CSV or TSV file, JSON Lines, or a saved Gazetteer. Each INPUT is as for `fastnp extract`.
    """
    if is_container(names):
        source_of = click.get_current_context().get_parameter_source
        if given := [name for name in _BUILDING_OPTIONS if source_of(name) != ParameterSource.DEFAULT]:
            raise click.UsageError(f"--{given[0].replace('_', '-')} does not go with a saved gazetteer")
        gazetteer = Gazetteer.load(names)
    else:
        entries = read_names(names, Fields(name_field, value_field, weight_field), _tell)
        if not entries:
            raise FormatError(f"{names}: it holds no names")
        try:
            gazetteer = Gazetteer(entries, ignore=ignore, whole_words=whole_words)
        except ValueError as error:
            raise FormatError(f"{names}: {error}") from None
    write_results(documents, MatchQuery(gazetteer, output.format in ("jsonl", "bulk")), output, threads)


def _tell(guess: str) -> None:
    click.echo(printable(guess), err=True)
