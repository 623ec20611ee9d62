"""Builds the dictionary that a segmenter looks up."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

import numpy as np

from fastnp._base.container import pack
from fastnp.automaton.dfa import MinimalDFA
from fastnp.corpus.examples import Example
from fastnp.engine.words._dictionary import HAN_RANGE

_LAST_CLASS = 255  # of a character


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
