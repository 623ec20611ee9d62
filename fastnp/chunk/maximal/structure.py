"""`StructureChunker`: maximal noun phrases from their inner structure."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING, Any

from fastnp._base.container import Container
from fastnp._base.errors import FastnpError
from fastnp.chunk._tally import Tally
from fastnp.chunk.base import Progress, check_count, check_mode
from fastnp.chunk.glr.grammar import Rule
from fastnp.chunk.maximal._edges import Preprocessor
from fastnp.chunk.maximal._neighbours import NeighbourCore
from fastnp.chunk.maximal._reducing import Reducer
from fastnp.chunk.maximal._structure import StructureCore
from fastnp.chunk.maximal._treebank import Treebank
from fastnp.chunk.maximal.base import Algorithm, Fitting, MaximalChunker
from fastnp.chunk.maximal.reductions import PHRASE, Reduction, label, ranked, read_reductions, reductions
from fastnp.chunk.maximal.training import FOLDS, Fold, Preparation

if TYPE_CHECKING:
    from typing_extensions import Self

    from fastnp.corpus.treebanks import Sentence

_BEAM = 10.0  # how much less probable than the best a growth may be, as a logarithm; saved files depend on it


class _Reductions(Algorithm):
    version = 2

    def __init__(self, rules: Sequence[Rule], tags: Sequence[str]) -> None:
        from fastnp.chunk.maximal._growth_table import GrowthTable  # it imports NumPy

        self.rules, self.tags = tuple(rules), tags
        self.reducer = Reducer(GrowthTable(rules, tags), _BEAM)

    def core(self, preprocessor: Preprocessor, answers: Treebank | None = None) -> StructureCore:
        return StructureCore(preprocessor, self.reducer, self.tags, answers)

    def stored(self) -> tuple[dict[str, Any], dict[str, bytes]]:
        return {"reductions": list(map(str, self.rules))}, {}


class _Neighbours(Algorithm):
    """What release 0.1.0 saved."""

    def __init__(self, rates: Tally) -> None:
        self.rates = rates

    def core(self, preprocessor: Preprocessor, answers: Treebank | None = None) -> NeighbourCore:
        return NeighbourCore(preprocessor, self.rates, answers)

    def stored(self) -> tuple[dict[str, Any], dict[str, bytes]]:
        return {}, {"rules": self.rates.tobytes()}


class StructureChunker(MaximalChunker):
    """Algorithm 2 of Zhou, Sun and Huang: grows phrases leftwards from their right ends, by reduction rules."""

    _kind = "structure-chunker"

    @classmethod
    def train(
        cls,
        sentences: Iterable[Sentence],
        *,
        mode: str = "scored",
        min_count: int = 1,
        epochs: int = 4,
        progress: Progress | None = None,
    ) -> Self:
        """Learn from the sentences' trees, in `epochs` passes, and keep the rules seen `min_count` times.

        mode "paper" takes the phrases of the reading whose rules and edges are the most probable. "scored" learns to
        choose by words and context among all the spans that the rules reduce to a noun phrase.
        """
        check_mode(mode, cls.modes)
        check_count("min_count", min_count, 1)
        # Rules are counted in the trees themselves, so only the scores need edges predicted on unseen sentences.
        folds = 0 if mode == "paper" else FOLDS
        return cls._from(Preparation(sentences, epochs, progress, folds=folds), mode, min_count)

    @classmethod
    def _from(cls, prepared: Preparation, mode: str, min_count: int, fit: Fitting | None = None) -> Self:
        corpus = prepared.corpus

        @cache
        def counts_of(number: int) -> Counter[Reduction]:
            trees = ((corpus.sentences[i], prepared.constituents[i]) for i in prepared.folds[number].indices)
            return Counter(rule for sentence, nodes in trees for rule in reductions(sentence, nodes, corpus.tag_ids))

        def learn(folds: Sequence[Fold]) -> Algorithm:
            counts = sum((counts_of(prepared.folds.index(fold)) for fold in folds), Counter[Reduction]())
            rules = ranked(counts, min_count, corpus.tags)
            if len(folds) == len(prepared.folds) and all(rule.left != label(PHRASE, corpus.tags) for rule in rules):
                raise ValueError(f"nothing to learn from: no rule for a phrase occurs {min_count} times")
            return _Reductions(rules, corpus.tags)

        return cls._train(prepared, mode, learn, fit)

    @property
    def rules(self) -> tuple[Rule, ...]:
        """The reduction rules: `right` reduces to `left`. The outermost NPs are the phrases, and ROOT is a sentence.

        A chunker that release 0.1.0 saved has none.
        """
        algorithm = self._model.algorithm
        return algorithm.rules if isinstance(algorithm, _Reductions) else ()

    def to_text(self) -> str:
        """Return the rules, one a line, as `with_rules` reads them."""
        return "".join(f"{rule}\n" for rule in self.rules)

    def with_rules(self, rules: str | Iterable[str | Rule], *, _source: str = "<rules>") -> Self:
        """Return a chunker with these rules in place of its own, and the same groups, edges and scores."""
        lines = rules if isinstance(rules, str) else [str(r) if isinstance(r, Rule) else r for r in rules]
        algorithm = _Reductions(read_reductions(lines, _source, self._tags), self._tags)
        # The scores of release 0.1.0 weigh other evidence than rules give.
        if self.mode == "scored" and isinstance(self._model.algorithm, _Neighbours):
            raise FastnpError("a scored StructureChunker saved by release 0.1.0 cannot take rules; train it again")
        return type(self)(replace(self._model, algorithm=algorithm), self._convention)

    @classmethod
    def _restore_algorithm(cls, container: Container, tags: Sequence[str]) -> Algorithm:
        if "rules" in container:
            return _Neighbours(Tally(container.section("rules", "I")))
        rules = read_reductions(container.strings("reductions"), "its rules", tags)
        return _Reductions(rules, tags)
