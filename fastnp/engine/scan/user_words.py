"""A user's own words, from a list, a MinimalDFA or a dictionary file, with any tags that they were given."""

from __future__ import annotations

import os
from array import array
from collections.abc import Iterable, Iterator, Mapping, Sequence
from numbers import Real
from typing import Any, NamedTuple, TypeAlias

from fastnp._base.atomic import StrPath
from fastnp._base.errors import LimitError
from fastnp.automaton.dfa import MinimalDFA
from fastnp.engine._language import CompiledProfile
from fastnp.engine.scan._sieve import Sieve
from fastnp.engine.scan._user_words import WordMatcher, straightened
from fastnp.lang.roles import NEAREST_TAGS

# Each item is a word, (word, tag), (word, count, tag), or an object with `.word`, as `discover_words` returns.
# One with `.variants`, as `TermCounter.top` returns, stands for them all.
WordSource: TypeAlias = Iterable[Any] | Mapping[str, Any] | StrPath

_MAX_TAGS = 65535


class UserWords(NamedTuple):
    """`numbers[rank]` indexes `tags`, whose first is "" for no tag. It is empty where no word has one."""

    words: MinimalDFA
    numbers: array[int]
    tags: tuple[str, ...]

    def matcher(self, profile: CompiledProfile) -> WordMatcher:
        return WordMatcher(self.words._snapshot(), Sieve(self.words, profile), self.numbers, len(self.tags))

    def labels(self, labels: Sequence[str], noun: int) -> list[int]:
        """Return each tag's index in a tagger's `labels`. One that it lacks is a noun."""
        return [nearest_label(tag, labels, noun) for tag in self.tags]


def nearest_label(tag: str, labels: Sequence[str], default: int) -> int:
    """Return the index among a tagger's `labels` of a user's tag, or of what stands for it."""
    near = next((names for names, others in NEAREST_TAGS.items() if tag in others.split()), "")
    return next((labels.index(name) for name in (tag, *near.split()) if name in labels), default)


def user_words_from(source: WordSource | None, name: str = "user_words") -> UserWords | None:
    """Take a copy of `source`, so that later changes to it have no effect. Return None if it has no words."""
    if source is None:
        return None
    if isinstance(source, MinimalDFA) and all(word and word == straightened(" ".join(word.split())) for word in source):
        return UserWords(source.copy(), array("H"), ("",)) if source else None
    tag_of: dict[str, str] = {}
    for word, tag in entries_of(source, name):
        for spelling in word, straightened(word):
            tag_of[spelling] = tag or tag_of.get(spelling, "")
    if not tag_of:
        return None
    words, tags = MinimalDFA(tag_of), tuple(sorted({"", *tag_of.values()}))
    if len(tags) > _MAX_TAGS:
        raise LimitError(f"{name} has {len(tags):,} different tags, more than {_MAX_TAGS:,}")
    numbers = {tag: i for i, tag in enumerate(tags)}
    return UserWords(words, array("H", [numbers[tag_of[word]] for word in words] if len(tags) > 1 else []), tags)


def entries_of(source: WordSource, name: str) -> Iterator[tuple[str, str]]:
    """Yield (word, tag or ""), with each run of white space in the word as one space. Blank words are passed over."""
    return ((word, tag) for word, tag, count in counted_entries_of(source, name) if count != "0")


def counted_entries_of(source: WordSource, name: str) -> Iterator[tuple[str, str, str]]:
    """The same, with each word's count as it is written, or "". It keeps what a file, by "0", says is no word."""
    if isinstance(source, str | os.PathLike):
        from fastnp.corpus.dictionaries import read_entries

        try:
            yield from read_entries(source)
        except FileNotFoundError as error:
            error.strerror = f"{error.strerror} ({name} takes a file's path, or words in a list)"
            raise
        return
    if isinstance(source, bytes | bytearray) or not isinstance(source, Iterable):
        raise TypeError(f"{name} must be an iterable of str or a path, not {type(source).__name__}")
    items: Iterable[Any] = source.items() if isinstance(source, Mapping) else source
    for i, item in enumerate(items):
        if hasattr(item, "variants"):
            yield from ((spelling, "", "") for spelling in item.variants)
            continue
        word, tag, count = item, "", ""
        if not isinstance(item, str):
            if hasattr(item, "word"):
                word = item.word
            elif isinstance(item, tuple | list) and len(item) in (2, 3):
                word, tag = item[0], item[-1] if isinstance(item[-1], str) else ""
                count = str(float(item[1])) if isinstance(item[1], Real) and not isinstance(item[1], bool) else ""
        if not isinstance(word, str):
            raise TypeError(f"{name}[{i}] must be a str or a (word, tag) pair, not {type(item).__name__}")
        if word := " ".join(word.split()):
            yield word, tag, count
