"""Turns the English teacher's dependency trees into phrases of the treebanks' convention.

Rules over the tree give a draft. A span model, trained where the gold phrases are known too, corrects it.
"""

import zlib
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fastnp.linear.training import Settings, label_spans, places_of, train_spans
from fastnp.train.lexicon import Integers

_NOUNS = "NN NNS NNP NNPS PRP WP EX ADD"
_STAND_INS = "CD DT WDT JJ JJR JJS FW SYM $"  # which head a phrase where they are arguments
_ARGUMENTS = "nsubj nsubjpass dobj pobj attr dative appos"
_PREMODIFIERS = "det predet amod compound nummod nmod quantmod"
_PUNCTUATION = ", . : `` ''"

# A junction is where the paths of a word and of the next meet: the tag there, and the relations that lead down to each.
_SHARED = (
    "word", "tag relation", "word relation", "tag relation head_tag side", "relation head_relation side",
    "word head_word", "junction", "junction tag next_tag", "junction word", "junction next_word",
    "junction junction_relation", "draft", "draft tag relation", "draft word", "draft junction",
    "draft relation head_relation", "draft tag next_tag",
)  # fmt: skip
_TEMPLATES = {
    "base": (*_SHARED, "draft size relation", "junction size next_size",
             "junction last_size next_size last_tag next_tag",
             "relation size head_size side", "draft relation head_word", "word next_word"),
    "maximal": (*_SHARED, "branch top_relation top_tag", "branch branch_word", "draft branch top_relation",
                "top_word top_relation", "branch branch_tag top_tag", "draft branch tag"),
}  # fmt: skip


class Parses(NamedTuple):
    """Texts laid end to end, with an item for each word."""

    words: Sequence[str]
    tags: Sequence[str]
    relations: Sequence[str]
    heads: Integers  # a root is its own head
    indptr: Integers  # where each text begins, and then the number of words


@cache
def _code(name: str) -> int:
    return zlib.crc32(name.lower().encode())


def _codes(names: Iterable[str]) -> Integers:
    return np.fromiter(map(_code, names), np.int64)


def _among(codes: Integers, names: str) -> NDArray[np.bool_]:
    return np.isin(codes, _codes(names.split()))


def _mixed(columns: Iterable[NDArray[Any]]) -> NDArray[np.uint32]:
    state: Any = np.uint32(0)
    for column in columns:
        state = (state + column.astype(np.uint32)) * np.uint32(0x9E3779B1)
        state ^= state >> 15
    return np.asarray(state)


