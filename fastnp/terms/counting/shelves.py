"""Bytes that are kept in memory up to a size, and past it in a temporary file."""

import io
import tempfile
import threading
import weakref
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from typing import IO

_PIECE = 1 << 20
_LINE = 512
_SIZE_BYTES = 8  # before each block of a run


class Shelf:
    """It only grows. Its file has no name, so the system removes it however the process ends."""

    def __init__(self, memory: int) -> None:
        self._file: IO[bytes] = io.BytesIO()
        self._memory, self._lock = memory, threading.RLock()  # it may be given pieces of itself
        self.size = 0

    @property
    def memory_used(self) -> int:
        return self.size if isinstance(self._file, io.BytesIO) else 0

    def append(self, pieces: Iterable[bytes | memoryview]) -> int:
        """Return where the first piece begins. If one cannot be written, the shelf is as it was."""
        with self._lock:
            start = end = self.size
            try:
                for piece in pieces:
                    if isinstance(self._file, io.BytesIO) and end + len(piece) > self._memory:
                        self._move_to_disk(self._file)
                    _write(self._file, end, piece)
                    end += len(piece)
            except OSError as error:
                self._file.truncate(start)
                cause = f"{error.strerror}, while counts were set aside; TMPDIR can name another folder"
                raise OSError(error.errno, cause, tempfile.tempdir) from None
            self.size = end
            return start

    def _move_to_disk(self, held: io.BytesIO) -> None:
        # A buffer would try a failed write again at the next read.
        with ExitStack() as unless_written:
            file = unless_written.enter_context(tempfile.TemporaryFile(buffering=0, prefix="fastnp-"))
            _write(file, 0, held.getvalue())
            weakref.finalize(self, unless_written.pop_all().close)
        self._file = file

    def read(self, start: int, size: int) -> bytes:
        with self._lock:
            self._file.seek(start)
            return self._file.read(max(min(size, self.size - start), 0))

    def line_at(self, start: int) -> bytes:
        size = _LINE
        while b"\n" not in (data := self.read(start, size)) and len(data) == size:
            size *= 2
        return data.partition(b"\n")[0]


def _write(file: IO[bytes], place: int, data: bytes | memoryview) -> None:
    file.seek(place)
    rest = memoryview(data)
    while rest:
        rest = rest[file.write(rest) :]


class Pieces:
    """What a shelf holds now, to be read any number of times."""

    def __init__(self, shelf: Shelf) -> None:
        self._shelf, self._size = shelf, shelf.size

    def __iter__(self) -> Iterator[bytes]:
        return (self._shelf.read(at, min(_PIECE, self._size - at)) for at in range(0, self._size, _PIECE))


def pieces_of(data: memoryview) -> Iterator[memoryview]:
    return (data[at : at + _PIECE] for at in range(0, len(data), _PIECE))


def framed(blocks: Iterable[bytes]) -> Iterator[bytes]:
    """Put its size before each block."""
    return (len(block).to_bytes(_SIZE_BYTES, "little") + block for block in blocks)


def blocks_on(shelf: Shelf) -> Iterator[bytes]:
    """Undo `framed`."""
    at = 0
    while at < shelf.size:
        size = int.from_bytes(shelf.read(at, _SIZE_BYTES), "little")
        at += _SIZE_BYTES + size
        if at > shelf.size:
            raise ValueError("a block is cut short")
        yield shelf.read(at - size, size)
