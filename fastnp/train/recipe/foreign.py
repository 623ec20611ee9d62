"""Makes the table that tells other languages from English: `python -m fastnp.train.recipe.foreign`.

It learns from wordfreq's word lists, and is told English's function words.
engine/_foreign.pyx describes the table.
"""

from collections import Counter
from collections.abc import Mapping
from itertools import islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from fastnp._base._characters import word_key
from fastnp._base.atomic import atomic_write
from fastnp.engine._foreign import BUCKETS, LETTER_SLOTS, STEPS, letter_slots, role_entry, word_entry

TABLE = Path(__file__).parents[2] / "models" / "not-english.bin"

# How likely each language is beside English. The lesser ones share short words with it, such as "to", "on" and "at".
_PRIORS = {
    **dict.fromkeys(["de", "es", "fr", "it", "nl", "pt"], 1.0),
    **dict.fromkeys(["ca", "cs", "da", "fi", "fil", "hu", "id", "is", "lt", "lv", "nb", "pl", "ro", "sh"], 0.25),
    **dict.fromkeys(["sk", "sl", "sv", "tr", "vi"], 0.25),
}
FUNCTION_WORDS = {
    "verb": "is are was were be been has have had",
    "article": "a an the",
    "subject": "i we you he she it they",
    "adverb": "also still",
    "other": "this that his her its their and or not in on at to for of by with from as",
}
_OWN_WORDS, _OTHER_WORDS = 150_000, 40_000  # the commonest that are read; fewer of a language with a lower prior
# The lists part these from the word after them, and the scanner does not. Each has its share of that word's uses.
_ELISIONS = {
    "fr": {"l'": 0.2, "d'": 0.15, "n'": 0.03, "s'": 0.03, "qu'": 0.03, "c'": 0.02, "j'": 0.02},
    "it": {"l'": 0.1, "dell'": 0.05, "all'": 0.03, "un'": 0.02},
}
_ELIDED_WORDS = 3000
_RAREST = 3e-8  # the rate of a word that a list lacks
_MOST_WORD_ODDS, _MOST_LETTER_ODDS = 3.0, 1.5  # as powers of ten
_COMMON_RATE = 1e-5  # commoner words teach the letters no more, for the table knows them whole
_ROUNDS, _RATE, _DECAY = 80, 0.3, 2e-6


def _rates(lang: str, count: int) -> dict[str, float]:
    import wordfreq

    rates = dict(islice(wordfreq.get_frequency_dict(lang).items(), count))
    for word, rate in list(rates.items())[:_ELIDED_WORDS]:
        if word[0] in "aeiouhéèêà":
            rates |= {elided + word: rate * share for elided, share in _ELISIONS.get(lang, {}).items()}
    if lang == "de":  # the lists spell it "ss"
        rates |= {word.replace("ss", "ß"): rate for word, rate in rates.items() if "ss" in word}
    return {word: rate for word, rate in rates.items() if word.replace("'", "").isalpha() and word[0].isalpha()}


def _letter_weights(slots: NDArray[np.intp], own: NDArray[np.float64], other: NDArray[np.float64]) -> NDArray[np.int8]:
    """Logistic regression by AdaGrad, in which both sides weigh the same."""
    own, other = own / own.sum(), other / other.sum()
    weights, squares = np.zeros(LETTER_SLOTS), np.full(LETTER_SLOTS, 1e-12)
    for _ in range(_ROUNDS):
        errors = (own + other) / (1 + np.exp(-weights[slots].sum(axis=1))) - other
        gradient = np.bincount(slots.ravel(), errors.repeat(slots.shape[1]), LETTER_SLOTS) + _DECAY * weights
        squares += gradient**2
        weights -= _RATE * gradient / np.sqrt(squares)
    return np.asarray(np.rint(weights / np.log(10) * STEPS), np.int8)


def make_table(own_rates: Mapping[str, float], other_rates: Mapping[str, float], roles: Mapping[str, str]) -> bytes:
    """Return the table for a language, given how common each word is in it and in the likeliest other.

    `roles` has the language's function words of each role.
    """
    words = sorted({*own_rates, *other_rates})
    own, other = (np.array([rates.get(word, 0.0) for word in words]) for rates in (own_rates, other_rates))
    slots = np.array([letter_slots(word) for word in words], np.intp)
    # A word teaches the letters of the side on which it is commoner. Every list holds English, and names.
    own_uses = own.clip(0, _COMMON_RATE) * (3 * own > other)
    other_uses = other.clip(0, _COMMON_RATE) * (other > 10 * own)
    letters = _letter_weights(slots, own_uses, other_uses)
    guesses = (letters[slots].sum(axis=1) / STEPS).clip(-_MOST_LETTER_ODDS, _MOST_LETTER_ODDS)
    odds = np.log10((other + _RAREST) / (own + _RAREST)).clip(-_MOST_WORD_ODDS, _MOST_WORD_ODDS)
    # The words of which the letters say most amiss, and most often, take the places.
    worth = np.maximum(4 * own, other) * np.abs(odds - guesses).clip(0.1)
    buckets, filled = np.zeros((BUCKETS, 2), "<u2"), Counter[int]()
    entries = [role_entry(word_key(word), role) for role, listed in roles.items() for word in listed.split()]
    for i in np.argsort(-worth, kind="stable")[: 8 * BUCKETS]:
        entries.append(word_entry(word_key(words[i]), round(odds[i] * STEPS)))
    for bucket, entry in entries:
        if filled[bucket] < buckets.shape[1]:
            buckets[bucket, filled[bucket]] = entry
            filled[bucket] += 1
    return buckets.tobytes() + letters.tobytes()


def main() -> None:
    others: dict[str, float] = {}
    for lang, prior in _PRIORS.items():
        for word, rate in _rates(lang, round(_OTHER_WORDS * prior)).items():
            others[word] = max(others.get(word, 0), prior * rate)
    with atomic_write(TABLE) as file:
        file.write(make_table(_rates("en", _OWN_WORDS), others, FUNCTION_WORDS))


if __name__ == "__main__":
    main()
