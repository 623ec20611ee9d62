"""The outer iteration of HIO: mutual information and context entropy judge each term."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fastnp.terms.discovery._generation import Generator
from fastnp.terms.discovery._settings import Settings
from fastnp.terms.discovery._statistics import Kind, count_contexts, divide
from fastnp.terms.discovery._vocabulary import Vocabulary

EDGE = 0  # the neighbour at either end of a clause


@dataclass(frozen=True)
class Evidence:
    """What the corpus says of the terms that occur often enough. Each array has a row for each of `terms`."""

    terms: NDArray[Any]
    count: NDArray[Any]
    mi: NDArray[Any]
    entropies: NDArray[Any]  # left and right
    edges: NDArray[Any]  # the first and the last of its likeliest pieces
    pieces: NDArray[Any]
    example: NDArray[Any]  # a clause that holds it
    contexts: NDArray[Any]  # not by term: rows (row of the term, side, neighbour, count)

    @property
    def entropy(self) -> NDArray[Any]:
        """Eq. 14."""
        lower: NDArray[Any] = self.entropies.min(axis=1)
        return lower


def measure(generator: Generator) -> Evidence:
    vocabulary = generator.vocabulary
    lexicon = generator.tables().compile()
    wanted = (vocabulary["length"] > 1) & ~vocabulary["function"]
    counts, examples, contexts = count_contexts(
        lexicon, generator.clauses, generator.tokens, generator.word_starts, wanted.view(np.uint8)
    )
    frequent = counts >= generator.settings.min_count
    terms = np.flatnonzero(frequent)
    contexts = contexts[frequent[contexts[:, 0]]]
    contexts[:, 0] = (np.cumsum(frequent) - 1)[contexts[:, 0]]
    log_parts, rows = divide(lexicon, vocabulary.strings(terms))
    mi = np.log(counts[terms] / generator.total) - log_parts
    entropies = context_entropies(contexts, vocabulary["cues"][terms])
    return Evidence(terms, counts[terms], mi, entropies, rows[:, 2:], rows[:, 1], examples[terms], contexts)


def context_entropies(contexts: NDArray[Any], cues: NDArray[Any]) -> NDArray[Any]:
    """Each clause edge is a neighbour like no other, and so is each further place where a cue frames the term."""
    cell, count = 2 * contexts[:, 0] + contexts[:, 1], contexts[:, 3].astype(np.float64)
    total = np.bincount(cell, count, 2 * len(cues)).reshape(-1, 2) + np.maximum(cues - 1, 0)[:, None]
    repeats = np.bincount(cell, count * np.log(count) * (contexts[:, 2] != EDGE), 2 * len(cues)).reshape(-1, 2)
    entropies: NDArray[Any] = np.maximum(np.log(total) - repeats / total, 0)
    return entropies


def table_one(mi: NDArray[Any], entropy: NDArray[Any], settings: Settings) -> NDArray[Any]:
    """The paper's Table 1: a term should hold together, and stand free of its neighbours."""
    free = entropy >= settings.min_entropy
    return np.where(
        mi >= settings.min_mi,
        np.where(free, Kind.NORMAL, Kind.OVER_SEGMENTED),
        np.where(free, Kind.OVER_COMBINED, Kind.WRONG),
    )


def validate(vocabulary: Vocabulary, evidence: Evidence, settings: Settings) -> int:
    """Type every term, which takes the wrong ones out of the lexicon. Return the number of verdicts that changed."""
    terms, fixed = evidence.terms, vocabulary["fixed"]
    verdict = np.full(len(vocabulary), Kind.WRONG, np.int8)
    verdict[terms] = table_one(evidence.mi, evidence.entropy, settings)
    phrase = vocabulary.is_phrase(evidence.edges[:, 0], evidence.edges[:, 1], vocabulary["length"][terms])
    verdict[terms[phrase]] = Kind.WRONG
    verdict[fixed & (verdict != Kind.OVER_SEGMENTED)] = Kind.NORMAL

    # A term that was split on the evidence of density alone, and proves sound, gets its count back.
    restored = (vocabulary["kind"][terms] == Kind.OVER_COMBINED) & (verdict[terms] < Kind.OVER_COMBINED)
    vocabulary["count"][terms[restored]] = evidence.count[restored]
    changed = np.count_nonzero((verdict != vocabulary["verdict"]) & ~fixed)
    retyped = (verdict != Kind.NORMAL) | (vocabulary["kind"] != Kind.OVER_SEGMENTED)
    vocabulary["kind"][retyped] = verdict[retyped]
    vocabulary["verdict"][:] = verdict
    return int(changed)
