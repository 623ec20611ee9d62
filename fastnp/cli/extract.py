"""`fastnp extract`: the noun phrases of each document."""

import json

import click

from fastnp.cli._options import extractor_options, input_options, threads_option
from fastnp.extractor import Extractor
from fastnp.io.documents import Documents


@click.command("extract")
@input_options
@extractor_options
@threads_option
def command(documents: Documents, extractor: Extractor, threads: int | None) -> None:
    """Print the noun phrases of each document, as a line of JSON."""
    for batch in documents.batches():
        for key, found in zip(batch.ids, extractor.batch(batch.texts, threads=threads), strict=True):
            phrases = [{"text": p.text, "start": p.start, "end": p.end, "term": p.term} for p in found]
            click.echo(json.dumps({"id": key, "phrases": phrases}, ensure_ascii=False))
