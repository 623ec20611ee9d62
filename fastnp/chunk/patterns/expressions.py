"""Tag expressions in the notation of NLTK's RegexpParser, such as `<DT>?<JJ.*>*<NN.*>+`, compiled to a DFA."""

from __future__ import annotations

import re
import warnings
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from fastnp._base.container import Container
from fastnp._base.errors import FormatError, LimitError
from fastnp.chunk.base import Chunker, reading, stored_tags
from fastnp.chunk.patterns._backtracking import most_attempts
from fastnp.chunk.patterns._cyclic import CyclicCore
from fastnp.chunk.patterns._tag_automata import Nondeterministic

if TYPE_CHECKING:
    from typing_extensions import Self

_MAX_STATES = 10_000
_MAX_WORK = 5_000_000
_MAX_NESTING = 50
_MAX_ATTEMPTS = 10_000_000  # at matching regular expressions to tags

_BLANK = re.compile(r"(?:\s|#.*)*")
_RULE_NAME = re.compile(r"[\w-]+\s*:")
_TAG = re.compile(r"<([^<>]*)>")
_REPEAT = re.compile(r"[?*+]|\{\s*(?=[0-9,])([0-9]*)\s*(,?)\s*([0-9]*)\s*\}")
_REPEAT_BOUNDS = {"?": (0, 1), "*": (0, None), "+": (1, None)}
# Stands for the unknown tag, so that only wildcards such as <.*> and <[^V].*> match it.
_ANY_OTHER_TAG = "\ufffd\ufffd"


class _Tags(NamedTuple):
    indices: tuple[int, ...]


class _Choice(NamedTuple):
    sequences: list[list[_Node]]


class _Repeat(NamedTuple):
    body: _Node
    least: int
    most: int | None


_Node: TypeAlias = _Tags | _Choice | _Repeat


class ExpressionChunker(Chunker):
    """Finds the leftmost-longest, non-empty matches of a tag expression in sentences tagged from `tags`.

    Between `<` and `>` stands a tag, or a regular expression for a whole tag. Outside them go `( )`, `|`, `?`, `*`,
    `+` and `{m,n}`. The whole may be written as one of NLTK's chunk rules: `NP: {<DT>?<NN>+}`.

    Raises FormatError with the column of a syntax error, and LimitError if the DFA would pass 10,000 states or
    a regular expression could take too long. `unmatched` lists the parts, such as "<NR>", that match none of `tags`.
    """

    _kind = "expression-chunker"

    def __init__(self, expression: str, tags: Sequence[str]) -> None:
        if not isinstance(expression, str):
            raise TypeError(f"a tag expression must be a str, not {type(expression).__name__}")
        if isinstance(tags, str):
            raise TypeError("tags must be a sequence of str, not one str")
        parser = _Parser(expression, tags)
        syntax = parser.whole()
        automaton = Nondeterministic()
        try:
            automaton.finals.add(_attach(automaton, syntax, 0))
            table = automaton.determinise(max_states=_MAX_STATES, max_work=_MAX_WORK)
        except LimitError as error:
            raise LimitError(f"tag expression {expression!r:.200}: {error}; use fewer counted repeats") from None
        super().__init__(CyclicCore(table, len(tags)), tags, {})
        self.expression = expression
        self.unmatched = tuple(dict.fromkeys(parser.unmatched))

    def __repr__(self) -> str:
        return f"<ExpressionChunker {self.expression!r}>"

    def tobytes(self) -> bytes:
        return self._pack({"expression": self.expression}, {})

    @classmethod
    def _restore(cls, container: Container) -> Self:
        expression, tags = container.field("expression", str), stored_tags(container)
        with reading(container):
            return cls(expression, tags)


