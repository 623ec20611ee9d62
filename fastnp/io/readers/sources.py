"""From paths to bytes: folders, standard input and compression."""

import errno
import io
import os
import stat
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from fnmatch import fnmatch
from typing import Any, NamedTuple

from fastnp._base.errors import FormatError

CHUNK_BYTES = 1 << 18
COMPRESSED_ENDINGS = (".gz", ".gzip", ".zst", ".zstd", ".bz2", ".xz")

# What systems and cluster jobs leave beside the data. Names that begin with a dot are passed over too.
_LITTER = {"__macosx", "__pycache__", "_common_metadata", "_metadata", "_success", "desktop.ini", "thumbs.db"}


class Source(NamedTuple):
    path: str  # "-" is standard input
    size: int | None  # None for a pipe, whose writer may be waiting for an answer

    @property
    def name(self) -> str:
        return "<stdin>" if self.path == "-" else self.path

    @property
    def ending(self) -> str:
        """The ending that tells the format, in lower case."""
        stem, ending = os.path.splitext(self.path.lower())
        return os.path.splitext(stem)[1] if ending in COMPRESSED_ENDINGS else ending


def find_sources(paths: Sequence[str], include: Sequence[str]) -> list[Source]:
    """List the files now, so that a wrong path is known before any work, and the job's own output is not read."""
    sources: list[Source] = []
    for path in paths:
        if path != "-" and os.path.isdir(path):
            found = [source for source in _walk(path, ()) if _is_included(source.path, path, include)]
            if not found:
                raise FormatError(f"{path}: no file in this folder {'matches --include' if include else 'can be read'}")
            sources += found
        else:
            sources.append(source_at(path))
    return sources


def source_at(path: str) -> Source:
    return Source(path, _size_of_standard_input() if path == "-" else _size(os.stat(path)))


def _size(status: os.stat_result) -> int | None:
    return status.st_size if stat.S_ISREG(status.st_mode) else None


def _size_of_standard_input() -> int | None:
    if sys.stdin is None:
        raise OSError(errno.EBADF, "standard input is closed")
    try:
        return _size(os.fstat(sys.stdin.fileno()))
    except io.UnsupportedOperation:
        return None


def _is_included(path: str, folder: str, patterns: Sequence[str]) -> bool:
    if not patterns:
        return True
    names = os.path.basename(path), os.path.relpath(path, folder)
    return any(fnmatch(name, pattern) for name in names for pattern in patterns)


def _walk(folder: str, ancestors: tuple[str, ...]) -> Iterator[Source]:
    """Links are followed, except back into a folder that is being read."""
    real = os.path.realpath(folder)
    if real in ancestors:
        return
    for entry in sorted(os.scandir(folder), key=lambda entry: entry.name):
        if entry.name.startswith((".", "~$")) or entry.name.lower() in _LITTER:
            continue
        if entry.is_dir():
            yield from _walk(entry.path, (*ancestors, real))
        elif entry.is_file():
            yield Source(entry.path, entry.stat().st_size)
        elif not os.path.exists(entry.path):
            yield Source(entry.path, 0)  # a broken link, which is reported in its turn


def read_chunks(source: Source, on_read: Callable[[int], object]) -> Iterator[bytes]:
    """Yield the decompressed content, from a pipe as soon as it comes. `on_read` gets counts of stored bytes."""
    with ExitStack() as stack:
        if source.path == "-":
            # Unbuffered: a thread that waits in a buffered read holds a lock that Python needs in order to exit.
            file: Any = getattr(sys.stdin.buffer, "raw", sys.stdin.buffer)
        else:
            file = stack.enter_context(open(source.path, "rb", buffering=0))
        stored = _Stored(file, on_read)
        compression = _compression(stored.start)
        if compression is None:
            yield from iter(lambda: stored.read(CHUNK_BYTES), b"")
            return
        name, opener, errors = compression
        stream, line = stack.enter_context(opener(stored)), 1
        try:
            while chunk := stream.read1(CHUNK_BYTES):
                line += chunk.count(b"\n")
                yield chunk
        except EOFError:
            raise FormatError(f"{source.name}:{line}: the {name} data is cut short") from None
        except errors as error:
            if getattr(error, "errno", None) is not None:
                raise
            raise FormatError(f"{source.name}:{line}: the {name} data is damaged: {error}") from None


class _Stored(io.RawIOBase):
    """A file whose first bytes can be seen before it is read, and whose reading is counted."""

    def __init__(self, file: Any, on_read: Callable[[int], object]) -> None:
        self._file, self._on_read, self._ended = file, on_read, False
        self.start = b""
        while len(self.start) < 10 and b"\n" not in self.start and (more := self._read(CHUNK_BYTES)):
            self.start += more
        self._unread = io.BytesIO(self.start)

    def readable(self) -> bool:
        return True

    def read(self, size: int = -1, /) -> bytes:
        return self._unread.read(size) or self._read(size)

    def _read(self, size: int) -> bytes:
        if self._ended or size == 0:  # a terminal would wait again after its end
            return b""
        data: bytes | None = self._file.read(size)
        while data is None:  # the parent process left the pipe non-blocking
            import select

            select.select([self._file], [], [])
            data = self._file.read(size)
        self._ended = not data
        self._on_read(len(data))
        return data


def _compression(start: bytes) -> tuple[str, Callable[[Any], Any], tuple[type[Exception], ...]] | None:
    """Tell the compression by the content, and return its name, its `open` and its errors."""
    if start.startswith(b"\x1f\x8b"):
        import gzip
        import zlib

        return "gzip", gzip.open, (OSError, zlib.error)
    if start.startswith((b"\x28\xb5\x2f\xfd", b"\x50\x2a\x4d\x18")):  # a frame, or the skippable one that pzstd writes
        zstd = zstd_module()
        return "zstd", zstd.open, (zstd.ZstdError,)
    if start.startswith(b"BZh") and start[4:10] == b"1AY&SY":
        import bz2

        return "bzip2", bz2.open, (OSError,)
    if start.startswith(b"\xfd7zXZ\0"):
        import lzma

        return "xz", lzma.open, (lzma.LZMAError,)
    return None


def zstd_module() -> Any:
    from importlib import import_module

    return import_module("compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd")
