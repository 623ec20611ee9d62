"""Trains a revision of a chunker: a span model that starts from its weights, and reads its answer as a feature.

The answer lets a few sentences say "as before, but without the article". The weights say how sure that answer was.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fastnp._base.container import Container, pack
from fastnp.linear._spans import MOVE_LIMIT
from fastnp.linear._training import LANES_OF_SPANS
from fastnp.linear._weights import row_width
from fastnp.linear.layout import Region, lay_out
from fastnp.train._revising import Learner
from fastnp.train.marks import Integers, Tokens

# Each with how fast it learns. Those that speak of many tokens are the fastest, so that the widest rule that fits the
# examples is the one that is learned.
_GENERAL = {
    "draft:0": 1, "draft:0 draft:1": 1, "tag:0 draft:0": 1, "word:0 draft:0": 1,
    "tag:0 draft:-1 draft:0 draft:1": 1, "word:0 draft:-1 draft:0 draft:1": 1,
    "tag:0 draft:0 tag:1 draft:1": 0.5, "shape:0 draft:0 shape:1 draft:1": 0.5, "tag:0": 1, "word:0": 0.5,
    "shape:0": 0.5, "tag:0 tag:1": 0.5, "tag:-1 tag:0 tag:1": 0.3, "word:0 tag:1": 0.3, "tag:-1 word:0": 0.3,
    "word:0 word:1": 0.3, "tag:0 ahead:0": 0.3, "tag:0 behind:0": 0.3,
}  # fmt: skip
# These only remember the examples. Another feature now and then passes for one, so each of them carries a share.
_NARROW = (
    "word:-2 word:-1 word:0 word:1", "word:-1 word:0 word:1 word:2", "word:-3 word:-1 word:0 word:2",
    "word:-2 word:0 word:1 word:3",
)  # fmt: skip

_PLACES, _WIDTH = 5, row_width(LANES_OF_SPANS)
_GENERAL_ROWS = 1 << 17
_NARROW_SPARSITY, _NARROW_BITS = 64, 16  # rows for each feature, and the most that number a template's
_EPOCHS, _MOST_EPOCHS = 12, 150
_LEAST_STEPS = 3000  # few examples are shown more often
_RATE, _NARROW_RATE, _MOVE_RATE, _TRUST_RATE = 0.04, 0.2, 0.01, 0.01
_FIRST_TRUST = 3.0  # as a log of odds, at the chunker's usual margin
_LOYALTY = 0.5  # to the draft, likewise; it also keeps rounding from changing an answer


class _Table(NamedTuple):
    """Where the features of some templates lie."""

    templates: tuple[str, ...]
    regions: list[Region]
    checks: NDArray[np.int8]  # for each row
    features: NDArray[np.uint32]  # for each token and template: its row, from 1, or 0


class Weights(NamedTuple):
    """In logs of odds."""

    trust: float  # in the chunker's own scores
    moves: NDArray[np.float64]
    rows: NDArray[np.float32]  # row 0 is no feature's
    narrow: _Table | None = None  # its rows follow the general ones


def templates_for(chunker: Container) -> list[str]:
    """Those whose keys a `Reviser` needs."""
    return [*chunker.strings("templates"), *_GENERAL, *_NARROW]


class Reviser:
    """`right` has for each token a bit for each place that may be right. Sentences are chosen by their numbers."""

    def __init__(self, chunker: Container, keys: NDArray[np.uint32], tokens: Tokens, right: NDArray[np.uint8]) -> None:
        self.chunker, self.right, self.allowed = chunker, right, tokens.allowed.astype(np.uint8)
        self.indptr = np.append(np.flatnonzero(tokens.is_first), len(keys))
        own, general, self.narrow_keys = np.split(keys, [-len(_GENERAL) - len(_NARROW), -len(_NARROW)], axis=1)
        self.rows = np.frombuffer(chunker.section("rows"), np.int8).reshape(-1, _WIDTH)
        self.regions = [Region(*pair) for pair in np.reshape(chunker.section("regions", "I"), (-1, 2)).tolist()]
        scores = self._chunkers_scores(own, tokens.is_first > 0)
        ranked = np.sort(scores, axis=1)
        self.margin = max(1.0, float(np.median(ranked[:, -1] - ranked[:, -2])))
        self.earlier = ((scores - ranked[:, -1:]) / self.margin).astype(np.float32)

        distinct, counts = zip(*map(_commonest_first, general.T), strict=True)
        self.general = _table(tuple(_GENERAL), lay_out(distinct, counts, _GENERAL_ROWS), distinct, general)
        rows = np.zeros((1 + len(self.general.checks), LANES_OF_SPANS), np.float32)
        rows[self.general.features[:, 0], _PLACES + tokens.drafted] = _LOYALTY
        rows[0] = 0
        moves = np.reshape(chunker.section("moves", "i"), (_PLACES, _PLACES)) * (_FIRST_TRUST / self.margin)
        self.untaught = Weights(_FIRST_TRUST, moves, rows)

    def _chunkers_scores(self, keys: NDArray[np.uint32], is_first: NDArray[np.bool_]) -> NDArray[np.int32]:
        sums, first = np.zeros((len(keys), LANES_OF_SPANS), np.int32), 0
        for region, column in zip(self.regions, keys.T, strict=True):
            places = region.places(column)
            rows = self.rows[first + (places >> 8)]
            sums += rows[:, :LANES_OF_SPANS] * (rows[:, -1:] == places.astype(np.int8)[:, None])
            first += 1 << region.bits
        of_last, scores, of_next = np.split(sums, 3, axis=1)
        scores[:-1] += of_last[1:] * ~is_first[1:, None]
        scores[1:] += of_next[:-1] * ~is_first[1:, None]
        return scores

    def generalised(self, sentences: Integers) -> Weights:
        """Return what the sentences teach about any text."""
        rates = [_RATE * rate for rate in _GENERAL.values()]
        return self._taught(self.untaught, self.general.features, sentences, rates, 1)

    def _taught(
        self, start: Weights, features: NDArray[np.uint32], sentences: Integers, rates: Sequence[float], freedom: int
    ) -> Weights:
        """With a `freedom` of 0, only rows change."""
        rows, moves = start.rows.copy(), start.moves.copy()
        learner = Learner(features, self.earlier, self.allowed, self.right, self.indptr, rows, moves, start.trust)
        epochs = max(_EPOCHS, min(_MOST_EPOCHS, _LEAST_STEPS // len(sentences)))
        chance = np.random.RandomState(0)  # whose numbers, unlike a Generator's, never change
        for epoch in range(epochs):
            pace = 1 - epoch / epochs
            others = _MOVE_RATE * pace * freedom, _TRUST_RATE * pace * freedom
            learner.learn(chance.permutation(sentences), np.array(rates, np.float32) * np.float32(pace), *others)
        return start._replace(trust=learner.trust, moves=moves, rows=rows)

    def remembering(self, weights: Weights, mistaken: NDArray[np.bool_]) -> Weights:
        """Add narrow features that give the tokens that are `mistaken` their right places."""
        distinct = [_commonest_first(column[mistaken])[0] for column in self.narrow_keys.T]
        bits = [min(_NARROW_BITS, (_NARROW_SPARSITY * len(some)).bit_length()) for some in distinct]
        narrow = _table(_NARROW, [Region(size, 1) for size in bits], distinct, self.narrow_keys)
        features = np.where(narrow.features, narrow.features + np.uint32(len(self.general.checks)), 0)
        start = weights._replace(rows=np.pad(weights.rows, ((0, len(narrow.checks)), (0, 0))), narrow=narrow)
        sentences = np.flatnonzero(np.add.reduceat(features.any(axis=1), self.indptr[:-1]))
        rates = [0.0] * len(_GENERAL) + [_NARROW_RATE] * len(_NARROW)
        return self._taught(start, np.hstack([self.general.features, features]), sentences, rates, 0)

    def packed(self, weights: Weights, *, verbatim: bool) -> bytes:
        """Return a chunker's container."""
        tables = [self.general] if weights.narrow is None else [self.general, weights.narrow]
        templates = [*self.chunker.strings("templates"), *(name for table in tables for name in table.templates)]
        sections = {**self._quantised(weights, tables), "groups": self.chunker.section("groups")}
        return pack("weights", {"templates": templates, "verbatim": verbatim}, {**sections, "draft": self.chunker.data})

    def _quantised(self, weights: Weights, tables: Sequence[_Table]) -> Mapping[str, Any]:
        share = weights.trust / self.margin
        scale = min(127 / max(127 * share, np.abs(weights.rows).max()), MOVE_LIMIT / (1 + np.abs(weights.moves).max()))
        rows = np.zeros((len(self.rows) + len(weights.rows) - 1, _WIDTH), np.int8)
        rescaled = np.rint(np.arange(256, dtype=np.uint8).view(np.int8) * (share * scale)).astype(np.int8)
        rows[: len(self.rows)] = rescaled[self.rows.view(np.uint8)]
        rows[len(self.rows) :, :LANES_OF_SPANS] = np.rint(weights.rows[1:] * scale)
        rows[:, -1] = np.concatenate([self.rows[:, -1], *(table.checks for table in tables)])
        regions = [*self.regions, *(region for table in tables for region in table.regions)]
        return {
            "regions": np.array(regions, np.uint32),
            "rows": rows,
            "moves": np.rint(weights.moves * scale).astype("<i4"),
        }


def _commonest_first(keys: NDArray[np.uint32]) -> tuple[NDArray[np.uint32], Integers]:
    distinct, counts = np.unique(keys, return_counts=True)
    order = np.argsort(-counts, kind="stable")
    return distinct[order], counts[order]


def _table(
    templates: tuple[str, ...], regions: list[Region], wanted: Sequence[NDArray[np.uint32]], keys: NDArray[np.uint32]
) -> _Table:
    """Each row goes to the first of the `wanted` keys that falls in it. `keys` are looked up as they will be in use."""
    checks, features, first = [], np.zeros(keys.shape, np.uint32), 1
    for t, (region, some) in enumerate(zip(regions, wanted, strict=True)):
        held = np.full(1 << region.bits, -1, np.int64)
        places = region.places(some[region.winners(some)])
        held[places >> 8] = places
        places = region.places(keys[:, t])
        features[:, t] = (first + (places >> 8)) * (held[places >> 8] == places)
        checks.append(held.astype(np.int8))
        first += len(held)
    return _Table(templates, regions, np.concatenate(checks), features)
