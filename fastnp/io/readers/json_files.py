"""JSON Lines, and JSON: an array of records, records one after another, or an object that wraps them.

This is where records begin and end, also after damage, which spoils only the record that it is in.
"""

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice, pairwise

from fastnp._base.errors import FastnpError
from fastnp.io.readers._framing import ValueSplitter, nests_deeper, split_lines
from fastnp.io.readers.fields import holds_prose
from fastnp.io.readers.json_records import RecordReader
from fastnp.io.readers.records import MAX_NESTING, is_too_long, line_blocks

_LONGEST_MARK = 200  # bytes of a match of the next two
_OBJECT_START = re.compile(rb'\{(?=\s{0,100}")')
_STRING_START = re.compile(rb',(?=\s{0,100}")')
_FIRST_KEY = re.compile(rb'\{\s{0,100}("[^"]{0,80}")')
_WRAPPED_LIST = re.compile(rb'"\s{0,100}:\s{0,100}\[(?=\s{0,100}\{)')
_WRAPPER_HEAD_BYTES = 1 << 16


def read_json_lines(chunks: Iterable[bytes], reader: RecordReader, *, may_be_one_value: bool) -> Iterator[None]:
    out = reader.out

    def reject(record: bytes, line: int, error: FastnpError) -> None:
        out.reject(error)

    def salvage(record: bytes, line: int, error: FastnpError) -> None:
        if parts := _joined_records(record, reader):
            reader.read(parts, [line] * len(parts), reject, shallow=False, alone=False)
        else:
            _salvage_wrapper(reader, record, line, error)

    for first, block in line_blocks(chunks):
        if block is None:
            out.reject(out.too_long(first))
            continue
        records, shallow = split_lines(block), not nests_deeper(block, MAX_NESTING)
        reader.read(records, range(first, first + len(records)), salvage, shallow=shallow, alone=may_be_one_value)
        yield


def read_json(chunks: Iterable[bytes], reader: RecordReader) -> Iterator[None]:
    stream = _Stream(reader, 1)
    for chunk in chunks:
        stream.feed(chunk)
        yield
    stream.finish()
    yield


def _joined_records(line: bytes, reader: RecordReader) -> list[bytes]:
    """The parts of a line that ends in a whole record, as when a file without a last line end was appended to."""
    opening = _FIRST_KEY.match(line)
    if opening is None:
        return []
    starts = [found.start() for found in re.finditer(re.escape(opening[0]), line)]
    try:
        if len(starts) < 2 or not reader.is_record(reader.parsed(line[starts[-1] :], 0)):
            return []
    except FastnpError:
        return []
    return [line[start:end] for start, end in pairwise([*starts, len(line)])]


def _list_in_wrapper(reader: RecordReader, value: bytes | bytearray) -> int | None:
    """Where the records begin, if this damaged value is a wrapper."""
    head = bytes(value[:_WRAPPER_HEAD_BYTES]) if reader.expects_wrapper else b""
    for found in islice(_WRAPPED_LIST.finditer(head), 5):
        items, _ = ValueSplitter(MAX_NESTING).feed(head[found.end() - 1 :])
        for item in items[:3]:
            with suppress(FastnpError):
                if reader.is_record(reader.parsed(item, 0)):
                    return found.end()
    return None


def _salvage_wrapper(reader: RecordReader, value: bytes, line: int, error: FastnpError) -> None:
    """One bad record must not take the others of its wrapper with it."""
    start = _list_in_wrapper(reader, value)
    if start is None:
        reader.out.reject(error)
        return
    stream = _Stream(reader, line)
    stream.enter_wrapper(value, start, error)
    stream.finish()


