"""The inner iteration of HIO: EM-CLS estimates and types the terms, and Viterbi-C/S segments the corpus anew."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fastnp._base.threads import map_ranges
from fastnp.terms.discovery import _katz
from fastnp.terms.discovery._clauses import Clauses
from fastnp.terms.discovery._lexicon import Tables
from fastnp.terms.discovery._settings import Settings
from fastnp.terms.discovery._statistics import Kind, count_pairs, divide, tally
from fastnp.terms.discovery._viterbi import Reserved
from fastnp.terms.discovery._vocabulary import UNTESTED, Vocabulary

_RANGE = 1 << 17  # characters that a thread segments at a time
_UNSEEN_COUNT = 0.5  # of a term that the best segmentation does not use
# A pair's mutual information, as a share of the most that its count allows. A weak association is enough if density
# calls either term over-segmented. A strong one needs no such support, which a corpus of like sentences cannot give.
_WEAK_ASSOCIATION = 0.25
_STRONG_ASSOCIATION = 0.6


class Generator:
    """A corpus with its best segmentation, `tokens`. `word_starts` are those by the dictionary alone."""

    def __init__(self, clauses: Clauses, vocabulary: Vocabulary, settings: Settings) -> None:
        self.clauses, self.vocabulary, self.settings = clauses, vocabulary, settings
        self.tokens = np.full(clauses.size, Reserved.INSIDE, np.int32)
        self._ranges = clauses.ranges(_RANGE)
        matcher = self.tables().compile()
        map_ranges(partial(matcher.match_forward, clauses, self.tokens), self._ranges, settings.threads)
        self.estimate()
        by_dictionary = self.tokens.copy()
        self._segment(self.tables(vocabulary["fixed"]), by_dictionary)
        self.word_starts = (by_dictionary != Reserved.INSIDE).view(np.uint8)

    def step(self) -> int:
        """Run one inner round, and return the number of tokens that changed."""
        changed = self._segment(self.operations(), self.tokens)
        self.estimate()
        return changed

    def estimate(self) -> None:
        """EM-CLS: count each term (eq. 3), and give it the commonest type of its sentences (eq. 4)."""
        terms = self.vocabulary
        counts, votes = tally(self.clauses, self.tokens, len(terms), *self.settings.density)
        terms["count"][:] = counts
        kind = votes.argmax(axis=1)
        # Density is weak evidence, so only the paper lets it split what the dictionary or a validation vouches for.
        whole = terms["length"] <= 1 if self.settings.as_written else terms["fixed"] | (terms["verdict"] != UNTESTED)
        kind[(kind == Kind.OVER_COMBINED) & whole] = Kind.NORMAL
        # What has been split or found wanting keeps its type until the next validation.
        settled = (terms["kind"] >= Kind.OVER_COMBINED) | (terms["verdict"] == Kind.OVER_SEGMENTED)
        terms["kind"][~settled] = kind[~settled]

    def probabilities(self) -> NDArray[np.float64]:
        counts: NDArray[np.float64] = np.maximum(self.vocabulary["count"], _UNSEEN_COUNT)
        return counts / self.total

    @property
    def total(self) -> float:
        return max(float(self.vocabulary["count"].sum()), 1.0)

    def tables(self, active: NDArray[np.bool_] | None = None) -> Tables:
        """Return the plain lexicon of the `active` terms, by default all but the wrong ones."""
        terms = self.vocabulary
        if active is None:
            active = terms["kind"] != Kind.WRONG
        log_p = np.where(active, np.log(self.probabilities()), -np.inf).astype(np.float32)
        return Tables(terms.index, terms.term_of_key, log_p, np.zeros_like(log_p))

    def operations(self, *, grow: bool = True) -> Tables:
        """Return the lexicon with its splits and combinations. With `grow`, these may make new terms."""
        terms, old = self.vocabulary, len(self.vocabulary)
        splits = self._splits() if self.settings.split else np.empty((0, 4), np.int32)
        if not grow:
            terms["kind"][old:] = Kind.WRONG
        old = len(terms)
        pairs, conditional = self._combinations()
        if not grow:
            terms["kind"][old:] = Kind.WRONG

        whole = terms["kind"] < (Kind.OVER_COMBINED if self.settings.split else Kind.WRONG)
        pairs, conditional = pairs[whole[pairs[:, 2]]], conditional[whole[pairs[:, 2]]]
        splits = splits[whole[splits[:, 2:]].all(axis=1)]
        active = whole.copy()
        active[old:] = False  # Viterbi-C has to choose a new combination before it is a term
        active[splits[:, 0]] = True
        alpha = _katz.backoff_weights(pairs[:, 0], pairs[:, 1], conditional, self.probabilities())
        return replace(
            self.tables(active),
            log_backoff=np.log(alpha).astype(np.float32),
            pairs=pairs,
            pair_log_p=np.log(conditional).astype(np.float32),
            splits=splits,
        )

    def _splits(self) -> NDArray[np.int32]:
        """Divide each over-combined term at its weakest point. Its count passes to its parts."""
        terms = self.vocabulary
        over = np.flatnonzero(terms["kind"] == Kind.OVER_COMBINED)
        words = terms.strings(over)
        places = divide(self.tables().compile(), words)[1][:, 0]
        halves = [half for word, i in zip(words, places.tolist(), strict=True) for half in (word[:i], word[i:])]
        parts = terms.add(halves).reshape(-1, 2)
        np.add.at(terms["count"], parts, terms["count"][over, None])
        terms["count"][over] = 0
        return np.column_stack([over, places, parts]).astype(np.int32)

    def _combinations(self) -> tuple[NDArray[np.int32], NDArray[np.float64]]:
        """Offer pairs of terms to Viterbi-C, each with P(right | left).

        The paper offers every pair with an over-segmented term, and leaves the judging to validation. Otherwise the
        two must attract each other.
        """
        terms, settings = self.vocabulary, self.settings
        usable = (terms["count"] >= settings.min_count) & (terms["length"] > 0) & settings.combine
        usable &= ~(terms["never_first"] & terms["never_last"] & (terms["length"] > 1))
        rows = count_pairs(self.clauses, self.tokens, usable.view(np.uint8))
        all_counts = rows[:, 2]
        left, right, count, clauses = rows[all_counts >= settings.min_count].T
        p = self.probabilities()
        conditional: NDArray[Any] = _katz.discounted(count, all_counts) / terms["count"][left]
        length = terms["length"][left] + terms["length"][right]
        incomplete = terms["kind"] == Kind.OVER_SEGMENTED
        offered = incomplete[left] | incomplete[right]
        if not settings.as_written:
            least = np.where(offered, _WEAK_ASSOCIATION, _STRONG_ASSOCIATION)
            offered = np.log(conditional / p[right]) >= -least * np.log(conditional * p[left])
            offered &= clauses >= min(2, settings.min_count)  # what one repeated clause alone holds is boilerplate
        offered &= (length <= settings.max_length) & ~terms.is_phrase(left, right, length)
        left, right = left[offered], right[offered]
        joined = terms.add(list(map(str.__add__, terms.strings(left), terms.strings(right))))
        return np.column_stack([left, right, joined]).astype(np.int32), conditional[offered]

    def _segment(self, tables: Tables, tokens: NDArray[np.int32]) -> int:
        segment = partial(tables.compile().segment, self.clauses, tokens)
        return sum(map_ranges(segment, self._ranges, self.settings.threads))
