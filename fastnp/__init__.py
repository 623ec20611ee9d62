"""Noun phrases from English and Chinese text, for high-throughput indexing."""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING

from fastnp._base.errors import FastnpError, FormatError, LimitError

try:
    _import_module("fastnp._base._texts")
except ModuleNotFoundError as _error:
    raise ImportError(
        "fastnp is not compiled for this Python. In the checkout, run `make build` or `pip install .`"
    ) from _error

__version__ = "0.1.0"

# Each name's module is imported on first use, so a program pays only for what it calls.
_HOMES = {
    "BoundaryChunker": "chunk.maximal.boundary",
    "Concept": "terms.discovery.hio",
    "CooccurrenceGraph": "terms.cooccurrence.graph",
    "DFAMap": "automaton.mapping",
    "ExpressionChunker": "chunk.patterns.expressions",
    "Extractor": "extractor",
    "GLRChunker": "chunk.glr.chunker",
    "Gazetteer": "automaton.gazetteer",
    "GlossaryTerm": "counter",
    "HIOModel": "terms.discovery.hio",
    "Highlights": "integrations.highlighting",
    "Keyphrase": "terms.keyphrases.results",
    "KeyphraseExtractor": "keyphrase_extractor",
    "Match": "automaton._gazetteer",
    "INDEX_STOP_WORDS": "lang.indexing",
    "MinimalDFA": "automaton.dfa",
    "PatternChunker": "chunk.patterns.chunker",
    "PerceptronChunker": "chunk.perceptron",
    "Phrase": "engine._results",
    "Pipeline": "pipeline",
    "RankedTerm": "terminology",
    "Segmenter": "segmenter",
    "Sentence": "corpus.treebanks",
    "Spans": "engine.spans",
    "StructureChunker": "chunk.maximal.structure",
    "TERM_KEY_VERSION": "_base._normaliser",
    "Term": "terms.cooccurrence.graph",
    "TermCounter": "counter",
    "Token": "engine._results",
    "adapt": "adaptation",
    "cooccurrence_phrases": "terms.cooccurrence.graph",
    "discover_words": "terms.discovery.hio",
    "evaluate": "evaluation",
    "extract_terms": "terminology",
    "keyphrases": "keyphrase_extractor",
    "load": "loading",
    "noun_phrases": "extractor",
    "read_corpus": "corpus.treebanks",
    "show": "integrations.highlighting",
    "term_key": "_base._normaliser",
}

__all__ = [
    "INDEX_STOP_WORDS",
    "TERM_KEY_VERSION",
    "BoundaryChunker",
    "Concept",
    "CooccurrenceGraph",
    "DFAMap",
    "ExpressionChunker",
    "Extractor",
    "FastnpError",
    "FormatError",
    "GLRChunker",
    "Gazetteer",
    "GlossaryTerm",
    "HIOModel",
    "Highlights",
    "Keyphrase",
    "KeyphraseExtractor",
    "LimitError",
    "Match",
    "MinimalDFA",
    "PatternChunker",
    "PerceptronChunker",
    "Phrase",
    "Pipeline",
    "RankedTerm",
    "Segmenter",
    "Sentence",
    "Spans",
    "StructureChunker",
    "Term",
    "TermCounter",
    "Token",
    "adapt",
    "cooccurrence_phrases",
    "discover_words",
    "evaluate",
    "extract_terms",
    "keyphrases",
    "load",
    "noun_phrases",
    "read_corpus",
    "show",
    "term_key",
]

if TYPE_CHECKING:
    from fastnp._base._normaliser import TERM_KEY_VERSION, term_key
    from fastnp.adaptation import adapt
    from fastnp.automaton._gazetteer import Match
    from fastnp.automaton.dfa import MinimalDFA
    from fastnp.automaton.gazetteer import Gazetteer
    from fastnp.automaton.mapping import DFAMap
    from fastnp.chunk.glr.chunker import GLRChunker
    from fastnp.chunk.maximal.boundary import BoundaryChunker
    from fastnp.chunk.maximal.structure import StructureChunker
    from fastnp.chunk.patterns.chunker import PatternChunker
    from fastnp.chunk.patterns.expressions import ExpressionChunker
    from fastnp.chunk.perceptron import PerceptronChunker
    from fastnp.corpus.treebanks import Sentence, read_corpus
    from fastnp.counter import GlossaryTerm, TermCounter
    from fastnp.engine._results import Phrase, Token
    from fastnp.engine.spans import Spans
    from fastnp.evaluation import evaluate
    from fastnp.extractor import Extractor, noun_phrases
    from fastnp.integrations.highlighting import Highlights, show
    from fastnp.keyphrase_extractor import KeyphraseExtractor, keyphrases
    from fastnp.lang.indexing import INDEX_STOP_WORDS
    from fastnp.loading import load
    from fastnp.pipeline import Pipeline
    from fastnp.segmenter import Segmenter
    from fastnp.terminology import RankedTerm, extract_terms
    from fastnp.terms.cooccurrence.graph import CooccurrenceGraph, Term, cooccurrence_phrases
    from fastnp.terms.discovery.hio import Concept, HIOModel, discover_words
    from fastnp.terms.keyphrases.results import Keyphrase
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'fastnp' has no attribute {name!r}")
        value = globals()[name] = getattr(_import_module(f"fastnp.{_HOMES[name]}"), name)
        return value

    def __dir__() -> list[str]:
        return sorted({*globals(), *_HOMES})
