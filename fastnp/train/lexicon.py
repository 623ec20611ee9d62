"""Builds the lexicon of readings that the tagger looks up."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fastnp._base.container import pack
from fastnp.engine._tagger import LABEL_LIMIT, TRAITS
from fastnp.linear._training import perfect_hash

CAPITAL, _ANY_CASE = 1, 2  # cases, as the tagger numbers them
_NOTABLE_SHARE = 0.04

Integers = NDArray[np.int64]


class Sureness(NamedTuple):
    """Which words the lexicon keeps, and which of them skip the tagger."""

    kept_from: int = 1  # sightings
    sure_from: int = 25
    share: float = 0.985  # of its sightings that a sure word's label must have


class Knowledge(NamedTuple):
    """What is known of some words apart from their readings."""

    words: Integers  # their keys, ascending
    traits: NDArray[np.uint16]
    never_sure: NDArray[np.bool_]


def lexicon(
    keys: Integers, cases: Integers, labels: Integers, sureness: Sureness, lanes: int, known: Knowledge | None = None
) -> bytes:
    """Return a lexicon of the tokens with these word keys, cases and labels, and of the `known` words.

    The tagger gives only the labels below `lanes`, so a word that usually has another is always sure.
    """
    words, counts = np.unique(keys, return_counts=True)
    words = words[counts >= sureness.kept_from]
    common = np.isin(keys, words)
    keys, cases, labels = keys[common], cases[common], labels[common]
    if known is not None:
        words = np.union1d(words, known.words)
    entries = np.zeros((len(words), 4 if known is None else 4 + len(TRAITS)), np.uint16)
    entries[:, 0] = words.astype(np.uint16)
    never_sure = keys[:0]
    if known is not None:
        entries[np.searchsorted(words, known.words), 4:] = known.traits
        never_sure = known.words[known.never_sure]

    seen, readings = _readings(keys, labels, sureness, lanes, never_sure)
    rows = np.searchsorted(words, seen)
    entries[rows, 1 + _ANY_CASE] = readings
    for case in range(_ANY_CASE):
        # A word not seen in this case is doubtful, however sure it is in the other.
        entries[rows, 1 + case] = _unsure(readings * 7 + case)
        # A word with a capital, inside a sentence, is seldom a verb.
        barred = never_sure[:0] if case == CAPITAL else never_sure
        seen, own = _readings(keys[cases == case], labels[cases == case], sureness, lanes, barred)
        entries[np.searchsorted(words, seen), 1 + case] = own

    pilots, slots, size = perfect_hash(words.astype(np.uint32))
    table = np.zeros((size, entries.shape[1]), np.uint16)
    table[slots] = entries
    return pack("lexicon", {} if known is None else {"traits": TRAITS}, {"pilots": pilots, "entries": table})


def _readings(
    keys: Integers, labels: Integers, sureness: Sureness, lanes: int, never_sure: Integers
) -> tuple[Integers, Integers]:
    """Return the distinct keys, and the reading of each: its sure label, or a hash of its usual ones."""
    if not len(keys):
        return keys, keys
    pairs, counts = np.unique(keys << 8 | labels, return_counts=True)
    words, firsts, owners = np.unique(pairs >> 8, return_index=True, return_inverse=True)
    totals = np.add.reduceat(counts, firsts)
    best = np.maximum.reduceat(counts << 8 | pairs & 255, firsts)
    notable = np.add.reduceat(_scatter(pairs & 255) * (counts >= _NOTABLE_SHARE * totals[owners]), firsts)
    sure = (totals >= sureness.sure_from) & (best >> 8 >= sureness.share * totals) & ~np.isin(words, never_sure) | (
        best & 255 >= lanes
    )
    return words, np.where(sure, (best & 255) + 1, _unsure(notable + _scatter((best & 255) + 256 + 256 * (totals < 4))))


def _scatter(values: Integers) -> Integers:
    mixed = (values + 1) * 0x2C1B3C6D & 0x7FFFFFFF
    return (mixed ^ mixed >> 15) * 0x297A2D39 >> 13 & 0xFFFFFF


def _unsure(values: Integers) -> Integers:
    return _scatter(values & 0x7FFFFFFF) % (0xFFFF - LABEL_LIMIT) + LABEL_LIMIT + 1
