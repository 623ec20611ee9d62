"""The two kinds of structure that a treebank's sentence can carry."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

Span: TypeAlias = tuple[int, int]

# Walking and pickling a tree recurse, so readers refuse anything deeper.
MAX_DEPTH = 200

_SUFFIX = re.compile("[-=].*", re.DOTALL)


class Tree(NamedTuple):
    """A constituency node with its label as the file has it. A leaf has a `word`, and its label is the tag."""

    label: str
    children: tuple[Tree, ...] = ()
    word: str | None = None

    @property
    def category(self) -> str:
        """The label without function tags and indices: "NP" for "NP-SBJ-1"."""
        return _SUFFIX.sub("", self.label)

    @property
    def is_token(self) -> bool:
        """Whether this leaf is among the sentence's tokens. Traces, markup and broken words are not."""
        return self.word is not None and self.label not in ("-NONE-", "CODE") and len(self.word.split()) == 1

    def leaves(self) -> Iterator[Tree]:
        """Yield every leaf in order, tokens or not."""
        waiting = [self]
        while waiting:
            node = waiting.pop()
            if node.word is not None:
                yield node
            waiting += node.children[::-1]


class Dependencies(NamedTuple):
    """A dependency tree: each token's head (an index, -1 for a root) and its relation to that head."""

    heads: tuple[int, ...]
    relations: tuple[str, ...]

    def dependents(self) -> list[list[int]]:
        """Return each token's direct dependents, left to right."""
        result: list[list[int]] = [[] for _ in self.heads]
        for token, head in enumerate(self.heads):
            if head >= 0:
                result[head].append(token)
        return result

    def projections(self) -> list[list[int]]:
        """Return, for each token, itself and all that depends on it at any distance, left to right."""
        result: list[list[int]] = [[] for _ in self.heads]
        for token in range(len(self.heads)):
            above = token
            while above >= 0:
                result[above].append(token)
                above = self.heads[above]
        return result


def outermost(spans: Iterable[Span]) -> list[Span]:
    """Return disjoint spans in order. Of two that overlap, the earlier wins, then the longer."""
    result: list[Span] = []
    for start, negated_end in sorted((start, -end) for start, end in spans):
        if not result or result[-1][1] <= start:
            result.append((start, -negated_end))
    return result
