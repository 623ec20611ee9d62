"""The phrases that a document repeats, found as long, heavy paths in its word co-occurrence graph."""

from __future__ import annotations

import copy
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fastnp._base._texts import iterate
from fastnp.lang import roles as tag_roles
from fastnp.terms._arguments import at_least
from fastnp.terms.cooccurrence._graph import Document, Graph, Role, number_words

Triple: TypeAlias = tuple[int, int, int]
_Sentences: TypeAlias = Iterable[Sequence[tuple[str, str]]]
_Ints: TypeAlias = NDArray[np.int32]


@dataclass(frozen=True, slots=True)
class Term:
    """A repeated phrase. Each position is (sentence, start, end): its words are `sentences[sentence][start:end]`."""

    words: tuple[str, ...]
    count: int
    positions: list[Triple]

    def __hash__(self) -> int:
        return hash((self.words, self.count))


def _having(role: tag_roles.Role) -> Callable[[str], bool]:
    return lambda tag: role in tag_roles.roles_of(tag)


def role_finder(noun_tags: Iterable[str] | None, modifiers: bool | Iterable[str]) -> Callable[[str], int]:
    """Return the function that says whether a tag is a noun's, a modifier's or neither."""
    is_noun, is_modifier = _having(tag_roles.Role.NOUN), _having(tag_roles.Role.MODIFIER)
    if noun_tags is not None:
        is_noun = frozenset(iterate(noun_tags, "noun_tags")).__contains__
    if modifiers is not True:
        is_modifier = frozenset(iterate(modifiers or (), "modifiers")).__contains__
    return lambda tag: Role.NOUN if is_noun(tag) else Role.MODIFIER if is_modifier(tag) else Role.OTHER


def link_words(words: _Ints, roles: NDArray[np.uint8], opens: NDArray[Any]) -> Graph:
    """Build the graph of the runs `modifier* noun+`. No run continues into a position that `opens` selects."""
    linked = np.zeros(len(words) + 1, np.bool_)  # shifted by one: linked[p] joins p - 1 to p
    linked[1:-1] = (roles[:-1] != Role.OTHER) & (roles[:-1] <= roles[1:])
    linked[opens] = False
    linked = linked[1:]
    if (roles == Role.MODIFIER).any():
        # Modifiers that lead to no noun are outside the graph.
        run_ends = np.flatnonzero(~linked)
        headed = np.repeat(roles[run_ends] == Role.NOUN, np.diff(run_ends, prepend=-1))
        roles, linked = roles * headed, linked & headed
    return Graph(words, roles, linked.view(np.uint8))


def find_paths(graph: Graph, threshold: int, min_length: int) -> tuple[_Ints, _Ints, _Ints]:
    """Run the search. With `min_length=1`, the nouns outside every phrase follow as paths of one word."""
    lengths, counts, starts = graph.search(threshold, min_length)
    if min_length > 1:
        return lengths, counts, starts
    size = len(graph.words) + 1
    depth = np.bincount(starts, minlength=size) - np.bincount(starts + np.repeat(lengths, counts), minlength=size)
    alone = np.flatnonzero((graph.roles == Role.NOUN) & (np.cumsum(depth)[:-1] == 0))
    _, first, word, totals = np.unique(graph.words[alone], return_index=True, return_inverse=True, return_counts=True)
    order = np.lexsort((first[word], -totals[word]))
    alone = alone[order][totals[word[order]] >= threshold]
    totals = -np.sort(-totals[totals >= threshold])
    return (
        np.concatenate([lengths, np.ones_like(totals)], dtype=np.int32),
        np.concatenate([counts, totals], dtype=np.int32),
        np.concatenate([starts, alone], dtype=np.int32),
    )


