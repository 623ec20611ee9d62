"""`fastnp rules`: a bundled model's rules, as text to edit."""

import sys
from typing import Any

import click

from fastnp.chunk import _notation
from fastnp.chunk.methods import bundled_chunker
from fastnp.lang.known import LANGUAGES

# How to use each method's file, and how to read it.
_HEADINGS = {
    "patterns": (
        "--patterns FILE",
        "A phrase is the longest run of tags, at the leftmost place, that some line matches. + means one or more.",
    ),
    "glr": (
        "--grammar FILE",
        "A rule is LEFT -> RIGHT probability frequency, and the numbers may be left out. The phrases are the outermost",
        "NPs and QPs. NP~NN is an NP that ends in NN, and a plain NP on a right side stands for any kind.",
    ),
    "structure": (
        "--method structure --grammar FILE",
        "A rule is LEFT -> RIGHT probability frequency, and the numbers may be left out. The phrases are the outermost",
        "NPs, and ROOT is a sentence. The model's edges and scores choose among the phrases that the rules allow.",
    ),
}
_ON_CLASSES = "After NN.first := WORDS, those words have the tag NN.first in place of NN, and NN does not match them."


@click.command("rules")
@click.argument("method", type=click.Choice(list(_HEADINGS)))
@click.option("--lang", type=click.Choice(list(LANGUAGES)), default="en", show_default=True)
def command(method: str, lang: str) -> None:
    """Print the rules of a bundled model.

    Edit them, and give the file to `fastnp extract --patterns` or `--grammar`.
    """
    chunker: Any = bundled_chunker(method, lang)
    text = chunker.to_text()
    option, *notes = _HEADINGS[method]
    heading = [f"Use these rules with: fastnp extract --lang {lang} {option}", *notes]
    heading += [_ON_CLASSES] * (_notation.DEFINES in text.split())
    sys.stdout.buffer.write(("".join(f"# {line}\n" for line in heading) + text).encode())
