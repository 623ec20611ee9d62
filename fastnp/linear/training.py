"""From feature keys and right answers to the sections of a model: train, prune, train again, quantise."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fastnp.linear._training import LANES_OF_SPANS, Perceptron, number_features, perfect_hash
from fastnp.linear._weights import row_width

BEGIN, INSIDE, END, SINGLE, OUTSIDE = range(5)

# Called after each pass over the data, with the passes done and the passes in all.
Report = Callable[[int, int], object]


class Settings(NamedTuple):
    """How one model is trained."""

    templates: tuple[str, ...]
    features: int  # the most that are kept
    epochs: int = 10
    margin: int = 40  # by which the right label must win, where one correction moves a weight by 1
    dropout: float = 0.15
    min_count: int = 2  # rarer features are never considered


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
    if settings.epochs < 1:
        raise ValueError(f"epochs must be at least 1, not {settings.epochs}")
    trial_epochs = max(2, settings.epochs // 3)

    def fit(features: int, epochs: int, done: int) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        model = Perceptron(features + 1, lanes, settings.margin, settings.dropout)
        for epoch in range(epochs):
            one_pass(model)
            report(done + epoch + 1, trial_epochs + settings.epochs)
        weights, moves = model.averages()
        return weights[1:], moves

    known, counts = np.unique(keys, return_counts=True)
    known, counts = known[counts >= settings.min_count], counts[counts >= settings.min_count]
    number_features(keys.reshape(-1), known)
    if len(known) > settings.features:
        # A short first run shows which features matter. Training again lets those make up for the rest.
        weights, _ = fit(len(known), trial_epochs, 0)
        worth = np.rint(16 * np.abs(weights)).sum(axis=1) * np.sqrt(np.sqrt(counts))
        kept = np.sort(np.argsort(-worth, kind="stable")[: settings.features])
        numbers = np.zeros(len(known) + 1, np.uint32)
        numbers[kept + 1] = np.arange(1, len(kept) + 1)
        for first in range(0, len(keys), 1 << 16):
            keys[first : first + (1 << 16)] = numbers[keys[first : first + (1 << 16)]]
        known = known[kept]
    return _quantised(known, *fit(len(known), settings.epochs, trial_epochs))


def _quantised(
    known: NDArray[np.uint32], weights: NDArray[np.float64], moves: NDArray[np.float64]
) -> tuple[dict[str, Any], NDArray[np.int32]]:
    scale = 127 / max(np.abs(weights).max(initial=0), 1)
    small = np.rint(weights * scale).astype(np.int8)
    used = small.any(axis=1)
    pilots, slots, size = perfect_hash(known[used])
    rows = np.zeros((size + 1, row_width(weights.shape[1])), np.int8)
    rows[slots, : weights.shape[1]] = small[used]
    rows[slots, -1] = known[used].astype(np.int8)
    return {"pilots": pilots, "rows": rows}, np.rint(moves * scale).astype(np.int32)
