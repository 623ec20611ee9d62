"""`BoundaryChunker`: maximal noun phrases from the probabilities of their edges."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from fastnp.chunk.base import Progress
from fastnp.chunk.maximal._boundary import BoundaryCore
from fastnp.chunk.maximal.base import MaximalChunker

if TYPE_CHECKING:
    from typing_extensions import Self

    from fastnp.corpus.treebanks import Sentence


class BoundaryChunker(MaximalChunker):
    """Algorithm 1 of Zhou, Sun and Huang: keeps the predicted edges that are likely a phrase's, and pairs them."""

    _kind = "boundary-chunker"
    _algorithm = BoundaryCore
    _settings = ("alpha", "beta")

    @classmethod
    def train(
        cls,
        sentences: Iterable[Sentence],
        *,
        mode: str = "scored",
        alpha: float = 0.05,
        beta: float = 0.15,
        epochs: int = 4,
        progress: Progress | None = None,
    ) -> Self:
        """Learn from the sentences' trees, in `epochs` passes.

        A left edge is kept if its probability, given the tags on both sides, is above `alpha`; a right edge, above
        `beta`. mode "paper" pairs them on a stack. "scored" learns to choose among all pairs by words and context.
        """
        if not (0 <= alpha < 1 and 0 <= beta < 1):
            raise ValueError(f"alpha and beta must be at least 0 and below 1, not {alpha} and {beta}")
        return cls._train(sentences, mode, epochs, progress, alpha=float(alpha), beta=float(beta))
