"""From bytes in any encoding to UTF-8 whose lines end in LF.

What cannot be decoded stays invalid UTF-8, so that each reader can name the record that holds it, and go on.
"""

import codecs
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from fastnp._base.errors import FormatError
from fastnp.corpus.chunks import peek

_SAMPLE_BYTES = 1 << 18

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
    rb"SQLite format 3\0": "a database",
}
# chardet's names for the encodings that are detected, and the codecs to try for each. Windows has its own Big5.
_LEGACY = {"gb18030": ("gb18030",), "big5hkscs": ("cp950", "big5hkscs"), "cp1252": ("cp1252",)}
_EVERYDAY = ("gb2312", "big5", "cp1252")  # small repertoires, unlike GB18030

codecs.register_error("fastnp-mark", lambda error: ("\udcff", error.end))


class Decoder:
    """Decodes one file. Without a mark or a named `encoding`, the choice waits for the first byte beyond ASCII.

    A byte-order mark wins over `encoding`, which the user gives for all the files of a job at once.
    """

    def __init__(self, name: str, encoding: str | None) -> None:
        self._name, self._encoding, self._line = name, encoding, 1

    @property
    def complaint(self) -> str:
        """What to say of a record that came out invalid."""
        return f"this is not valid {self._encoding or 'utf-8'}; if the file has another encoding, give --encoding"

    def to_utf8(self, chunks: Iterable[bytes]) -> Iterator[bytes]:
        head, chunks = peek(chunks, lambda head: len(head) >= 4 or head.endswith(b"\n"))
        marked = next((encoding for mark, encoding in _MARKS.items() if head.startswith(mark)), None)
        self._encoding = marked or self._encoding or self._encoding_of_start(head)
        decoded = self._undecided(chunks) if self._encoding is None else self._decoded(chunks)
        head, decoded = peek(decoded, lambda head: len(head) >= 3 or head.endswith(b"\n"))
        next(decoded, None)
        return _with_plain_line_ends(chain([head.removeprefix(codecs.BOM_UTF8)], decoded))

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
        if (guess.startswith("utf-16") or b"\0\n" in head or b"\n\0" in head) and (order := _utf16_order(head)):
            return order
        if not _is_mostly_utf8(head) or head.count(b"\0") > 4 + len(head) // 4:
            raise FormatError(f"{self._name}:1: this is not text; if it is, give --encoding")
        return None

    def _undecided(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        for chunk in chunks:
            if chunk.isascii():
                self._line += chunk.count(b"\n")
                yield chunk
                continue
            sample, rest = peek(
                chain([chunk], chunks),
                lambda head: len(head) > 2 * _SAMPLE_BYTES or (b"\n" in head and _is_plainly_utf8(head)),
            )
            self._encoding = "utf-8" if _is_mostly_utf8(sample) else self._legacy_encoding(sample)
            yield from self._decoded(rest)

    def _legacy_encoding(self, sample: bytes) -> str:
        import chardet

        lines = sample.split(b"\n")
        line = self._line + next(i for i, line in enumerate(lines) if not line.isascii())
        # Long runs of ASCII would drown the few bytes that tell.
        sample = b"\n".join(line for line in lines if not line.isascii())
        sample = re.sub(rb"(?<=[\0-\x7f]{40})[\0-\x7f]{40,}(?=[\0-\x7f]{40})", b" ", sample)[: 1 << 16]
        flaws = {codec: _flaws(sample, codec) for family in _LEGACY.values() for codec in family}
        tolerated = len(re.findall(rb"[\x80-\xff]", sample)) // 50
        if 0 < min(flaws["gb18030"], flaws["cp950"]) <= tolerated:  # chardet rules an encoding out for one flaw
            codec = min(("gb18030", "cp950"), key=flaws.__getitem__)
            sample = sample.decode(codec, "ignore").encode(codec)
        families = [family for family in _LEGACY if family != "cp1252" or _could_be_western(sample)]
        guesses = chardet.detect_all(sample, ignore_threshold=True, include_encodings=_LEGACY, compat_names=False)
        ranked = [
            (guess["confidence"], codec)
            for guess in guesses
            if guess["encoding"] in families
            if flaws[codec := min(_LEGACY[guess["encoding"]], key=flaws.__getitem__)] <= tolerated
        ]
        best = ranked[0][0] if ranked else 0.0
        other = chardet.detect(sample, compat_names=False)
        if other["encoding"] and other["confidence"] > max(0.2, 4 * best):
            if other["encoding"].startswith("utf-16") and line == 1 and (order := _utf16_order(sample)):
                return order
            problem = f"this looks like {other['encoding']}"
        elif not ranked:
            problem = "this is not UTF-8, UTF-16, GB18030, Big5 or Windows-1252"
        elif len(ranked) > 1 and best < 1.5 * ranked[1][0]:
            problem = f"this could be {ranked[0][1]} or {ranked[1][1]}"
        elif rival := likelier_chinese(sample, ranked[0][1]):
            problem = f"this could be {ranked[0][1]} or {rival}"
        else:
            return ranked[0][1]
        raise FormatError(f"{self._name}:{line}: {problem}; give --encoding")

    def _decoded(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        assert self._encoding is not None
        if codecs.lookup(self._encoding).name in ("utf-8", "utf-8-sig"):
            yield from chunks
            return
        decoder = codecs.getincrementaldecoder(self._encoding)("fastnp-mark")
        try:
            for chunk in chunks:
                yield decoder.decode(chunk).encode("utf-8", "surrogateescape")
            yield decoder.decode(b"", True).encode("utf-8", "surrogateescape")
        except UnicodeError as error:  # some codecs do not ask the error handler
            raise FormatError(f"{self._name}:1: this is not valid {self._encoding}: {error}") from None


def _with_plain_line_ends(chunks: Iterable[bytes]) -> Iterator[bytes]:
    after_return = False
    for chunk in filter(None, chunks):
        rest = chunk.removeprefix(b"\n") if after_return else chunk
        after_return = chunk.endswith(b"\r")
        if rest:
            yield rest.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in rest else rest


def _flaws(sample: bytes, codec: str) -> int:
    """How often decoding fails. The sample may end inside a character."""
    return codecs.getincrementaldecoder(codec)("fastnp-mark").decode(sample).count("\udcff")


def _utf16_order(sample: bytes) -> str | None:
    """The byte order that gives everyday characters, if one does. ASCII counts twice: swapped, it is Chinese."""

    def everyday(codec: str) -> float:
        text = sample[: len(sample) & ~1].decode(codec, "replace")
        usual = [character for character in text if character.isprintable() or character.isspace()]
        found = sum(
            2 if character.isascii() else any(character.encode(table, "ignore") for table in _EVERYDAY)
            for character in usual
        )
        return found / (len(text) or 1)

    share, order = max((everyday(codec), codec) for codec in ("utf-16-be", "utf-16-le"))
    return order if share > 0.8 else None


def likelier_chinese(sample: bytes, chosen: str) -> str | None:
    """The other Chinese encoding, if it gives more of the frequent characters, which both standards list first."""

    def frequent(codec: str) -> int:
        return sum(
            b"\xb0" <= character.encode("gb2312", "ignore") < b"\xd8"
            or b"\xa4" <= character.encode("big5", "ignore") < b"\xc7"
            for character in sample[:4096].decode(codec, "ignore")
        )

    rival = "cp950" if chosen == "gb18030" else "gb18030"
    is_likelier = chosen != "cp1252" and not _flaws(sample, rival) and frequent(rival) > frequent(chosen)
    return rival if is_likelier else None


def _could_be_western(sample: bytes) -> bool:
    """Between its quotes and dashes, accents come singly or in pairs. On a short sample chardet overlooks that."""
    runs = re.findall(rb"[^\0-\x7f\x85\x91-\x97\xa0]+", sample)
    return sum(len(run) for run in runs if len(set(run)) > 2) * 2 <= sum(map(len, runs))


def _is_plainly_utf8(sample: bytes) -> bool:
    """Whether its whole lines go beyond ASCII, and are valid."""
    whole = sample[: sample.rfind(b"\n")]
    return not whole.isascii() and _flaws(whole + b"\n", "utf-8") == 0


def _is_mostly_utf8(sample: bytes) -> bool:
    """A damaged byte is to be reported, and must not turn all the rest into another encoding."""
    text = codecs.getincrementaldecoder("utf-8")("fastnp-mark").decode(sample)
    flaws = text.count("\udcff")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore")) - flaws
    return sample.isascii() or beyond_ascii >= max(flaws, 1)
