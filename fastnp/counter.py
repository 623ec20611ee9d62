"""`TermCounter`: the glossary of a collection of any size."""

from __future__ import annotations

import threading
from array import array
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from fastnp._base._texts import Texts, iterate
from fastnp._base.arguments import at_least
from fastnp._base.atomic import StrPath, atomic_write
from fastnp._base.container import Container, Stored
from fastnp._base.threads import thread_count
from fastnp.extractor import Extractor, _null
from fastnp.terms.counting._counting import document_counts
from fastnp.terms.counting.counts import Counts
from fastnp.terms.counting.ranking import GlossaryTerm, best_terms
from fastnp.terms.counting.shelves import Pieces
from fastnp.twins import index_twin

if TYPE_CHECKING:
    from typing_extensions import Self

    from fastnp._base._texts import _Strings

__all__ = ["GlossaryTerm", "TermCounter"]

DEFAULT_MEMORY = 1 << 30
_BATCH_SIZE = 1 << 19  # characters that are taken from a stream at a time, for each thread
_TEXT_OVERHEAD = 64  # what holding a text costs, counted as characters


class TermCounter(Stored):
    """Counts the terms of any number of texts exactly, and ranks them. Safe to share between threads.

    It counts what `extractor` would give with `kind="index"`, by key. What does not fit in `memory` bytes waits in
    temporary files. No result depends on the limit, the threads, or the order of the texts.
    """

    _kind = "term-counter"

    def __init__(self, extractor: Extractor | None = None, memory: int = DEFAULT_MEMORY) -> None:
        self._extractor = None if extractor is None else index_twin(extractor)
        self._counts = Counts(at_least("memory", memory, 1))
        self._lock = threading.RLock()

    @property
    def document_count(self) -> int:
        """How many texts have been counted."""
        with self._lock:
            return self._counts.documents

    def update(self, texts: _Strings, *, threads: int | None = None) -> Self:
        """Count more texts: an iterable of str, which is streamed, or a NumPy or Arrow array. A null is an empty text.

        After an error the counter is still sound: each text has been counted whole or not at all.
        """
        threads = thread_count(threads)
        for batch in _batches(texts, _BATCH_SIZE * threads):
            self._count(batch, index_twin(self._extractor), threads)
        return self

    def _count(self, texts: Texts, extractor: Extractor, threads: int) -> None:
        with self._lock:
            self._counts.count(extractor._engine, texts, threads)

    def merge(self, other: TermCounter) -> Self:
        """Add the counts of `other`, which stays as it is."""
        if not isinstance(other, TermCounter):
            raise TypeError(f"other must be a TermCounter, not {type(other).__name__}")
        with other._lock:
            counts = other._counts
            snapshot = counts.blocks(), Pieces(counts.examples), counts.documents, counts.words
        with self._lock:
            self._counts.add(*snapshot)
        return self

    def top(self, n: int | None = None, *, min_count: int = 1) -> list[GlossaryTerm]:
        """Return the best `n` terms that occur `min_count` times, best first.

        None is the counter's own cut: those that score above zero, up to 50,000. A number may reach past that.
        A part that occurs only inside one longer term is left out, if that term ranks higher or is within the cut.
        """
        most = None if n is None else at_least("n", n, 0)
        with self._lock:
            return best_terms(self._counts, most, at_least("min_count", min_count, 1))

    def _document_counts(self) -> tuple[array[int], array[int]]:
        """Return the ascending hashes of the keys that several texts have, and how many texts have each."""
        with self._lock:
            hashes, counts = document_counts(self._counts.blocks())
        return array("I", hashes), array("I", counts)

    def _pieces(self) -> Iterator[bytes]:
        with self._lock:
            return self._counts.packed(self._kind)

    def tobytes(self) -> bytes:
        """Return what `save` would write."""
        return b"".join(self._pieces())

    def save(self, path: StrPath) -> None:
        """Write the counts, but not the extractor, to `path` atomically: a failure leaves what was there."""
        with atomic_write(path) as file:
            file.writelines(self._pieces())

    @classmethod
    def _restore(cls, container: Container, extractor: Extractor | None = None, memory: int = DEFAULT_MEMORY) -> Self:
        counter = cls(extractor, memory)
        counter._counts = Counts.unpacked(container, memory)
        return counter

    @classmethod
    def _unpickle(cls, data: bytes, extractor: Extractor | None, memory: int) -> Self:
        return cls._restore(Container.frombytes(data).expect(cls._kind), extractor, memory)

    def __reduce__(self) -> tuple[Any, ...]:
        return self._unpickle, (self.tobytes(), self._extractor, self._counts.memory)

    def __repr__(self) -> str:
        return f"<TermCounter of {self.document_count:,} texts>"


def _batches(texts: _Strings, size: int) -> Iterator[Texts]:
    """What is in memory already is read in place. If a stream fails, the texts before the failure still come out."""
    if isinstance(texts, list | tuple) or hasattr(texts, "__arrow_c_array__") or hasattr(texts, "__array__"):
        yield Texts(texts, nulls=True)
        return
    batch: list[str] = []
    held = 0
    try:
        for i, text in enumerate(iterate(texts)):
            if not isinstance(text, str):
                _null(text, i)
                text = ""
            batch.append(text)
            held += len(text) + _TEXT_OVERHEAD
            if held >= size:
                full, batch, held = batch, [], 0
                yield Texts(full)
    except Exception:
        yield Texts(batch)
        raise
    yield Texts(batch)
