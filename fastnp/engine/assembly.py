"""Builds an engine from pipelines, a user's chunker, a user's words and filters."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, NamedTuple

from fastnp.engine._engine import Engine, Route
from fastnp.engine._phrases import Finisher
from fastnp.engine.pipeline import Pipeline

if TYPE_CHECKING:
    from fastnp.automaton.dfa import MinimalDFA
    from fastnp.engine.chunking._adapter import Adapter
    from fastnp.engine.chunking._phrase_model import PhraseModel
    from fastnp.engine.scan.user_words import UserWords


class Filters(NamedTuple):
    min_length: int = 1
    max_length: int | None = None
    stop_words: MinimalDFA | None = None
    pronouns: bool = True


def assemble(
    pipelines: Mapping[str, Pipeline],
    chunkers: Mapping[str, PhraseModel | Adapter],
    user_words: UserWords | None,
    kind: str = "base",
    filters: Filters = Filters(),  # noqa: B008 (it is immutable)
) -> Engine:
    """Both mappings are by language. A language without a chunker gives words and tokens only."""
    routes: dict[str, Route] = {}
    tags: list[str] = []
    for language, pipeline in pipelines.items():
        noun = pipeline._fixed["noun"]
        finisher = Finisher(
            language,
            pipeline._tags,
            pipeline._tags[noun],
            maximal=kind == "maximal",
            min_length=min(filters.min_length, sys.maxsize),
            max_length=min(filters.max_length or sys.maxsize, sys.maxsize),
            pronouns=filters.pronouns,
            stop_words=None if filters.stop_words is None else filters.stop_words._snapshot(),
        )
        user_labels = [] if user_words is None else user_words.labels(pipeline._labels, noun)
        fixed = [pipeline._fixed[name] for name in ("name", "alien", "barrier")]
        chunker = chunkers.get(language)
        routes[language] = Route(pipeline._finder, pipeline._tagger, chunker, finisher, fixed, user_labels, len(tags))
        tags += pipeline._tags
    return Engine(routes.get("en"), routes.get("zh"), None if user_words is None else user_words.matcher(), tuple(tags))
