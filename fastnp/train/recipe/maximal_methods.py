"""The bundled chunkers of the two algorithms for maximal phrases.

Most of the data is model-labelled and has no trees, so every sentence gets a tree of two levels: its maximal phrases,
and the base phrases inside them.
"""

from array import array
from collections.abc import Iterable, Sequence
from functools import lru_cache, partial
from itertools import chain

import numpy as np
from numpy.typing import ArrayLike

from fastnp.chunk._constituents import Constituent
from fastnp.chunk._scoring import ScoreTrainer
from fastnp.chunk.base import Weights, no_progress
from fastnp.chunk.maximal.boundary import BoundaryChunker
from fastnp.chunk.maximal.structure import StructureChunker
from fastnp.chunk.maximal.training import Preparation
from fastnp.corpus.examples import Example, chinese_example
from fastnp.corpus.treebanks import Sentence
from fastnp.corpus.trees import Span, outermost
from fastnp.train.recipe.english_treebanks import masc_examples
from fastnp.train.recipe.silver import Cut, read_labels
from fastnp.train.recipe.tagger_sentences import retagged, self_labelled

_ENGLISH_CHARACTERS = 5_000_000  # of text that the pipeline labels
_GSD_SHOWINGS = 2  # of each script


def boundary(lang: str) -> BoundaryChunker:
    # The scores choose among the edges, so they may be less probable than the paper's thresholds allow.
    fit = partial(_compact_scores, epochs=2, rows=1 << 19, kept=100_000, step=1 / 16)
    return BoundaryChunker._from(_prepared(lang), "scored", alpha=0.03, beta=0.08, fit=fit)


def structure(lang: str) -> StructureChunker:
    min_count, epochs, rows, kept = (3, 6, 1 << 20, 600_000) if lang == "zh" else (4, 5, 1 << 19, 150_000)
    fit = partial(_compact_scores, epochs=epochs, rows=rows, kept=kept, step=1 / 64)
    return StructureChunker._from(_prepared(lang), "scored", min_count=min_count, fit=fit)


def _compact_scores(trainer: ScoreTrainer, *, epochs: int, rows: int, kept: int, step: float) -> Weights:
    """Keep the weights that matter most, as multiples of `step`, so that they compress well."""
    weights = np.asarray(trainer.fit(epochs, no_progress, rows))
    worth = weights**2 * np.frombuffer(trainer.effort(), np.float32)  # about what the likelihood loses without each
    return _rounded(weights * (worth > np.sort(worth)[-kept]), step)


def _rounded(weights: ArrayLike, step: float) -> "array[float]":
    multiples = np.rint(np.asarray(weights) / step).astype(np.int32)  # which have no negative zero
    return array("f", (multiples * step).astype(np.float32).tobytes())


@lru_cache(1)
def _prepared(lang: str) -> Preparation:
    sentences, trees = [], []
    for nested in _english() if lang == "en" else _chinese():
        phrases = outermost(nested.phrases)
        sentences.append(Sentence(nested.tokens, phrases))
        trees.append([Constituent(*span, "NP" if span in phrases else "BASE") for span in nested.phrases])
    prepared = Preparation(sentences, 3, None, folds=3, trees=trees)
    prepared.edges = _rounded(prepared.edges, 1 / 8)
    return prepared


def _english() -> list[Sentence]:
    maximal, base = (self_labelled("en", kind, _ENGLISH_CHARACTERS) for kind in ("maximal", "base"))
    pairs = zip(maximal, base, strict=True)
    labelled = [Sentence(outer.tokens, _both_levels(outer.phrases, inner.phrases)) for outer, inner in pairs]
    return _nested(masc_examples(), "en") + labelled


def _chinese() -> list[Sentence]:
    def nested(parts: Iterable[Iterable[Cut]]) -> list[Sentence]:
        labelled = (cut.sentence for cut in chain(*parts))
        examples = (chinese_example(s.tokens, {"base": s.base, "maximal": s.maximal}, s.text) for s in labelled)
        return _nested(examples, "zh")

    gsd, sources = read_labels()
    return nested(gsd) * _GSD_SHOWINGS + nested(sources.values())


def _nested(examples: Iterable[Example], lang: str) -> list[Sentence]:
    """Return sentences whose phrases are those of both levels."""
    both = [e._replace(phrases={"base": _both_levels(e.phrases["maximal"], e.phrases["base"])}) for e in examples]
    return retagged(both, lang, "base")


def _both_levels(maximal: Sequence[Span], base: Sequence[Span]) -> list[Span]:
    """Return the phrases from left to right, each maximal one before the base phrases inside it."""
    inner = [(a, b) for a, b in base if any(start <= a and b <= end for start, end in maximal)]
    return sorted({*maximal, *inner}, key=lambda span: (span[0], -span[1]))
