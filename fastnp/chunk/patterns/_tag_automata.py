"""Builds deterministic, possibly cyclic automata over tag indices, for tag expressions and generalised patterns."""

from array import array
from collections.abc import Iterable
from typing import NamedTuple

from fastnp._base.errors import LimitError


class Table(NamedTuple):
    """State 0 is the start. State s's arcs are `tags` and `targets` at `starts[s]:starts[s + 1]`, sorted by tag."""

    starts: "array[int] | memoryview"
    tags: "array[int] | memoryview"
    targets: "array[int] | memoryview"
    finals: "array[int] | memoryview"


class Nondeterministic:
    """An automaton under construction. State 0 is the start."""

    def __init__(self) -> None:
        self.arcs: list[list[tuple[tuple[int, ...], int]]] = [[]]  # (the tags that it takes, target)
        self.skips: list[list[int]] = [[]]  # arcs that take no tag
        self.finals: set[int] = set()

    def add_state(self) -> int:
        self.arcs.append([])
        self.skips.append([])
        return len(self.arcs) - 1

    def determinise(self, *, max_states: int, max_work: int, minimal: bool = False) -> Table:
        """Run the subset construction. Work counts the states in all subsets met, so it bounds time and memory."""
        subsets = [self._closure([0])]
        numbers = {subsets[0]: 0}
        rows: list[dict[int, int]] = []
        work = 0
        for subset in subsets:  # grows as it goes, so states are numbered breadth first
            reached: dict[int, list[int]] = {}
            for state in subset:
                for tags, target in self.arcs[state]:
                    work += len(tags)
                    for tag in tags:
                        reached.setdefault(tag, []).append(target)
            number_of: dict[tuple[int, ...], int] = {}
            for targets in dict.fromkeys(map(tuple, reached.values())):
                closure = self._closure(targets)
                work += len(closure)
                number_of[targets] = numbers.setdefault(closure, len(subsets))
                if number_of[targets] == len(subsets):
                    subsets.append(closure)
            if len(subsets) > max_states or work > max_work:
                raise LimitError(f"its automaton needs more than {max_states:,} states or {max_work:,} steps to build")
            rows.append({tag: number_of[tuple(reached[tag])] for tag in sorted(reached)})
        finals = [not self.finals.isdisjoint(subset) for subset in subsets]
        return _table(*_minimised(rows, finals)) if minimal else _table(rows, finals)

    def _closure(self, states: Iterable[int]) -> frozenset[int]:
        found = set(states)
        waiting = list(found)
        while waiting:
            for target in self.skips[waiting.pop()]:
                if target not in found:
                    found.add(target)
                    waiting.append(target)
        return frozenset(found)


def _minimised(rows: list[dict[int, int]], finals: list[bool]) -> tuple[list[dict[int, int]], list[bool]]:
    """Merge equivalent states by Moore's method. A block is numbered by its first state, so the start stays 0."""
    blocks = _numbered((final, *row) for row, final in zip(rows, finals, strict=True))
    while True:
        finer = _numbered((blocks[state], *map(blocks.__getitem__, row.values())) for state, row in enumerate(rows))
        if finer == blocks:
            break
        blocks = finer
    members = {block: state for state, block in enumerate(blocks)}.values()
    return [{tag: blocks[target] for tag, target in rows[s].items()} for s in members], [finals[s] for s in members]


def _numbered(signatures: Iterable[tuple[int, ...]]) -> list[int]:
    numbers: dict[tuple[int, ...], int] = {}
    return [numbers.setdefault(signature, len(numbers)) for signature in signatures]


def _table(rows: list[dict[int, int]], finals: list[bool]) -> Table:
    starts, tags, targets = array("I", [0]), array("H"), array("I")
    for row in rows:
        tags.extend(row)
        targets.extend(row.values())
        starts.append(len(tags))
    return Table(starts, tags, targets, array("B", finals))
