"""Builds what the tagger and the segmenter look up: the lexicon of readings, and the Chinese dictionary."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fastnp._base.container import pack
from fastnp.automaton.dfa import MinimalDFA
from fastnp.corpus.examples import Example
from fastnp.engine._tagger import LABEL_LIMIT, TRAITS
from fastnp.engine.words._dictionary import HAN_RANGE
from fastnp.linear._training import perfect_hash

CAPITAL, _ANY_CASE = 1, 2  # cases, as the tagger numbers them
_LAST_CLASS = 255  # of a character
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


def dictionary(
    words: Iterable[tuple[str, int, str]],
    simplified: Mapping[str, str],
    examples: Sequence[Example],
    scripts: Mapping[str, Sequence[int]] | None = None,
) -> bytes:
    """Return a dictionary of (word, count, class), with a map to Simplified and classes of characters.

    `scripts` are a profile's. The class of one of their letters is its script.
    """
    table = {word: (count, name) for word, count, name in words}
    keys = MinimalDFA(table)
    total = sum(count for count, _ in table.values())
    classes = {name: i + 1 for i, name in enumerate(sorted({name for _, name in table.values()}))}
    entries = [classes[name] << 8 | round(8 * math.log2(total / count)) for count, name in map(table.__getitem__, keys)]

    kinds = _character_classes(examples, simplified)
    forms = (simplified.get(character, character) for character in map(chr, HAN_RANGE))
    characters = np.array([kinds.get(form, 0) << 16 | ord(form) for form in forms], np.uint32)
    sections = {"words": keys.tobytes(), "entries": np.array(entries, np.uint16), "characters": characters}
    letters = [
        point << 8 | _LAST_CLASS - number
        for number, edges in enumerate((scripts or {}).values())
        for first, stop in zip(edges[::2], edges[1::2], strict=True)
        for point in range(first, stop)
    ]
    if letters:
        sections["letters"] = np.array(sorted(letters), np.uint32)
    return pack("dictionary", {}, sections)


def _character_classes(examples: Sequence[Example], simplified: Mapping[str, str]) -> dict[str, int]:
    """Class characters by the label of the words that they are usually in, and by how often they stand alone."""
    labels: defaultdict[str, Counter[str]] = defaultdict(Counter)
    alone = Counter[str]()
    uses = Counter((e.text[a:b], label) for e in examples for (a, b), label in zip(e.bounds, e.labels, strict=True))
    for (word, label), count in uses.items():
        for character in word:
            labels[simplified.get(character, character)][label.partition("+")[0]] += count
            alone[simplified.get(character, character)] += count * (len(word) == 1)
    kinds = {
        character: (max(sorted(seen), key=seen.__getitem__), min(2, int(5 * alone[character] / seen.total())))
        for character, seen in labels.items()
        if seen.total() >= 10
    }
    numbers = {kind: i + 1 for i, kind in enumerate(sorted(set(kinds.values())))}
    return {character: numbers[kind] for character, kind in kinds.items()}
