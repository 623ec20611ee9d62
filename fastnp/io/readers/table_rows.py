"""Cuts the lines of a CSV or TSV file into rows of cells. Bad quoting spoils only the row that has it."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import islice

from fastnp._base.errors import FastnpError, FormatError, LimitError
from fastnp.io.readers.records import Collector, is_too_long
from fastnp.io.readers.table_layout import Layout
from fastnp.io.readers.table_shape import RowShape

SAMPLED_LINES = 200
TOO_LONG = "\udc00"  # stands for a line that was dropped. Decoding never gives it

_LINE_OVERHEAD = 64  # bytes, so that an open quote cannot hold any number of short lines
_QUOTE_OR_ESCAPE = re.compile(r'\\["\\]|"')

Line = tuple[int, str]  # with its number


class Lines:
    """The lines of a file, without their ends. Those of a record that fails can be put back."""

    def __init__(self, blocks: Iterator[tuple[int, bytes | None]]) -> None:
        self._blocks = blocks
        self.waiting: deque[Line] = deque()
        self.damaged = False  # some line has had bytes that are not UTF-8
        self.failure: Exception | None = None  # what ended the file too soon. It belongs after the lines that wait

    def read_more(self) -> bool:
        try:
            first, block = next(self._blocks)
        except StopIteration:
            return False
        except (FastnpError, OSError) as error:
            self.failure = error
            return False
        try:
            text = TOO_LONG if block is None else block.decode()
        except UnicodeDecodeError as error:
            text, self.damaged = bytes(error.object).decode("utf-8", "surrogateescape"), True
        self.waiting.extend(enumerate(text.split("\n"), first))
        return True

    def peek(self) -> str | None:
        return self.waiting[0][1] if self.waiting or self.read_more() else None


class _BadRow(Exception):
    """The message is the cause, or empty for a row that is too long."""


class RowSplitter:
    """Spreadsheets double a quote in a quoted cell, and Spark puts a backslash before it.

    Both quote in TSV as in CSV, but in other programs' TSV a quote is just text.
    """

    def __init__(self, lines: Lines, layout: Layout, shape: RowShape, least_cells: int, out: Collector) -> None:
        self._lines, self._shape, self._least_cells, self._out = lines, shape, least_cells, out
        self._delimiter, self._padded, self._width = layout.delimiter, layout.padded, len(layout.header.cells)
        self._dialect = csv.reader((), delimiter=self._delimiter, skipinitialspace=self._padded, strict=True).dialect
        sample = [line + "\n" for _, line in islice(lines.waiting, SAMPLED_LINES)]
        quoting = _quoting_shown(sample, self._delimiter)
        self._escapes: bool | None = None  # whether it is Spark's way. None until a row tells
        if not quoting and any('\\"' in line for line in sample) and _quoting_shown(_doubled(sample), self._delimiter):
            quoting = self._escapes = True
        self._may_be_unquoted = self._delimiter not in ",;" and not (quoting and self._width > 1)
        self._unquoted = self._may_be_unquoted and quoting is False
        self._searched_to = 0  # no quote closes before this line, so a bad file is not read again for each row

    def next_row(self) -> list[str]:
        """Return no cells for an empty row. For a bad one, pass over it and raise."""
        number, line = self._lines.waiting.popleft()
        try:
            if line == TOO_LONG:
                raise _BadRow
            if self._unquoted or not (self._padded or '"' in line):
                return self._checked(line.split(self._delimiter))
            return self._quoted_row(number, line)
        except _BadRow as bad:
            raise self._complaint(number, line, str(bad)) from None

    def _checked(self, cells: list[str]) -> list[str]:
        if len(cells) == self._width and cells[-1].strip():
            return cells
        if not any(map(str.strip, cells)):
            return []
        if len(cells) < self._least_cells or (len(cells) > self._width and any(map(str.strip, cells[self._width :]))):
            raise _BadRow(f"the first row has {self._width} cells, but this one has {len(cells)}")
        return cells

    def _quoted_row(self, number: int, line: str) -> list[str]:
        if "\\" not in line and line.count('"') % 2 == 0:  # a short cut for nearly all rows
            try:
                return self._checked(self._cells((line,), False))
            except (csv.Error, _BadRow):
                pass
        escapes = bool(self._escapes)
        if self._escapes is None and '\\"' in line and not self._fits(line, False) and self._fits(line, True):
            escapes = self._escapes = True
        taken: list[Line] = []
        try:
            return self._parsed(number, line, taken, escapes)
        except _BadRow as bad:
            failure, searched_to = bad, taken[-1][0] if taken else 0
        if '\\"' in line or any('\\"' in later for _, later in taken):
            try:
                cells = self._parsed(number, line, [], not escapes)
            except _BadRow:
                pass
            else:
                self._escapes, self._searched_to = not escapes, max(self._searched_to, searched_to)
                return cells
        self._searched_to = max(self._searched_to, searched_to)
        if self._may_be_unquoted and str(failure):
            return self._checked(line.split(self._delimiter))
        raise failure

    def _fits(self, line: str, escapes: bool) -> bool:
        try:
            return bool(self._checked(self._cells([line], escapes)))
        except (csv.Error, _BadRow):
            return False

    def _cells(self, lines: Iterable[str], escapes: bool) -> list[str]:
        lines = _doubled(lines) if escapes else lines
        return next(csv.reader(lines, self._dialect))

    def _parsed(self, number: int, line: str, taken: list[Line], escapes: bool) -> list[str]:
        """The further lines that the row takes are put in `taken`, and are put back too if it is bad."""
        try:
            try:
                cells = self._cells(self._feed(number, line, taken), escapes)
            except csv.Error as error:
                is_open = taken or "end of data" in str(error)
                raise _BadRow("a quote is never closed" if is_open else f"bad quoting: {error}") from None
            if taken and self._swallows_rows(line, [later for _, later in taken]):
                raise _BadRow(f"a quote is not closed until line {taken[-1][0]}, and the lines between look like rows")
            cells = self._checked(cells)
        except _BadRow:
            self._lines.waiting.extendleft(reversed(taken))
            raise
        if taken and self._width > 1:  # only a program that quotes puts a line end into a cell
            self._may_be_unquoted = False
        return cells

    def _swallows_rows(self, line: str, later: list[str]) -> bool:
        if self._may_be_unquoted and self._width > 1:
            rows = [line, *filter(None, later)]
            if all(row.count(self._delimiter) == self._width - 1 and not row[0].isspace() for row in rows):
                return True
        return self._shape.hides_rows(line, later, self._lines.peek())

    def _feed(self, number: int, line: str, taken: list[Line]) -> Iterator[str]:
        yield line + "\n"
        size = len(line)
        while number >= self._searched_to and (later := self._lines.peek()) is not None:
            taken.append(self._lines.waiting.popleft())
            size += len(later) + 1 + _LINE_OVERHEAD
            if later == TOO_LONG or is_too_long(size):
                raise _BadRow
            yield later + "\n"

    def _complaint(self, number: int, line: str, cause: str) -> FormatError | LimitError:
        """Also pass over the row's further lines, which would each seem to be one more bad row."""
        last = number
        if not self._unquoted and (line.count('"') % 2 or "quot" in cause):
            for _ in range(self._loose_lines()):
                last = self._lines.waiting.popleft()[0]
        extent = f" (the row is taken to end on line {last})" if last > number else ""
        if not cause:
            return self._out.too_long(number, "; is a quote left open?" * (line != TOO_LONG) + extent)
        return self._out.malformed(number, cause + extent)

    def _loose_lines(self) -> int:
        """How many lines end the cell of a bad row: up to its closing quote, unless a row begins before that."""
        for count, (_, line) in enumerate(islice(self._lines.waiting, SAMPLED_LINES)):
            if self._shape.begins_row(line):
                return count if self._shape.is_keyed_first else 0
            if line.count('"') % 2:
                return count + 1
        return 0


