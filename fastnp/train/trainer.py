"""Trains the stages of a pipeline in turn, each on what the stages before it will give."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fastnp._base.container import Container, pack
from fastnp._base.errors import LimitError
from fastnp.chunk.base import Progress
from fastnp.chunk.perceptron import tag_groups
from fastnp.corpus.examples import Example
from fastnp.engine._language import CompiledProfile
from fastnp.engine._tagger import COLUMNS, LABEL_LIMIT
from fastnp.engine.chunking._phrase_model import CONTEXT_COLUMNS, Context
from fastnp.engine.pipeline import FORMAT_VERSION
from fastnp.engine.words import _joining
from fastnp.engine.words._dictionary import Dictionary
from fastnp.linear._weights import Templates
from fastnp.linear.training import OUTSIDE, packed, places_of, train_spans
from fastnp.train.alignment import Alignment
from fastnp.train.annotations import Annotations
from fastnp.train.lexicon import Integers
from fastnp.train.plan import Plan
from fastnp.train.tagging import ALL, Tagging

__all__ = ["Plan", "Trainer", "train"]


def train(examples: Iterable[Example], plan: Plan, progress: Progress) -> bytes:
    """Return the bytes of a pipeline."""
    trainer = Trainer(Annotations(examples), plan, progress)
    if not plan.profile.spaced:
        trainer.train_segmenter()
    trainer.train_tagger()
    for kind in "base", "maximal":
        if kind in plan.stages:
            trainer.train_chunker(kind)
    return trainer.tobytes()


class Trainer:
    def __init__(self, gold: Annotations, plan: Plan, progress: Progress) -> None:
        self.gold, self.plan, self.progress = gold, plan, progress
        labels = {*gold.names, *plan.fixed.values()}
        self.labels = sorted(labels, key=lambda label: (label in plan.closed, label not in plan.reviewed, label))
        if len(self.labels) > LABEL_LIMIT:
            raise LimitError(f"a pipeline takes at most {LABEL_LIMIT} tags, not {len(self.labels):,}")
        self.tags = [plan.tags.get(label, label) for label in self.labels]
        self.profile = plan.profile.with_roles(self.tags, self.tags[self.labels.index(plan.fixed["noun"])])
        self.data = Alignment(gold, CompiledProfile(self.profile, self.tags))
        self.parts: dict[str, bytes] = {}

    def _train_spans(
        self,
        stage: str,
        keys: NDArray[np.uint32],
        places: NDArray[np.uint8],
        allowed: NDArray[np.uint8],
        times: Integers,
    ) -> dict[str, Any]:
        lessons, settings = self.data.lessons(times), self.plan.stages[stage]
        return train_spans(
            keys, places, allowed, self.data.indptr, lessons, settings, lambda *at: self.progress(stage, *at)
        )

    def train_segmenter(self) -> None:
        settings = self.plan.stages["segmenter"]
        dictionary = Dictionary(Container.frombytes(self.plan.dictionary))
        keys, allowed = self.data.study.atom_keys(dictionary, Templates(settings.templates, _joining.COLUMNS))
        # Rules win over the corpus: an atom that may only open a word does so.
        opens = (np.diff(self.data.first_word, prepend=-1) != 0) | (allowed & 0b110 == 0)
        places = places_of(np.cumsum(opens), self.data.indptr)
        sections = self._train_spans("segmenter", keys, places, allowed, self.gold.weights)
        self.parts |= {"dictionary": self.plan.dictionary, "segmenter": packed(settings, sections)}
        self.data.study.join(dictionary, places)
        self.data.renew()

    def train_tagger(self) -> None:
        tagging = Tagging(self.data, self.plan, self.labels, self.progress)
        tagging.train_first_pass()
        if "review" in self.plan.stages:
            tagging.train_review()
        if self.plan.contexts:
            tagging.find_precedents(self.plan.contexts)
        self.parts |= {"lexicon": tagging.lexicon_files[ALL], "tagger": tagging.tagger_file(ALL)}
        self.lexicons, self.predicted = tagging.lexicons, tagging.predicted()

    def train_chunker(self, kind: str) -> None:
        settings = self.plan.stages[kind]
        # Base phrases show best which tags are nominal.
        groups = tag_groups(self.labels, self.gold.sample("base" if "base" in self.plan.stages else "maximal", 10_000))
        templates = Templates(settings.templates, COLUMNS + CONTEXT_COLUMNS)
        keys, _ = self.data.keys(self.lexicons, self.predicted, Context(groups), templates)
        allowed = np.where(self.data.is_barrier, 1 << OUTSIDE, 31).astype(np.uint8)
        times = self.gold.weights * self.gold.knows[kind]
        sections = self._train_spans(kind, keys, self.data.places(kind), allowed, times)
        self.parts[kind] = packed(settings, {**sections, "groups": groups})

    def tobytes(self) -> bytes:
        meta = {"labels": self.labels, "tags": self.tags, **self.plan.fixed}
        return pack("pipeline", meta, {"profile": self.profile.tobytes(), **self.parts}, FORMAT_VERSION)
