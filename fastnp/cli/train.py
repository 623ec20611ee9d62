"""`fastnp train`: learn a chunker or a whole pipeline from a treebank, or adapt a bundled pipeline."""

import inspect
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import click
from tqdm import tqdm

import fastnp
from fastnp._base.atomic import atomic_write
from fastnp.chunk.base import Progress
from fastnp.cli import _adapting
from fastnp.cli._files import WRITTEN
from fastnp.cli._reports import print_reports
from fastnp.cli._terminal import printable
from fastnp.cli._treebanks import read_treebank
from fastnp.evaluation import evaluate
from fastnp.lang.known import LANGUAGES

_CLASSES = {
    "perceptron": "PerceptronChunker",
    "patterns": "PatternChunker",
    "glr": "GLRChunker",
    "boundary": "BoundaryChunker",
    "structure": "StructureChunker",
    "pipeline": "Pipeline",
}
_MAXIMAL_METHODS = ("boundary", "structure")


@click.command()
@click.argument("corpus", nargs=-1, required=True, type=click.Path())
@click.option("-o", "--output", required=True, type=WRITTEN, help="The model file to write.")
@click.option("-m", "--method", type=click.Choice(list(_CLASSES)), default="perceptron", show_default=True)
@click.option("--adapt", is_flag=True, help="Teach the bundled pipeline from texts with spans.")
@click.option("--mode", help="scored (the default), paper, cyclic (patterns), or no-backtracking or bigram (glr).")
@click.option(
    "--kind", type=click.Choice(["base", "maximal"]), help="[default: maximal for boundary and structure, else base]"
)
@click.option(
    "--lang", metavar="CODE", help="The language of a pipeline, such as pt.  [default: en, zh or und, by the words]"
)
@click.option("--epochs", type=click.IntRange(min=1), help="Passes over the corpus.")
@click.option("--test", type=click.Path(), help="Score the model on this corpus.")
@click.option(
    "--hold-out", type=click.IntRange(min=2), metavar="N", help="Keep every Nth sentence back, and score on those."
)
@click.option("--text", type=WRITTEN, help="Also write the patterns or the grammar to this file.")
@click.option("--json", "as_json", is_flag=True, help="Print the scores as JSON.")
@click.option("-q", "--quiet", is_flag=True, help="Show no progress.")
def command(
    corpus: tuple[str, ...],
    output: str,
    method: str,
    adapt: bool,
    mode: str | None,
    kind: str | None,
    lang: str | None,
    epochs: int | None,
    test: str | None,
    hold_out: int | None,
    text: str | None,
    as_json: bool,
    quiet: bool,
) -> None:
    """Train a chunker on CORPUS: files or folders of CoNLL-2000 columns, CoNLL-U, Penn brackets or Sinica trees.

    The method pipeline also learns the corpus's tags, and its words if they have no spaces. It is scored from raw text.

    With --adapt, CORPUS and --test are JSON Lines or JSON, as Prodigy, doccano and Label Studio export them, such as
    {"text": "The cat sat.", "spans": [[4, 7]]}.
    """
    if adapt:
        given = {"method": method not in ("perceptron", "pipeline"), "mode": mode, "epochs": epochs, "text": text}
        for name in filter(given.get, given):
            raise click.UsageError(f"--{name} does not apply to --adapt")
        if lang not in (None, "auto", *LANGUAGES):
            raise click.UsageError(f"--adapt takes --lang {' or '.join(LANGUAGES)}; for another, use -m pipeline")
    else:
        trainable = getattr(fastnp, _CLASSES[method])
        options = _options(trainable, method, mode=mode, lang=lang, epochs=epochs)
        if text and not hasattr(trainable, "to_text"):
            raise click.UsageError("--text applies only to the methods patterns, glr and structure")
    if test and hold_out:
        raise click.UsageError("give --test or --hold-out, not both")
    if as_json and not (test or hold_out):
        raise click.UsageError("--json prints scores, so it needs --test or --hold-out")
    for path in filter(None, [output, text]):  # before training, not after it
        if not Path(path).parent.is_dir():
            raise click.ClickException(f"{path}: there is no such folder")

    kind = kind or ("maximal" if method in _MAXIMAL_METHODS else "base")
    if method == "pipeline" and not adapt:
        options["kind"] = kind
    read: Callable[[str], list[Any]] = _adapting.read_examples if adapt else partial(read_treebank, kind=kind)
    unit = "texts" if adapt else "sentences"
    sentences = [sentence for path in corpus for sentence in read(path)]
    tests = read(test) if test else []
    if hold_out:
        tests = sentences[hold_out - 1 :: hold_out]
        if not any(sentence.text.strip() if adapt else sentence.tokens for sentence in tests):
            raise click.ClickException(f"{corpus[0]}: {len(sentences)} {unit} are too few to hold one out")
        del sentences[hold_out - 1 :: hold_out]
    model: Any
    try:
        with _progress_bars(quiet) as progress:
            if adapt:
                model = _adapting.adapted(sentences, lang or "auto", kind, progress)
            else:
                model = trainable.train(sentences, progress=progress, **options)
    except ValueError as error:
        raise click.ClickException(printable(f"{', '.join(corpus)}: {error}")) from None

    model.save(output)
    if text:
        with atomic_write(text) as file:
            file.write(model.to_text().encode())
    if not quiet:
        click.echo(f"{output}: {model!r}, from {len(sentences):,} {unit}", err=True)
    if tests:
        name = test or f"1 in {hold_out} of {', '.join(corpus)}"
        reports = _adapting.reports_on(tests, model, output, kind) if adapt else {output: evaluate(model, tests)}
        print_reports(reports, name, kind, errors=10, as_json=as_json)


def _options(trainable: Any, method: str, **given: object) -> dict[str, object]:
    options = {name: value for name, value in given.items() if value is not None}
    for name in options.keys() - inspect.signature(trainable.train).parameters.keys():
        raise click.UsageError(f"--{name} does not apply to the method {method}")
    if "mode" in options and options["mode"] not in trainable.modes:
        raise click.UsageError(f"the modes of {method} are {', '.join(trainable.modes)}; not {options['mode']!r}")
    return options


@contextmanager
def _progress_bars(quiet: bool) -> Iterator[Progress]:
    """Show each stage on standard error: as a bar on a terminal, else as one line when it starts."""
    bars: dict[str, tqdm[Any]] = {}

    def progress(stage: str, done: int, total: int) -> None:
        if stage not in bars:
            for bar in bars.values():
                bar.close()
            bars[stage] = tqdm(desc=stage, total=total, disable=quiet or None, unit="step")
            if bars[stage].disable and not quiet:
                click.echo(stage, err=True)
        bars[stage].update(done - bars[stage].n)

    try:
        yield progress
    finally:
        for bar in bars.values():
            bar.close()
