"""The hybrid iteration itself: start, then rounds of generation inside rounds of validation."""

import zlib
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fastnp._base._texts import iterate
from fastnp.automaton.dfa import MinimalDFA
from fastnp.terms.discovery._clauses import Clauses
from fastnp.terms.discovery._cues import CueMatcher
from fastnp.terms.discovery._generation import Generator
from fastnp.terms.discovery._lexicon import Tables
from fastnp.terms.discovery._settings import Settings
from fastnp.terms.discovery._statistics import Kind
from fastnp.terms.discovery._validation import Evidence, measure, validate
from fastnp.terms.discovery._viterbi import occurring_keys
from fastnp.terms.discovery._vocabulary import Vocabulary

# Rounds stop when they change less than this share of the tokens (inner) or of the candidates (outer).
_INNER_TOLERANCE = 0.002
_OUTER_TOLERANCE = 0.01


@dataclass(frozen=True, slots=True)
class Round:
    """The counts after one round. Both numbers start at 1, and `inner` is None for the validation that ends `outer`.

    `changed` counts tokens in an inner round and verdicts in a validation. The last four count the candidates (the
    terms outside the dictionary, and the entries that validation has rejected) of each type.
    """

    outer: int
    inner: int | None
    tokens: int
    changed: int
    normal: int
    over_segmented: int
    over_combined: int
    wrong: int


def start(texts: Iterable[str], dictionary: MinimalDFA, cues: CueMatcher, settings: Settings) -> Generator:
    """Read the texts once, seed the vocabulary, and segment by forward maximum matching."""
    clauses, mentions = Clauses(), []
    for number, text in enumerate(iterate(texts, "texts")):
        if not isinstance(text, str):
            raise TypeError(f"texts[{number}] must be a str, not {type(text).__name__}")
        clauses.add(text)
        mentions += [f"{word} {zlib.crc32(place.encode(errors='replace')):x}" for word, place in cues.find(text)]
    seeds = [mention.partition(" ")[0] for mention in MinimalDFA(mentions)]  # once for each different place

    vocabulary = Vocabulary(grammar=not settings.as_written)
    known = [dictionary.restore_key(key) for key in occurring_keys(dictionary, clauses).tolist()]
    known = [word for word in known if "0" not in word]  # in a clause, 0 stands for any number
    terms = vocabulary.add([*known, *seeds, *clauses.characters()])
    vocabulary["known"][terms[: len(known)]] = vocabulary["fixed"][terms[: len(known)]] = True
    np.add.at(vocabulary["cues"], terms[len(known) : len(known) + len(seeds)], 1)
    return Generator(clauses, vocabulary, settings)


def run(generator: Generator, report: Callable[[Round], object]) -> Evidence:
    """Iterate until the rounds are spent or have converged, and return the evidence at the end."""
    settings, vocabulary = generator.settings, generator.vocabulary

    def finish_round(outer: int, inner: int | None, changed: int) -> None:
        kinds = np.bincount(vocabulary["kind"][~vocabulary["fixed"]], minlength=len(Kind)).tolist()
        report(Round(outer, inner, int(vocabulary["count"].sum()), changed, *kinds))

    for outer in range(1, settings.outer + 1):
        for inner in range(1, settings.inner + 1):
            changed = generator.step()
            finish_round(outer, inner, changed)
            if changed <= _INNER_TOLERANCE * len(generator.tokens):
                break
        evidence = measure(generator)
        if not settings.validate:
            break
        changed = validate(vocabulary, evidence, settings)
        finish_round(outer, None, changed)
        if changed <= _OUTER_TOLERANCE * np.count_nonzero(~vocabulary["fixed"]):
            break
    return evidence


def accepted(vocabulary: Vocabulary, *, as_written: bool = False) -> NDArray[np.bool_]:
    """Which terms are words: those that validation, if there was any, found correct, and the dictionary's in good
    standing. The paper takes only the first.

    Those with the form of a phrase leave only now. Until here they kept their characters out of other candidates,
    and showed the ranking what a phrase looks like.
    """
    sound = (vocabulary["verdict"] <= Kind.NORMAL) & (vocabulary["kind"] < Kind.OVER_COMBINED)
    result: NDArray[np.bool_] = (vocabulary["fixed"] & (not as_written)) | (sound & ~vocabulary["phrase_form"])
    return result


def final_tables(generator: Generator, evidence: Evidence, scores: NDArray[Any]) -> Tables:
    """Return the lexicon for new text. Of the candidates, it can yield the accepted ones that score zero or more."""
    vocabulary = generator.vocabulary
    # A word may have stood only inside fragments that now leave, so it takes the count of all its occurrences.
    vocabulary["count"][evidence.terms] = evidence.count
    rejected = np.ones(len(vocabulary), np.bool_)
    rejected[evidence.terms] = (scores < 0) | ~accepted(vocabulary)[evidence.terms]
    rejected &= ~vocabulary["fixed"]
    vocabulary["count"][rejected] = 0
    vocabulary["kind"][rejected & (vocabulary["kind"] != Kind.OVER_COMBINED)] = Kind.WRONG
    return generator.operations(grow=False)
