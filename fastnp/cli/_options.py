"""The options that commands share. Each decorator goes below `@click.command`, and hands over one ready object."""

import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import wraps
from typing import Any, TypeAlias

import click
from click.core import ParameterSource

from fastnp._base.errors import FastnpError
from fastnp.cli._files import without_outputs
from fastnp.cli._progress import counted, progress_of, warn
from fastnp.engine.bundled import METHODS
from fastnp.engine.markup._markup import MARKUPS
from fastnp.io.documents import Documents
from fastnp.io.readers.detection import FORMATS
from fastnp.io.readers.records import Settings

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


def comma_separated(
    context: click.Context, option: click.Parameter, given: tuple[str, ...], choices: Sequence[str]
) -> tuple[str, ...]:
    """Return the choices that the values of a repeatable option list, in their order and each once."""
    kind = click.Choice(choices)
    words = [word for value in given for word in value.replace(",", " ").split()] or [""]
    return tuple(dict.fromkeys(kind.convert(word, option, context) for word in words))


def fields_option(known: Sequence[str], usual: Sequence[str]) -> Callable[[Callback], Callback]:
    return click.option(
        "--fields",
        metavar="LIST",
        multiple=True,
        default=[",".join(usual)],
        show_default=True,
        callback=lambda context, option, given: comma_separated(context, option, given, known),
        help=f"What to give of each phrase, with commas between: any of {', '.join(known)}.",
    )


def _check_encoding(context: click.Context, option: click.Parameter, name: str | None) -> str | None:
    try:
        "".encode(name or "utf-8")
    except (LookupError, ValueError):
        raise click.BadParameter(f"{name!r} is not a text encoding") from None
    return name


encoding_option = click.option("--encoding", metavar="NAME", callback=_check_encoding, help="[default: detected]")
threads_option = click.option(
    "-j", "--threads", type=click.IntRange(min=1), metavar="N", help="Threads to use.  [default: every core]"
)
user_words_option = click.option("--user-words", metavar="FILE", help="A dictionary of words to keep whole.")
dictionary_option = click.option("--dictionary", metavar="FILE", help="Words as evidence, which context may overrule.")
lang_option = click.option(
    "--lang", default="auto", show_default=True, metavar="CODE", help="en, zh, or the language of your own pipeline."
)
pipeline_option = click.option("--pipeline", metavar="FILE", help="A saved pipeline, in place of the bundled one.")
foreign_option = click.option(
    "--foreign",
    type=click.Choice(["skip", "read"]),
    default="skip",
    show_default=True,
    help="What to do with a sentence in a language that no model is for.",
)
# `input_options` takes this one's value, and each batch of its documents then has a `markup`.
markup_option = click.option(
    "--markup",
    type=click.Choice([*MARKUPS, "none"]),
    help="The texts' markup; pdf is for text taken from a PDF.  [default: by each file's ending]",
)


def input_options(command: Callback) -> Callback:
    """Take the INPUT arguments and the options that say how to read them, and pass `documents: Documents`."""

    @wraps(command)
    def run(
        *, inputs: tuple[str, ...], input_format: str | None, include: tuple[str, ...], on_error: str, **rest: Any
    ) -> None:
        if not inputs and sys.stdin is not None and sys.stdin.isatty():
            raise click.UsageError("name a file or a folder, or - to type the text")
        settings = Settings(input_format, *(rest.pop(name, None) for name in Settings._fields[1:]))
        documents = Documents(inputs, settings, include=include, on_skip=warn if on_error == "skip" else None)
        documents._sources = without_outputs(documents._sources, lambda source: source.path)
        with progress_of(documents, wanted=rest.pop("progress")):
            command(documents=documents, **rest)
        counts = {"bad record": documents.skipped_records, "bad file": documents.skipped_files}
        if skipped := [counted(count, noun) for noun, count in counts.items() if count]:
            click.echo(f"Skipped {' and '.join(skipped)}.", err=True)

    return with_options(
        run,
        click.argument("inputs", nargs=-1, metavar="[INPUT]..."),
        click.option("--input-format", type=click.Choice(FORMATS), help="[default: by name or content]"),
        click.option("--text-field", metavar="NAME", help="The field or column of the text.  [default: guessed]"),
        click.option("--id-field", metavar="NAME", help="That of the id.  [default: guessed, or the record's number]"),
        encoding_option,
        click.option(
            "--split",
            type=click.Choice(["file", "paragraph", "line"]),
            help="What a document is in plain text.  [default: file]",
        ),
        click.option("--header/--no-header", default=True, help="Without one, CSV columns are called 1, 2, ..."),
        click.option("--include", metavar="GLOB", multiple=True, help="In a folder, read only files such as '*.txt'."),
        click.option(
            "--on-error",
            type=click.Choice(["stop", "skip"]),
            default="stop",
            show_default=True,
            help="Stop at a bad record, or report it and go on.",
        ),
        click.option("--progress/--no-progress", default=True, help="Show a bar, if there is a terminal for it."),
    )


def extractor_options(command: Callback) -> Callback:
    """Take the options of `Extractor` but its markup, and pass `extractor: Extractor`."""
    names = "lang kind chunker pattern pipeline user_words dictionary min_length max_length stop_words pronouns foreign"

    @wraps(command)
    def run(**given: Any) -> None:
        from fastnp.extractor import Extractor

        options = {name: given.pop(name) for name in ["method", *names.split()]}
        if click.get_current_context().get_parameter_source("kind") is ParameterSource.DEFAULT:
            del options["kind"]  # the method's own
        patterns, grammar = given.pop("patterns"), given.pop("grammar")
        if patterns is not None or grammar is not None:
            from fastnp.cli._rule_files import with_rule_file

            options = with_rule_file(options, patterns, grammar)
        with wrong_call():
            extractor = Extractor(**options)
        command(extractor=extractor, **given)

    length = click.IntRange(min=1)
    return with_options(
        run,
        lang_option,
        click.option(
            "--kind",
            type=click.Choice(["base", "maximal", "index", "query"]),
            default="base",
            show_default=True,
            help="index is all that someone might search for, and query the same in queries, titles or tags.",
        ),
        click.option(
            "--method",
            type=click.Choice(list(METHODS)),
            help="A paper's method: the first two find base phrases, and the others maximal ones.",
        ),
        click.option("--patterns", metavar="FILE", help="Your own tag patterns; `fastnp rules` prints some to edit."),
        click.option("--grammar", metavar="FILE", help="Your own grammar, for glr or for --method structure."),
        click.option("--chunker", metavar="FILE", help="A chunker that `fastnp train` saved."),
        click.option("--pattern", metavar="TAGS", help="Find phrases by their tags, as in '<JJ>*<NN.*>+'."),
        pipeline_option,
        user_words_option,
        dictionary_option,
        click.option("--min-length", type=length, default=1, metavar="N", help="Drop phrases of fewer words."),
        click.option("--max-length", type=length, metavar="N", help="Drop phrases of more words."),
        click.option(
            "--stop-words",
            metavar="FILE",
            help="Drop phrases made only of these words. For an index or a query, they replace the bundled ones.",
        ),
        click.option("--pronouns/--no-pronouns", default=True, help="Keep bare pronouns (the default), or drop them."),
        foreign_option,
    )
