"""gzip, zstd, bzip2 and xz, told by their content.

The standard library's bzip2 and xz files end in silence at whatever is not a stream, so the streams are walked here.
"""

import re
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from typing import Any

from fastnp._base.errors import FormatError
from fastnp.corpus.chunks import peek

_PIECE_BYTES = 1 << 18
_SIGNATURE_BYTES = 10
_SIGNATURE = re.compile(
    rb"(?P<gzip>\x1f\x8b)"
    rb"|(?P<zstd>\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18)"  # a frame, or a skippable one
    rb"|(?P<bzip2>BZh[1-9](?:1AY&SY|\x17rE8P\x90))"  # a block, or the end of an empty stream
    rb"|(?P<xz>\xfd7zXZ\0)"
)


def zstd_module() -> Any:
    return import_module("compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd")


def decompressed(chunks: Iterable[bytes], name: str) -> Iterator[bytes]:
    """Yield the content in bounded pieces, as soon as it comes. What is not compressed passes as it is."""
    start, chunks = peek(chunks, lambda head: len(head) >= _SIGNATURE_BYTES or b"\n" in head)
    signature = _SIGNATURE.match(start)
    if signature is None:
        yield from chunks
        return
    kind, line = str(signature.lastgroup), 1
    new_stream, damage = _decompressor(kind)
    stream = None
    for data in chunks:
        while data or (stream is not None and not stream.needs_input):
            if stream is None:
                data = data.lstrip(b"\0")  # xz and tapes pad their streams
                if not data:
                    break
                stream = new_stream()
            try:
                piece, data = stream.decompress(data, _PIECE_BYTES), b""
            except damage as error:
                raise FormatError(f"{name}:{line}: the {kind} data is damaged: {error}") from None
            if stream.eof:
                data, stream = stream.unused_data, None
            if piece:
                line += piece.count(b"\n")
                yield piece
    if stream is not None:
        raise FormatError(f"{name}:{line}: the {kind} data is cut short")


def _decompressor(kind: str) -> tuple[Callable[[], Any], type[Exception]]:
    """What makes the decompressor of one stream, and the error that it raises."""
    if kind == "gzip":
        return _GzipMember, zlib.error
    if kind == "bzip2":
        import bz2

        return bz2.BZ2Decompressor, OSError
    if kind == "xz":
        import lzma

        return lambda: lzma.LZMADecompressor(lzma.FORMAT_XZ), lzma.LZMAError
    zstd = zstd_module()
    window = zstd.DecompressionParameter.window_log_max  # `zstd --long=31` is past the default
    return lambda: zstd.ZstdDecompressor(options={window: window.bounds()[1]}), zstd.ZstdError


class _GzipMember:
    """zlib's decompressor, with the interface of the other three."""

    def __init__(self) -> None:
        self._stream = zlib.decompressobj(16 + zlib.MAX_WBITS)
        self.needs_input, self.eof, self.unused_data = True, False, b""

    def decompress(self, data: bytes, most: int) -> bytes:
        piece = self._stream.decompress(self._stream.unconsumed_tail + data, most)
        self.needs_input, self.eof, self.unused_data = len(piece) < most, self._stream.eof, self._stream.unused_data
        return piece
