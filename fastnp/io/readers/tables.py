"""CSV and TSV."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice

from fastnp._base.errors import FastnpError
from fastnp.corpus.decoding import Decoder
from fastnp.io.readers.fields import choose_fields
from fastnp.io.readers.records import MAX_RECORD_BYTES, Collector, Settings, is_too_long, line_blocks
from fastnp.io.readers.table_layout import Layout, find_layout, looks_like_names, may_be_data

_SAMPLED_LINES = 200
_UNDECODED = re.compile("[\udc80-\udcff]")


class _Lines:
    """The lines of a file, without their ends. Those of a record that fails can be put back."""

    def __init__(self, blocks: Iterator[tuple[int, bytes]]) -> None:
        self._blocks = blocks
        self.waiting: deque[tuple[int, str]] = deque()
        self.damaged = False

    def read_more(self) -> bool:
        first, block = next(self._blocks, (0, b""))
        try:
            text = block.decode()
        except UnicodeDecodeError:
            text, self.damaged = block.decode("utf-8", "surrogateescape"), True
        if first:
            self.waiting.extend(enumerate(text.split("\n"), first))
        return first > 0


def read_table(
    chunks: Iterable[bytes], decoder: Decoder, settings: Settings, out: Collector, preferred_delimiter: str
) -> Iterator[None]:
    csv.field_size_limit(max(csv.field_size_limit(), 2 * MAX_RECORD_BYTES))  # it can only be set for the process
    lines = _Lines(line_blocks(chunks, out))
    while True:
        more = lines.read_more()
        if more and len(lines.waiting) < _SAMPLED_LINES and sum(len(line) for _, line in lines.waiting) < 1 << 20:
            continue
        layout = find_layout([line + "\n" for _, line in lines.waiting], preferred_delimiter, settings)
        if layout is not None:
            break
        if not more:
            return
        lines.waiting.clear()

    offset = lines.waiting[0][0] - 1
    text_column, id_column = _columns(layout, settings, out, layout.header.line + offset)
    for _ in range(layout.header.next_line - 1):
        lines.waiting.popleft()
    splitter, names = _Splitter(lines, layout, out), layout.header.cells
    width = max(text_column, id_column or 0, *(i for i, name in enumerate(names) if name.strip())) + 1
    while lines.waiting or lines.read_more():
        number = lines.waiting[0][0]
        try:
            cells = splitter.next_row()
            if not any(map(str.strip, cells)) or (cells == names and len(names) > 1 and settings.header):
                pass  # an empty row, or the header again where files were joined
            elif len(cells) < width or (len(cells) > len(names) and any(map(str.strip, cells[len(names) :]))):
                raise out.malformed(number, f"the first row has {len(names)} cells, but this one has {len(cells)}")
            else:
                ids = None if id_column is None else [cells[id_column]]
                if lines.damaged and any(map(_UNDECODED.search, [cells[text_column], *(ids or ())])):
                    raise out.malformed(number, decoder.complaint)
                out.add([cells[text_column]], ids)
        except FastnpError as error:
            if splitter.reading_failed:
                raise
            out.reject(error)
        if not lines.waiting or out.size > 1 << 18:
            yield


def _columns(layout: Layout, settings: Settings, out: Collector, line: int) -> tuple[int, int | None]:
    cells = [cell.strip() for cell in layout.header.cells]
    in_doubt = settings.header and not layout.named
    no_header = out.malformed(line, "this does not look like a header; give --no-header, or --text-field if it is one")
    if in_doubt and not looks_like_names(layout.header):
        raise no_header
    # A column without a name, or with that of another, goes by its number.
    names = [name if name and cells.count(name) == 1 else str(i + 1) for i, name in enumerate(cells)]
    samples = {name: [row.cells[i] for row in layout.body if i < len(row.cells)] for i, name in enumerate(names)}
    try:
        text, key = choose_fields({name: values or [""] for name, values in samples.items()}, settings)
    except ValueError as error:
        raise out.malformed(line, error) from None
    if in_doubt and key is None and settings.text_field is None and may_be_data(layout, names.index(text)):
        raise no_header
    return names.index(text), None if key is None else names.index(key)


class _Splitter:
    """Cuts rows into cells. Spreadsheets quote in TSV as in CSV, but in other programs' TSV a quote is just text."""

    def __init__(self, lines: _Lines, layout: Layout, out: Collector) -> None:
        self._lines, self._out = lines, out
        self._delimiter, self._padded, self._width = layout.delimiter, layout.padded, len(layout.header.cells)
        self._may_be_unquoted = self._delimiter not in ",;"
        quoting = _quoting_shown(lines, self._delimiter) if self._may_be_unquoted else None
        self._unquoted = quoting is False
        if quoting and self._width > 1:
            self._may_be_unquoted = False
        self._searched_to = 0  # no quote closes before this line, so a bad file is not read again for each row
        self.reading_failed = False

    def next_row(self) -> list[str]:
        number, line = self._lines.waiting.popleft()
        if self._unquoted or not (self._padded or '"' in line):
            return line.split(self._delimiter)
        taken: list[tuple[int, str]] = []
        feed = self._feed(number, line, taken)
        try:
            cells = next(csv.reader(feed, delimiter=self._delimiter, skipinitialspace=self._padded, strict=True))
            if not (taken and self._may_be_unquoted and self._are_whole_rows(line, taken)):
                if taken and self._width > 1:  # only a program that quotes puts a line end into a cell
                    self._may_be_unquoted = False
                return cells
            cause = ""
        except csv.Error as error:
            cause = "a quote is never closed" if taken or "end of data" in str(error) else f"bad quoting: {error}"
        self._lines.waiting.extendleft(reversed(taken))
        self._searched_to = max(self._searched_to, taken[-1][0] if taken else 0)
        if self._may_be_unquoted:
            return line.split(self._delimiter)
        raise self._out.malformed(number, cause)

    def _are_whole_rows(self, line: str, taken: list[tuple[int, str]]) -> bool:
        rows = [line, *(later for _, later in taken if later)]
        return self._width > 1 and all(
            row.count(self._delimiter) == self._width - 1 and not row[0].isspace() for row in rows
        )

    def _feed(self, number: int, line: str, taken: list[tuple[int, str]]) -> Iterator[str]:
        yield line + "\n"
        size = len(line)
        self.reading_failed = True
        while number >= self._searched_to and (self._lines.waiting or self._lines.read_more()):
            taken.append(self._lines.waiting.popleft())
            size += len(taken[-1][1]) + 1
            if is_too_long(size + 64 * len(taken)):
                raise self._out.too_long(number, "; is a quote left open?")
            self.reading_failed = False
            yield taken[-1][1] + "\n"
            self.reading_failed = True
        self.reading_failed = False


def _quoting_shown(lines: _Lines, delimiter: str) -> bool | None:
    """A program that quotes at all quotes every cell that holds a quote, and doubles that. None if nothing tells."""
    text = "".join(line + "\n" for _, line in islice(lines.waiting, _SAMPLED_LINES))
    cell = rf'(?:"([^"]*(?:""[^"]*)*)(?:"|\Z)|[^"\n{re.escape(delimiter)}]*)(?:[\n{re.escape(delimiter)}]|\Z)'
    position, doubled = 0, False
    for found in re.finditer(cell, text):
        if found.start() != position:
            return False
        position, doubled = found.end(), doubled or '""' in (found[1] or "")
    return doubled or None
