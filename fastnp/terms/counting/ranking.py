"""From counts to a glossary: what makes a term, and the best of them."""

from __future__ import annotations

import heapq
import math
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import chain
from typing import NamedTuple

from fastnp.terms._function_words import LABELS
from fastnp.terms.counting._counting import Scorer, Vocabulary, read_term, text_of
from fastnp.terms.counting.counts import Counts
from fastnp.terms.counting.fragments import fragments

LONGEST_CUT = 50_000  # terms

# They add up to the log-odds of being a term, shifted to put the cut at zero. `python -m bench.glossary` fits them to
# ACTER's corruption and wind energy, and names the few that were set by eye. Rates are logarithms, and prior.py says
# what a rarity is.
WEIGHTS = {
    "one_word": -5.09,
    "one_word_rate": 0.34,
    "one_word_rarity": 0.34,
    "one_word_name": 1.43,  # times the share of its occurrences that are names
    "part_of_name": 0.3,  # times that share, and the logarithm of the share that stand alone: "United"
    "unlisted": -0.77,  # the prior lacks it, so it may be foreign or a slip
    "phrase": -2.51,
    "phrase_rate": 0.78,  # against the root of the collection's size, since a glossary grows with that
    "phrase_rarity": 0.14,  # the mean of its words'
    "phrase_last": 0.45,  # times the logarithm of the share of its occurrences that end a phrase
    "specific": 0.16,  # the logarithm of how much commoner than usual its least special word is here
    "specific_up_to": 14.0,  # the greatest rarity that is believed in that
    "bound": 0.26,  # times the logarithm of its share of its first word, if it has a link: "ease of use"
    "commonplace": -2.0,  # for each unit by which its rarest word falls short of the next: "last year"
    "commonplace_below": 8.5,
    "free_name": 0.53,  # a name, where it is no part of a longer one
    "ever_free": 0.63,  # it has been a whole phrase, or twice two that are tied: "ease of use"
    "never_last": -0.38,  # it has never ended a phrase
    "further_word": -0.38,  # for each after the second
    "hyphen": 0.92,
    "acronym": 4.12,  # one was defined for it
    "acronym_rate": -0.74,  # and then its count tells less
    "digit": -1.28,  # unless it is a name: "Windows 11"
    "joint": -2.39,
    "article": -2.2,  # "members of the board"; unless it is a name that recurs: "Bank of the West"
    "sign": -2.29,  # or a letter alone
    "label": -2.54,  # "Figure 2"
    "least_words": 10_000,  # added to the collection's, so that one occurrence in a short text is no high rate
    "usual_words": 60_000,
}
_LINKS, _ARTICLES = ("of",), ("the",)
_JOINTS = ("and", "or", "和", "与", "及", "或", "以及", "的")


@dataclass(frozen=True, slots=True)
class GlossaryTerm:
    """A term under its commonest spelling, `text`. `variants` has all its spellings, commonest first.

    `key` is `term_key(text)`; a name shares it with the word whose plural it looks like, as "Windows" does.
    `acronym` is the one that the texts define for it, if any. `example` is a sentence, without markup or line breaks.
    """

    text: str
    key: str
    score: float
    count: int
    document_count: int
    variants: tuple[str, ...]
    acronym: str | None
    example: str


class _Scored(NamedTuple):
    score: float
    key: str
    documents: int
    place: int  # of its example
    spellings: dict[str, int]
    acronyms: dict[str, int]


def best_terms(
    counts: Counts, most: int | None, min_count: int, weights: Mapping[str, float] = WEIGHTS
) -> list[GlossaryTerm]:
    """Without fragments. None stands for those that score above zero."""
    if most == 0:
        return []
    # The whole cut is needed even for a few terms, since any term in it may show a better one to be a fragment.
    wanted, floor = LONGEST_CUT, 0.0
    while True:
        best = _best(counts, wanted, floor, min_count, weights)
        kept = _without_fragments(counts, best)
        if most is None or len(kept) >= most or (floor < 0 and len(best) < wanted):
            return [_term(counts, scored) for scored in kept[:most]]
        wanted, floor = 2 * max(most, len(best)), -math.inf


def every_term(counts: Counts, weights: Mapping[str, float] = WEIGHTS) -> list[GlossaryTerm]:
    """With the fragments."""
    return [_term(counts, scored) for scored in _best(counts, sys.maxsize, -math.inf, 1, weights)]


def _best(counts: Counts, most: int, floor: float, min_count: int, weights: Mapping[str, float]) -> list[_Scored]:
    """Among equals the run's order decides, which the keys fix."""
    vocabulary = Vocabulary(counts.unmerged_blocks(), counts.words, (_LINKS, _ARTICLES, _JOINTS, LABELS))
    scorer = Scorer(counts.blocks(), vocabulary, dict(weights), min_count, floor)
    best: list[tuple[float, int, int, bytes]] = []
    for number, (score, which, records) in enumerate(chain.from_iterable(scorer)):
        (heapq.heappush if len(best) < most else heapq.heappushpop)(best, (score, -number, which, records))
        if len(best) == most:
            scorer.floor = best[0][0]
    best.sort(reverse=True)
    return [_Scored(score, *read_term(records, which)) for score, _, which, records in best]


def _without_fragments(counts: Counts, best: list[_Scored]) -> list[_Scored]:
    ranked = [(scored.key, sum(scored.spellings.values())) for scored in best]
    cut = min(sum(scored.score > 0 for scored in best), LONGEST_CUT)
    left_out = fragments(ranked, cut, lambda rank: text_of(counts.examples.line_at(best[rank].place)))
    return [scored for rank, scored in enumerate(best) if rank not in left_out]


def _term(counts: Counts, scored: _Scored) -> GlossaryTerm:
    score, key, documents, place, spellings, acronyms = scored
    variants = _commonest_first(spellings)
    acronym = _commonest_first(acronyms)[0] if acronyms else None
    example = text_of(counts.examples.line_at(place))
    return GlossaryTerm(variants[0], key, score, sum(spellings.values()), documents, variants, acronym, example)


def _commonest_first(counts: dict[str, int]) -> tuple[str, ...]:
    """Among equals, a capital is more likely a sentence's than the term's, and the shorter is the singular."""
    return tuple(sorted(counts, key=lambda text: (-counts[text], sum(map(str.isupper, text)), len(text), text)))
