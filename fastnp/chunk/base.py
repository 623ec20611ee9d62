"""What all chunkers share: the interface that users and the extractor call, and the first step of training."""

from __future__ import annotations

import operator
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, TypeAlias, Union

from fastnp._base.arguments import check_integer
from fastnp._base.container import Container, Stored, pack
from fastnp._base.errors import LimitError
from fastnp._base.threads import map_ranges, thread_count
from fastnp.chunk.dialects import observe
from fastnp.engine.chunking._core import ChunkerCore, Encoded

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from fastnp.corpus.treebanks import Sentence

Tokens: TypeAlias = Iterable[tuple[str, str]]
# Called as training goes, with the stage's name, the steps done and the steps in that stage.
Progress: TypeAlias = Callable[[str, int, int], object]
Weights: TypeAlias = Union["array[float]", memoryview]

MAX_TAGS = 4096
_SENTENCES_A_RANGE = 2048


@dataclass(frozen=True, eq=False)
class Chunks:
    """The phrases of many sentences. `chunks[i]` is sentence i's: rows `indptr[i]:indptr[i + 1]` of the arrays."""

    start: NDArray[np.int32]
    end: NDArray[np.int32]
    indptr: NDArray[np.int64]

    def __len__(self) -> int:
        return len(self.indptr) - 1

    def __getitem__(self, index: int) -> list[tuple[int, int]]:
        i = range(len(self))[operator.index(index)]
        rows = slice(self.indptr[i], self.indptr[i + 1])
        return list(zip(self.start[rows].tolist(), self.end[rows].tolist(), strict=True))

    def __iter__(self) -> Iterator[list[tuple[int, int]]]:
        spans, bounds = list(zip(self.start.tolist(), self.end.tolist(), strict=True)), self.indptr.tolist()
        return (spans[bounds[i] : bounds[i + 1]] for i in range(len(self)))

    def __eq__(self, other: object) -> bool:
        return list(self) == list(other) if isinstance(other, Chunks | list) else NotImplemented


class Chunker(Stored):
    """Finds phrases in tagged sentences. Immutable, and safe to share between threads.

    A subclass calls `__init__` with its core, writes itself with `_pack`, and reads `stored_tags` and
    `stored_convention` back in `_restore`.
    """

    def __init__(self, core: ChunkerCore, tags: Sequence[str], convention: Mapping[str, Any]) -> None:
        self._core = core
        self._tags = tuple(tags)
        self._tag_ids = tag_ids(tags)
        # How the training corpus spells tokens and tags: see dialects.observe. Empty if there was no corpus.
        self._convention = dict(convention)

    @property
    def tags(self) -> tuple[str, ...]:
        """The part-of-speech tags that this chunker knows. It takes any other as one unknown tag."""
        return self._tags

    def chunk(self, tokens: Tokens) -> list[tuple[int, int]]:
        """Return the phrases of one sentence of (word, tag) pairs, as ordered, disjoint, half-open spans."""
        return self._core.find_one(self._encode([tokens]), 0)

    def batch(self, sentences: Iterable[Tokens | Sentence], *, threads: int | None = None) -> Chunks:
        """Return what `chunk` gives for each sentence, in arrays. `threads=None` uses every core."""
        import numpy as np

        threads = thread_count(threads)
        encoded = self._encode(sentences)
        ranges = [(i, min(i + _SENTENCES_A_RANGE, encoded.count)) for i in range(0, encoded.count, _SENTENCES_A_RANGE)]
        parts = map_ranges(lambda first, stop: self._core.find_range(encoded, first, stop), ranges, threads)
        spans = np.frombuffer(b"".join(pairs for pairs, _ in parts), np.int32)
        counts = np.frombuffer(b"".join([bytes(8), *(counts for _, counts in parts)]), np.int64)
        return Chunks(spans[0::2].copy(), spans[1::2].copy(), counts.cumsum())

    def _encode(self, sentences: Iterable[Tokens | Sentence]) -> Encoded:
        return Encoded(sentences, self._tag_ids, words=self._core.reads_words)

    def _pack(self, meta: Mapping[str, Any], sections: Mapping[str, Any], version: int = 1) -> bytes:
        return pack(self._kind, {**meta, "tags": self._tags, "convention": self._convention}, sections, version)


def tag_ids(tags: Sequence[str]) -> dict[str, int]:
    ids = {tag: i for i, tag in enumerate(tags)}
    if len(ids) > MAX_TAGS:
        raise LimitError(f"a chunker takes at most {MAX_TAGS:,} tags, not {len(ids):,}; are words and tags swapped?")
    if len(ids) != len(tags):
        raise ValueError("a chunker's tags must be distinct")
    return ids


def stored_tags(container: Container) -> list[str]:
    tags = container.strings("tags")
    container.require(len(set(tags)) == len(tags) <= MAX_TAGS, "its tags repeat or are too many")
    return tags


def stored_convention(container: Container) -> dict[str, Any]:
    convention = container.field("convention", dict)
    container.require(all(type(habit) in (str, bool) for habit in convention.values()), "its convention is malformed")
    return convention


@contextmanager
def reading(container: Container) -> Iterator[None]:
    """Report what a core's constructor refuses as a fault of the file that its arguments came from."""
    try:
        yield
    except ValueError as error:
        raise container.error(str(error).removeprefix(f"{container.source}: ")) from None


def check_count(name: str, value: int, least: int) -> None:
    check_integer(name, value)
    if not least <= value < 1 << 31:
        raise ValueError(f"{name} must be at least {least} and below 2**31, not {value}")


def check_mode(mode: str, modes: Sequence[str]) -> None:
    if mode not in modes:
        raise ValueError(f"mode must be one of {', '.join(map(repr, modes))}, not {mode!r}")


def no_progress(stage: str, done: int, total: int) -> None:
    """The `Progress` of a caller who gave none."""


class TrainingSet:
    """Validated training sentences, with their tags (sorted), their convention and their integer form."""

    def __init__(self, sentences: Iterable[Sentence]) -> None:
        if isinstance(sentences, str) or hasattr(sentences, "__fspath__"):
            raise TypeError("train takes sentences, not a path; read the file with fastnp.read_corpus")
        self.sentences = list(sentences)
        for sentence in self.sentences:
            if not (hasattr(sentence, "tokens") and hasattr(sentence, "phrases")):
                raise TypeError(f"train takes fastnp.Sentence(tokens, phrases) objects, not {type(sentence).__name__}")
        if not any(sentence.phrases for sentence in self.sentences):
            raise ValueError(f"nothing to learn from: no phrase in {len(self.sentences):,} training sentences")
        try:
            self.tags = sorted({tag for sentence in self.sentences for _, tag in sentence.tokens})
        except (TypeError, ValueError):
            raise TypeError("a training sentence's tokens must be (word, tag) pairs of str") from None
        self.tag_ids = tag_ids(self.tags)
        self.encoded = Encoded(self.sentences, self.tag_ids, phrases=[sentence.phrases for sentence in self.sentences])
        self.convention = observe(self.sentences)
