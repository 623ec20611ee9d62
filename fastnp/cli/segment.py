"""`fastnp segment`: the words of each Chinese document."""

import json

import click

from fastnp.cli._options import input_options, pipeline_option, user_words_option, wrong_call
from fastnp.io.documents import Documents
from fastnp.segmenter import Segmenter


@click.command("segment")
@input_options
@user_words_option
@pipeline_option
@click.option("--search", is_flag=True, help="After a long word, give the dictionary words inside it too.")
def command(documents: Documents, user_words: str | None, pipeline: str | None, search: bool) -> None:
    """Print the words of each Chinese document, as a line of JSON."""
    with wrong_call():
        segmenter = Segmenter(user_words, pipeline=pipeline)
    for key, text in documents:
        words = [{"text": w.text, "start": w.start, "end": w.end} for w in segmenter.tokens(text, search=search)]
        click.echo(json.dumps({"id": key, "words": words}, ensure_ascii=False))
