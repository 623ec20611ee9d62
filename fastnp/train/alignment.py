"""`Alignment`: the engine's own tokens of some examples, and the gold word under each."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fastnp.engine._language import CompiledProfile
from fastnp.engine._tagger import Lexicon
from fastnp.engine.chunking._phrase_model import Context
from fastnp.linear._weights import Templates
from fastnp.linear.training import places_of
from fastnp.train._study import Study
from fastnp.train.annotations import Annotations
from fastnp.train.lexicon import Integers


class Alignment:
    """The tokens need not be cut as the corpus is. Gold words are numbered from 1, and 0 stands for none."""

    def __init__(self, gold: Annotations, profile: CompiledProfile) -> None:
        self.gold, self.study = gold, Study(gold.texts, profile)
        # Positions count through all the texts.
        self._text_starts = np.cumsum([0, *map(len, gold.texts)])
        bounds = gold.bounds + np.repeat(self._text_starts[:-1], gold.lengths)[:, None]
        self._word_at = _painted(bounds, self._text_starts[-1])
        self.renew()

    def renew(self) -> None:
        """Call this when the study's tokens have changed."""
        self._owners, self.indptr = self.study.layout()
        starts, ends, self.word_keys, signs, barriers = self.study.fields()
        origins = self.by_token(self._text_starts)
        self.first_word, self.last_word = self._word_at[origins + starts], self._word_at[origins + ends - 1]
        word_lengths = np.diff(self.gold.bounds, axis=1)[self.last_word - 1, 0]
        self.is_barrier = barriers > 0
        self.is_unlabelled = self.is_barrier | (self.last_word == 0) | ((signs > 0) & (ends - starts < word_lengths))

    def by_token(self, values: NDArray[Any]) -> NDArray[Any]:
        """Give each token the value of its example."""
        return np.repeat(values[self._owners], np.diff(self.indptr))

    def lessons(self, times: Integers) -> Integers:
        """List each sentence as many times as its example is to be shown."""
        return np.repeat(np.arange(len(self._owners)), times[self._owners])

    def fold(self, fold: int) -> list[int]:
        chosen: list[int] = np.flatnonzero(self.gold.folds[self._owners] == fold).tolist()
        return chosen

    def labels(self, names: Sequence[str], default: str) -> NDArray[np.uint8]:
        """Return each token's right label, as an index into `names`."""
        numbers = np.array([names.index(name) for name in self.gold.names], np.uint8)
        labels = np.append(np.uint8(0), numbers[self.gold.labels])[self._labelling_words()]
        labels[self.is_unlabelled] = names.index(default)
        return labels

    def _labelling_words(self) -> NDArray[np.int32]:
        """A token over several gold words takes the label of the last, but "file(s)" that of the first."""
        words, joined = (
            self.last_word.copy(),
            np.flatnonzero((self.last_word > self.first_word) & (self.first_word > 0)),
        )
        examples, ends = self.by_token(np.arange(len(self.gold.texts)))[joined], self.gold.bounds[words[joined] - 1, 1]
        closed = joined[[self.gold.texts[i][end - 1] in ")]" for i, end in zip(examples, ends, strict=True)]]
        words[closed] = self.first_word[closed]
        return np.asarray(words)

    def places(self, kind: str) -> NDArray[np.uint8]:
        """Return each token's right place in a phrase."""
        phrase_of_word = _painted(self.gold.phrases[kind] + 1, len(self.gold.labels) + 1)
        last, first = phrase_of_word[self.last_word], phrase_of_word[self.first_word]
        return places_of(np.where(last > 0, last, first), self.indptr)

    def keys(
        self, lexicons: dict[int, Lexicon], labels: NDArray[np.uint8], context: Context | None, templates: Templates
    ) -> tuple[NDArray[np.uint32], NDArray[np.bool_]]:
        """Return the tokens' feature keys, each fold's by its own lexicon, and which tokens need the tagger."""
        keys, doubtful = np.empty((len(labels), templates.count), np.uint32), np.empty(len(labels), np.uint8)
        for fold, lexicon in lexicons.items():
            self.study.write_keys(self.fold(fold), lexicon, labels, context, templates, keys, doubtful)
        return keys, doubtful > 0


def _painted(spans: Integers, size: int) -> NDArray[np.int32]:
    """Return for each position the number, from 1, of the span that covers it, or 0. Spans are disjoint."""
    steps, numbers = np.zeros(size + 1, np.int32), np.arange(1, len(spans) + 1, dtype=np.int32)
    np.add.at(steps, spans[:, 0], numbers)
    np.subtract.at(steps, spans[:, 1], numbers)
    return np.cumsum(steps, out=steps)
