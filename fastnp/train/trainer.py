"""Trains the stages of a pipeline in turn.

In use, the tagger meets words that its lexicon lacks, and the chunker meets wrong tags. So that training does too,
each fold of the examples is described by a lexicon, and tagged by a tagger, that were made from the other folds.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fastnp._base.container import Container, pack
from fastnp._base.errors import LimitError
from fastnp.chunk.base import Progress
from fastnp.chunk.perceptron import tag_groups
from fastnp.corpus.examples import Example
from fastnp.engine import _tagger
from fastnp.engine._language import CompiledProfile
from fastnp.engine.chunking._phrase_model import COLUMNS, Context
from fastnp.engine.pipeline import FORMAT_VERSION
from fastnp.engine.words import _joining
from fastnp.engine.words._dictionary import Dictionary
from fastnp.lang.profile import Profile
from fastnp.linear._weights import Templates
from fastnp.linear.training import OUTSIDE, Report, Settings, places_of, train_labels, train_spans
from fastnp.train._study import Study
from fastnp.train.lexicon import Integers, Sureness, lexicon


@dataclass(frozen=True)
class Plan:
    """All that training needs beside the examples."""

    profile: Profile  # training gives it its roles
    stages: Mapping[str, Settings]  # "tagger", a chunker for each kind, and without spaces "segmenter"
    fixed: Mapping[str, str]  # see engine.pipeline.FIXED
    dictionary: bytes = b""  # for the segmenter
    tags: Mapping[str, str] = field(default_factory=dict)  # what users see for a label, if not the label itself
    sureness: Sureness = field(default_factory=Sureness)
    closed: frozenset[str] = frozenset()  # labels that only the lexicon gives, which keeps the tagger's rows narrow


def train(examples: Sequence[Example], plan: Plan, progress: Progress) -> bytes:
    """Return the bytes of a pipeline."""
    trainer = Trainer(examples, plan, progress)
    if not plan.profile.spaced:
        trainer.train_segmenter()
    trainer.train_tagger()
    for kind in "base", "maximal":
        if kind in plan.stages:
            trainer.train_chunker(kind)
    return trainer.tobytes()


class Trainer:
    def __init__(self, examples: Sequence[Example], plan: Plan, progress: Progress) -> None:
        self.examples, self.plan, self.progress = examples, plan, progress
        labels = {label for example in examples for label in example.labels} | {*plan.fixed.values()}
        self.labels, self.lanes = sorted(labels - plan.closed) + sorted(labels & plan.closed), len(labels - plan.closed)
        if len(self.labels) > _tagger.LABEL_LIMIT:
            raise LimitError(f"a pipeline takes at most {_tagger.LABEL_LIMIT} tags, not {len(self.labels):,}")
        self.tags = [plan.tags.get(label, label) for label in self.labels]
        self.profile = plan.profile.with_roles(self.tags, self.tags[self.labels.index(plan.fixed["noun"])])
        self.study = Study([example.text for example in examples], CompiledProfile(self.profile, self.tags))
        self.parts: dict[str, bytes] = {}

        # Positions count through all the texts, and gold words are numbered through them from 1.
        self.text_starts = np.cumsum([0, *(len(example.text) for example in examples)])
        self.word_starts = np.cumsum([1, *(len(example.bounds) for example in examples)])
        bounds = np.fromiter(chain.from_iterable(chain.from_iterable(e.bounds for e in examples)), np.int64)
        self.bounds = bounds.reshape(-1, 2) + np.repeat(self.text_starts[:-1], np.diff(self.word_starts))[:, None]
        self.word_at = _painted(self.bounds, self.text_starts[-1])
        self._align()

    def _align(self) -> None:
        """Find the gold word under each of the study's tokens, which need not be cut as the corpus is."""
        self.owners, self.indptr = self.study.layout()
        starts, ends, self.word_keys, signs, barriers = self.study.fields()
        origins = np.repeat(self.text_starts[self.owners], np.diff(self.indptr))
        self.first_word, self.last_word = self.word_at[origins + starts], self.word_at[origins + ends - 1]
        word_lengths = np.diff(self.bounds, axis=1)[self.last_word - 1, 0]
        self.is_barrier = barriers > 0
        self.is_unlabelled = self.is_barrier | (self.last_word == 0) | ((signs > 0) & (ends - starts < word_lengths))

    def _by_sentence(self, values: Sequence[Any]) -> Integers:
        return np.array(values, np.int64)[self.owners]

    def _by_token(self, values: Sequence[Any]) -> Integers:
        return np.repeat(self._by_sentence(values), np.diff(self.indptr))

    def _report(self, stage: str) -> Report:
        return lambda done, total: self.progress(stage, done, total)

    def _train_spans(
        self, stage: str, keys: NDArray[np.uint32], places: NDArray[np.uint8], allowed: NDArray[np.uint8], shown: Any
    ) -> dict[str, Any]:
        lessons = np.repeat(np.arange(len(self.owners)), self._by_sentence(shown))
        return train_spans(keys, places, allowed, self.indptr, lessons, self.plan.stages[stage], self._report(stage))

    def train_segmenter(self) -> None:
        settings = self.plan.stages["segmenter"]
        dictionary = Dictionary(Container.frombytes(self.plan.dictionary))
        keys, allowed = self.study.atom_keys(dictionary, Templates(settings.templates, _joining.COLUMNS))
        # Rules win over the corpus: an atom that may only open a word does so.
        opens = (np.diff(self.first_word, prepend=-1) != 0) | (allowed & 0b110 == 0)
        places = places_of(np.cumsum(opens), self.indptr)
        sections = self._train_spans("segmenter", keys, places, allowed, [e.weight for e in self.examples])
        self.parts |= {"dictionary": self.plan.dictionary, "segmenter": _weights(settings, sections)}
        self.study.join(dictionary, places)
        self._align()

    def train_tagger(self) -> None:
        settings, count = self.plan.stages["tagger"], len(self.labels)
        numbers = {label: i for i, label in enumerate(self.labels)}
        gold = np.array([0, *(numbers[label] for e in self.examples for label in e.labels)], np.uint8)[self.last_word]
        gold[self.is_unlabelled] = numbers[self.plan.fixed["barrier"]]

        folds, weights = (
            self._by_token([e.fold for e in self.examples]),
            self._by_token([e.weight for e in self.examples]),
        )
        counted = ~self.is_unlabelled & (self._by_token([e.is_copy for e in self.examples]) == 0)
        nothing = self.word_keys[:0]
        cases = self.study.cases(self._open_lexicon(lexicon(nothing, nothing, nothing, Sureness(), self.lanes))).astype(
            np.int64
        )

        def lexicon_of(tokens: NDArray[np.bool_]) -> bytes:
            seen = self.word_keys[tokens], cases[tokens], gold[tokens].astype(np.int64)
            return lexicon(*seen, self.plan.sureness, self.lanes)

        self.lexicons = {int(k): self._open_lexicon(lexicon_of(counted & (folds != k))) for k in np.unique(folds)}
        keys, doubtful = self._keys(gold, None, Templates(settings.templates, _tagger.COLUMNS, "tag"))
        taught = doubtful & ~self.is_unlabelled & (gold < self.lanes)
        keys, answers, folds, weights = keys[taught], gold[taught].astype(np.int16), folds[taught], weights[taught]

        def tagger_of(stage: str, tokens: NDArray[np.bool_], settings: Settings) -> bytes:
            lessons = np.repeat(np.arange(np.count_nonzero(tokens)), weights[tokens])
            sections = train_labels(keys[tokens], answers[tokens], lessons, self.lanes, settings, self._report(stage))
            return _weights(settings, sections, lanes=self.lanes)

        self.parts |= {"lexicon": lexicon_of(counted), "tagger": tagger_of("tagger", folds >= 0, settings)}
        self.predicted = gold.copy()
        for fold, own_lexicon in self.lexicons.items():
            hasty = settings._replace(epochs=(settings.epochs + 1) // 2, rows=2 * settings.rows, runs=1)
            model = Container.frombytes(tagger_of(f"tagger for fold {fold + 1}", folds != fold, hasty))
            self.study.tag(self._fold(fold), _tagger.Tagger(own_lexicon, model, count), self.predicted)

    def _open_lexicon(self, data: bytes) -> _tagger.Lexicon:
        return _tagger.Lexicon(Container.frombytes(data), len(self.labels))

    def _fold(self, fold: int) -> list[int]:
        chosen: list[int] = np.flatnonzero(self._by_sentence([e.fold for e in self.examples]) == fold).tolist()
        return chosen

    def _keys(
        self, labels: NDArray[np.uint8], context: Context | None, templates: Templates
    ) -> tuple[NDArray[np.uint32], NDArray[np.bool_]]:
        keys, doubtful = np.empty((len(labels), templates.count), np.uint32), np.empty(len(labels), np.uint8)
        for fold, own_lexicon in self.lexicons.items():
            self.study.write_keys(self._fold(fold), own_lexicon, labels, context, templates, keys, doubtful)
        return keys, doubtful > 0

    def train_chunker(self, kind: str) -> None:
        settings = self.plan.stages[kind]
        groups = self._tag_groups()
        keys, _ = self._keys(self.predicted, Context(groups), Templates(settings.templates, COLUMNS))
        spans = [
            (first + start, first + end)
            for example, first in zip(self.examples, self.word_starts.tolist(), strict=False)
            for start, end in example.phrases.get(kind, ())
        ]
        phrase_of_word = _painted(np.array(spans, np.int64).reshape(-1, 2), self.word_starts[-1])
        last, first = phrase_of_word[self.last_word], phrase_of_word[self.first_word]
        places = places_of(np.where(last > 0, last, first), self.indptr)
        allowed = np.where(self.is_barrier, 1 << OUTSIDE, 31).astype(np.uint8)
        shown = [example.weight * (kind in example.phrases) for example in self.examples]
        sections = self._train_spans(kind, keys, places, allowed, shown)
        self.parts[kind] = _weights(settings, {**sections, "groups": groups})

    def _tag_groups(self) -> bytes:
        """Base phrases show best which tags are nominal."""
        kind = "base" if "base" in self.plan.stages else "maximal"
        sample = [example for example in self.examples if kind in example.phrases]
        return tag_groups(
            self.labels,
            (
                ([(e.text[a:b], label) for (a, b), label in zip(e.bounds, e.labels, strict=True)], e.phrases[kind])
                for e in sample[:: 1 + len(sample) // 10_000]
            ),
        )

    def tobytes(self) -> bytes:
        meta = {"labels": self.labels, "tags": self.tags, **self.plan.fixed}
        return pack("pipeline", meta, {"profile": self.profile.tobytes(), **self.parts}, FORMAT_VERSION)


def _weights(settings: Settings, sections: Mapping[str, Any], **meta: int) -> bytes:
    return pack("weights", {"templates": settings.templates, **meta}, sections)


def _painted(spans: Integers, size: int) -> Integers:
    """Return for each position the number, from 1, of the span that covers it, or 0. Spans are disjoint."""
    steps, numbers = np.zeros(size + 1, np.int64), np.arange(1, len(spans) + 1)
    np.add.at(steps, spans[:, 0], numbers)
    np.subtract.at(steps, spans[:, 1], numbers)
    return np.cumsum(steps)
