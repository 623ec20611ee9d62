"""`fastnp dfa`: build a MinimalDFA from word lists, and query it."""

import json
import re
import sys
from collections.abc import Iterator
from functools import partial
from itertools import chain

import click

from fastnp._base.atomic import atomic_write
from fastnp._base.errors import LimitError
from fastnp.automaton.dfa import MinimalDFA
from fastnp.cli._keys import first_fields, whole_lines
from fastnp.cli._options import encoding_option
from fastnp.cli._terminal import printable
from fastnp.io.readers.text import numbered_lines

_automaton = click.argument("automaton")
_UNITS = {None: 1, "K": 1 << 10, "M": 1 << 20, "G": 1 << 30}


def _lines(path: str, encoding: str | None) -> Iterator[str]:
    return (line for _, line in numbered_lines(path, encoding))


def _size(context: click.Context, option: click.Parameter, text: str | None) -> int | None:
    if text is None:
        return None
    match = re.fullmatch(r"([0-9]{1,18}(?:\.[0-9]+)?) ?(?:([KMG])I?)?B?", text.upper())
    if not match or (size := int(float(match[1]) * _UNITS[match[2]])) < 1:
        raise click.BadParameter(f"{text!r} is not a size such as 64M or 2G")
    return size


def _tell(message: str) -> None:
    click.echo(printable(message), err=True)


def _print(**record: object) -> None:
    """Print a JSON line in UTF-8, whatever the locale. A lone surrogate becomes its JSON escape."""
    sys.stdout.buffer.write(json.dumps(record, ensure_ascii=False).encode("utf-8", "backslashreplace") + b"\n")


@click.group()
def command() -> None:
    """Build, query and draw sets of strings."""


@command.command()
@click.argument("files", nargs=-1)
@click.option("-o", "--output", required=True, metavar="FILE", help="The automaton to write.")
@click.option("--exact", is_flag=True, help="Take each line as it is: untrimmed, blank, or a row of a table.")
@click.option("--first-field", is_flag=True, help="Take the first column of a table, or the entries of jieba's files.")
@click.option(
    "--memory", metavar="SIZE", callback=_size, help="Keep unsorted keys past this size, such as 64M, on disk."
)
@encoding_option
def build(
    files: tuple[str, ...], output: str, exact: bool, first_field: bool, memory: int | None, encoding: str | None
) -> None:
    """Build an automaton from FILES or standard input: one key a line, in any order."""
    if exact and first_field:
        raise click.UsageError("--exact and --first-field exclude each other")
    read = _lines if exact else partial(first_fields, tell=_tell) if first_field else whole_lines
    with atomic_write(output) as file:
        dfa = MinimalDFA(chain.from_iterable(read(path, encoding) for path in files or ["-"]), memory=memory)
        file.write(dfa.tobytes())
    _tell(f"{output}: {len(dfa):,} keys, {dfa.num_states:,} states")


@command.command()
@_automaton
def stats(automaton: str) -> None:
    """Print the numbers of keys, states and bytes."""
    dfa = MinimalDFA.load(automaton)
    _print(keys=len(dfa), states=dfa.num_states, bytes=len(dfa.tobytes()))


@command.command()
@_automaton
@click.argument("keys", nargs=-1)
@click.option("--prefix", is_flag=True, help="List the keys that start with each query.")
@click.option("--fuzzy", type=click.IntRange(0), metavar="DISTANCE", help="List the keys near each query.")
@encoding_option
def query(automaton: str, keys: tuple[str, ...], prefix: bool, fuzzy: int | None, encoding: str | None) -> None:
    """Look up KEYS, or each line of standard input. An absent key has the key_id null."""
    if prefix and fuzzy is not None:
        raise click.UsageError("--prefix and --fuzzy exclude each other")
    dfa = MinimalDFA.load(automaton)
    for key in keys or _lines("-", encoding):
        if prefix:
            _print(query=key, keys=dfa.keys(key))
        elif fuzzy is not None:
            _print(query=key, keys=dfa.fuzzy(key, distance=fuzzy))
        else:
            _print(query=key, key_id=dfa.key_id(key) if key in dfa else None)
        sys.stdout.buffer.flush()  # the next query may wait for this answer


@command.command()
@_automaton
@click.argument("files", nargs=-1)
@click.option("--overlapping", is_flag=True, help="Print every match, not only the leftmost-longest ones.")
@click.option("--whole-words", is_flag=True, help="Leave out matches that start or end inside a word.")
@encoding_option
def find(automaton: str, files: tuple[str, ...], overlapping: bool, whole_words: bool, encoding: str | None) -> None:
    """Print the keys found in FILES or standard input. Offsets count code points within the line."""
    dfa = MinimalDFA.load(automaton)
    for path in files or ("-",):
        for number, line in numbered_lines(path, encoding):
            for start, end, key_id in dfa.find(line, overlapping=overlapping, whole_words=whole_words):
                _print(file=path, line=number, start=start, end=end, key=line[start:end], key_id=key_id)
    sys.stdout.buffer.flush()


@command.command()
@_automaton
@click.option("--max-states", type=click.IntRange(0), default=2000, show_default=True, help="Refuse a larger one.")
def draw(automaton: str, max_states: int) -> None:
    """Print the automaton in Graphviz's DOT language."""
    dfa = MinimalDFA.load(automaton)
    if dfa.num_states > max_states:
        raise LimitError(f"{automaton}: its {dfa.num_states:,} states are too many to draw; raise --max-states")
    click.echo(dfa.to_dot().encode(), nl=False)
