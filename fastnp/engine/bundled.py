"""The models inside the wheel. Each is mapped once for the process, and never changes."""

from __future__ import annotations

import os
from functools import cache
from typing import TYPE_CHECKING

from fastnp.engine.pipeline import PipelineModel
from fastnp.lang.known import SEGMENTED

if TYPE_CHECKING:
    from fastnp.automaton.dfa import MinimalDFA


def bundled_path(lang: str) -> str:
    return os.path.join(os.path.dirname(os.path.dirname(__file__)), "models", f"{lang}.fnp")


@cache
def bundled_pipeline(lang: str) -> PipelineModel:
    return PipelineModel._load_bundled(bundled_path(lang))


def chinese_words() -> MinimalDFA:
    """Return the bundled dictionary's words, which are jieba's, as a set of the caller's own."""
    finder = bundled_pipeline(SEGMENTED)._finder
    assert finder is not None
    return finder.dictionary.words.copy()
