"""`fastnp evaluate`: score and compare chunkers on a treebank."""

from collections.abc import Sequence
from typing import Any

import click
from tqdm import tqdm

from fastnp.chunk.base import Chunker
from fastnp.chunk.dialects import observe
from fastnp.chunk.glr.chunker import GLRChunker
from fastnp.chunk.maximal.base import MaximalChunker
from fastnp.chunk.patterns.chunker import PatternChunker
from fastnp.chunk.patterns.expressions import ExpressionChunker
from fastnp.cli._reports import print_reports
from fastnp.cli._treebanks import read_treebank
from fastnp.corpus.treebanks import Sentence
from fastnp.evaluation import evaluate
from fastnp.extractor import Extractor
from fastnp.loading import load
from fastnp.pipeline import Pipeline


@click.command()
@click.argument("corpus", type=click.Path())
@click.argument("models", nargs=-1, type=click.Path(), metavar="[MODEL]...")
@click.option("--pattern", "expressions", multiple=True, help="A tag expression, such as '<DT>?<JJ.*>*<NN.*>+'.")
@click.option("--patterns", "pattern_files", multiple=True, type=click.Path(), help="A text file of tag patterns.")
@click.option("--grammar", "grammar_files", multiple=True, type=click.Path(), help="A text file of grammar rules.")
@click.option(
    "--kind",
    type=click.Choice(["base", "maximal"]),
    help="[default: maximal if a model is for maximal phrases, else base]",
)
@click.option("--raw", is_flag=True, help="Run chunkers on the raw text, after the bundled tagger.")
@click.option("--errors", type=click.IntRange(min=0), default=10, show_default=True, help="Commonest errors to list.")
@click.option("--json", "as_json", is_flag=True, help="Print JSON instead of tables.")
def command(
    corpus: str,
    models: tuple[str, ...],
    expressions: tuple[str, ...],
    pattern_files: tuple[str, ...],
    grammar_files: tuple[str, ...],
    kind: str | None,
    raw: bool,
    errors: int,
    as_json: bool,
) -> None:
    """Score each MODEL on the words and tags of CORPUS, a treebank file or folder. A pipeline gets only the text."""
    if not (models or expressions or pattern_files or grammar_files):
        raise click.UsageError("after the corpus, give a MODEL, --pattern, --patterns or --grammar")
    loaded = {path: _load(path) for path in models}
    loaded |= {path: PatternChunker.from_file(path) for path in pattern_files}
    loaded |= {path: GLRChunker.from_file(path) for path in grammar_files}
    kind = kind or ("maximal" if any(map(_is_maximal, loaded.values())) else "base")
    sentences = read_treebank(corpus, kind)
    tags = sorted({tag for sentence in sentences for _, tag in sentence.tokens})
    if not tags:
        raise click.ClickException(f"{corpus}: it holds no words")
    lang = observe(sentences)["language"]

    runners: dict[str, Chunker | Extractor] = {}
    for name, model in loaded.items():
        if isinstance(model, Pipeline):
            runners[name] = _extractor(name, lang if model.lang in ("en", "zh") else model.lang, kind, pipeline=model)
        elif raw:
            runners[name] = _extractor(name, lang, kind, chunker=model)
        else:
            _warn_of_other_tags(name, model, sentences)
            runners[name] = model
    for expression in expressions:
        if raw:
            runners[expression] = _extractor("--pattern", lang, kind, pattern=expression)
            continue
        runners[expression] = compiled = ExpressionChunker(expression, tags)
        if compiled.unmatched:
            click.echo(f"Warning: no tag of {corpus} matches {' or '.join(compiled.unmatched)}", err=True)
    turns = tqdm(runners.items(), desc="evaluating", unit="model", disable=None, leave=False, delay=0.5)
    reports = {name: evaluate(runner, sentences) for name, runner in turns}
    print_reports(reports, corpus, kind, errors=errors, as_json=as_json)


def _load(path: str) -> Chunker | Pipeline:
    model = load(path)
    if not isinstance(model, Chunker | Pipeline):
        raise click.ClickException(f"{path}: it holds a {type(model).__name__}, not a chunker or a pipeline")
    return model


def _is_maximal(model: Chunker | Pipeline) -> bool:
    return model.kinds == ("maximal",) if isinstance(model, Pipeline) else isinstance(model, MaximalChunker)


def _extractor(name: str, lang: str, kind: str, **model: Any) -> Extractor:
    try:
        return Extractor(lang, kind, **model)
    except ValueError as error:
        raise click.ClickException(f"{name}: {error}") from None


def _warn_of_other_tags(name: str, chunker: Chunker, sentences: Sequence[Sentence]) -> None:
    used = [tag for sentence in sentences for start, end in sentence.phrases for _, tag in sentence.tokens[start:end]]
    unknown = set(used) - set(chunker.tags)
    if 2 * sum(tag in unknown for tag in used) > len(used):
        some = " ".join(sorted(unknown)[:8])
        click.echo(f"Warning: {name} does not know the tags of most words in these phrases, such as {some!r}", err=True)
