"""The outer iteration of HIO: mutual information and context entropy judge each term."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fastnp.terms.discovery._generation import Generator
from fastnp.terms.discovery._settings import Settings
from fastnp.terms.discovery._statistics import Kind, count_contexts, divide
from fastnp.terms.discovery._viterbi import Reserved
from fastnp.terms.discovery._vocabulary import Vocabulary

EDGE = 0  # the neighbour at either end of a clause

# A dictionary's entry of two parts is suspect if it is longer than two characters, or has a function word at an edge.
# With both, the bar for its mutual information is this much above `min_mi`. With one it is this much below, since a
# domain's own compounds, such as 数据类型, are made of its commonest words and so hold together weakly.
_ENTRY_MARGIN = 2.0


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
    vocabulary, as_written = generator.vocabulary, generator.settings.as_written
    lexicon = generator.tables().compile()
    wanted = (vocabulary["length"] > 1) & ~vocabulary["function"]
    counts, examples, contexts = count_contexts(
        lexicon, generator.clauses, generator.tokens, generator.word_starts, wanted.view(np.uint8), as_written
    )
    frequent = counts >= generator.settings.min_count
    terms = np.flatnonzero(frequent)
    contexts = contexts[frequent[contexts[:, 0]]]
    contexts[:, 0] = (np.cumsum(frequent) - 1)[contexts[:, 0]]
    log_parts, rows = divide(lexicon, vocabulary.strings(terms))
    mi = np.log(counts[terms] / generator.total) - log_parts
    entropies = context_entropies(contexts, None if as_written else vocabulary["cues"][terms])
    return Evidence(terms, counts[terms], mi, entropies, rows[:, 2:], rows[:, 1], examples[terms], contexts)


def context_entropies(contexts: NDArray[Any], cues: NDArray[Any] | None) -> NDArray[Any]:
    """With `cues`, each clause edge is a neighbour like no other, as is each further place where a cue frames the term.

    Without, they are the paper's plain entropies, in which the edge is one neighbour.
    """
    cell, count = 2 * contexts[:, 0] + contexts[:, 1], contexts[:, 3].astype(np.float64)
    total, repeated = np.bincount(cell, count).reshape(-1, 2), count * np.log(count)
    if cues is not None:
        total = total + np.maximum(cues - 1, 0)[:, None]
        repeated[contexts[:, 2] == EDGE] = 0
    repeats = np.bincount(cell, repeated).reshape(-1, 2)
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


def _plainly_two_words(vocabulary: Vocabulary, evidence: Evidence, min_mi: float) -> NDArray[np.bool_]:
    """A dictionary is evidence too, so its entries get a milder test than Table 1, which splits many true words."""
    first, last = evidence.edges.T
    function_edge = vocabulary["never_first"][first] | vocabulary["never_last"][last]
    is_long = vocabulary["length"][evidence.terms] > 2
    least = np.select(
        [is_long & function_edge, is_long | function_edge], [min_mi + _ENTRY_MARGIN, min_mi - _ENTRY_MARGIN], -np.inf
    )
    of_two_terms = (evidence.pieces == 2) & (evidence.edges >= Reserved.FIRST_WORD).all(axis=1)  # neither is a number
    found: NDArray[np.bool_] = of_two_terms & (evidence.mi < least)
    return found


def validate(vocabulary: Vocabulary, evidence: Evidence, settings: Settings) -> int:
    """Type every term, which takes the wrong ones out of the lexicon. Return the number of verdicts that changed."""
    terms, fixed = evidence.terms, vocabulary["fixed"]
    verdict = np.full(len(vocabulary), Kind.WRONG, np.int8)
    verdict[terms] = table_one(evidence.mi, evidence.entropy, settings)
    phrase = vocabulary.is_phrase(evidence.edges[:, 0], evidence.edges[:, 1], vocabulary["length"][terms])
    verdict[terms[phrase]] = Kind.WRONG
    entries = vocabulary["known"] & (vocabulary["length"] > 1) & ~vocabulary["function"]
    trusted = fixed.copy()  # an entry that is too rare to judge keeps its standing
    trusted[terms] = entries[terms] & (not settings.as_written)
    verdict[trusted & (verdict != Kind.OVER_SEGMENTED)] = Kind.NORMAL
    if settings.split and not settings.as_written:
        verdict[terms[entries[terms] & _plainly_two_words(vocabulary, evidence, settings.min_mi)]] = Kind.OVER_COMBINED
    fixed[entries] = verdict[entries] < Kind.OVER_COMBINED

    # A term that was split on the evidence of density alone, and proves sound, gets its count back.
    restored = (vocabulary["kind"][terms] == Kind.OVER_COMBINED) & (verdict[terms] < Kind.OVER_COMBINED)
    vocabulary["count"][terms[restored]] = evidence.count[restored]
    changed = np.count_nonzero((verdict != vocabulary["verdict"]) & ~fixed)
    retyped = (verdict != Kind.NORMAL) | (vocabulary["kind"] != Kind.OVER_SEGMENTED)
    vocabulary["kind"][retyped] = verdict[retyped]
    vocabulary["verdict"][:] = verdict
    return int(changed)
