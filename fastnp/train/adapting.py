"""Teaches a pipeline's chunker from a user's examples, and keeps only what helps on examples that it has not seen."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fastnp._base._texts import Texts
from fastnp._base.container import Container, pack
from fastnp.chunk.base import Progress
from fastnp.engine._engine import Engine
from fastnp.engine.assembly import assemble
from fastnp.engine.batches import run_batch
from fastnp.engine.chunking._phrase_model import PhraseModel
from fastnp.engine.pipeline import FORMAT_VERSION, PipelineModel
from fastnp.engine.spans import offsets_of
from fastnp.linear.training import places_of
from fastnp.train._revising import Transcript
from fastnp.train.marks import Integers, Marked, Misfit, Tokens, marks_of
from fastnp.train.revision import Reviser, Weights, templates_for

_FOLDS = 5
# In standard errors, by how much a change must win on held-out sentences. Rules and the bundled model were made on far
# more text than the user's, so a narrow win is likelier to be luck.
_CLEAR_WIN = 2.5
_UNDONE = 0.04  # errors for each of the user's spans


class _Outcome(NamedTuple):
    """Of running a chunker on the examples."""

    errors: Integers  # for each sentence, the phrases that it missed or made up
    mistaken: NDArray[np.bool_]  # for each token


def adapted(
    pipeline: PipelineModel,
    examples: Sequence[Marked],
    kind: str,
    report: Callable[[Sequence[Misfit]], object],
    progress: Progress,
) -> bytes:
    """Return the bytes of a pipeline that differs only in its chunker of this kind."""
    course = _Course(pipeline, examples, kind)
    misfits = course.marks.misfits
    if misfits:
        report(misfits)
    if not course.marks.fitting:
        raise ValueError("there is no span to learn from" + (f": {misfits[0]}" if misfits else ""))
    return _with_chunker(pipeline, kind, course.best_chunker(progress))


class _Course:
    def __init__(self, pipeline: PipelineModel, examples: Sequence[Marked], kind: str) -> None:
        self.pipeline, self.kind, self.texts = pipeline, kind, Texts([example.text for example in examples])
        self.chunker, self.stored = pipeline._chunkers[kind], pipeline._container.child(kind, "weights")
        transcript = Transcript(self.chunker, templates_for(self.stored))
        self._engine(self.chunker).read(self.texts, 0, len(self.texts), transcript)
        self.keys, fields = transcript.arrays()
        self.tokens = Tokens(*fields)
        self.marks = marks_of(examples, self.tokens, pipeline.lang)
        self.origins = np.cumsum([0, *(len(example.text) + 1 for example in examples)])  # of the texts, end to end
        self.sentence_of = np.cumsum(self.tokens.is_first) - 1

    def _engine(self, chunker: PhraseModel) -> Engine:
        return assemble({self.pipeline.lang: self.pipeline}, {self.pipeline.lang: chunker}, None, self.kind)

    def best_chunker(self, progress: Progress) -> bytes:
        """Generalise if that wins in cross-validation. Either way, remember the examples that still come out wrong."""
        unchanged = self._outcome(self.chunker)
        if not unchanged.mistaken.any():
            return bytes(self.stored.data)
        reviser = Reviser(self.stored, self.keys, self.tokens, self.marks.places)
        sentences = np.arange(len(unchanged.errors))
        ruled, verbatim = unchanged.errors.copy(), unchanged.errors.copy()
        # Neighbours share their words, so they share a fold.
        folds = np.array_split(sentences, min(_FOLDS, len(sentences))) if len(sentences) > 1 else []
        for done, fold in enumerate(folds, 1):
            weights = reviser.generalised(np.setdiff1d(sentences, fold))
            ruled[fold] = self._outcome_of(reviser, weights, verbatim=False).errors[fold]
            verbatim[fold] = self._outcome_of(reviser, weights, verbatim=True).errors[fold]
            progress("adapting", done, len(folds) + 1)

        is_verbatim = _wins(verbatim, ruled)
        generalises = _wins(verbatim if is_verbatim else ruled, unchanged.errors)
        weights = reviser.generalised(sentences) if generalises else reviser.untaught
        mistaken = self._outcome_of(reviser, weights, verbatim=is_verbatim).mistaken
        if mistaken.any():
            weights = reviser.remembering(weights, mistaken)
        # However few the examples, the finishing rules go if they would undo many of them.
        mended, kept = (self._outcome_of(reviser, weights, verbatim=each).errors.sum() for each in (False, True))
        progress("adapting", len(folds) + 1, len(folds) + 1)
        return reviser.packed(weights, verbatim=is_verbatim or bool(mended - kept > _UNDONE * self.marks.fitting))

    def _outcome_of(self, reviser: Reviser, weights: Weights, *, verbatim: bool) -> _Outcome:
        stored = Container.frombytes(reviser.packed(weights, verbatim=verbatim))
        return self._outcome(PhraseModel(stored, len(self.pipeline._labels), self.chunker.columns[:-1]))

    def _outcome(self, chunker: PhraseModel) -> _Outcome:
        """A phrase over a token whose place is not known is no error."""
        start, end, indptr = offsets_of(run_batch(self._engine(chunker), self.texts, "phrases", 1))
        origins = np.repeat(self.origins[:-1], np.diff(indptr))
        token_starts = self.origins[self.tokens.text] + self.tokens.start
        steps = np.zeros(len(token_starts) + 1, np.int64)
        steps[np.searchsorted(token_starts, origins + start)] += np.arange(1, len(start) + 1)
        steps[np.searchsorted(token_starts, origins + end)] -= np.arange(1, len(start) + 1)
        owners = np.cumsum(steps[:-1])
        mistaken = self.marks.places >> places_of(owners, np.array([0, len(owners)])) & 1 == 0
        wrong = np.zeros(self.sentence_of[-1] + 1, np.int64)
        for numbers in owners, self.marks.owners:
            _, firsts = np.unique(numbers[mistaken & (numbers > 0)], return_index=True)
            np.add.at(wrong, self.sentence_of[mistaken & (numbers > 0)][firsts], 1)
        return _Outcome(wrong, mistaken)


def _wins(errors: Integers, rivals: Integers) -> bool:
    """Whether there are clearly fewer `errors`, sentence by sentence."""
    gains = rivals - errors
    variance = np.square(gains - gains.mean()).sum() + 1
    if (gains >= 0).all():  # then it is enough that many phrases are mended; each had two errors
        variance = min(variance, 2 * gains.sum())
    return bool(gains.sum() > _CLEAR_WIN * np.sqrt(variance))


def _with_chunker(pipeline: PipelineModel, kind: str, chunker: bytes) -> bytes:
    whole = pipeline._container
    sections = {name: whole.section(name) for name in whole._places}
    return pack(
        "pipeline", whole.meta, {**sections, "profile": pipeline._profile.tobytes(), kind: chunker}, FORMAT_VERSION
    )
