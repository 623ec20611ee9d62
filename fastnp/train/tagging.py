"""Trains the lexicon, the tagger and its review.

In use, the tagger meets words that its lexicon lacks, and later stages meet wrong tags. So that training does too,
each fold of the examples is described by a lexicon, and tagged by models, that were made from the other folds.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fastnp._base.container import Container
from fastnp.chunk.base import Progress
from fastnp.engine._tagger import PART_NAMES, REVIEW_COLUMNS, Clauses, Lexicon, Tagger
from fastnp.lang.roles import Role, roles_of
from fastnp.linear._weights import Templates
from fastnp.linear.training import packed, train_labels
from fastnp.train.alignment import Alignment
from fastnp.train.lexicon import CAPITAL, Integers, Sureness, lexicon
from fastnp.train.plan import Plan
from fastnp.train.precedents import Contexts, precedents
from fastnp.train.traits import Traits

ALL = -1  # in place of a fold: the model that is saved, which leaves none out
_RIVAL_BITS = 8
# A label plays the first of these parts for which it has all the roles.
_PARTS = (
    ("opener", Role.OPENER),
    ("finite", Role.FINITE),
    ("participle", Role.VERB | Role.MODIFIER),
    ("verb", Role.VERB),
    ("determiner", Role.DETERMINER),
    ("pronoun", Role.PRONOUN),
    ("plural", Role.PLURAL),
    *(("noun", role) for role in (Role.NOUN, Role.LOAN, Role.LOCATOR)),
    *(("modifier", role) for role in (Role.MODIFIER, Role.NUMERAL, Role.POSSESSIVE)),
    ("preposition", Role.PREPOSITION),
    ("conjunction", Role.CONJUNCTION),
    ("pause", Role.LINK),
    ("passed", Role(0)),
)


def clause_parts(roles: Sequence[Role]) -> bytes:
    return bytes(PART_NAMES.index(next(name for name, needed in _PARTS if needed in own)) for own in roles)


class Tagging:
    """`labels` begin with the review's and end with the closed ones. Models are kept by the fold they leave out."""

    def __init__(self, data: Alignment, plan: Plan, labels: Sequence[str], progress: Progress) -> None:
        self.data, self.plan, self.labels, self.progress = data, plan, labels, progress
        self.lanes = {"tagger": len({*labels} - plan.closed), "review": len({*labels} & plan.reviewed)}
        self.roles = [roles_of(label) | roles_of(plan.tags.get(label, label)) for label in labels]
        self.gold = data.labels(labels, plan.fixed["barrier"])
        self.folds, self.weights = data.by_token(data.gold.folds), data.by_token(data.gold.weights)
        self.lexicon_files = self._lexicons()
        self.lexicons = {fold: self._open(file) for fold, file in self.lexicon_files.items() if fold != ALL}
        self.first_passes: dict[int, dict[str, Any]] = {}
        self.reviews: dict[int, bytes] = {}
        self.precedents: dict[int, bytes] = {}

    def _open(self, file: bytes) -> Lexicon:
        return Lexicon(Container.frombytes(file), len(self.labels))

    def _lexicons(self) -> dict[int, bytes]:
        keys, labels, sureness = self.data.word_keys, self.gold.astype(np.int64), self.plan.sureness
        empty = lexicon(keys[:0], keys[:0], keys[:0], Sureness(), self.lanes["tagger"])
        cases, following = self.data.study.cases(self._open(empty)).astype(np.int64), np.roll(labels, -1)
        counted = ~self.data.is_unlabelled & (self.data.by_token(self.data.gold.is_copy) == 0)
        traits = self.plan.vocabulary and Traits(self.plan.vocabulary, self.labels, self.roles)
        files = {}
        for fold in ALL, *np.unique(self.folds).tolist():
            seen = counted & (self.folds != fold)
            known = None
            if traits:
                is_capital = cases[seen] == CAPITAL
                known = traits.describe(keys[seen], labels[seen], following[seen], is_capital, sureness.kept_from)
            files[fold] = lexicon(keys[seen], cases[seen], labels[seen], sureness, self.lanes["tagger"], known)
        return files

    def _train(self, stage: str, tokens: Integers, keys: NDArray[np.uint32], fold: int) -> dict[str, Any]:
        """`keys` has a row for each of `tokens`. A fold's model is hasty: it only has to err as the saved one will."""
        settings, lanes, name = self.plan.stages[stage], self.lanes[stage], stage
        if fold != ALL:
            settings = settings._replace(epochs=(settings.epochs + 1) // 2, rows=2 * settings.rows, runs=1)
            name = f"{stage} for fold {fold + 1}"
        shown = ~self.data.is_unlabelled[tokens] & (self.gold[tokens] < lanes) & (self.folds[tokens] != fold)
        lessons = np.repeat(np.arange(np.count_nonzero(shown)), self.weights[tokens[shown]])
        answers = self.gold[tokens[shown]].astype(np.int16)
        return train_labels(keys[shown], answers, lessons, lanes, settings, lambda *at: self.progress(name, *at))

    def train_first_pass(self) -> None:
        templates = Templates(self.plan.stages["tagger"].templates, self._columns, "tag")
        keys, doubtful = self.data.keys(self.lexicons, self.gold, None, templates)
        tokens, keys = np.flatnonzero(doubtful), keys[doubtful]
        self.first_passes = {fold: self._train("tagger", tokens, keys, fold) for fold in self.lexicon_files}

    def train_review(self) -> None:
        settings, parts = self.plan.stages["review"], clause_parts(self.roles)
        templates, study = Templates(settings.templates, self._columns + REVIEW_COLUMNS), self.data.study
        doubts, found = {}, []
        for fold in self.lexicon_files:
            tagger = self._tagger(fold)
            chosen = range(len(self.data.indptr) - 1) if fold == ALL else self.data.fold(fold)
            rivals = study.rivals(chosen, tagger, self.gold)
            leads = np.sort(rivals[rivals > 0] >> _RIVAL_BITS)
            doubts[fold] = 1 + int(leads[: 1 + int(self.plan.doubt * len(leads))].max(initial=0))
            if fold != ALL:
                found.append(
                    study.review_keys(
                        chosen, tagger, Clauses(parts, self.lanes["review"], doubts[fold]), self.gold, templates
                    )
                )
        tokens, keys = map(np.concatenate, zip(*found, strict=True))
        for fold, doubt in doubts.items():
            sections = self._train("review", tokens, keys, fold)
            self.reviews[fold] = packed(settings, {**sections, "parts": parts}, lanes=self.lanes["review"], doubt=doubt)

    def find_precedents(self, contexts: Contexts) -> None:
        """The folds' models need none, since precedents hardly change a tag."""
        self.precedents[ALL] = precedents(self.data.study, self._tagger(ALL), contexts)

    @property
    def _columns(self) -> tuple[str, ...]:
        return next(iter(self.lexicons.values())).columns

    def tagger_file(self, fold: int) -> bytes:
        extras = {"review": self.reviews, "precedents": self.precedents}
        parts = {name: files[fold] for name, files in extras.items() if fold in files}
        return packed(self.plan.stages["tagger"], {**self.first_passes[fold], **parts}, lanes=self.lanes["tagger"])

    def _tagger(self, fold: int) -> Tagger:
        model = Container.frombytes(self.tagger_file(fold))
        return Tagger(self._open(self.lexicon_files[fold]), model, len(self.labels))

    def predicted(self) -> NDArray[np.uint8]:
        """Return each token's label by models that have not seen it."""
        labels = self.gold.copy()
        for fold in self.lexicons:
            self.data.study.tag(self.data.fold(fold), self._tagger(fold), labels)
        return labels