class _Parser:
    def __init__(self, text: str, tags: Sequence[str]) -> None:
        self.text, self.tags, self.at = text, tags, 0
        self.unmatched: list[str] = []
        self.lengths, self.attempts = Counter(map(len, [*tags, _ANY_OTHER_TAG])), 0

    def error(self, cause: str, at: int | None = None) -> FormatError:
        return FormatError(f"tag expression {self.text!r}, column {(self.at if at is None else at) + 1}: {cause}")

    def peek(self) -> str:
        self.take(_BLANK)
        return self.text[self.at : self.at + 1]

    def take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        found = pattern.match(self.text, self.at)
        if found is not None:
            self.at = found.end()
        return found

    def whole(self) -> _Node:
        self.peek()
        self.take(_RULE_NAME)
        node = self.enclosed("}", 0) if self.peek() == "{" else self.choice(0)
        if self.peek() == "{":
            raise self.error("only one rule is allowed; join the alternatives with |")
        if self.peek():
            raise self.error(f"unexpected {self.peek()!r}")
        return node

    def enclosed(self, closer: str, depth: int) -> _Node:
        opened = self.at
        if depth == _MAX_NESTING:
            raise LimitError(f"a tag expression may nest at most {_MAX_NESTING} parentheses")
        self.at += 3 if self.text.startswith("(?:", opened) else 1
        node = self.choice(depth + 1)
        if self.peek() != closer:
            raise self.error(f"{self.text[opened]!r} is never closed", opened)
        self.at += 1
        return node

    def choice(self, depth: int) -> _Node:
        sequences = [[self.repeated(depth)]]
        while self.peek() not in ("", ")", "}"):
            if self.peek() == "|":
                self.at += 1
                sequences.append([])
            sequences[-1].append(self.repeated(depth))
        return _Choice(sequences)

    def repeated(self, depth: int) -> _Node:
        node = self.enclosed(")", depth) if self.peek() == "(" else self.tag()
        self.peek()
        repeat = self.take(_REPEAT)
        if repeat is None:
            return node
        if self.peek() in _REPEAT_BOUNDS:
            raise self.error("a repeat cannot be lazy or repeated, since the longest match always wins")
        if repeat[0] in _REPEAT_BOUNDS:
            return _Repeat(node, *_REPEAT_BOUNDS[repeat[0]])
        if max(len(repeat[1]), len(repeat[3])) > 9:
            raise LimitError(f"the repeat at column {repeat.start() + 1} needs more than {_MAX_STATES:,} states")
        if repeat[3] and not repeat[2]:
            raise self.error("expected {m}, {m,} or {m,n}", repeat.start())
        least = int(repeat[1] or 0)
        most = int(repeat[3]) if repeat[3] else None if repeat[2] else least
        if most is not None and most < least:
            raise self.error("the repeat's minimum is above its maximum", repeat.start())
        return _Repeat(node, least, most)

    def tag(self) -> _Node:
        first = self.peek()
        found = self.take(_TAG)
        if found is None:
            if first == "<":
                raise self.error("'<' is never closed")
            raise self.error(f"expected a tag such as <NN>, found {repr(first) if first else 'the end'}")
        source = "".join(found[1].split())
        if not source:
            raise self.error("the tag is empty", found.start())
        # A tag's own name always matches it, so that <PRP$> and <(> need no backslash.
        indices = {i for i, tag in enumerate(self.tags) if tag == source}
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                regex = re.compile(source)
                self.attempts += most_attempts(source, self.lengths)
        except (re.error, ValueError, OverflowError, RecursionError) as error:
            if not indices:
                column = found.start(1) + (getattr(error, "pos", 0) or 0)
                raise self.error(getattr(error, "msg", f"a bad regular expression: {error}"), column) from None
        else:
            if self.attempts > _MAX_ATTEMPTS:
                place = f"the regular expression at column {found.start() + 1}"
                raise LimitError(f"{place} could take over {_MAX_ATTEMPTS:,} steps to match; use fewer repeats in it")
            indices.update(i for i, tag in enumerate([*self.tags, _ANY_OTHER_TAG]) if regex.fullmatch(tag))
        if not indices:
            self.unmatched.append(found[0])
        return _Tags(tuple(sorted(indices)))


def _attach(automaton: Nondeterministic, node: _Node, source: int) -> int:
    """Add `node` after the state `source` by Thompson's construction, and return the state that follows it."""
    if len(automaton.arcs) > _MAX_STATES:
        raise LimitError(f"its automaton needs more than {_MAX_STATES:,} states")
    end = automaton.add_state()
    if isinstance(node, _Tags):
        automaton.arcs[source].append((node.indices, end))
    elif isinstance(node, _Choice):
        for sequence in node.sequences:
            state = source
            for part in sequence:
                state = _attach(automaton, part, state)
            automaton.skips[state].append(end)
    else:
        for _ in range(node.least):
            source = _attach(automaton, node.body, source)
        if node.most is None:
            loop = automaton.add_state()
            automaton.skips[source].append(loop)
            automaton.skips[_attach(automaton, node.body, loop)].append(loop)
            source = loop
        else:
            for _ in range(node.most - node.least):
                automaton.skips[source].append(end)
                source = _attach(automaton, node.body, source)
        automaton.skips[source].append(end)
    return end
