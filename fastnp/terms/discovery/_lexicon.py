"""The tables that Viterbi-C/S reads, and their saved form.

Sections: `index` and `dictionary` are automata; `term_of_key`, `log_p`, `log_backoff`, `pairs`, `pair_log_p` and
`splits` are the arrays that `_viterbi.Lexicon` describes.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fastnp._base.container import Container
from fastnp.automaton.dfa import MinimalDFA
from fastnp.terms.discovery._viterbi import Lexicon, Reserved

_MOST_COST = 1e4  # far past any real log-probability, and small enough that no sum overflows


@dataclass(frozen=True)
class Tables:
    index: MinimalDFA
    term_of_key: NDArray[np.int32]
    log_p: NDArray[np.float32]
    log_backoff: NDArray[np.float32]
    pairs: NDArray[np.int32] = field(default_factory=lambda: np.empty((0, 3), np.int32))
    pair_log_p: NDArray[np.float32] = field(default_factory=lambda: np.empty(0, np.float32))
    splits: NDArray[np.int32] = field(default_factory=lambda: np.empty((0, 4), np.int32))
    dictionary: MinimalDFA | None = None

    def compile(self) -> Lexicon:
        arrays = self.term_of_key, self.log_p, self.log_backoff, self.pairs, self.pair_log_p, self.splits
        return Lexicon(self.index, *arrays, self.dictionary)

    def compact(self, dictionary: MinimalDFA) -> Tables:
        """Return the tables without the terms that left the lexicon, and with `dictionary` for unseen words."""
        kept = np.isfinite(self.log_p)
        kept[self.pairs] = True
        keys = kept[self.term_of_key]
        index = MinimalDFA(word for word, keep in zip(self.index, keys.tolist(), strict=True) if keep)
        new_id = (np.cumsum(kept) - 1).astype(np.int32)
        splits = self.splits.copy()
        splits[:, [0, 2, 3]] = new_id[splits[:, [0, 2, 3]]]
        return Tables(
            index,
            new_id[self.term_of_key[keys]],
            self.log_p[kept],
            self.log_backoff[kept],
            new_id[self.pairs],
            self.pair_log_p,
            splits,
            dictionary,
        )

    def sections(self) -> dict[str, Any]:
        return {
            "index": self.index.tobytes(),
            "dictionary": (self.dictionary or MinimalDFA()).tobytes(),
            **{name: getattr(self, name).astype("<i4").ravel() for name in ["term_of_key", "pairs", "splits"]},
            **{name: getattr(self, name).astype("<f4") for name in ["log_p", "log_backoff", "pair_log_p"]},
        }

    @classmethod
    def restore(cls, container: Container) -> Tables:
        index, dictionary = (MinimalDFA._restore(container.child(name, "dfa")) for name in ["index", "dictionary"])
        term_of_key, pairs, splits = (
            np.array(container.section(name, "i"), np.int32) for name in ["term_of_key", "pairs", "splits"]
        )
        log_p, log_backoff, pair_log_p = (
            np.array(container.section(name, "f"), np.float32) for name in ["log_p", "log_backoff", "pair_log_p"]
        )
        size = len(index) + Reserved.FIRST_WORD
        container.require(
            len(log_p) == len(log_backoff) == size and len(pairs) == 3 * len(pair_log_p) and len(splits) % 4 == 0,
            "its tables differ in size",
        )
        container.require(
            np.array_equal(np.sort(term_of_key), np.arange(Reserved.FIRST_WORD, size)), "its terms are misnumbered"
        )
        pairs, splits = pairs.reshape(-1, 3), splits.reshape(-1, 4)
        named = np.concatenate([pairs.ravel(), splits[:, [0, 2, 3]].ravel()])
        container.require(((named >= Reserved.FIRST_WORD) & (named < size)).all(), "it names a term that it lacks")
        lengths = np.zeros(size, np.int64)
        lengths[term_of_key] = np.fromiter(map(len, index), np.int64)
        container.require(
            ((splits[:, 1] > 0) & (splits[:, 1] < lengths[splits[:, 0]])).all(), "a split lies outside its term"
        )
        # A path through every text exists only if the classes and the parts of splits can be scored.
        in_use = log_p != -np.inf
        in_use[: Reserved.FIRST_WORD] = in_use[splits[:, 2:]] = True
        costs = np.concatenate([log_p[in_use], log_backoff, pair_log_p])
        container.require((np.abs(costs) < _MOST_COST).all(), "a probability is out of range")
        return cls(index, term_of_key, log_p, log_backoff, pairs, pair_log_p, splits, dictionary)
