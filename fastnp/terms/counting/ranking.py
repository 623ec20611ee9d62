"""From counts to a glossary: what makes a term, and the best of them."""

from __future__ import annotations

import heapq
import math
from dataclasses import dataclass
from itertools import chain

from fastnp.terms._function_words import LABELS
from fastnp.terms.counting._counting import Scorer, read_term, text_of
from fastnp.terms.counting.counts import Counts

LONGEST_CUT = 50_000  # terms

# They add up to the log-odds of being a term, with the cut at zero. A logistic regression on ACTER's corruption and
# wind energy gave them, but for `commonplace`. Rates are logarithms, and prior.py says what a rarity is.
_WEIGHTS = {
    "one_word": -4.4,
    "one_word_rate": 0.31,
    "one_word_rarity": 0.27,
    "one_word_name": 1.6,  # times the share of its occurrences that are names
    "phrase": -3.1,
    "phrase_rate": 0.81,  # against the root of the collection's size, since a glossary grows with that
    "phrase_rarity": 0.19,  # the mean of its words'
    "commonplace": -2.0,  # for each unit by which its rarest word falls short of the next: "last year"
    "commonplace_below": 8.5,
    "free_name": 0.5,  # a name, where it is no part of a longer one
    "ever_free": 0.7,  # it has been a whole phrase, or twice two that are tied: "ease of use"
    "never_last": -0.7,  # it has never ended a phrase
    "further_word": -0.45,  # for each after the second
    "hyphen": 1.0,
    "acronym": 3.6,  # one was defined for it
    "digit": -0.9,  # unless it is a name: "Windows 11"
    "joint": -3.1,
    "sign": -2.0,  # or a letter alone
    "label": -3.1,  # "Figure 2"
    "least_words": 10_000,  # added to the collection's, so that one occurrence in a short text is no high rate
    "usual_words": 60_000,
}
_LINKS = ("of", "the")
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


def best_terms(counts: Counts, most: int | None, min_count: int) -> list[GlossaryTerm]:
    """None stands for those that score above zero. Among equals the run's order decides, which the keys fix."""
    most, floor = (LONGEST_CUT, 0.0) if most is None else (most, -math.inf)
    if not most:
        return []
    scorer = Scorer(counts.blocks(), counts.words, _WEIGHTS, (_LINKS, _JOINTS, LABELS), min_count, floor)
    best: list[tuple[float, int, int, bytes]] = []
    for number, (score, which, records) in enumerate(chain.from_iterable(scorer)):
        (heapq.heappush if len(best) < most else heapq.heappushpop)(best, (score, -number, which, records))
        if len(best) == most:
            scorer.floor = best[0][0]
    best.sort(reverse=True)
    return [_term(counts, score, records, which) for score, _, which, records in best]


def _term(counts: Counts, score: float, records: bytes, which: int) -> GlossaryTerm:
    key, documents, place, spellings, acronyms = read_term(records, which)
    variants = _commonest_first(spellings)
    acronym = _commonest_first(acronyms)[0] if acronyms else None
    example = text_of(counts.examples.line_at(place))
    return GlossaryTerm(variants[0], key, score, sum(spellings.values()), documents, variants, acronym, example)


def _commonest_first(counts: dict[str, int]) -> tuple[str, ...]:
    """Among equals, a capital is more likely a sentence's than the term's, and the shorter is the singular."""
    return tuple(sorted(counts, key=lambda text: (-counts[text], sum(map(str.isupper, text)), len(text), text)))
