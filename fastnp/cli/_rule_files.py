"""Makes a chunker of the user's file of `--patterns` or `--grammar`."""

from collections.abc import Iterator, Sequence
from typing import Any

import click

from fastnp._base.errors import FormatError
from fastnp.chunk import _notation
from fastnp.chunk.base import Chunker
from fastnp.chunk.dialects import known_names
from fastnp.chunk.glr.chunker import GLRChunker
from fastnp.chunk.methods import bundled_chunker
from fastnp.chunk.patterns.chunker import PatternChunker
from fastnp.chunk.word_classes import tag_of
from fastnp.cli._terminal import printable
from fastnp.corpus.treebank_files import read_lines
from fastnp.engine.bundled import bundled_pipeline
from fastnp.lang.known import LANGUAGES

_METHODS = {"--patterns": ("patterns",), "--grammar": ("glr", "structure")}  # whose rules each option may hold


def with_rule_file(options: dict[str, Any], patterns: str | None, grammar: str | None) -> dict[str, Any]:
    """Return the options of an Extractor that finds phrases by the one file that is given."""
    name, path = ("--grammar", grammar) if patterns is None else ("--patterns", patterns)
    assert path is not None
    rivals = {"--grammar": patterns and grammar, "--chunker": options["chunker"], "--pattern": options["pattern"]}
    if options["method"] not in (None, *_METHODS[name]):
        rivals[f"--method {options['method']}"] = True
    if rival := next(filter(rivals.get, rivals), None):
        raise click.UsageError(f"give {name} or {rival}, not both")

    lines = read_lines(path)
    if options["method"] == "structure":
        return _with_reductions(options, lines, path)
    if name == "--patterns":
        for place, line in _notation.numbered_lines(lines, path):
            if line.split()[1:2] in (["->"], ["→"]):
                raise FormatError(f"{place}: this is a rule of a grammar; give the file as --grammar")
    reader = PatternChunker if name == "--patterns" else GLRChunker
    chunker: Chunker = reader(lines, _source=path)
    if options["pipeline"] is None:
        for warning in _strange_tags(chunker, lines, path, options["lang"]):
            click.echo(f"Warning: {printable(warning)}", err=True)
    return {**options, "method": None, "chunker": chunker}


def _with_reductions(options: dict[str, Any], lines: Sequence[str], path: str) -> dict[str, Any]:
    """These rules are only part of a model, whose rest is that of one language."""
    if options["lang"] not in LANGUAGES:
        raise click.UsageError(f"--method structure with --grammar needs --lang {' or '.join(LANGUAGES)}")
    if options.get("kind", "maximal") != "maximal":
        raise click.UsageError(f"--kind is {options['kind']}, but the method structure finds maximal phrases")
    bundled: Any = bundled_chunker("structure", options["lang"])
    return {**options, "method": None, "kind": "maximal", "chunker": bundled.with_rules(lines, _source=path)}


def _strange_tags(chunker: Chunker, lines: Sequence[str], path: str, lang: str) -> Iterator[str]:
    """A misspelt name is taken for a tag, and its rule would silently never match."""
    pipelines = [bundled_pipeline(code) for code in LANGUAGES if lang == code or lang not in LANGUAGES]
    strange = set(chunker.tags).difference(*(known_names(pipeline._labels) for pipeline in pipelines))
    for place, line in _notation.numbered_lines(lines if strange else [], path):
        names = [item.text for item in _notation.items(line, place)]
        for name in [tag_of(names[0])] if _notation.DEFINES in names[1:2] else names:
            if name in strange:
                strange.remove(name)
                yield f"{place}: {name} is not defined here, and the tagger never gives it"
