"""`StructureChunker`: maximal noun phrases from their inner structure."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from fastnp.chunk.base import Progress
from fastnp.chunk.maximal._structure import StructureCore
from fastnp.chunk.maximal.base import MaximalChunker

if TYPE_CHECKING:
    from typing_extensions import Self

    from fastnp.corpus.treebanks import Sentence


class StructureChunker(MaximalChunker):
    """Algorithm 2 of Zhou, Sun and Huang: grows phrases leftwards from their right ends, by learned rules."""

    _kind = "structure-chunker"
    _algorithm = StructureCore

    @classmethod
    def train(
        cls, sentences: Iterable[Sentence], *, mode: str = "scored", epochs: int = 4, progress: Progress | None = None
    ) -> Self:
        """Learn from the sentences' trees, in `epochs` passes.

        mode "paper" grows each phrase for as long as a rule says that it should. "scored" keeps every stage of growth
        that the rules give a chance, and learns to choose among them by words and context.
        """
        return cls._train(sentences, mode, epochs, progress)
