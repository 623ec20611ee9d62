"""`fastnp.load`: opens any saved model or automaton."""

from importlib import import_module
from typing import Any

from fastnp._base.atomic import StrPath
from fastnp._base.container import Container

# The kind stored in a file -> the module and the class that read it. A file never names code to import.
_CLASSES = {
    "boundary-chunker": ("chunk.maximal.boundary", "BoundaryChunker"),
    "dfa": ("automaton.dfa", "MinimalDFA"),
    "dfa-map": ("automaton.mapping", "DFAMap"),
    "expression-chunker": ("chunk.patterns.expressions", "ExpressionChunker"),
    "gazetteer": ("automaton.gazetteer", "Gazetteer"),
    "glr-chunker": ("chunk.glr.chunker", "GLRChunker"),
    "hio": ("terms.discovery.hio", "HIOModel"),
    "perceptron-chunker": ("chunk.perceptron", "PerceptronChunker"),
    "pipeline": ("pipeline", "Pipeline"),
    "pattern-chunker": ("chunk.patterns.chunker", "PatternChunker"),
    "structure-chunker": ("chunk.maximal.structure", "StructureChunker"),
    "term-counter": ("counter", "TermCounter"),
}


def load(path: StrPath, *, mmap: bool = True) -> Any:
    """Open a file written by any `save` method; raise FormatError if it is damaged or not fastnp's."""
    container = Container.open(path, mmap=mmap)
    if container.kind not in _CLASSES:
        raise container.error(f"it holds a {container.kind!r}, which this version cannot open; upgrade fastnp")
    module, name = _CLASSES[container.kind]
    return getattr(import_module(f"fastnp.{module}"), name)._restore(container)
