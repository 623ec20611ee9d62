"""Noun phrases from English and Chinese text, for high-throughput indexing."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from fastnp.errors import FastnpError, FormatError, LimitError

try:
    _import_module("fastnp._texts")
except ModuleNotFoundError as _error:
    raise ImportError(
        "fastnp is not compiled for this Python. In the checkout, run `make build` or `pip install .`"
    ) from _error

__version__ = "0.1.0"

# Each name's module is imported on first use, so a program pays only for what it calls.
_HOMES = {
    "BoundaryChunker": "chunk.boundary",
    "Concept": "terms.hio",
    "CooccurrenceGraph": "terms.cooccurrence",
    "DFAMap": "automaton.mapping",
    "ExpressionChunker": "chunk.expressions",
    "GLRChunker": "chunk.glr",
    "HIOModel": "terms.hio",
    "MinimalDFA": "automaton.dfa",
    "PatternChunker": "chunk.patterns",
    "Sentence": "io.treebanks",
    "StructureChunker": "chunk.structure",
    "Term": "terms.cooccurrence",
    "cooccurrence_phrases": "terms.cooccurrence",
    "discover_words": "terms.hio",
    "evaluate": "chunk.evaluation",
    "extract_terms": "terminology",
    "load": "loading",
    "read_corpus": "io.treebanks",
}

__all__ = ["FastnpError", "FormatError", "LimitError"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'fastnp' has no attribute {name!r}")
        value = globals()[name] = getattr(_import_module(f"fastnp.{_HOMES[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return sorted({*globals(), *_HOMES})
