"""The models inside the wheel. Each is mapped once for the process, and never changes."""

from __future__ import annotations

import os
from functools import cache
from typing import TYPE_CHECKING

from fastnp.engine._foreign import ForeignDetector
from fastnp.engine.pipeline import PipelineModel
from fastnp.lang.known import SEGMENTED

if TYPE_CHECKING:
    from fastnp.automaton.dfa import MinimalDFA

_FOLDER = os.path.join(os.path.dirname(os.path.dirname(__file__)), "models")
# The papers' methods, with the kind of phrase that each finds. chunk/methods.py opens their files.
METHODS = {"patterns": "base", "glr": "base", "boundary": "maximal", "structure": "maximal"}


def bundled_path(lang: str) -> str:
    return os.path.join(_FOLDER, f"{lang}.fnp")


def method_path(method: str, lang: str) -> str:
    return os.path.join(_FOLDER, f"{lang}-{method}.fnp.xz")


@cache
def bundled_pipeline(lang: str) -> PipelineModel:
    return PipelineModel._load_bundled(bundled_path(lang))


@cache
def foreign_detector(table: str) -> ForeignDetector | None:
    """Return the detector that a profile names, if it names one."""
    if not table:
        return None
    with open(os.path.join(_FOLDER, f"{table}.bin"), "rb") as file:
        return ForeignDetector(file.read())


def chinese_words() -> MinimalDFA:
    """Return the bundled dictionary's words, which are jieba's, as a set of the caller's own."""
    finder = bundled_pipeline(SEGMENTED)._finder
    assert finder is not None
    return finder.dictionary.words.copy()
