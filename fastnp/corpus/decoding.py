"""From bytes in any encoding to UTF-8 whose lines end in LF. Documents, dictionaries and treebanks all come this way.

What cannot be decoded stays invalid UTF-8, so that each reader can name the record that holds it, and go on.
"""

import codecs
import os
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from fastnp._base.atomic import StrPath
from fastnp._base.errors import FormatError
from fastnp.corpus import charsets
from fastnp.corpus.chunks import peek
from fastnp.corpus.compression import decompressed

_SAMPLE_BYTES = 1 << 19
_STRAY_BYTES = 4  # so few, in no known encoding, are damage to their records

# The UTF-32 mark starts with the UTF-16 one, so it is tried first.
_MARKS = {
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_NOT_TEXT = {
    rb"%PDF-\d": "a PDF file",
    rb"PK\x03\x04": "a ZIP archive or an Office file",
    rb"\xd0\xcf\x11\xe0": "an Office file",
    rb"(?s)\x89PNG|\xff\xd8\xff|GIF8[79]a.{0,64}\0": "an image",
    rb"(?s).{257}ustar(  )?\0": "a tar archive",
    rb"7z\xbc\xaf|Rar!\x1a|\x04\x22\x4d\x18|\xff\x06\0\0sNaPpY": "a 7z, RAR, LZ4 or Snappy file",
    rb"SQLite format 3\0": "a database",
}
# Encodings that are all ASCII, by what shifts them to another script.
_SHIFTS = {
    "iso2022_jp": rb"\x1b\$(?:[@AB]|\([DOPQ])",
    "iso2022_kr": rb"\x1b\$\)C",
    "ISO-2022-CN": rb"\x1b\$\)[AG]",
    "hz": rb"~\{(?:[!-w][!-z|}~]){2,80}~\}",
}
# How UTF-8 begins in a file of another encoding. In a Chinese one, two bytes would prove nothing.
_UTF8_IN_WESTERN = re.compile(rb"[\xc2-\xf4][\x80-\xbf]")
_UTF8_IN_CHINESE = re.compile(rb"[\xe2-\xf0](?<![\x80-\xff].)[\x80-\xbf]{2}")
_PIECE = re.compile(rb'[^\n\r\t"]+')  # none of these bytes is ever part of a longer character


def whole_text(path: StrPath, *, is_word_list: bool = False) -> str:
    """The text of a file that is read at once, and for which no encoding can be named. It may be compressed."""
    name = os.fspath(path)
    decoder = Decoder(name, None, remedy="save the file as UTF-8", is_word_list=is_word_list)
    with open(path, "rb") as file:
        data = b"".join(decoder.to_utf8(decompressed([file.read()], name)))
    try:
        text = data.decode()
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise FormatError(f"{name}:{line}: {decoder.complaint}") from None
    return text.replace("\n\ufeff", "\n")  # joining files leaves their byte-order marks at the starts of lines


class Decoder:
    """Decodes one file. Without a mark or a named `encoding`, the choice waits for the first byte beyond ASCII.

    A byte-order mark wins over `encoding`, which the user gives for all the files of a job at once. A short file that
    `is_word_list` is likelier to be Chinese than other short files are.
    """

    def __init__(
        self, name: str, encoding: str | None, *, remedy: str = "give --encoding", is_word_list: bool = False
    ) -> None:
        self._name, self._encoding, self._line = name, encoding, 1
        self._remedy, self._is_word_list = remedy, is_word_list

    @property
    def complaint(self) -> str:
        """What to say of a record that came out invalid."""
        return f"this is not valid {self._encoding or 'utf-8'}; if the file has another encoding, {self._remedy}"

    def to_utf8(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        head, chunks = peek(chunks, lambda head: len(head) >= 4 or head.endswith(b"\n"))
        marked = next((encoding for mark, encoding in _MARKS.items() if head.startswith(mark)), None)
        self._encoding = marked or self._encoding or self._encoding_of_start(head)
        decoded = self._undecided(chunks) if self._encoding is None else self._decoded(chunks)
        head, decoded = peek(decoded, lambda head: len(head) >= 3 or head.endswith(b"\n"))
        if head:
            next(decoded)
        return _with_plain_line_ends(chain([head.removeprefix(codecs.BOM_UTF8)], decoded))

    def _refusal(self, sample: bytes, at: int, problem: object) -> FormatError:
        line = self._line + sample.count(b"\n", 0, at)
        return FormatError(f"{self._name}:{line}: {problem}; {self._remedy}")

    def _encoding_of_start(self, head: bytes) -> str | None:
        for signature, kind in _NOT_TEXT.items():
            if re.match(signature, head):
                raise FormatError(f"{self._name}:1: this is {kind}, not text")
        head = head[:4096]
        if b"\0" not in head:
            return None
        import chardet

        guess = chardet.detect(head, compat_names=False)["encoding"] or ""
        if guess.startswith("utf-32"):
            return guess
        # Chinese in UTF-16 has few zero bytes but those of its line ends, which are too few for chardet.
        has_wide_line_ends = 2 * max(head.count(b"\0\n"), head.count(b"\n\0")) > head.count(b"\n")
        if (guess.startswith("utf-16") or has_wide_line_ends) and (order := charsets.utf16_order(head)):
            return order
        zeros, controls = head.count(b"\0"), len(re.findall(rb"[\x01-\x08\x0e-\x1a]", head))
        is_damaged_text = zeros <= _STRAY_BYTES and controls == 0 and len(head) > 100
        if not (is_damaged_text or charsets.is_mostly_utf8(head)) or zeros > _STRAY_BYTES + len(head) // 4:
            raise self._refusal(head, 0, "this is not text, or its encoding is unknown")
        return None

    def _undecided(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        start = b""
        for chunk in chunks:
            if chunk.isascii():
                start += chunk[: charsets.DECLARATION_BYTES - len(start)]
                for encoding, shift in _SHIFTS.items() if b"\x1b" in chunk or b"~" in chunk else ():
                    if found := re.search(shift, chunk):
                        raise self._refusal(chunk, found.start(), f"this looks like {encoding}")
                self._line += chunk.count(b"\n")
                yield chunk
                continue
            sample, rest = peek(chain([chunk], chunks), self._is_enough)
            sample = sample[: len(chunk) + _SAMPLE_BYTES]
            declared = charsets.declared_encoding(start + sample[: charsets.DECLARATION_BYTES], sample)
            if declared and not charsets.is_mostly_utf8(sample):  # saving a page as UTF-8 leaves its declaration
                self._encoding = declared
                yield from self._decoded(rest)
                return
            self._encoding = self._encoding_of(sample)
            yield from self._decoded(rest) if self._encoding.startswith("utf") else self._decoded_unless_utf8(rest)

    def _is_enough(self, sample: bytes) -> bool:
        """One line that is plainly UTF-8 is, so that a pipe is answered line by line."""
        if len(sample) > _SAMPLE_BYTES:
            return True
        lines = sample[: sample.rfind(b"\n") + 1]
        return not lines.isascii() and charsets.is_valid_utf8(lines) and not self._is_chinese_by_chance(lines)

    def _is_chinese_by_chance(self, sample: bytes) -> bool:
        return charsets.is_chinese_by_chance(sample, is_word_list=self._is_word_list)

    def _encoding_of(self, sample: bytes) -> str:
        if len(sample) <= _SAMPLE_BYTES and not charsets.is_valid_utf8(sample[: sample.rfind(b"\n") + 1]):
            sample += b"\n"  # it is the whole file, so its last character is whole too
        if charsets.is_valid_utf8(sample) and self._is_chinese_by_chance(sample):
            return "gb18030"
        if charsets.is_mostly_utf8(sample):
            return "utf-8"
        if (
            self._line == 1
            and b"\n" not in sample[:-1]
            and len(sample) > 20
            and (order := charsets.utf16_order(sample))
        ):
            return order
        try:
            return charsets.legacy_encoding(sample, is_word_list=self._is_word_list)
        except charsets.UnknownEncoding as problem:
            places = [found.start() for found in re.finditer(rb"[\x80-\xff]", sample)]
            if len(places) <= _STRAY_BYTES:
                return "utf-8"
            raise self._refusal(sample, places[0], problem) from None

    def _decoded(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        assert self._encoding is not None
        if codecs.lookup(self._encoding).name in ("utf-8", "utf-8-sig"):
            yield from chunks
            return
        decoder = codecs.getincrementaldecoder(self._encoding)(charsets.MARK_FLAWS)
        try:
            for chunk in chunks:
                yield decoder.decode(chunk).encode("utf-8", "surrogateescape")
            yield decoder.decode(b"", True).encode("utf-8", "surrogateescape")
        except UnicodeError as error:  # some codecs do not ask the error handler
            raise FormatError(f"{self._name}:1: this is not valid {self._encoding}: {error}") from None

    def _decoded_unless_utf8(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        """The encoding was only a guess from the start. Files get joined, and one stray byte may have led to it."""
        codec = str(self._encoding)
        sign = _UTF8_IN_WESTERN if codec == charsets.WESTERN else _UTF8_IN_CHINESE

        def recoded(data: bytes) -> bytes:
            return data.decode(codec, charsets.MARK_FLAWS).encode("utf-8", "surrogateescape")

        def piece_recoded(found: re.Match[bytes]) -> bytes:
            return found[0] if sign.search(found[0]) and charsets.is_utf8_among(found[0], codec) else recoded(found[0])

        for block in _whole_characters(chunks):
            done, parts = 0, list[bytes]()
            while found := sign.search(block, done):
                start = max(done, block.rfind(b"\n", done, found.start()))
                end = block.find(b"\n", found.end()) + 1 or len(block)
                parts += recoded(block[done:start]), _PIECE.sub(piece_recoded, block[start:end])
                done = end
            yield b"".join((*parts, recoded(block[done:])))


def _whole_characters(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Cut after a line if there is one, or else after a byte that ends a character in every encoding."""
    held: list[bytes] = []
    size = 0
    for chunk in chunks:
        end = max(chunk.rfind(b"\n"), chunk.rfind(b"\r")) + 1
        size += len(chunk)
        if not end and size > _SAMPLE_BYTES:
            end = chunk.rfind(b'"') + 1 or len(chunk.rstrip(bytes(range(ord("0"), 256))))
        if end:
            yield b"".join((*held, chunk[:end]))
            held, size = [], len(chunk) - end
        held.append(chunk[end:])
    yield b"".join(held)


def _with_plain_line_ends(chunks: Iterable[bytes]) -> Iterator[bytes]:
    after_return = False
    for chunk in filter(None, chunks):
        rest = chunk.removeprefix(b"\n") if after_return else chunk
        after_return = chunk.endswith(b"\r")
        if rest:
            yield rest.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in rest else rest
