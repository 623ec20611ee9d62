"""The part of training that both algorithms share: the preprocessing, and its predictions on unseen sentences."""

from __future__ import annotations

import zlib
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple

from fastnp.chunk._constituents import Constituent, constituents, word_roles
from fastnp.chunk._features import Features
from fastnp.chunk.base import Progress, TrainingSet, check_count, no_progress
from fastnp.chunk.maximal._edges import Preprocessor, learn_edges
from fastnp.chunk.maximal._groups import learn_groups
from fastnp.chunk.maximal._treebank import Treebank

if TYPE_CHECKING:
    from fastnp.corpus.treebanks import Sentence

FOLDS = 5
_LEAST_TO_FOLD = 200  # sentences


class Fold(NamedTuple):
    indices: Sequence[int]
    preprocessor: Preprocessor


class Preparation:
    """A corpus with the groups and edges that it teaches.

    Each later stage must learn from input as fallible as it will be on new text. So a fold's edges are predicted by a
    model that has not seen it. `trees` stands in for the sentences' own constituents.
    """

    def __init__(
        self,
        sentences: Iterable[Sentence],
        epochs: int,
        progress: Progress | None,
        *,
        folds: int = FOLDS,
        trees: Sequence[Sequence[Constituent]] | None = None,
    ) -> None:
        check_count("epochs", epochs, 1)
        self.epochs, self.progress = epochs, progress or no_progress
        self.corpus = corpus = TrainingSet(sentences)
        self.constituents = trees or list(map(constituents, corpus.sentences))
        self.treebank = Treebank(corpus.encoded, self.constituents, word_roles(corpus.sentences))
        features, everything = Features(corpus.tags), range(len(corpus.sentences))
        self.groups = learn_groups(self.treebank, features)
        folds *= len(everything) >= _LEAST_TO_FOLD
        self.edges = learn_edges(self.treebank, features, self.groups, everything, epochs)
        self.progress("edges", 1, 1 + folds)
        self.folds = [] if folds else [Fold(everything, Preprocessor(features, self.groups, self.edges))]
        # Sentences with the same tags share a fold, so that none is predicted from a copy of itself.
        keys = [zlib.crc32(ascii([str(tag) for _, tag in s.tokens]).encode()) for s in corpus.sentences]
        for number in range(folds):
            own = {i for i in everything if keys[i] % folds == number}
            edges = learn_edges(self.treebank, features, self.groups, [i for i in everything if i not in own], epochs)
            self.folds.append(Fold(sorted(own), Preprocessor(features, self.groups, edges)))
            self.progress("edges", number + 2, 1 + folds)
