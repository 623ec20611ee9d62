"""Builds an engine from pipelines, a user's chunker, a user's words and filters."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from fastnp.engine._engine import Engine, Route
from fastnp.engine.finish._finisher import Finisher
from fastnp.engine.pipeline import PipelineModel

if TYPE_CHECKING:
    from fastnp.automaton.dfa import MinimalDFA
    from fastnp.engine._analysis import Chunking
    from fastnp.engine.scan._user_words import WordMatcher
    from fastnp.engine.scan.user_words import UserWords


class Filters(NamedTuple):
    min_length: int = 1
    max_length: int | None = None
    stop_words: MinimalDFA | None = None  # in their term form
    pronouns: bool = True


def assemble(
    pipelines: Mapping[str, PipelineModel],
    chunkings: Mapping[str, Chunking],
    user_words: UserWords | None,
    kind: str = "base",
    filters: Filters = Filters(),  # noqa: B008 (it is immutable)
) -> Engine:
    """Both mappings are by language, and the first pipeline has the first claim to a sentence.

    A language without a chunking gives words and tokens only.
    """
    finisher = Finisher(
        maximal=kind == "maximal",
        min_length=min(filters.min_length, sys.maxsize),
        max_length=min(filters.max_length or sys.maxsize, sys.maxsize),
        pronouns=filters.pronouns,
        stop_words=None if filters.stop_words is None else filters.stop_words._snapshot(),
    )
    scanners: dict[object, tuple[int, WordMatcher | None]] = {}
    routes = {}
    for language, pipeline in pipelines.items():
        scanning = pipeline._profile.scanning
        if scanning not in scanners:
            scanners[scanning] = len(scanners), None if user_words is None else user_words.matcher(pipeline._compiled)
        route = Route(
            profile=pipeline._compiled,
            scanner=scanners[scanning][0],
            user_words=scanners[scanning][1],
            finder=pipeline._finder,
            tagger=pipeline._tagger,
            chunking=chunkings.get(language),
            finisher=finisher,
            fixed=[pipeline._fixed[name] for name in ("name", "alien", "barrier")],
            user_labels=[] if user_words is None else user_words.labels(pipeline._labels, pipeline._fixed["noun"]),
        )
        routes[language] = route, pipeline._tags
    return Engine(routes)
