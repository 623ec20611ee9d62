"""The options that commands share. Each decorator goes below `@click.command`, and hands over one ready object."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, TypeAlias

import click

from fastnp.errors import FastnpError
from fastnp.io.documents import Documents

Callback: TypeAlias = Callable[..., None]


def with_options(callback: Callback, *options: Callable[[Callback], Callback]) -> Callback:
    for option in reversed(options):
        callback = option(callback)
    return callback


@contextmanager
def wrong_call() -> Iterator[None]:
    """Make a refused argument exit with 2. A bad file, whose error is fastnp's own, still exits with 1."""
    try:
        yield
    except FastnpError:
        raise
    except (TypeError, ValueError) as error:
        raise click.UsageError(str(error)) from error


threads_option = click.option(
    "-j", "--threads", type=click.IntRange(min=1), metavar="N", help="Threads to use.  [default: every core]"
)
user_words_option = click.option("--user-words", metavar="FILE", help="A dictionary of words to keep whole.")
pipeline_option = click.option("--pipeline", metavar="FILE", help="A saved pipeline, in place of the bundled one.")


def input_options(command: Callback) -> Callback:
    """Take the INPUT arguments and the options that say how to read them, and pass `documents: Documents`."""

    @wraps(command)
    def run(*, inputs: tuple[str, ...], **rest: Any) -> None:
        command(documents=Documents(inputs), **rest)

    return with_options(run, click.argument("inputs", nargs=-1, metavar="[INPUT]..."))


def extractor_options(command: Callback) -> Callback:
    """Take the options of `Extractor`, and pass `extractor: Extractor`."""
    names = "lang kind chunker pattern pipeline user_words min_length max_length stop_words pronouns"

    @wraps(command)
    def run(**given: Any) -> None:
        from fastnp.extractor import Extractor

        with wrong_call():
            extractor = Extractor(**{name: given.pop(name) for name in names.split()})
        command(extractor=extractor, **given)

    length = click.IntRange(min=1)
    return with_options(
        run,
        click.option("--lang", type=click.Choice(["auto", "en", "zh"]), default="auto", show_default=True),
        click.option("--kind", type=click.Choice(["base", "maximal"]), default="base", show_default=True),
        click.option("--chunker", metavar="FILE", help="A chunker that `fastnp train` saved."),
        click.option("--pattern", metavar="TAGS", help="Find phrases by their tags, as in '<JJ>*<NN.*>+'."),
        pipeline_option,
        user_words_option,
        click.option("--min-length", type=length, default=1, metavar="N", help="Drop phrases of fewer words."),
        click.option("--max-length", type=length, metavar="N", help="Drop phrases of more words."),
        click.option("--stop-words", metavar="FILE", help="Drop phrases made only of these words."),
        click.option("--pronouns/--no-pronouns", default=True, help="Keep bare pronouns (the default), or drop them."),
    )