class _Stream:
    """After a broken value it tries each later place where a record could begin, until one does."""

    def __init__(self, reader: RecordReader, line: int) -> None:
        self._reader, self._out, self._splitter = reader, reader.out, ValueSplitter(MAX_NESTING, line)
        self._fed = 0  # bytes
        self._reported_at = -1  # the last break. An object inside a broken record breaks at the same byte
        self._first_key: bytes | None = None  # of the records
        self._of_strings = False
        self._seeking = False  # for the next place to try
        self._lost = False  # no record has been found since the last break
        self._was_in_array = False  # at that break
        self._passed_over = 0  # the values found since then
        self._wrapper_error: FastnpError | None = None  # it is reported only if none of the wrapper's records is
        self._rejected_before_wrapper = 0

    def feed(self, chunk: bytes) -> None:
        self._hold(chunk)
        self._advance(ended=False)

    def enter_wrapper(self, more: bytes, start: int, error: FastnpError) -> None:
        self._hold(more)
        self._splitter.restart(start, True)
        self._reader.checks_unused_fields = True  # or else the damage might be found in none of them
        self._wrapper_error, self._rejected_before_wrapper = error, self._out.rejected

    def finish(self) -> None:
        self._advance(ended=True)
        splitter = self._splitter
        if self._wrapper_error is not None and self._out.rejected == self._rejected_before_wrapper:
            self._out.reject(self._wrapper_error)
        elif self._lost and self._passed_over > 1 and self._out.count == self._out.rejected:
            raise self._out.malformed(splitter.line, "no record could be found after the damage")
        elif splitter.in_array and not self._lost:
            raise self._out.malformed(splitter.line, "the file is cut short: its array is not closed")

    def _hold(self, chunk: bytes) -> None:
        self._fed += len(chunk)
        self._splitter.hold(chunk)

    def _advance(self, *, ended: bool) -> None:
        splitter = self._splitter
        while not self._seeking or self._seek():
            values, lines = splitter.feed(b"", only_one=self._lost)
            if self._lost and values:
                self._try(values, lines)
                continue
            self._read(values, lines, alone=not splitter.saw_array)
            if not (splitter.broken or is_too_long(splitter.scanned) or (ended and splitter.unfinished)):
                return
            self._leave_value()

    def _try(self, values: list[bytes], lines: list[int]) -> None:
        """One value has been found since the break."""
        self._lost = self._seeking = not self._is_record(values[0])
        self._passed_over += self._lost
        if not self._lost:
            self._read(values, lines, alone=False)

    def _read(self, values: list[bytes], lines: list[int], *, alone: bool) -> None:
        if values and self._first_key is None:
            self._note_start(values[0])
        salvage = self._salvage if alone else lambda value, line, error: self._out.reject(error)
        self._reader.read(values, lines, salvage, shallow=True, alone=alone)

    def _salvage(self, value: bytes, line: int, error: FastnpError) -> None:
        _salvage_wrapper(self._reader, value, line, error)

    def _note_start(self, value: bytes | bytearray) -> None:
        key = _FIRST_KEY.match(value)
        self._first_key = bytes(key[1]) if key else None
        self._of_strings = value.startswith(b'"') and not re.match(rb'"[^"]{0,80}"\s{0,100}:', value)

    def _begins_like_record(self, value: bytes | bytearray) -> bool:
        key = _FIRST_KEY.match(value)
        return key is not None and key[1] == self._first_key

    def _is_record(self, value: bytes) -> bool:
        try:
            parsed = self._reader.parsed(value, 0)
        except FastnpError:
            return self._begins_like_record(value)
        if self._of_strings:
            return isinstance(parsed, str)
        if self._reader.expects_wrapper and self._begins_like_record(value) and holds_prose(list(parsed.values())):
            return True  # its text has no usual name
        return self._reader.is_record(parsed)

    def _leave_value(self) -> None:
        """The value being read is broken, too long, or the file's last."""
        splitter, out = self._splitter, self._out
        held, line = splitter.unfinished, splitter.first_line
        at = self._fed - len(held) + splitter.scanned
        error: FastnpError
        if is_too_long(splitter.scanned):
            error = out.too_long(line)
        elif splitter.depth > MAX_NESTING:
            error = out.too_deep(splitter.line)
        else:
            # The byte that is out of place may begin a longer character, so another stands in for it.
            value = bytes(held[: splitter.scanned]) + (b"?" if splitter.broken else b"")
            try:
                self._reader.parsed(value, line)
            except FastnpError as found:
                error = found
            else:  # a string or a number, which only the file's end could close
                if self._of_strings or not self._lost:
                    self._read([value], [line], alone=False)
                splitter.restart(len(held), splitter.in_array)
                return
        is_top = not (splitter.in_array or self._lost or self._wrapper_error)
        if (
            is_top
            and (start := _list_in_wrapper(self._reader, held[: min(splitter.scanned, _WRAPPER_HEAD_BYTES)]))
            is not None
        ):
            self.enter_wrapper(b"", start, error)
            return
        is_in_wrapper = self._wrapper_error is not None or (self._reported_at >= 0 and held.startswith(b"]"))
        is_wrapper_tail = is_in_wrapper and not splitter.in_array
        is_new = not self._lost or self._begins_like_record(held)
        if not self._lost:
            self._lost, self._was_in_array, self._passed_over = True, splitter.in_array and not is_wrapper_tail, 0
            if self._first_key is None and not self._of_strings:
                self._note_start(held)
        if is_new and at > self._reported_at and not is_wrapper_tail:
            self._reported_at = at
            out.reject(error)
        splitter.restart(1, self._was_in_array)
        self._seeking = True

    def _seek(self) -> bool:
        held = self._splitter.unfinished
        found = (_STRING_START if self._of_strings else _OBJECT_START).search(held)
        self._seeking, dropped = found is None, found.start() if found else max(0, len(held) - _LONGEST_MARK)
        self._splitter.restart(dropped, self._was_in_array)
        return not self._seeking
