"""`Concept`: a word that discovery found, and how a list of them is saved.

Sections: `concept_text` has a line `word example` for each, `concept_counts` has (known, count) as int64, and
`concept_scores` has (mi, entropy, score) as float64.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from fastnp._base.container import Container


@dataclass(frozen=True, slots=True)
class Concept:
    """A word of the corpus, `known` if the dictionary has it.

    `count` includes its occurrences inside longer new words. `mi` (how well it holds together) and `entropy` (how
    free it is of its neighbours) are in nats. `score` ranks the words of one run; a new word below zero is more
    likely a phrase. `example` is a clause that holds it.
    """

    word: str
    known: bool
    count: int
    mi: float
    entropy: float
    score: float
    example: str = ""


def concept_sections(concepts: Sequence[Concept]) -> dict[str, Any]:
    return {
        "concept_text": "".join(f"{c.word} {c.example}\n" for c in concepts).encode(),
        "concept_counts": np.array([(c.known, c.count) for c in concepts], "<i8").ravel(),
        "concept_scores": np.array([(c.mi, c.entropy, c.score) for c in concepts], "<f8").ravel(),
    }


def restore_concepts(container: Container) -> list[Concept]:
    try:
        lines = [line.partition(" ") for line in str(container.section("concept_text"), "utf-8").splitlines()]
    except UnicodeDecodeError:
        raise container.error("its words are not UTF-8") from None
    counts, scores = (
        np.array(container.section("concept_counts", "q")),
        np.array(container.section("concept_scores", "d")),
    )
    container.require(len(counts) == 2 * len(lines) and len(scores) == 3 * len(lines), "its word lists differ in size")
    rows = zip(lines, counts.reshape(-1, 2).tolist(), scores.reshape(-1, 3).tolist(), strict=True)
    return [
        Concept(word, bool(known), count, mi, entropy, score, example)
        for (word, _, example), (known, count), (mi, entropy, score) in rows
    ]
