"""The two kinds of structure that a treebank's sentence can carry."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, TypeAlias

Span: TypeAlias = tuple[int, int]
_FlatNode: TypeAlias = tuple[str, int, str | None]  # a label, the number of children, and a word

# The walks that find a tree's phrases recurse, so readers refuse anything deeper.
MAX_DEPTH = 200

_SUFFIX = re.compile("[-=].*", re.DOTALL)


class Tree(NamedTuple):
    """A constituency node with its label as the file has it. A leaf has a `word`, and its label is the tag.

    It hashes, compares, prints and pickles as a tuple does, but without recursion: a parser's tree may be very deep.
    """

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

    def __hash__(self) -> int:
        return hash(_assemble(_flatten(self), lambda *fields: _Hashed(hash(fields))))

    def __eq__(self, other: object) -> bool:
        return _compare(operator.eq, self, other)

    def __ne__(self, other: object) -> bool:
        return _compare(operator.ne, self, other)

    def __lt__(self, other: object) -> bool:
        return _compare(operator.lt, self, other)

    def __le__(self, other: object) -> bool:
        return _compare(operator.le, self, other)

    def __gt__(self, other: object) -> bool:
        return _compare(operator.gt, self, other)

    def __ge__(self, other: object) -> bool:
        return _compare(operator.ge, self, other)

    def __repr__(self) -> str:
        pieces: list[str] = []
        waiting: list[Tree | str] = [self]
        while waiting:
            node = waiting.pop()
            if isinstance(node, str):
                pieces.append(node)
                continue
            pieces.append(f"Tree(label={node.label!r}, children=(")
            waiting.append(f"{',' * (len(node.children) == 1)}), word={node.word!r})")
            waiting += [piece for child in node.children[::-1] for piece in (", ", child)][1:]
        return "".join(pieces)

    def __reduce__(self) -> tuple[Any, ...]:
        return _assemble, (_flatten(self), type(self))


def _flatten(tree: Tree) -> list[_FlatNode]:
    """List the nodes, each after its children."""
    nodes, waiting = [], [tree]
    while waiting:
        label, children, word = waiting.pop()
        nodes.append((label, len(children), word))
        waiting += children
    return nodes[::-1]


def _assemble(nodes: list[_FlatNode], make: Callable[..., Any]) -> Any:
    """Return `make(label, children, word)` for the root, where the children have been made in the same way."""
    made: list[Any] = []
    for label, count, word in nodes:
        first = len(made) - count
        made[first:] = [make(label, tuple(made[first:]), word)]
    return made[0]


class _Hashed:
    """Stands for a subtree in its parent's hash."""

    def __init__(self, value: int) -> None:
        self._value = value

    def __hash__(self) -> int:
        return self._value


def _compare(relation: Callable[[Any, Any], bool], tree: Tree, other: object) -> bool:
    """As for tuples, the first difference decides."""
    if not isinstance(other, tuple):
        return NotImplemented  # type: ignore[no-any-return]
    waiting: list[tuple[Any, Any]] = [(tree, other)]
    while waiting:
        left, right = waiting.pop()
        if left is right:
            continue
        if isinstance(left, tuple) and isinstance(right, tuple):
            waiting += [*zip(left, right, strict=False), (len(left), len(right))][::-1]
        elif left != right:
            return relation(left, right)
    return relation(0, 0)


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
