"""What a lexicon can know of a word beyond its readings, given lists of forms and clusters from outside the corpus.

Traits are coarse, so that what a model learns of common words carries over to rare ones:

leaning  the label that it has as a verb, the one that it has otherwise, and how often it is the verb
habit    how often any form of its verb is a verb, how often that has an object, and how often the noun precedes a noun
cluster  its Brown cluster
branch   the first steps of the path to that
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fastnp._base._characters import word_key
from fastnp.lang.roles import Role
from fastnp.train.lexicon import Integers, Knowledge

Shares = NDArray[np.float64]

_FAMILY_WORTH = 3  # sightings of a form, against which all the forms of its verb weigh
_BRANCH_STEPS = 6  # from the root of the clusters' tree
_VERB_SHARES = (0.012, 0.04, 0.12, 0.3, 0.55, 0.8, 0.95)
_FAMILY_SHARES = (0.05, 0.25, 0.6, 0.9)
_OBJECT_SHARES = (0.12, 0.3)
_COMPOUND_SHARES = (0.03, 0.12, 0.35)


class Vocabulary(NamedTuple):
    forms: Sequence[tuple[str, str, str]]  # (form, lemma, label)
    clusters: Mapping[str, int]  # the path to each word's cluster, its first step lowest


class Traits:
    """`roles` has those of each of `labels`."""

    def __init__(self, vocabulary: Vocabulary, labels: Sequence[str], roles: Sequence[Role]) -> None:
        def having(role: Role) -> NDArray[np.bool_]:
            return np.array([bool(role & own) for own in roles])

        self._is_verb, self._is_name = having(Role.VERB), having(Role.NAME)
        self._is_noun = having(Role.NOUN) & ~self._is_name
        self._opens_object = having(Role.NOUN | Role.DETERMINER | Role.PRONOUN | Role.NUMERAL | Role.ADJECTIVE)
        numbers = {label: number for number, label in enumerate(labels)}
        forms = [(word_key(form), word_key(lemma), numbers[label]) for form, lemma, label in vocabulary.forms]
        self._forms, self._lemmas, self._labels = np.array(forms, np.int64).reshape(-1, 3).T
        self._clustered = np.array([*map(word_key, vocabulary.clusters)], np.int64)
        self._paths = np.array([*vocabulary.clusters.values()], np.int64)
        self._listed = np.union1d(self._forms, self._clustered)

    def describe(
        self, keys: Integers, labels: Integers, following: Integers, is_capital: NDArray[np.bool_], kept_from: int
    ) -> Knowledge:
        """Describe the listed words, and others seen `kept_from` times.

        The arrays give each token's key, its label, the next one's, and whether it has a capital inside its sentence.
        """
        capitalised, owners, counts = np.unique(keys[is_capital], return_inverse=True, return_counts=True)
        names = capitalised[2 * np.bincount(owners, self._is_name[labels[is_capital]]) > counts + 2]
        keys, labels, following = keys[~is_capital], labels[~is_capital], following[~is_capital]
        words = np.union1d(self._listed, keys)
        rows, listed, size = np.searchsorted(words, keys), np.searchsorted(words, self._forms), len(self._is_verb)
        seen = np.bincount(rows * size + labels, minlength=len(words) * size).reshape(-1, size)
        possible = np.zeros(seen.shape, bool)
        possible[listed, self._labels] = True
        totals, as_verb = seen.sum(axis=1), seen[:, self._is_verb].sum(axis=1)

        # A family is the forms of one verb. Any other word is a family of its own.
        families, of_verbs = np.arange(len(words)), self._is_verb[self._labels]
        forms, firsts = np.unique(listed[of_verbs], return_index=True)
        families[forms] = np.searchsorted(words, self._lemmas[of_verbs][firsts])

        def in_family(counts: NDArray[np.integer]) -> Shares:
            return np.bincount(families, counts, len(words))[families].astype(np.float64)

        def times(tokens: NDArray[np.bool_]) -> Integers:
            return np.bincount(rows[tokens], minlength=len(words))

        # A label's claim on a word: listed verb labels come first, and otherwise the commonest.
        verb_label = _best(np.where(possible, 1 << 30, seen * (25 * seen >= totals[:, None])) * self._is_verb)
        other_label = _best((2 * seen + possible) * ~self._is_verb)
        family_share = (in_family(as_verb) + 0.5) / (in_family(totals) + 1.5)
        share = (as_verb + _FAMILY_WORTH * np.where(other_label > 0, family_share, 1)) / (totals + _FAMILY_WORTH)
        leaning = _numbered(verb_label, other_label, np.digitize(share, _VERB_SHARES) * (verb_label > 0))

        objects = (in_family(times(self._is_verb[labels] & self._opens_object[following])) + 0.6) / (
            in_family(as_verb) + 2
        )
        compounds = (times(self._is_noun[labels] & self._is_noun[following]) + 0.3) / (times(self._is_noun[labels]) + 4)
        habit = _numbered(
            (1 + np.digitize(family_share, _FAMILY_SHARES)) * (verb_label > 0),
            np.digitize(objects, _OBJECT_SHARES) * (verb_label > 0),
            (1 + np.digitize(compounds, _COMPOUND_SHARES)) * np.append(False, self._is_noun)[other_label],
        )

        paths = np.zeros(len(words), np.int64)
        paths[np.searchsorted(words, self._clustered)] = self._paths
        traits = np.stack([leaning, habit, _numbered(paths), paths % 2**_BRANCH_STEPS], axis=1).astype(np.uint16)
        either_way = (
            (verb_label > 0) & (share > _VERB_SHARES[0]) & ((share < 1 - _VERB_SHARES[0]) | np.isin(words, names))
        )
        kept = (totals >= kept_from) | np.isin(words, self._listed)
        return Knowledge(words[kept], traits[kept], either_way[kept])


def _best(claims: Integers) -> Integers:
    """For each row, the first label with the greatest claim, plus one; or 0 if none has any."""
    return np.asarray((claims.argmax(axis=1) + 1) * claims.any(axis=1))


def _numbered(*parts: Integers) -> Integers:
    """A 16-bit hash, which is 0 for zeros and does not depend on which other words there are."""
    state = np.zeros_like(parts[0])
    for part in parts:
        state = (state + part) * 0x2C1B3C6D % 2**31
    return state >> 15
