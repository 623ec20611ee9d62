"""Finds the words that behave otherwise than their tag does, and sorts them into classes by how."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import TypeAlias

from fastnp._base._characters import word_key
from fastnp.chunk.word_classes import WordClasses, tag_of
from fastnp.corpus.treebanks import Sentence

_RARE_JOINT = 25  # two tags that share a phrase less than once in so many times tell nothing about their words
_LEAST_WORDS = 3  # a smaller class would cost more rules than it saves errors

_Token: TypeAlias = tuple[int, str]  # a word's key, and its tag


def learn_classes(sentences: Sequence[Sentence], least_gain: int) -> WordClasses:
    """A word joins a class if that would mend `least_gain` more of its occurrences than it would spoil."""
    gains = _gains(sentences)
    spellings = {word_key(word): word for sentence in sentences[::-1] for word, _ in sentence.tokens}
    words = defaultdict(list)
    for (key, tag), gain in sorted(gains.items(), key=lambda item: (-max(item[1].values()), item[0])):
        habit, most = gain.most_common(1)[0]
        if gain["outside"] >= least_gain:
            habit = "outside"
        elif min(gain["first"], gain["last"]) >= least_gain:
            habit = "alone"
        if most >= least_gain and spellings[key].isalnum():
            words[f"{tag}.{habit}"].append(spellings[key])
    return WordClasses({name: words[name] for name in sorted(words) if len(words[name]) >= _LEAST_WORDS})


def with_classes(sentences: Sequence[Sentence], classes: WordClasses) -> list[Sentence]:
    finer = {(word_key(word), tag_of(name)): name for name, words in classes.words.items() for word in words}
    return [
        Sentence([(word, finer.get((word_key(word), tag), tag)) for word, tag in sentence.tokens], sentence.phrases)
        for sentence in sentences
    ]


def _gains(sentences: Sequence[Sentence]) -> dict[_Token, Counter[str]]:
    """For each tagged word and each habit, count the occurrences that show it, less those that do not."""
    inside: Counter[tuple[_Token, bool]] = Counter()
    joints: Counter[tuple[_Token, _Token, bool]] = Counter()
    for sentence in sentences:
        tokens, owners = [(word_key(word), tag) for word, tag in sentence.tokens], [0] * len(sentence.tokens)
        for start, end in sentence.phrases:
            owners[start:end] = [end] * (end - start)
        inside.update(zip(tokens, map(bool, owners), strict=True))
        joints.update(zip(tokens, tokens[1:], (0 < a == b for a, b in pairwise(owners)), strict=False))

    tags: Counter[tuple[str, bool]] = Counter()
    pairs: Counter[tuple[str, str, bool]] = Counter()
    for ((_, tag), is_inside), count in inside.items():
        tags[tag, is_inside] += count
    for ((_, left), (_, right), is_joined), count in joints.items():
        pairs[left, right, is_joined] += count

    gains: dict[_Token, Counter[str]] = defaultdict(Counter)
    for (token, is_inside), count in inside.items():
        if tags[token[1], True] > tags[token[1], False]:
            gains[token]["outside"] += -count if is_inside else count
    for (before, after, is_joined), count in joints.items():
        joined, parted = pairs[before[1], after[1], True], pairs[before[1], after[1], False]
        if joined > parted:
            gains[before]["last"] += -count if is_joined else count
            gains[after]["first"] += -count if is_joined else count
        elif joined * _RARE_JOINT > parted:
            gains[before]["prefix"] += count if is_joined else -count
            gains[after]["suffix"] += count if is_joined else -count
    return gains
