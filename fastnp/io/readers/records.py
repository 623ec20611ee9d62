"""What the readers of all formats share: the user's settings, the limits, and where records go.

A reader is a generator. It puts records into a `Collector`, and yields whenever a batch may be taken from that.
It raises only for what spoils the rest of the file.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple

from fastnp._base.errors import FastnpError, FormatError, LimitError
from fastnp.io.readers._framing import count_line_ends

MAX_RECORD_BYTES = 128 << 20
MAX_NESTING = 200

_RECORD_OVERHEAD = 64  # so that empty texts fill a batch too


class Settings(NamedTuple):
    """None means that it is to be detected."""

    format: str | None = None
    encoding: str | None = None
    text_field: str | None = None
    id_field: str | None = None
    split: str | None = None  # "file", "paragraph", "line", or "every line" to keep the blank ones too
    header: bool = True
    markup: str | None = None  # as `Extractor` names it, or "none"


class Batch(NamedTuple):
    ids: list[Any]
    texts: list[str]
    markup: str | None = None  # of all the texts


class Collector:
    """Gathers records across files, and numbers those of the current file. A bad record takes a number too."""

    def __init__(self, on_bad_record: Callable[[FastnpError, int], None]) -> None:
        self._on_bad_record = on_bad_record
        self._batch, self.size, self.rejected = Batch([], []), 0, 0
        self.begin("", alone=True)

    def begin(self, name: str, *, alone: bool) -> None:
        """Go on to another file. Unless it is the only one, its name makes its records' numbers unique."""
        self.name, self._alone, self.count = name, alone, 0
        self.doubt = ""  # is added to a complaint about the file's first record

    def change_markup(self, markup: str | None) -> Iterator[Batch]:
        """A batch has one markup, so yield the records that wait with another."""
        if markup != self._batch.markup:
            if self.size:
                yield self.take()
            self._batch = Batch([], [], markup)

    def add(self, texts: list[str], ids: list[Any] | None = None) -> None:
        if ids is None:
            ids = self._ids(range(self.count + 1, self.count + 1 + len(texts)))
        self._batch.ids.extend(ids)
        self._batch.texts.extend(texts)
        self.count += len(texts)
        self.size += sum(map(len, texts)) + _RECORD_OVERHEAD * len(texts)

    def add_unless_blank(self, texts: list[str]) -> None:
        """A blank text is left out, but takes a number."""
        first = self.count + 1
        numbers = [number for number, text in enumerate(texts, first) if text and not text.isspace()]
        self.add([texts[number - first] for number in numbers], self._ids(numbers))
        self.count += len(texts) - len(numbers)

    def _ids(self, numbers: Iterable[int]) -> list[Any]:
        return list(numbers) if self._alone else [f"{self.name}:{number}" for number in numbers]

    def reject(self, error: FastnpError, records: int = 1) -> None:
        self.count += records
        self.rejected += records
        self._on_bad_record(error, records)

    def take(self) -> Batch:
        batch, self._batch, self.size = self._batch, Batch([], [], self._batch.markup), 0
        return batch

    def malformed(self, line: int, cause: object) -> FormatError:
        return FormatError(f"{self.name}:{line}: {cause}{self.doubt if self.count == 0 else ''}")

    def too_long(self, line: int, remedy: str = "") -> LimitError:
        return LimitError(
            f"{self.name}:{line}: a record is longer than the limit of {MAX_RECORD_BYTES:,} bytes{remedy}"
        )

    def too_deep(self, line: int) -> LimitError:
        return LimitError(f"{self.name}:{line}: a record nests deeper than the limit of {MAX_NESTING} levels")


def is_too_long(size: int) -> bool:
    return size > MAX_RECORD_BYTES


def line_blocks(chunks: Iterable[bytes]) -> Iterator[tuple[int, bytes | None]]:
    """Yield runs of whole lines, without the last line end, each with the number of its first line.

    None stands for one line that is too long.
    """
    number, unfinished, size = 1, list[bytes](), 0
    for chunk in chunks:
        first_end = chunk.find(b"\n")
        was_too_long = is_too_long(size)
        size += len(chunk) if first_end < 0 else first_end
        if is_too_long(size):
            if not was_too_long:
                unfinished.clear()
                yield number, None
            if first_end < 0:
                continue
            number, size, chunk = number + 1, 0, chunk[first_end + 1 :]
        last_end = chunk.rfind(b"\n")
        if last_end < 0:
            unfinished.append(chunk)
            size = size or len(chunk)
            continue
        block = b"".join((*unfinished, memoryview(chunk)[:last_end]))
        unfinished, size = [chunk[last_end + 1 :]], len(chunk) - last_end - 1
        yield number, block
        number += count_line_ends(chunk)
    if any(unfinished):
        yield number, b"".join(unfinished)
