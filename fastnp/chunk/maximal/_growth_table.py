"""Reduction rules as an automaton that reads a sequence from right to left, the way a constituent grows.

Most long sequences are seen once or never, so a rule is taken in steps: the chance of the next symbol on the left, or
of stopping, given the label and the last two symbols taken. Rules that overlap thereby allow new sequences too. But
a label only ever ends with a symbol that ends one of its rules, and only holds symbols that its rules hold.

Saved files hold the rules and not this table, so their answers depend on everything here.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import TypeAlias

import numpy as np

from fastnp._base.errors import LimitError
from fastnp.chunk.glr.grammar import Rule, normalised
from fastnp.chunk.maximal.reductions import PHRASE, SENTENCE, label

# A label, and the last symbols that it took.
_Context: TypeAlias = tuple[int, ...]

_ROOT = 1  # the sentence's label; the noun phrase's is 0
_END = -1  # stands for the right end, before any symbol is taken
_MEMORY = 2  # symbols
_LEAST_CONTEXT = 5  # uses of a context of two symbols, below which the last symbol alone decides
_RARE_TAG = 0.002  # below this share of all symbols, a tag is pooled with the others of its first two characters
_NOVELTY = 6  # uses that a shorter context counts for, for each distinct step seen in the longer one
_ANY_PIECE = 0.01  # uses that every symbol has in a sentence, so that any sentence has a reading
_MOST_STEPS = 1 << 24


class GrowthTable:
    """States are rows of `scores` and `targets`, and symbols columns. The last column of `scores` is for stopping."""

    def __init__(self, rules: Sequence[Rule], tags: Sequence[str]) -> None:
        uses = _uses(rules)
        numbers, parts = _numbered(uses, tags)
        stop = len(parts)
        self.symbol_of_tag = [*(numbers[tag] for tag in tags), stop - 1]
        self.shares: list[float] = np.log(np.array(parts) / sum(parts)).tolist()

        steps = _steps(uses, numbers, stop)
        contexts = sorted((c for c in steps if len(c) <= 2 or sum(steps[c].values()) >= _LEAST_CONTEXT), key=len)
        if len(contexts) * stop > _MOST_STEPS:
            raise LimitError(f"the rules have too many labels and tags: {stop:,}, in {len(contexts):,} contexts")
        states = {context: state for state, context in enumerate(contexts)}
        self.labels = [context[0] for context in contexts]
        self.root = states[_ROOT, _END]
        self.seeds = [
            (states[c], symbol) for c in contexts if c[1:] == (_END,) and c[0] != _ROOT for symbol in steps[c]
        ]

        chances = np.zeros((len(contexts), stop + 1))
        self.targets = np.zeros((len(contexts), stop), np.int32)
        for state, context in enumerate(contexts):
            row, own = chances[state], steps[context]
            row[list(own)] = list(own.values())
            if len(context) == 1:
                self.targets[state] = state
                row += _ANY_PIECE * (context[0] == _ROOT)
            else:
                shorter = states[context[:1] + context[2:]]
                self.targets[state] = self.targets[shorter]
                if context[1:] != (_END,) or context[0] == _ROOT:
                    row += _NOVELTY * max(len(own), 1) * chances[shorter]
            row /= row.sum()
            for symbol in own:
                if (longer := states.get((*context, symbol))) is not None:
                    self.targets[state, symbol] = longer
        with np.errstate(divide="ignore"):
            self.scores = np.log(chances).astype(np.float32)


def _uses(rules: Sequence[Rule]) -> dict[Rule, float]:
    """Share each label's frequency among its rules by their probabilities. A rule without a frequency counts once."""
    totals: Counter[str] = Counter()
    for rule in rules:
        totals[rule.left] += min(max(rule.frequency, 1), 1 << 53)
    return {rule: rule.probability * totals[rule.left] for rule in normalised(rules)}


def _numbered(uses: Mapping[Rule, float], tags: Sequence[str]) -> tuple[dict[str, int], list[float]]:
    """Return each name's symbol, and how often each symbol is a part. Labels come first, and the unknown tag last."""
    seen: dict[str, float] = defaultdict(float)
    for rule, count in uses.items():
        for name in rule.right:
            seen[name] += count
    labels = dict.fromkeys([label(PHRASE, tags), label(SENTENCE, tags), *(rule.left for rule in uses)])
    numbers = {name: number for number, name in enumerate(labels)}
    least = _RARE_TAG * sum(seen.values())
    pools: dict[tuple[bool, str], int] = {}
    for tag in tags:
        pool = (True, tag[:2]) if 0 < seen[tag] < least else (False, tag)
        numbers[tag] = pools.setdefault(pool, len(labels) + len(pools))
    parts = [1.0] * (len(labels) + len(pools) + 1)
    for name, count in seen.items():
        parts[numbers[name]] += count
    return numbers, parts


def _steps(uses: Mapping[Rule, float], numbers: Mapping[str, int], stop: int) -> dict[_Context, dict[int, float]]:
    """Count what is taken next in each context."""
    steps: dict[_Context, dict[int, float]] = defaultdict(lambda: defaultdict(float), {(_ROOT,): defaultdict(float)})
    steps[_ROOT, _END] = defaultdict(float)
    for rule, count in uses.items():
        left = (numbers[rule.left],)
        taken = (_END, *(numbers[name] for name in reversed(rule.right)), stop)
        for i in range(1, len(taken)):
            for first in range(max(i - _MEMORY, 0), i + 1):
                steps[left + taken[first:i]][taken[i]] += count
    return steps
