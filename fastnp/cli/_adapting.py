"""What `fastnp train --adapt` needs: examples from files, with their places, and scores on such examples."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

import click

from fastnp.adaptation import adapt
from fastnp.chunk.base import Progress
from fastnp.cli._terminal import printable
from fastnp.corpus.span_files import Annotated, read_span_file
from fastnp.corpus.treebanks import Sentence
from fastnp.evaluation import Report, compare
from fastnp.extractor import Extractor
from fastnp.pipeline import Pipeline


def read_examples(path: str) -> list[Annotated]:
    """Of a folder, read all the files that are not hidden."""
    files = sorted(filter(Path.is_file, Path(path).rglob("[!.]*"))) if Path(path).is_dir() else [Path(path)]
    examples = []
    for records, remarks in map(read_span_file, files):
        examples += records
        for remark in remarks:
            _say(remark)
    if not examples:
        raise click.ClickException(f"{path}: there is no example in it")
    return examples


def adapted(examples: Sequence[Annotated], lang: str, kind: str, progress: Progress) -> Pipeline:
    return adapt(
        [(example.text, example.spans) for example in examples],
        lang,
        kind,
        on_misfit=lambda misfit: _say(f"{examples[misfit.example].place}: {misfit}"),
        progress=progress,
    )


def _say(remark: str) -> None:
    click.echo(f"Warning: {printable(remark)}", err=True)


def reports_on(examples: Sequence[Annotated], pipeline: Pipeline, name: str, kind: str) -> dict[str, Report]:
    """Score the pipeline, and then the bundled one."""
    return {
        name: _report(Extractor(pipeline.lang, kind, pipeline=pipeline), examples),
        "the bundled model": _report(Extractor(pipeline.lang, kind), examples),
    }


def _report(extractor: Extractor, examples: Sequence[Annotated]) -> Report:
    """The tokens are the extractor's, cut again wherever a right span has an edge in one."""
    sentences, found = [], []
    for _, text, spans in examples:
        edges = {edge for span in spans for edge in span}
        pieces = [
            (a, b, token.tag)
            for token in extractor.tokens(text)
            for a, b in pairwise(sorted({token.start, token.end, *edges.intersection(range(token.start, token.end))}))
        ]
        starts = [start for start, _, _ in pieces]
        right = {(bisect_left(starts, a), bisect_left(starts, b)) for a, b in spans}
        sentences.append(
            Sentence([(text[a:b], tag) for a, b, tag in pieces], sorted((a, b) for a, b in right if a < b))
        )
        found.append([(bisect_left(starts, p.start), bisect_left(starts, p.end)) for p in extractor(text)])
    return compare(sentences, found)
