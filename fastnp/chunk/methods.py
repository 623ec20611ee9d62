"""The bundled chunkers of the papers' methods: one for each method and language, read on first use."""

import lzma
from functools import cache
from importlib import import_module

from fastnp._base.container import Container
from fastnp.chunk.base import Chunker
from fastnp.engine.bundled import method_path

# Modules are imported late, so that one method does not pay for the others' cores.
_CLASSES = {
    "patterns": ("patterns.chunker", "PatternChunker"),
    "glr": ("glr.chunker", "GLRChunker"),
    "boundary": ("maximal.boundary", "BoundaryChunker"),
    "structure": ("maximal.structure", "StructureChunker"),
}


@cache
def bundled_chunker(method: str, lang: str) -> Chunker:
    module, name = _CLASSES[method]
    reader: type[Chunker] = getattr(import_module(f"fastnp.chunk.{module}"), name)
    path = method_path(method, lang)
    with open(path, "rb") as file:
        container = Container(memoryview(lzma.decompress(file.read())), path)
    return reader._restore(container.expect(reader._kind))
