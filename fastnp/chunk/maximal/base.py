"""What `BoundaryChunker` and `StructureChunker` share: the preprocessing, the course of training, and the file.

A saved file has the sections `groups` and `rules`, each rows of (context, hits, trials), and `edges`, the weights
that predict edge labels. A scored chunker also has `weights`.
"""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from fastnp._base.container import Container
from fastnp.chunk._constituents import constituents, word_roles
from fastnp.chunk._features import Features
from fastnp.chunk._scoring import ScoredCore, ScoreTrainer
from fastnp.chunk._tally import Tally
from fastnp.chunk.base import (
    Chunker,
    Progress,
    Tokens,
    TrainingSet,
    Weights,
    check_count,
    check_mode,
    no_progress,
    reading,
    stored_convention,
    stored_tags,
)
from fastnp.chunk.maximal._edges import Preprocessor, learn_edges
from fastnp.chunk.maximal._groups import learn_groups
from fastnp.chunk.maximal._maximal import MaximalCore
from fastnp.chunk.maximal._treebank import Treebank
from fastnp.corpus.trees import Span
from fastnp.engine.chunking._core import ChunkerCore, Encoded

if TYPE_CHECKING:
    from typing_extensions import Self

    from fastnp.corpus.treebanks import Sentence

_EDGE_NAMES = ("middle", "left", "right", "both")
_GROUP_NAMES = ("separated", "collocation", "coordination")
_FOLDS = 5
_LEAST_TO_FOLD = 200  # sentences


class Group(NamedTuple):
    """A constituent group. `kind` is "separated" (by punctuation), "collocation" or "coordination"."""

    start: int
    end: int
    kind: str


class _Fold(NamedTuple):
    indices: Sequence[int]
    preprocessor: Preprocessor


@dataclass(frozen=True)
class _Model:
    tags: Sequence[str]
    settings: Mapping[str, float]  # keyword arguments of the algorithm's core
    groups: Tally
    rules: Tally
    edges: Weights
    weights: Weights | None = None


class MaximalChunker(Chunker):
    """A method that works from predicted constituent groups and edges. Make one with a subclass's `train`."""

    modes = ("scored", "paper")
    _algorithm: ClassVar[type[MaximalCore]]
    _settings: ClassVar[tuple[str, ...]] = ()

    def __init__(self, _model: _Model | None = None, _convention: Mapping[str, Any] | None = None) -> None:
        if not isinstance(_model, _Model):
            raise TypeError(f"make a {type(self).__name__} with its train or load method")
        self._model = _model
        self._preprocessor = Preprocessor(Features(_model.tags), _model.groups, _model.edges)
        super().__init__(self._new_core(None), _model.tags, _convention or {})

    @classmethod
    def _train(
        cls, sentences: Iterable[Sentence], mode: str, epochs: int, progress: Progress | None, **settings: float
    ) -> Self:
        check_mode(mode, cls.modes)
        check_count("epochs", epochs, 1)
        progress = progress or no_progress
        corpus = TrainingSet(sentences)
        treebank, features = _treebank(corpus.encoded, corpus.sentences), Features(corpus.tags)
        groups, everything = learn_groups(treebank, features), range(len(corpus.sentences))

        # Each stage must learn from input as fallible as it will be on new text. So a fold's edges are predicted,
        # and its candidates proposed, by models that have not seen it.
        stages = 1 + _FOLDS * (len(everything) >= _LEAST_TO_FOLD)
        edges = learn_edges(treebank, features, groups, everything, epochs)
        progress("edges", 1, stages)
        folds: list[_Fold] = []
        for number in range(stages - 1):
            own = {i for i in everything if zlib.crc32(b"%d" % i) % _FOLDS == number}
            weights = learn_edges(treebank, features, groups, [i for i in everything if i not in own], epochs)
            folds.append(_Fold(sorted(own), Preprocessor(features, groups, weights)))
            progress("edges", number + 2, stages)
        folds = folds or [_Fold(everything, Preprocessor(features, groups, edges))]

        def rules_of(teachers: list[_Fold]) -> Tally:
            rules = Tally()
            for teacher in teachers:
                cls._algorithm(teacher.preprocessor, rules, None, **settings).learn(treebank, teacher.indices)
            return rules

        model = _Model(corpus.tags, settings, groups, rules_of(folds), edges)
        if mode == "scored":
            trainer = ScoreTrainer(corpus.encoded, corpus.tags)
            for done, fold in enumerate(folds, 1):
                rules = rules_of([other for other in folds if other is not fold] or folds)
                trainer.gather(cls._algorithm(fold.preprocessor, rules, None, **settings), fold.indices)
                progress("proposing", done, len(folds))
            model = replace(model, weights=trainer.fit(epochs, progress))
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
        sections = {"groups": model.groups.tobytes(), "rules": model.rules.tobytes(), "edges": model.edges}
        return self._pack(model.settings, sections if model.weights is None else {**sections, "weights": model.weights})

    @classmethod
    def _restore(cls, container: Container) -> Self:
        with reading(container):
            model = _Model(
                stored_tags(container),
                {name: container.field(name, float) for name in cls._settings},
                Tally(container.section("groups", "I")),
                Tally(container.section("rules", "I")),
                container.section("edges", "f"),
                container.section("weights", "f") if "weights" in container else None,
            )
            return cls(model, stored_convention(container))

    def _new_core(self, answers: Treebank | None) -> ChunkerCore:
        model = self._model
        core = self._algorithm(self._preprocessor, model.rules, answers, **model.settings)
        return core if model.weights is None else ScoredCore(core, model.tags, model.weights)

    def _answers(self, sentence: Sentence) -> Treebank:
        return _treebank(Encoded([sentence], self._tag_ids, phrases=[sentence.phrases]), [sentence])


def _treebank(encoded: Encoded, sentences: Sequence[Sentence]) -> Treebank:
    return Treebank(encoded, map(constituents, sentences), word_roles(sentences))
