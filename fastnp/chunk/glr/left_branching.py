"""Learns a grammar that needs no model beside it.

A treebank's own rules allow almost any reduction anywhere, so a parser that reduces first cuts phrases short. These
rules grow a phrase from the left, up to one possible head at a time, as the paper's NP -> NP NN does, so an early
reduction loses nothing. A phrase's kind tells its last tag, which decides what may follow. Last, the rules that do
more harm than good are dropped.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import NamedTuple

from fastnp.chunk._constituents import constituents
from fastnp.chunk.base import TrainingSet
from fastnp.chunk.glr._refining import RuleRefiner
from fastnp.chunk.glr.grammar import KIND_MARK, Rule, normalised

_HEAD_SHARE = 0.25  # a tag is a possible head if this share of its words end a phrase
_NOTHING = -1


class _Step(NamedTuple):
    """A rule, in tag indices."""

    after: int  # the last tag of the phrase that it extends, or _NOTHING
    tags: tuple[int, ...]


def learn(corpus: TrainingSet, min_count: int, *, backtracks: bool) -> list[Rule]:
    """Return the rules of each left side together, the commonest first. `backtracks` tells for which parser."""
    sentences = [[corpus.tag_ids[tag] for _, tag in sentence.tokens] for sentence in corpus.sentences]
    phrases = [tags[a:b] for tags, s in zip(sentences, corpus.sentences, strict=True) for a, b in s.phrases]
    endings, words = Counter(tags[-1] for tags in phrases), Counter(tag for tags in sentences for tag in tags)
    heads = [endings[tag] >= _HEAD_SHARE * words[tag] for tag in range(len(corpus.tags))]
    counts: Counter[_Step] = Counter()
    for tags in phrases:
        after, first = _NOTHING, 0
        for stop, tag in enumerate(tags, 1):
            if heads[tag] or stop == len(tags):
                counts[_Step(after, tuple(tags[first:stop]))] += 1
                after, first = tag, stop

    steps = _reachable(sorted((step for step in counts if counts[step] >= min_count), key=counts.__getitem__))
    if not steps:
        raise ValueError(f"nothing to learn from: no rule for a phrase occurs {min_count} times")
    steps = _reachable(_refined(corpus, steps, heads, backtracks)) or steps
    return _as_rules(corpus, {step: counts[step] for step in steps})


def _reachable(steps: list[_Step]) -> list[_Step]:
    made: set[int] = set()
    while (more := {_NOTHING, *(step.tags[-1] for step in steps if step.after in made)}) != made:
        made = more
    return [step for step in steps if step.after in made]


def _refined(corpus: TrainingSet, steps: list[_Step], heads: list[bool], backtracks: bool) -> list[_Step]:
    refiner = RuleRefiner(corpus.encoded, steps, heads)
    groups = [[number] for number in range(len(steps))]
    kept = refiner.scan(groups, backtracks=True)
    if not backtracks:
        # A shift that leads nowhere spends its tag, and is prevented only when all the rules that allow it have gone.
        sharing = defaultdict(list)
        for number in kept:
            for length in range(1, len(steps[number].tags) + 1):
                sharing[-length, steps[number].after, steps[number].tags[:length]].append(number)
        groups += [numbers for _, numbers in sorted(sharing.items()) if len(numbers) > 1]
        refiner.scan(groups, backtracks=False)
    return [steps[number] for number in refiner.scan(groups, backtracks=backtracks)]


def _as_rules(corpus: TrainingSet, counts: Mapping[_Step, int]) -> list[Rule]:
    uses: Counter[int] = Counter()
    for step, count in counts.items():
        uses[step.tags[-1]] += count
    names = _kinds(corpus, set(uses))
    rules = []
    for step in sorted(counts, key=lambda step: (-uses[step.tags[-1]], step.tags[-1], -counts[step], step)):
        before = [] if step.after == _NOTHING else [names[step.after]]
        right = (*before, *(corpus.tags[tag] for tag in step.tags))
        rules.append(Rule(names[step.tags[-1]], right, counts[step], counts[step]))
    return normalised(rules)


def _kinds(corpus: TrainingSet, endings: set[int]) -> dict[int, str]:
    """Name the phrases with each last tag: QP if most of them are quantifier phrases, and else NP."""
    lead: Counter[int] = Counter()
    for sentence in corpus.sentences:
        if getattr(sentence, "tree", None) is None:
            continue
        categories = {node[:2]: node.category for node in constituents(sentence)}
        for start, end in sentence.phrases:
            lead[corpus.tag_ids[sentence.tokens[end - 1][1]]] += 1 if categories[start, end] == "QP" else -1
    category = {tag: "QP" if lead[tag] > 0 else "NP" for tag in endings}
    sizes = Counter(category.values())
    names: dict[int, str] = {}
    for tag in sorted(endings):
        name = category[tag]
        if sizes[name] > 1 or name in corpus.tag_ids:
            name += KIND_MARK + corpus.tags[tag]
        while name in corpus.tag_ids or name in names.values():
            name += "_"
        names[tag] = name
    return names
