"""Names in CSV or TSV."""

import csv
import math
import re
from collections.abc import Callable

from fastnp.cli._names.fields import Entry, Fields, Unreadable, heading_for, is_number, number, roles_among

ONE_COLUMN = "\x1f"  # as a separator, so that commas are text

_TITLE_ROWS = 30  # at most
_DECLARED = re.compile(r'"?sep=(.)"?\s*')  # as Excel understands it
_QUOTE_AS_TEXT = re.compile(r'(^|\t)("[^"\t]*"[^"\t]|"[^"]*$)')
_SUM = re.compile(r"(grand )?total:?|sum|[合总總][计計]", re.IGNORECASE)


class Table:
    """The filled rows from line `first` on. In other programs' TSV than a spreadsheet's, a quote is just text."""

    def __init__(self, lines: list[str], separator: str, first: int) -> None:
        is_bare = separator == "\t" and any(map(_QUOTE_AS_TEXT.search, lines)) and '""' not in "".join(lines)
        source = (line.rstrip(" ") + "\n" for line in lines[first - 1 :])
        quote = None if is_bare else '"'
        reader = csv.reader(source, delimiter=separator, quotechar=quote, skipinitialspace=True, strict=True)
        self._separator, self._rows, line = separator, dict[int, list[str]](), first  # rows go by their first line
        try:
            for row in reader:
                if any(cells := [cell.strip() for cell in row]):
                    self._rows[line] = cells
                line = first + reader.line_num
        except csv.Error as error:
            raise Unreadable(line, f"this row cannot be read ({error}); is a quote unclosed?") from None

    def entries(self, chosen: Fields, tell: Callable[[str], None]) -> list[Entry]:
        if not self._rows:
            return []
        headings, roles = self._take_header(chosen, tell)
        for line, cells in self._rows.items():
            if any(cells[len(headings) :]):
                raise Unreadable(line, f"the header has {len(headings)} cells, but this row has {len(cells)}")
        names, values, cells = (self._column(headings.index(role) if role else len(headings)) for role in roles)
        marks = ",." if self._separator == ";" else ".,"  # the likelier first, since 1,200 may be either
        readings = [[number(cell, mark) for cell in cells] for mark in marks]
        weights = min(readings, key=lambda reading: sum(isinstance(weight, str) for weight in reading))
        entries = list(map(Entry, self._rows, names, [value or None for value in values], weights))
        if entries and _is_sum(entries[-1], entries[:-1]):
            tell(f"line {entries.pop().line} is taken for a sum")
        return entries

    def _column(self, i: int) -> list[str]:
        return [cells[i] if i < len(cells) else "" for cells in self._rows.values()]

    def _take_header(self, chosen: Fields, tell: Callable[[str], None]) -> tuple[list[str], Fields]:
        """Remove the header if there is one. Return the headings, or else numbers, and which have a role."""
        line, first = next(iter(self._rows.items()))
        below = [list(filter(None, self._column(i)[1:])) for i in range(len(first))]
        over_numbers = {name for name, cells in zip(first, below, strict=True) if cells and all(map(is_number, cells))}
        if _names_a_column(first, chosen) or (any(over_numbers) and not any(map(is_number, first))):
            # Where files were joined, the header comes again.
            self._rows = {line: cells for line, cells in self._rows.items() if cells != first}
            headings, roles = first, roles_among(line, first, chosen)
            is_guess = roles.name is None
            if is_guess:
                words = [name for name in first if name and name not in over_numbers and name not in roles]
                if not words:
                    raise Unreadable(line, "no heading says which column has the names; give --name-field")
                roles = roles_among(line, first, chosen._replace(name=words[0]))
            is_guess |= not set(filter(None, first)) <= set(roles)
        else:
            width = max(i + 1 for cells in self._rows.values() for i, cell in enumerate(cells) if cell)
            headings, is_guess = [str(i + 1) for i in range(width)], width > 1 and not any(chosen)
            roles = roles_among(line, headings, chosen if any(chosen) else Fields(*headings[: len(chosen)]))
            if roles.name is None or (is_guess and width > len(chosen)):
                raise Unreadable(line, "no header says which column has the names; give --name-field and its number")
        if is_guess:
            tell(", ".join(f"{role}s from column {name!r}" for role, name in roles._asdict().items() if name))
        return headings, roles


def table_with_header(lines: list[str], chosen: Fields, tell: Callable[[str], None]) -> Table | None:
    """Look for a row of several headings, with one for the name. Only a title may be above it."""
    declared = _DECLARED.fullmatch(lines[0])
    for separator in declared[1] if declared else ",\t;|":
        widest = 0
        for line, text in list(enumerate(lines[:_TITLE_ROWS], 1))[bool(declared) :]:
            cells = list(filter(None, (cell.strip(' "\xa0') for cell in text.split(separator))))
            is_sure = any(heading_for(role, cells, Fields()) for role in ("value", "weight"))
            if len(cells) > (1 if is_sure else max(widest, 1)) and _names_a_column(cells, chosen):
                if widest:
                    tell(f"what is above line {line} is taken for a title")
                return Table(lines, separator, line)
            widest = max(widest, len(cells))
    return Table(lines, declared[1], 2) if declared else None


def _names_a_column(cells: list[str], chosen: Fields) -> bool:
    """A number that the user gave is a column's position, and no heading."""
    return heading_for("name", [cell for cell in cells if not cell.isdigit()], chosen) is not None


def _is_sum(last: Entry, others: list[Entry]) -> bool:
    if last.value is not None or not isinstance(last.weight, float) or not _SUM.fullmatch(last.name):
        return False
    return math.isclose(last.weight, sum(entry.weight for entry in others if isinstance(entry.weight, float)))
