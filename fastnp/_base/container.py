"""The one file format of every model and automaton. docs/file-format.md gives the layout.

The container vouches for the bytes (size, checksum, section bounds). What the bytes mean is checked by the
class that reads them, once, at load; its loops then run unchecked.
"""

from __future__ import annotations

import json
import os
import struct
import zlib
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, ClassVar, TypeVar

from fastnp._base._file_bytes import FileBytes, crc32
from fastnp._base.atomic import StrPath, atomic_write
from fastnp._base.errors import FormatError

if TYPE_CHECKING:
    from typing_extensions import Self

_MAGIC = b"\x89FASTNP\n"
_VERSION = 2  # the newest that this release reads
_ALIGNMENT = 64
# Magic, CRC-32 of all that follows it, format version, file size, directory size.
_HEADER = struct.Struct("<8sIIQQ")
_CHECKED_FROM = 12
# A smaller file is read into memory, where nothing that happens to it can harm the process. Cutting a mapped file
# short, as `cp` over it does, is a SIGBUS.
_MAPPED_FROM = 64 << 20

_T = TypeVar("_T")


def _aligned(size: int) -> int:
    return -(-size // _ALIGNMENT) * _ALIGNMENT


def pack(kind: str, meta: Mapping[str, Any], sections: Mapping[str, Any], version: int = 1) -> bytes:
    """Return a container's bytes. `meta` is JSON data; each section is a buffer of little-endian numbers.

    `version` is the oldest format whose readers would understand the content, so that older ones refuse it.
    """
    whole = {name: [memoryview(section).tobytes()] for name, section in sections.items()}
    return b"".join(pack_in_pieces(kind, meta, whole, version))


def pack_in_pieces(
    kind: str, meta: Mapping[str, Any], sections: Mapping[str, Iterable[bytes]], version: int = 1
) -> Iterator[bytes]:
    """Yield a container that need not fit in memory. Each section is read three times, and must not change."""
    places, size = {}, 0
    for name, pieces in sections.items():
        places[name] = [_aligned(size), sum(map(len, pieces))]
        size = sum(places[name])
    # ensure_ascii would turn two lone surrogates in a row into one character on the way back.
    directory = json.dumps(
        {"kind": kind, "meta": meta, "sections": places}, separators=(",", ":"), sort_keys=True, ensure_ascii=False
    ).encode("utf-8", "surrogatepass")
    start = _aligned(_HEADER.size + len(directory))

    def checked() -> Iterator[bytes]:
        header = _HEADER.pack(_MAGIC, 0, version, start + size, len(directory))
        yield (header + directory).ljust(start, b"\0")[_CHECKED_FROM:]
        end = 0
        for name, (offset, length) in places.items():
            yield bytes(offset - end)
            yield from sections[name]
            end = offset + length

    crc = 0
    for piece in checked():
        crc = zlib.crc32(piece, crc)
    yield _MAGIC + struct.pack("<I", crc)
    yield from checked()


def is_container(path: StrPath) -> bool:
    """Whether a file begins as one. A pipe does not, since looking would take its first bytes away."""
    if not os.path.isfile(path):
        return False
    with open(path, "rb") as file:
        return file.read(len(_MAGIC)) == _MAGIC


class Container:
    """A verified, read-only view of a container's bytes. Sections are views too, and keep the bytes alive."""

    def __init__(self, data: memoryview, source: str, *, checksum: bool = True) -> None:
        self.data = data
        self.source = source
        directory_size = self._check_header(checksum)
        self._body = data[_aligned(_HEADER.size + directory_size) :]
        try:
            text = str(data[_HEADER.size : _HEADER.size + directory_size], "utf-8", "surrogatepass")
            directory = json.loads(text)
            self.kind: str = directory["kind"]
            self.meta: dict[str, Any] = directory["meta"]
            self._places: dict[str, tuple[int, int]] = {name: (a, n) for name, (a, n) in directory["sections"].items()}
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise self.error("its directory is malformed") from None
        self.require(isinstance(self.kind, str) and isinstance(self.meta, dict), "its directory is malformed")
        for name, (offset, size) in self._places.items():
            self.require(
                type(offset) is type(size) is int
                and offset % _ALIGNMENT == 0
                and 0 <= offset <= offset + size <= len(self._body),
                f"section {name!r} lies outside the file",
            )

    @classmethod
    def open(cls, path: StrPath, *, mmap: bool = True, bundled: bool = False) -> Container:
        """Read the file and verify it. With `mmap`, one that is large or `bundled` is mapped instead."""
        with open(os.fspath(path), "rb") as file:
            size = os.fstat(file.fileno()).st_size
            data: Any = None
            if mmap and (bundled or size >= _MAPPED_FROM):
                data = FileBytes.mapped(file.fileno(), size)
            if data is None:
                data = FileBytes.read(file, size) if file.seekable() else file.read()
        return cls(memoryview(data), os.fsdecode(path))

    @classmethod
    def frombytes(cls, data: bytes | bytearray | memoryview) -> Container:
        """Verify bytes in memory. Anything but `bytes` is copied, since it could change after the check."""
        if not isinstance(data, bytes | bytearray | memoryview):
            raise TypeError(f"data must be bytes, not {type(data).__name__}")
        return cls(memoryview(bytes(data)), "<bytes>")

    def _check_header(self, checksum: bool) -> int:
        data = self.data
        self.require(len(data) > 0, "the file is empty")
        self.require(_MAGIC.startswith(bytes(data[: len(_MAGIC)])), "it is not a fastnp file")
        self.require(len(data) >= _HEADER.size, "it is truncated inside its header")
        _, crc, version, size, directory_size = _HEADER.unpack_from(data)
        self.require(
            version <= _VERSION, f"its format version is {version}, newer than {_VERSION}; upgrade fastnp to open it"
        )
        self.require(len(data) >= size, f"it is truncated: {len(data):,} of {size:,} bytes")
        self.require(len(data) == size, f"it is corrupt: {len(data):,} bytes where its header says {size:,}")
        self.require(not checksum or crc32(data[_CHECKED_FROM:]) == crc, "it is corrupt: the checksum differs")
        self.require(version > 0 and _HEADER.size + directory_size <= size, "its header is malformed")
        self.version: int = version
        return int(directory_size)

    def error(self, cause: str) -> FormatError:
        return FormatError(f"{self.source}: {cause}")

    def require(self, holds: object, cause: str) -> None:
        if not holds:
            raise self.error(cause)

    def expect(self, kind: str) -> Container:
        self.require(self.kind == kind, f"it holds a {self.kind!r}, not a {kind!r}")
        return self

    def field(self, name: str, expected: type[_T]) -> _T:
        """Return a value of the metadata, which must have exactly the type `expected`."""
        value = self.meta.get(name)
        if type(value) is not expected:
            raise self.error(f"field {name!r} is missing or not of type {expected.__name__}")
        return value

    def strings(self, name: str) -> list[str]:
        """Return a value of the metadata, which must be a list of strings."""
        values = self.field(name, list)
        self.require(all(type(value) is str for value in values), f"field {name!r} must hold only strings")
        return values

    def __contains__(self, name: str) -> bool:
        return name in self._places

    def section(self, name: str, item: str = "B") -> memoryview:
        """Return a section in place, as items of the `struct` code `item`."""
        self.require(name in self._places, f"section {name!r} is missing")
        offset, size = self._places[name]
        self.require(size % struct.calcsize(item) == 0, f"section {name!r} ends inside an item")
        view: memoryview = self._body[offset : offset + size].cast(item)  # type: ignore[call-overload]
        return view

    def child(self, name: str, kind: str) -> Container:
        """Return a container stored as a section. The outer checksum has covered it already."""
        return Container(self.section(name), f"{self.source} ({name})", checksum=False).expect(kind)


class Stored:
    """Gives a class `save`, `load`, `tobytes`, `frombytes` and pickling, all through the container."""

    __slots__ = ()
    _kind: ClassVar[str]

    @classmethod
    def _restore(cls, container: Container) -> Self:
        """Build an instance from a container of this kind, checking every stored index."""
        raise NotImplementedError

    def tobytes(self) -> bytes:
        """Return what `save` would write."""
        raise NotImplementedError

    @classmethod
    def frombytes(cls, data: bytes | bytearray | memoryview) -> Self:
        """Rebuild an instance from the result of `tobytes`."""
        return cls._restore(Container.frombytes(data).expect(cls._kind))

    @classmethod
    def load(cls, path: StrPath, *, mmap: bool = True) -> Self:
        """Open a saved file. One of 64 MiB or more is memory-mapped, unless `mmap=False`."""
        return cls._restore(Container.open(path, mmap=mmap).expect(cls._kind))

    @classmethod
    def _load_bundled(cls, path: StrPath) -> Self:
        """Map a file of the package's own, whatever its size, so that processes share one copy."""
        return cls._restore(Container.open(path, bundled=True).expect(cls._kind))

    def save(self, path: StrPath) -> None:
        """Write to `path` atomically: a failure leaves what was there."""
        with atomic_write(path) as file:
            file.write(self.tobytes())

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).frombytes, (self.tobytes(),)
