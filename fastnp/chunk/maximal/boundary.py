"""`BoundaryChunker`: maximal noun phrases from the probabilities of their edges."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

from fastnp._base.container import Container
from fastnp.chunk._tally import Tally
from fastnp.chunk.base import Progress, check_mode
from fastnp.chunk.maximal._boundary import BoundaryCore
from fastnp.chunk.maximal._edges import Preprocessor
from fastnp.chunk.maximal._treebank import Treebank
from fastnp.chunk.maximal.base import Algorithm, Fitting, MaximalChunker
from fastnp.chunk.maximal.training import Fold, Preparation

if TYPE_CHECKING:
    from typing_extensions import Self

    from fastnp.corpus.treebanks import Sentence


class _EdgeRates(Algorithm):
    def __init__(self, rates: Tally, alpha: float, beta: float) -> None:
        self.rates, self.thresholds = rates, {"alpha": alpha, "beta": beta}

    def core(self, preprocessor: Preprocessor, answers: Treebank | None = None) -> BoundaryCore:
        return BoundaryCore(preprocessor, self.rates, answers, **self.thresholds)

    def stored(self) -> tuple[dict[str, Any], dict[str, bytes]]:
        return dict(self.thresholds), {"rules": self.rates.tobytes()}


class BoundaryChunker(MaximalChunker):
    """Algorithm 1 of Zhou, Sun and Huang: keeps the predicted edges that are likely a phrase's, and pairs them."""

    _kind = "boundary-chunker"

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
        check_mode(mode, cls.modes)
        return cls._from(Preparation(sentences, epochs, progress), mode, float(alpha), float(beta))

    @classmethod
    def _from(cls, prepared: Preparation, mode: str, alpha: float, beta: float, fit: Fitting | None = None) -> Self:
        def learn(folds: Sequence[Fold]) -> Algorithm:
            algorithm = _EdgeRates(Tally(), alpha, beta)
            for fold in folds:
                algorithm.core(fold.preprocessor).learn(prepared.treebank, fold.indices)
            return algorithm

        return cls._train(prepared, mode, learn, fit)

    @classmethod
    def _restore_algorithm(cls, container: Container, tags: Sequence[str]) -> Algorithm:
        rates = Tally(container.section("rules", "I"))
        return _EdgeRates(rates, container.field("alpha", float), container.field("beta", float))