class _Forest:
    """What the rules and the features read of some parses."""

    def __init__(self, parses: Parses) -> None:
        self.heads, self.indptr, self.index = parses.heads, parses.indptr, np.arange(len(parses.heads))
        self.words, self.tags, self.relations = _codes(parses.words), _codes(parses.tags), _codes(parses.relations)
        self.depths = np.zeros_like(self.heads)
        climbing = above = self.index
        while len(climbing):
            below_root = self.heads[above] != above
            climbing, above = climbing[below_root], self.heads[above[below_root]]
            self.depths[climbing] += 1
        self.levels = [np.flatnonzero(self.depths == depth) for depth in range(1, self.depths.max() + 1)]
        self.is_nominal = _among(self.tags, _NOUNS) | _among(self.tags, _STAND_INS) & _among(self.relations, _ARGUMENTS)

    def base_owners(self) -> Integers:
        """Return for each word the head of its base phrase, or -1."""
        owners = np.where(self.is_nominal, self.index, -1)
        modifies = _among(self.relations, _PREMODIFIERS) | _among(self.tags, "PRP$ WP$")
        for level in self.levels:
            heads = self.heads[level]
            joins = (level < owners[heads]) & (modifies[level] | (owners[heads] != heads))
            owners[level[joins]] = owners[heads[joins]]
        return np.where(_among(self.tags, "POS"), -1, owners)

    def tops(self) -> tuple[Integers, Integers]:
        """Return for each word the highest nominal above it, or -1, and that nominal's dependent which leads to it."""
        tops, branches = np.where(self.is_nominal, self.index, -1), self.index.copy()
        for level in self.levels:
            inside = level[tops[self.heads[level]] >= 0]
            heads = self.heads[inside]
            tops[inside], branches[inside] = tops[heads], np.where(tops[heads] == heads, inside, branches[heads])
        return tops, branches

    def junctions(self) -> tuple[NDArray[np.uint32], Integers]:
        """Return each word's junction with the next, and the relation of the word where they meet."""
        ends = np.stack([self.index, np.minimum(self.index + 1, self.index[-1])])
        arrivals = np.zeros_like(ends)
        apart = self.index
        while len(apart := apart[(ends[0, apart] != ends[1, apart]) & self.depths[ends[:, apart]].any(axis=0)]):
            deeper = (self.depths[ends[1, apart]] > self.depths[ends[0, apart]]).astype(np.intp)
            arrivals[deeper, apart] = self.relations[ends[deeper, apart]]
            ends[deeper, apart] = self.heads[ends[deeper, apart]]
        meet = ends[0] == ends[1]
        return _mixed([self.tags[ends[0]], *arrivals]) * meet, self.relations[ends[0]] * meet

    def draft(self, owners: Integers) -> NDArray[np.uint8]:
        """Punctuation is inside a phrase only if the words on both sides of it are."""
        is_word = ~_among(self.tags, _PUNCTUATION)
        before = np.maximum.accumulate(self.index * is_word)
        after = np.minimum.accumulate(np.where(is_word, self.index, self.index[-1])[::-1])[::-1]
        return places_of(np.where(owners[before] == owners[after], owners[before] + 1, 0), self.indptr)

    def features(self) -> Iterator[tuple[str, NDArray[np.uint32]]]:
        """Yield each kind of phrase with its feature keys."""
        heads, owners, (tops, branches) = self.heads, self.base_owners(), self.tops()
        sizes = np.minimum(np.bincount(owners + 1), 3)[owners + 1] * (owners >= 0)
        columns: dict[str, NDArray[Any]] = {"word": self.words, "tag": self.tags, "size": sizes}
        for name, column in list(columns.items()):
            columns |= {
                f"next_{name}": np.roll(column, -1),
                f"last_{name}": np.roll(column, 1),
                f"head_{name}": column[heads],
            }
            columns |= {f"top_{name}": column[tops] * (tops >= 0), f"branch_{name}": column[branches] * (tops >= 0)}
        columns["junction"], columns["junction_relation"] = self.junctions()
        columns |= {
            "relation": self.relations,
            "head_relation": self.relations[heads],
            "top_relation": self.relations[tops] * (tops >= 0),
            "branch": (self.relations[branches] + np.sign(branches - tops)) * (tops >= 0),
            "side": np.clip(heads - self.index, -2, 2),
        }
        for kind, drafted in ("base", owners), ("maximal", tops):
            columns["draft"] = self.draft(drafted)
            yield kind, np.stack([_mixed(map(columns.__getitem__, t.split())) for t in _TEMPLATES[kind]], axis=1)


class Converter:
    """Learns from parses and, for each kind of phrase, the gold place of each of their words."""

    def __init__(self, parses: Parses, places: dict[str, NDArray[np.uint8]]) -> None:
        lessons, anywhere = np.arange(len(parses.indptr) - 1), np.full(len(parses.heads), 31, np.uint8)
        self._models = {
            kind: train_spans(
                keys, places[kind], anywhere, parses.indptr, lessons,
                Settings(_TEMPLATES[kind], rows=200_000, margin=100, dropout=0.25, runs=2), lambda *_: None,
            )
            for kind, keys in _Forest(parses).features()
        }  # fmt: skip

    def places(self, parses: Parses) -> dict[str, NDArray[np.uint8]]:
        return {kind: label_spans(keys, parses.indptr, self._models[kind]) for kind, keys in _Forest(parses).features()}
