"""What `BoundaryChunker` and `StructureChunker` share: the preprocessing, the course of training, and the file.

A saved file has the sections `groups`, rows of (context, hits, trials), and `edges`, the weights that predict edge
labels. A scored chunker also has `weights`. A structure chunker lists its `reductions` as text in the metadata. A
boundary chunker, and a structure chunker of release 0.1.0, has instead the section `rules`, with rows like `groups`.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, TypeAlias

from fastnp._base.container import Container, pack
from fastnp.chunk._constituents import constituents, word_roles
from fastnp.chunk._features import Features
from fastnp.chunk._scoring import ScoredCore, ScoreTrainer
from fastnp.chunk._tally import Tally
from fastnp.chunk.base import Chunker, Tokens, Weights, reading, stored_convention, stored_tags
from fastnp.chunk.maximal._edges import Preprocessor
from fastnp.chunk.maximal._maximal import MaximalCore
from fastnp.chunk.maximal._treebank import Treebank
from fastnp.chunk.maximal.training import Fold, Preparation
from fastnp.corpus.trees import Span
from fastnp.engine.chunking._core import ChunkerCore, Encoded

if TYPE_CHECKING:
    from typing_extensions import Self

    from fastnp.corpus.treebanks import Sentence

Fitting: TypeAlias = Callable[[ScoreTrainer], Weights]  # a recipe's own way to fit the scores

_EDGE_NAMES = ("middle", "left", "right", "both")
_GROUP_NAMES = ("separated", "collocation", "coordination")


class Group(NamedTuple):
    """A constituent group. `kind` is "separated" (by punctuation), "collocation" or "coordination"."""

    start: int
    end: int
    kind: str


class Algorithm(ABC):
    """One of the two algorithms, with what it has learned."""

    version: ClassVar[int] = 1  # the oldest file format whose readers know it

    @abstractmethod
    def core(self, preprocessor: Preprocessor, answers: Treebank | None = None) -> MaximalCore: ...

    @abstractmethod
    def stored(self) -> tuple[dict[str, Any], dict[str, bytes]]:
        """Return its part of a file's metadata, and of the sections."""


@dataclass(frozen=True)
class _Model:
    tags: Sequence[str]
    groups: Tally
    algorithm: Algorithm
    edges: Weights
    weights: Weights | None = None


class MaximalChunker(Chunker):
    """A method that works from predicted constituent groups and edges. Make one with a subclass's `train`."""

    modes = ("scored", "paper")

    def __init__(self, _model: _Model | None = None, _convention: Mapping[str, Any] | None = None) -> None:
        if not isinstance(_model, _Model):
            raise TypeError(f"make a {type(self).__name__} with its train or load method")
        self._model = _model
        self._preprocessor = Preprocessor(Features(_model.tags), _model.groups, _model.edges)
        super().__init__(self._new_core(None), _model.tags, _convention or {})

    @classmethod
    def _train(
        cls, prepared: Preparation, mode: str, learn: Callable[[Sequence[Fold]], Algorithm], fit: Fitting | None
    ) -> Self:
        corpus, folds = prepared.corpus, prepared.folds
        model = _Model(corpus.tags, prepared.groups, learn(folds), prepared.edges)
        if mode == "scored":
            trainer = ScoreTrainer(corpus.encoded, corpus.tags)
            for done, fold in enumerate(folds, 1):  # its candidates come from rules that have not seen it
                algorithm = learn([other for other in folds if other is not fold] or folds)
                trainer.gather(algorithm.core(fold.preprocessor), fold.indices)
                prepared.progress("proposing", done, len(folds))
            weights = fit(trainer) if fit else trainer.fit(prepared.epochs, prepared.progress)
            model = replace(model, weights=weights)
        return cls(model, corpus.convention)

    @property
    def mode(self) -> str:
        return "paper" if self._model.weights is None else "scored"

    def edges(self, tokens: Tokens) -> list[str]:
        """Predict each word's place in a constituent: "left", "right", "middle", or "both" for a phrase of one word."""
        return [_EDGE_NAMES[label] for label in self._preprocessor.predict(self._encode([tokens]))[0]]

    def groups(self, tokens: Tokens) -> list[Group]:
        """Predict the constituent groups, in order."""
        found = self._preprocessor.predict(self._encode([tokens]))[1]
        return sorted(Group(start, end, _GROUP_NAMES[kind]) for start, end, kind in found)

    def gold_edges(self, sentence: Sentence) -> list[str]:
        """Return the labels that `edges` tries to predict, read from the sentence's tree and phrases."""
        return [_EDGE_NAMES[label] for label in self._answers(sentence).edge_labels(0)]

    def chunk_with_gold_edges(self, sentence: Sentence) -> list[Span]:
        """Chunk as if preprocessing made no mistake. This reads the answers, so it serves only to study the method."""
        answers = self._answers(sentence)
        return self._new_core(answers).find_one(answers.corpus, 0)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} mode={self.mode!r}, {len(self._tags):,} tags>"

    def tobytes(self) -> bytes:
        model = self._model
        meta, own = model.algorithm.stored()
        sections = {"groups": model.groups.tobytes(), **own, "edges": model.edges}
        if model.weights is not None:
            sections["weights"] = model.weights
        meta |= {"tags": self._tags, "convention": self._convention}
        return pack(self._kind, meta, sections, model.algorithm.version)

    @classmethod
    def _restore(cls, container: Container) -> Self:
        with reading(container):
            tags = stored_tags(container)
            model = _Model(
                tags,
                Tally(container.section("groups", "I")),
                cls._restore_algorithm(container, tags),
                _table(container, "edges"),
                _table(container, "weights") if "weights" in container else None,
            )
            return cls(model, stored_convention(container))

    @classmethod
    def _restore_algorithm(cls, container: Container, tags: Sequence[str]) -> Algorithm:
        raise NotImplementedError

    def _new_core(self, answers: Treebank | None) -> ChunkerCore:
        model = self._model
        core = model.algorithm.core(self._preprocessor, answers)
        return core if model.weights is None else ScoredCore(core, model.tags, model.weights)

    def _answers(self, sentence: Sentence) -> Treebank:
        encoded = Encoded([sentence], self._tag_ids, phrases=[sentence.phrases])
        return Treebank(encoded, [constituents(sentence)], word_roles([sentence]))


def _table(container: Container, name: str) -> Weights:
    """Return a copy of a section of weights. They are read at random, and NumPy puts a large array on huge pages."""
    import numpy as np

    return np.array(container.section(name, "f")).data
