"""From feature keys and right answers to the sections of a model: train, prune, train again, quantise."""

from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fastnp._base.container import pack
from fastnp.linear._spans import MOVE_LIMIT
from fastnp.linear._training import LANES_OF_SPANS, Perceptron, best_spans, number_features
from fastnp.linear._weights import row_width
from fastnp.linear.layout import Region, lay_out

BEGIN, INSIDE, END, SINGLE, OUTSIDE = range(5)

# Called after each pass over the data, with the passes done and the passes in all.
Report = Callable[[int, int], object]


class Settings(NamedTuple):
    """How one model is trained."""

    templates: tuple[str, ...]
    rows: int  # the most features that are kept
    epochs: int = 10
    margin: int = 40  # by which the right label must win, where one correction moves a weight by 1
    dropout: float = 0.15
    min_count: int = 2  # rarer features are never considered
    runs: int = 1  # in different orders; their mean is a little better than any, and no slower to use
    least_weight: int = 0  # a row with none so large, out of 127, is cleared, so that the file compresses better


def packed(settings: Settings, sections: Mapping[str, Any], **fields: int) -> bytes:
    """Return the container of a trained model."""
    return pack("weights", {"templates": settings.templates, **fields}, sections)


def train_labels(
    keys: NDArray[np.uint32],
    answers: NDArray[np.int16],
    lessons: NDArray[np.int64],
    labels: int,
    settings: Settings,
    report: Report,
) -> dict[str, Any]:
    """Train a model that gives each token one of `labels`, on the tokens in `lessons`. `keys` is spent."""
    return _train(keys, labels, settings, report, lambda model: model.learn_labels(keys, answers, lessons))[0]


def train_spans(
    keys: NDArray[np.uint32],
    places: NDArray[np.uint8],
    allowed: NDArray[np.uint8],
    indptr: NDArray[np.int64],
    lessons: NDArray[np.int64],
    settings: Settings,
    report: Report,
) -> dict[str, Any]:
    """Train a span model on the sentences in `lessons`, which may repeat. `keys` is spent."""
    # Where a rule forbids the right answer, the rule is lifted: no weights could satisfy both.
    allowed = allowed | (np.uint8(1) << places)
    sections, moves = _train(
        keys, LANES_OF_SPANS, settings, report, lambda model: model.learn_spans(keys, places, allowed, indptr, lessons)
    )
    return {**sections, "moves": moves}


def label_spans(keys: NDArray[np.uint32], indptr: NDArray[np.int64], sections: dict[str, Any]) -> NDArray[np.uint8]:
    """Return the places that a model from `train_spans` gives to tokens with these keys. `keys` is spent."""
    rows, first = np.pad(sections["rows"], ((1, 0), (0, 0))), 1
    for column, (bits, multiplier) in zip(keys.T, sections["regions"].tolist(), strict=True):
        places = Region(bits, multiplier).places(column)
        numbers = first + (places >> 8)
        column[:] = numbers * (rows[numbers, -1] == places.astype(np.int8))
        first += 1 << bits
    return best_spans(rows, sections["moves"], keys, indptr)


def places_of(owners: NDArray[np.int64], indptr: NDArray[np.int64]) -> NDArray[np.uint8]:
    """Return each token's place, given the number of the span that owns it (0 for none). Sentences end spans."""
    edge = np.ones(len(owners) + 1, bool)
    edge[1:-1] = owners[1:] != owners[:-1]
    edge[indptr] = True
    places: NDArray[np.uint8] = np.array([INSIDE, END, BEGIN, SINGLE], np.uint8)[2 * edge[:-1] + edge[1:]]
    places[owners == 0] = OUTSIDE
    return places


def _train(
    keys: NDArray[np.uint32], lanes: int, settings: Settings, report: Report, one_pass: Callable[[Perceptron], None]
) -> tuple[dict[str, Any], NDArray[np.int32]]:
    trial_epochs = max(2, settings.epochs // 3)

    def fit(features: int, epochs: int, done: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        model = Perceptron(features, lanes, settings.margin, settings.dropout, seed=done)
        for epoch in range(epochs):
            one_pass(model)
            report(done + epoch + 1, trial_epochs + settings.runs * settings.epochs)
        return model.averages()

    # Features are numbered from 1, template after template.
    known, counts, firsts = [], [], [1]
    for column in keys.T:
        distinct, times = np.unique(column, return_counts=True)
        known.append(distinct[times >= settings.min_count])
        counts.append(times[times >= settings.min_count])
        number_features(column, known[-1], firsts[-1])
        firsts.append(firsts[-1] + len(known[-1]))

    # A short first run shows which features matter. Training again lets those that get a row make up for the rest.
    weights, _ = fit(firsts[-1], trial_epochs, 0)
    worth = _worth(weights, np.concatenate([[0], *counts]))
    ranked = [first + np.argsort(-worth[first:stop], kind="stable") for first, stop in pairwise(firsts)]
    key_of = np.concatenate([np.zeros(1, np.uint32), *known])
    regions = lay_out([key_of[some] for some in ranked], [worth[some] for some in ranked], settings.rows)
    row_of, checks = np.zeros(firsts[-1], np.uint32), [np.zeros(1, np.int8)]
    for region, some in zip(regions, ranked, strict=True):
        winners = some[region.winners(key_of[some])]
        places = region.places(key_of[winners])
        row_of[winners] = sum(map(len, checks)) + (places >> 8)
        checks.append(np.zeros(1 << region.bits, np.int8))
        checks[-1][places >> 8] = places.astype(np.int8)
    for first in range(0, len(keys), 1 << 16):
        keys[first : first + (1 << 16)] = row_of[keys[first : first + (1 << 16)]]

    runs = [
        fit(sum(map(len, checks)), settings.epochs, trial_epochs + run * settings.epochs)
        for run in range(settings.runs)
    ]
    weights, moves = np.sum([run[0] for run in runs], axis=0), np.sum([run[1] for run in runs], axis=0)
    scale = min(127 / max(np.abs(weights).max(), 1), MOVE_LIMIT / max(np.abs(moves).max(), 1))
    rows = np.zeros((len(weights), row_width(lanes)), np.int8)
    rows[:, :lanes], rows[:, -1] = np.rint(weights * scale), np.concatenate(checks)
    rows[np.abs(rows[:, :lanes]).max(axis=1) < settings.least_weight] = 0
    return {"regions": np.array(regions, np.uint32), "rows": rows[1:]}, np.rint(moves * scale).astype(np.int32)


def _worth(weights: NDArray[np.float64], counts: NDArray[np.int64]) -> NDArray[np.int64]:
    """How much a model would miss each feature. A feature that the trial never used is still worth a little."""
    size = np.rint(16 * np.abs(weights)).sum(axis=1) + 1
    worth: NDArray[np.int64] = (size * np.sqrt(size * np.sqrt(counts))).astype(np.int64)
    return worth
