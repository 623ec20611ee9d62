"""Fits a user's chunker or tag expression to the taggers that will feed it, or refuses it."""

import re
import warnings
from collections.abc import Mapping

from fastnp._base.errors import FastnpError
from fastnp.chunk.base import Chunker
from fastnp.chunk.dialects import adapter, shared_tags
from fastnp.chunk.methods import bundled_chunker
from fastnp.chunk.patterns.expressions import ExpressionChunker
from fastnp.engine.chunking._adapter import Adapter
from fastnp.engine.pipeline import PipelineModel
from fastnp.lang.known import LANGUAGES


class TagSetError(FastnpError, ValueError):
    """A chunker expects tags that the tagger does not give."""


def for_chunker(chunker: Chunker, pipelines: Mapping[str, PipelineModel]) -> dict[str, Adapter]:
    """Return an adapter for the language that the chunker was trained on or, if that is unknown, fits best."""
    trained_on = chunker._convention.get("language", "")
    # A chunker calls any language with spaces English, and any other Chinese.
    candidates = {
        lang: pipeline
        for lang, pipeline in pipelines.items()
        if trained_on not in LANGUAGES or LANGUAGES[trained_on].profile.spaced == pipeline._profile.spaced
    }
    if not candidates:
        written = "with" if LANGUAGES[trained_on].profile.spaced else "without"
        opening = f"the chunker was trained on a language {written} spaces, such as {trained_on!r}, with the tags"
        raise TagSetError(_mismatch(opening, chunker, pipelines))
    shares = {lang: shared_tags(chunker, pipeline._labels) for lang, pipeline in candidates.items()}
    if max(shares.values()) <= 0.5:
        raise TagSetError(
            _mismatch("the chunker's tags mostly differ from the tagger's. It knows", chunker, candidates)
        )
    best = [lang for lang, share in shares.items() if share == max(shares.values())]
    return {lang: adapter(chunker, pipelines[lang]._labels, pipelines[lang]._tags) for lang in best}


def for_method(method: str, pipelines: Mapping[str, PipelineModel]) -> dict[str, Adapter]:
    """Return an adapter for each language, to the method's bundled chunker."""
    adapters: dict[str, Adapter] = {}
    for lang, pipeline in pipelines.items():
        if lang not in LANGUAGES:
            raise ValueError(f"method {method!r} has no bundled model for {lang!r}; train one, and give it as chunker")
        adapters |= for_chunker(bundled_chunker(method, lang), {lang: pipeline})
    return adapters


def for_pattern(pattern: str, pipelines: Mapping[str, PipelineModel]) -> dict[str, Adapter]:
    """A pattern sees tokens exactly as `Extractor.tokens` shows them, in every language."""
    tags = sorted({tag for pipeline in pipelines.values() for tag in pipeline.tags})
    chunker = ExpressionChunker(pattern, tags)
    if chunker.unmatched:
        message = f"{' '.join(chunker.unmatched)} in the pattern can match none of the tags {' '.join(tags)}"
        if len(chunker.unmatched) >= len(set(re.findall("<[^<>]*>", pattern))):
            raise TagSetError(message)
        warnings.warn(message, stacklevel=5)
    return {lang: adapter(chunker, pipeline._tags, pipeline._tags) for lang, pipeline in pipelines.items()}


def _mismatch(opening: str, chunker: Chunker, pipelines: Mapping[str, PipelineModel]) -> str:
    given = "; ".join(f"the {lang!r} tagger gives {' '.join(pipeline.tags)}" for lang, pipeline in pipelines.items())
    return f"{opening} {' '.join(chunker.tags):.1000}; {given}. Pipeline.train learns a tagger for any tag set"
