"""Extractors that have the options of another, but for one."""

from __future__ import annotations

from typing import Any

from fastnp.automaton.dfa import MinimalDFA
from fastnp.engine.assembly import INDEX_KINDS
from fastnp.extractor import Extractor, _plain_extractor
from fastnp.lang.indexing import INDEX_STOP_WORDS


def twin(extractor: Extractor, **changes: Any) -> Extractor:
    """It is made as from a pickle, so that no file of the options is read again."""
    made = object.__new__(type(extractor))
    made.__setstate__(extractor.__getstate__()._replace(**changes))
    return made


def index_twin(extractor: Extractor | None) -> Extractor:
    """Check an `extractor` argument, and return the extractor of kind "index" that has its other options.

    The stop words of an extractor of phrases were not meant to replace the index's own, so they join them.
    """
    if extractor is None:
        return _plain_extractor("auto", "index")
    if not isinstance(extractor, Extractor):
        raise TypeError(f"extractor must be an Extractor, not {type(extractor).__name__}")
    if extractor.kind == "index":
        return extractor
    filters = extractor.__getstate__().filters
    if filters.stop_words is not None and extractor.kind not in INDEX_KINDS:
        filters = filters._replace(stop_words=filters.stop_words | MinimalDFA(INDEX_STOP_WORDS))
    method = None if extractor.kind == "maximal" else extractor.__getstate__().method  # an index is of base phrases
    return twin(extractor, kind="index", filters=filters, method=method)
