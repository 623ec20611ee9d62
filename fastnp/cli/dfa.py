"""`fastnp dfa`: build a MinimalDFA from word lists, and query it."""

import json
import os
import sys
from collections.abc import Iterator

import click

from fastnp._base.atomic import atomic_write
from fastnp._base.errors import LimitError
from fastnp.automaton.dfa import MinimalDFA
from fastnp.cli._options import encoding_option
from fastnp.io.readers.text import numbered_lines

_automaton = click.argument("automaton")


def _keys(paths: tuple[str, ...], encoding: str | None, exact: bool, first_field: bool = False) -> Iterator[str]:
    for path in paths or ("-",):
        for _, line in numbered_lines(path, encoding):
            # Joining files leaves their byte-order marks at the starts of lines.
            key = line if exact else line.lstrip("\ufeff").strip()
            if key or exact:
                yield key.split(None, 1)[0] if first_field else key


def _print(**record: object) -> None:
    """Print a JSON line in UTF-8, whatever the locale. A lone surrogate becomes its JSON escape."""
    sys.stdout.buffer.write(json.dumps(record, ensure_ascii=False).encode("utf-8", "backslashreplace") + b"\n")


@click.group()
def command() -> None:
    """Build, query and draw sets of strings."""


@command.command()
@click.argument("files", nargs=-1)
@click.option("-o", "--output", required=True, metavar="FILE", help="The automaton to write.")
@click.option("--exact", is_flag=True, help="Keep white space around keys, and take a blank line as the empty key.")
@click.option("--first-field", is_flag=True, help="Take each line up to its first white space, as for jieba's files.")
@encoding_option
def build(files: tuple[str, ...], output: str, exact: bool, first_field: bool, encoding: str | None) -> None:
    """Build an automaton from FILES or standard input: one key a line, in any order."""
    if exact and first_field:
        raise click.UsageError("--exact and --first-field exclude each other")
    if os.path.exists(output) and any(path != "-" and os.path.samefile(path, output) for path in files):
        raise click.UsageError(f"{output} is one of the inputs")
    with atomic_write(output) as file:
        dfa = MinimalDFA(_keys(files, encoding, exact, first_field))
        file.write(dfa.tobytes())
    click.echo(f"{output}: {len(dfa):,} keys, {dfa.num_states:,} states", err=True)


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
    for key in keys or _keys((), encoding, exact=True):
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
