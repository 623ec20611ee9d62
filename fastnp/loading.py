"""`fastnp.load`: opens any saved model or automaton."""

from typing import Any

import fastnp
from fastnp._base.atomic import StrPath
from fastnp._base.container import Container

# The kind stored in a file -> the public class that reads it. A file never names code to import.
_CLASSES = {
    "boundary-chunker": "BoundaryChunker",
    "dfa": "MinimalDFA",
    "dfa-map": "DFAMap",
    "expression-chunker": "ExpressionChunker",
    "glr-chunker": "GLRChunker",
    "hio": "HIOModel",
    "perceptron-chunker": "PerceptronChunker",
    "pipeline": "Pipeline",
    "pattern-chunker": "PatternChunker",
    "structure-chunker": "StructureChunker",
}


def load(path: StrPath, *, mmap: bool = True) -> Any:
    """Open a file written by any `save` method; raise FormatError if it is damaged or not fastnp's."""
    container = Container.open(path, mmap=mmap)
    if container.kind not in _CLASSES:
        raise container.error(f"it holds a {container.kind!r}, which this version cannot open; upgrade fastnp")
    return getattr(fastnp, _CLASSES[container.kind])._restore(container)
