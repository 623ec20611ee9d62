"""`Annotations`: examples laid end to end in arrays, which millions of words fit."""

from array import array
from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np

from fastnp.corpus.examples import Example


class Annotations:
    """Arrays have a row for each example, or for each word of them all."""

    def __init__(self, examples: Iterable[Example]) -> None:
        self.texts: list[str] = []
        numbers: dict[str, int] = {}
        bounds, labels, facts = array("q"), array("q"), array("q")
        phrases: dict[str, array[int]] = {}
        knowers: dict[str, list[int]] = {}
        for example in examples:
            for kind, spans in example.phrases.items():
                phrases.setdefault(kind, array("q")).extend([len(labels) + edge for span in spans for edge in span])
                knowers.setdefault(kind, []).append(len(self.texts))
            self.texts.append(example.text)
            bounds.extend(chain.from_iterable(example.bounds))
            labels.extend([numbers.setdefault(label, len(numbers)) for label in example.labels])
            facts.extend((len(example.bounds), example.weight, example.fold, example.is_copy))

        self.names = list(numbers)  # of the labels
        self.labels, self.bounds = np.array(labels), np.array(bounds).reshape(-1, 2)  # bounds are within each text
        self.lengths, self.weights, self.folds, self.is_copy = np.array(facts).reshape(-1, 4).T
        # By kind: the phrases, in words counted through all the examples, and which examples have that kind marked.
        self.phrases = {kind: np.array(edges).reshape(-1, 2) for kind, edges in phrases.items()}
        self.knows = {kind: np.isin(np.arange(len(self.texts)), some) for kind, some in knowers.items()}

    def sample(self, kind: str, most: int) -> Iterator[tuple[list[tuple[str, str]], list[tuple[int, int]]]]:
        """Yield the (word, label) pairs and the phrases of examples that are spread evenly over those with `kind`."""
        examples, stops, spans = np.flatnonzero(self.knows[kind]), np.cumsum(self.lengths), self.phrases[kind]
        starts = np.ascontiguousarray(spans[:, 0])
        for i in examples[:: 1 + len(examples) // most]:
            first, stop = stops[i] - self.lengths[i], stops[i]
            words = zip(self.bounds[first:stop].tolist(), self.labels[first:stop].tolist(), strict=True)
            own = spans[slice(*np.searchsorted(starts, (first, stop)))] - first
            yield [(self.texts[i][a:b], self.names[label]) for (a, b), label in words], own.tolist()