def _doubled(lines: Iterable[str]) -> Iterator[str]:
    """Rewrite Spark's escapes as a spreadsheet's. Outside quotes a backslash is only itself."""
    is_inside = False

    def rewritten(found: re.Match[str]) -> str:
        nonlocal is_inside
        if found[0] == '"':
            is_inside = not is_inside
        elif is_inside:
            return '""' if found[0] == '\\"' else "\\"
        return found[0]

    return (_QUOTE_OR_ESCAPE.sub(rewritten, line) for line in lines)


def _quoting_shown(lines: Iterable[str], delimiter: str) -> bool | None:
    """Whether cells are quoted, or None if nothing tells.

    A program that quotes at all quotes every cell that holds a quote or a line end, and doubles the quote. Among many
    such cells, one that breaks the rule is damage.
    """
    text, ends = "".join(lines), re.escape(delimiter + "\n")
    cell = re.compile(rf'(?:"([^"]*(?:""[^"]*)*)(?:"|\Z)|[^"{ends}]*)(?:[{ends}]|\Z)')
    position = doubled = wrapped = against = 0
    while position < len(text):
        found = cell.match(text, position)
        if found is None:
            position, against = text.index("\n", position) + 1, against + 1
            continue
        position, quoted = found.end(), found[1] or ""
        doubled += '""' in quoted
        wrapped += "\n" in quoted and delimiter not in quoted
    return doubled + wrapped > 2 * against if against else doubled > 0 or None
