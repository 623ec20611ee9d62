"""All that a GLR chunker is made of, and how it becomes a parser."""

from __future__ import annotations

import math
from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from fastnp._base.errors import FormatError, LimitError
from fastnp.chunk._tally import Tally
from fastnp.chunk.base import MAX_TAGS, Weights
from fastnp.chunk.glr._glr import GLRCore
from fastnp.chunk.glr._lr_table import LRTable
from fastnp.chunk.glr.grammar import Rule, category_of
from fastnp.chunk.word_classes import WordClasses

# By the rules alone, a sentence is read as the fewest pieces. These costs dwarf any log probability.
_START_COST, _PHRASE_COST, _OUTSIDE_COST = 1.0e6, 1.1e6, 2.3e6


@dataclass(frozen=True)
class Model:
    rules: list[Rule]
    tags: list[str]  # with the word classes
    start: str
    phrases: list[str]
    mode: str
    max_length: int
    classes: WordClasses = field(default_factory=WordClasses)
    favours_start: bool = True  # over another phrase of the same words, however probable
    sequence: Weights | None = None
    weights: Weights | None = None
    choices: memoryview | None = None

    @property
    def all_rules(self) -> list[Rule]:
        return [*self.rules, *implied_rules(self.rules, self.tags)]

    @property
    def symbols(self) -> list[str | None]:
        """The names in the order of the LR table. None is the unknown tag."""
        return [*self.tags, None, *sorted({rule.left for rule in self.all_rules})]


def implied_rules(rules: Sequence[Rule], tags: Sequence[str] = ()) -> list[Rule]:
    """Where a right side names NP, any kind of NP will do. No rule is added for a category that none names."""
    named = {symbol for rule in rules for symbol in rule.right}.difference(tags)
    written = {rule[:2] for rule in rules}
    implied = (Rule(category_of(kind), (kind,), 1.0, 0) for kind in dict.fromkeys(rule.left for rule in rules))
    return [rule for rule in implied if rule.left in named and rule.right != (rule.left,) and rule[:2] not in written]


def parser_of(model: Model) -> GLRCore:
    symbols, terminals = model.symbols, len(model.tags) + 1
    ids = {name: i for i, name in enumerate(symbols)}
    if len(symbols) > MAX_TAGS:
        raise LimitError(f"a grammar may have fewer than {MAX_TAGS:,} symbols, not {len(symbols):,}")
    for name in (model.start, *model.phrases):
        if ids.get(name, 0) < terminals:
            raise ValueError(f"no rule has {name!r} as its left side")
    is_named = all(name in ids for rule in model.rules for name in rule.right)
    if len(ids) != len(symbols) or not is_named or not model.classes.tags.issubset(model.tags):
        raise FormatError("the grammar's symbols do not agree with its tags")
    phrases, start = {ids[name] for name in model.phrases}, ids[model.start]
    preferred = sorted(model.all_rules, key=lambda rule: (-rule.probability, -rule.frequency))
    rules = [(ids[rule.left], [ids[name] for name in rule.right], rule.probability) for rule in preferred]
    table = LRTable(rules, terminals, len(symbols), sorted({start, *phrases}))
    sequence = model.sequence
    if sequence is None:
        costs = [_OUTSIDE_COST] * terminals + [_PHRASE_COST] * (len(symbols) - terminals) + [0]
        costs[start] = _START_COST if model.favours_start else _PHRASE_COST
        sequence = array("f", [-cost for cost in costs]) * len(costs)
    choices = Tally(model.choices) if model.mode == "no-backtracking" else None
    return GLRCore(table, phrases, sequence, longest=model.max_length, choices=choices)


def learned_sequence(sentences: Iterable[Sequence[str]], symbols: list[str | None]) -> Weights:
    """Return the log probability of each piece after each other, smoothed by Witten and Bell's method."""
    ids, edge = {name: i for i, name in enumerate(symbols)}, len(symbols)
    followers: list[Counter[int]] = [Counter() for _ in range(edge + 1)]
    alone = Counter(range(edge + 1))
    for pieces in sentences:
        for before, after in pairwise([edge, *(ids.get(piece, ids[None]) for piece in pieces), edge]):
            followers[before][after] += 1
            alone[after] += 1
    everything = alone.total()
    shares = [alone[symbol] / everything for symbol in range(edge + 1)]
    scores = array("f")
    for seen in followers:
        kinds = max(len(seen), 1)
        total = seen.total() + kinds
        scores.extend(math.log((seen[after] + kinds * share) / total) for after, share in enumerate(shares))
    return scores
