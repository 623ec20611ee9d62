"""`Glossary`: what a user gave as `dictionary=`, and its fitting to a pipeline."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fastnp._base.errors import LimitError
from fastnp.automaton.dfa import MinimalDFA
from fastnp.engine.evidence._evidence import FLAGS, Evidence, Terms, folded
from fastnp.engine.scan.user_words import WordSource, counted_entries_of, nearest_label
from fastnp.engine.words._dictionary import WORD_LIMIT, Dictionary
from fastnp.lang.roles import NEAREST_TAGS

if TYPE_CHECKING:
    from fastnp._base.container import Container
    from fastnp.engine.pipeline import PipelineModel

_COUNTED_WORDS = 60e6  # a user's counts are taken to be among this many words, as jieba's are
# Costs, which are -8 log2 of a word's share of all words.
_EVERYDAY_COST, _TERM_COST, _GREATEST_COST = 112, 140, 194
# A list of terms has less than this share of the everyday words; and of its own, less than this share begin or end with
# one of the few commonest, such as 的 and 了.
_EVERYDAY_SHARE, _LOOSE_SHARE, _PARTICLES, _SAMPLE = 0.3, 0.08, 8, 1000


class Glossary(NamedTuple):
    """The arrays are by the rank of a word, which is folded."""

    words: MinimalDFA
    flags: NDArray[np.uint8]
    counts: NDArray[np.float32]  # NaN where none was given
    numbers: NDArray[np.uint32]  # into `tags`
    tags: tuple[str, ...]  # "" for none

    def evidence(self, pipeline: PipelineModel) -> Evidence:
        labels = np.array([nearest_label(tag, pipeline._labels, -1) + 1 for tag in self.tags], np.uint8)
        is_general = self._is_general(pipeline)
        terms = Terms(self.words._snapshot(), self.flags.tobytes(), labels[self.numbers].tobytes(), is_general)
        if pipeline._finder is None:
            return Evidence(terms, pipeline._tagger)
        entries = self._entries(pipeline._container.child("dictionary", "dictionary"), is_general=is_general)
        return Evidence(terms, pipeline._tagger, pipeline._container, entries)

    def _is_general(self, pipeline: PipelineModel) -> bool:
        """Whether it lists a language's words at large, or runs of them, and not the terms of a field."""
        if pipeline._finder is None:
            everyday = particles = pipeline._profile.words.get("connectives", "").split()
        else:
            ranked = _commonest_words(
                pipeline._container.child("dictionary", "dictionary"), pipeline._finder.dictionary
            )
            everyday, particles = [word for word in ranked if len(word) > 1], ranked[:_PARTICLES]
        sample = [self.words.restore_key(i) for i in range(0, len(self.words), 1 + len(self.words) // _SAMPLE)]
        parts = [word.split() if pipeline._finder is None else word for word in sample]
        loose = sum(not {part[0], part[-1]}.isdisjoint(particles) for part in parts)
        listed = sum(word in self.words for word in everyday)
        return listed > _EVERYDAY_SHARE * len(everyday) or loose > _LOOSE_SHARE * max(len(sample), _SAMPLE / 5)

    def _entries(self, dictionary: Container, *, is_general: bool) -> NDArray[np.uint16]:
        """Return a segmenter's entries, and then one for each word here. Without a tag it has the commonest class."""
        own = np.frombuffer(dictionary.section("entries"), np.uint16)
        if len(own) + len(self.words) > WORD_LIMIT:
            raise LimitError(f"dictionary has {len(self.words):,} words, more than {WORD_LIMIT - len(own):,}")
        names = dictionary.strings("classes") if "classes" in dictionary.meta else []
        usual = np.bincount(own // 256).argmax()
        classes = np.array([_class_of(tag, names[:255]) or usual for tag in self.tags])[self.numbers]
        costs = np.clip(8 * np.log2(_COUNTED_WORDS / np.maximum(self.counts, 1)), 0, _GREATEST_COST)
        costs[np.isnan(costs)] = _GREATEST_COST if is_general else _TERM_COST
        return np.concatenate([own, (256 * classes + np.rint(costs)).astype(np.uint16)])


def read_glossary(source: WordSource) -> Glossary | None:
    """Of a word's tags and counts, the last wins."""
    entries = list(counted_entries_of(source, "dictionary"))
    if not entries:
        return None
    spellings, tags, given = ([entry[field] for entry in entries] for field in range(3))
    keys = folded("\n".join(spellings)).split("\n")
    words = MinimalDFA(keys)
    ranks = words.key_ids(keys)

    number_of = {tag: i for i, tag in enumerate(sorted({"", *tags}))}
    tagged = np.array([number_of[tag] for tag in tags], np.uint32)
    counted = np.array([float(count or "nan") for count in given]).clip(max=_COUNTED_WORDS)
    numbers, counts = np.zeros(len(words), np.uint32), np.full(len(words), np.nan, np.float32)
    numbers[ranks[tagged > 0]], counts[ranks[counted > 0]] = tagged[tagged > 0], counted[counted > 0]

    is_refused, is_capitalised = np.zeros(len(words), bool), np.ones(len(words), bool)
    is_refused[ranks] = counted == 0
    is_capitalised[ranks[np.array([word == word.lower() for word in spellings])]] = False
    flags = is_refused * FLAGS["not a word"] | is_capitalised * FLAGS["capitalised"] | (numbers > 0) * FLAGS["tagged"]
    return Glossary(words, flags.astype(np.uint8), counts, numbers, tuple(number_of))


def _class_of(tag: str, names: list[str]) -> int:
    """The number, from 1, of the class that is named `tag` or stands for the same tagger's tag; or 0."""
    near = next((others for own, others in NEAREST_TAGS.items() if tag in own.split()), "")
    return next((names.index(name) + 1 for name in (tag, *near.split()) if name in names), 0)


def _commonest_words(stored: Container, dictionary: Dictionary) -> list[str]:
    costs = np.frombuffer(stored.section("entries"), np.uint16) % 256
    ranks = np.flatnonzero(costs < _EVERYDAY_COST)
    return [folded(dictionary.words.restore_key(rank)) for rank in ranks[np.argsort(costs[ranks], kind="stable")]]