class CooccurrenceGraph:
    """A document's nouns as vertices, with the places where two stand side by side on the edge between them.

    `sentences` are lists of (word, tag). `noun_tags` defaults to the nouns of the common English and Chinese tag
    sets. `modifiers` lets adjectives, participles and verbs (or the tags given) stand before a phrase's nouns.
    A graph never changes: `reduce` and `without` return a new one.
    """

    def __init__(
        self,
        sentences: _Sentences,
        *,
        noun_tags: Iterable[str] | None = None,
        modifiers: bool | Iterable[str] = False,
    ) -> None:
        if isinstance(sentences, str | bytes):
            raise TypeError("sentences must be lists of (word, tag); for raw text use fastnp.extract_terms")
        vocabulary, words, roles, starts = number_words(sentences, role_finder(noun_tags, modifiers))
        self._document, self._graph = Document(vocabulary, starts), link_words(words, roles, starts)

    @property
    def vertices(self) -> list[str]:
        """The words, in order of first appearance."""
        present = self._graph.words[self._graph.roles != Role.OTHER]
        return [self._document.vocabulary[number] for number in dict.fromkeys(present.tolist())]

    @property
    def edges(self) -> dict[tuple[str, str], list[Triple]]:
        """Each pair of adjacent words with its sorted triples, in order of first appearance."""
        first, positions = self._graph.edge_sets()
        triples = self._document.triples_at(positions, np.full_like(positions, 2))
        pairs = (self._words(position, 2) for position in positions[first[:-1]].tolist())
        return {(a, b): triples[i:j] for (a, b), (i, j) in zip(pairs, pairwise(first.tolist()), strict=True)}

    def triples(self, *words: str) -> list[Triple]:
        """Return each (sentence, start, end) at which `words` stand in a row, overlapping ones included."""
        return self._document.triples(self._graph, words)

    def reduce(self, threshold: int = 2) -> CooccurrenceGraph:
        """Return the graph without its edges of fewer than `threshold` triples and its isolated vertices."""
        first, positions = self._graph.edge_sets()
        sizes = np.diff(first)
        linked = np.zeros_like(self._graph.linked)
        linked[positions] = np.repeat(sizes >= at_least("threshold", threshold, 1), sizes)
        return self._with(self._graph.roles * (linked | np.roll(linked, 1)), linked)

    def without(self, *words: str) -> CooccurrenceGraph:
        """Return the graph without the triples that the occurrences of the path `words` are made of."""
        starts, size = self._document.positions(self._graph, words), len(self._graph.words)
        starts = starts[self._graph.roles[starts + len(words) - 1] == Role.NOUN]
        depth = np.bincount(starts, minlength=size) - np.bincount(starts + len(words) - 1, minlength=size)
        return self._with(self._graph.roles, self._graph.linked * (np.cumsum(depth) == 0))

    def longest_path(self, threshold: int = 2) -> Term | None:
        """Return the longest path that occurs `threshold` times; ties go to the commoner, then the earlier."""
        terms = self._terms(*self._graph.search(at_least("threshold", threshold, 1), 2, 1))
        return terms[0] if terms else None

    def phrases(self, threshold: int = 2, *, min_length: int = 2) -> list[Term]:
        """Take the longest path, delete its occurrences, and repeat. Return the paths in the order taken."""
        threshold, min_length = at_least("threshold", threshold, 1), at_least("min_length", min_length, 1)
        return self._terms(*find_paths(self._graph, threshold, min_length))

    def to_dot(self) -> str:
        """Return the graph in Graphviz's DOT language, with each edge labelled by its number of triples."""
        lines, numbers = ["digraph cooccurrence {", "  rankdir=LR;"], self._document.numbers
        lines += [f'  n{numbers[word]} [label="{_dot_label(word)}"];' for word in self.vertices]
        for (left, right), triples in self.edges.items():
            lines.append(f'  n{numbers[left]} -> n{numbers[right]} [label="{len(triples)}"];')
        return "\n".join([*lines, "}", ""])

    def __repr__(self) -> str:
        return f"<CooccurrenceGraph: {len(self.vertices):,} vertices, {len(self._graph.edge_sets()[0]) - 1:,} edges>"

    def _with(self, roles: NDArray[np.uint8], linked: NDArray[np.uint8]) -> CooccurrenceGraph:
        other = copy.copy(self)
        other._graph = Graph(self._graph.words, roles, linked)
        return other

    def _words(self, position: int, length: int) -> tuple[str, ...]:
        numbers = self._graph.words[position : position + length].tolist()
        return tuple(map(self._document.vocabulary.__getitem__, numbers))

    def _terms(self, lengths: _Ints, counts: _Ints, starts: _Ints) -> list[Term]:
        triples = self._document.triples_at(starts, np.repeat(lengths, counts))
        firsts = np.cumsum(counts) - counts
        rows = zip(starts[firsts].tolist(), lengths.tolist(), firsts.tolist(), counts.tolist(), strict=True)
        return [Term(self._words(start, length), n, triples[i : i + n]) for start, length, i, n in rows]


def _dot_label(word: str) -> str:
    """Graphviz reads backslash escapes and HTML entities even in a quoted label."""
    word = word.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
    return "".join(char if char.isprintable() else f"\\\\u{ord(char):04x}" for char in word)


def cooccurrence_phrases(
    sentences: _Sentences,
    threshold: int = 2,
    min_length: int = 2,
    noun_tags: Iterable[str] | None = None,
    *,
    modifiers: bool | Iterable[str] = False,
) -> list[Term]:
    """Return the runs of `min_length` or more nouns that one document repeats `threshold` times, longest first.

    Occurrences that overlap count once. A phrase inside a longer one is reported if it also occurs `threshold`
    times outside it. `CooccurrenceGraph` describes `sentences`, `noun_tags` and `modifiers`.
    """
    graph = CooccurrenceGraph(sentences, noun_tags=noun_tags, modifiers=modifiers)
    return graph.phrases(threshold, min_length=min_length)
