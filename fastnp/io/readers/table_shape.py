"""What a table's rows look like, so that a line can be known for a row even inside a quote that was left open."""

import csv
import re
from collections.abc import Sequence
from itertools import pairwise

from fastnp.io.readers.table_layout import Layout

_WITH_DIGIT = re.compile(r"(?<![^\W_])[^\W\d_]*\d[^\W_]*")
_TOKEN = re.compile("[!-~]{4,}")
_LONGEST_KEY = 100
# A cell whose lines look like rows may be just that. It is taken for swallowed rows only past one of these.
_TELLING_CHARACTERS = 12  # in those lines' keys
_TELLING_LINES = 20  # where the table has no key
_TELLING_LINES_WITH_TOKENS = 5  # where its rows at least begin with a name or an address
_TELLING_LINES_IN_ONE_COLUMN = 1000


class RowShape:
    """The key is the id, or else some other column whose cells are much alike, such as a date or a label."""

    def __init__(self, layout: Layout, text_column: int, id_column: int | None) -> None:
        self._delimiter, self._padded, self._width = layout.delimiter, layout.padded, len(layout.header.cells)
        rows = [row.cells for row in layout.body if len(row.cells) == self._width]
        self._has_short_rows = len(rows) >= _TELLING_LINES and sum("\n" in row[text_column] for row in rows) <= 1
        self._text = text_column
        self._begins_with_token = text_column > 0 and all(_TOKEN.fullmatch(row[0]) for row in rows)
        self._key: int | None = None
        self._forms: set[str] = set()
        for column in dict.fromkeys(column for column in (id_column, *range(self._width)) if column is not None):
            forms = {_form(row[column]) for row in rows}
            if column != text_column and forms - {""} and len(forms) <= 1 + len(rows) // 4:
                self._key, self._forms = column, forms
                break
        self._is_keyed_by_id = self._key is not None and self._key == id_column

    @property
    def is_keyed_first(self) -> bool:
        return self._key == 0

    def begins_row(self, line: str) -> bool:
        """Whether a row, even a bad one, begins on this line."""
        cells = self._cells(line)
        if self.is_keyed_first:
            return len(cells) > 1 and _form(cells[0]) in self._forms and self._is_tight(cells)
        return self._is_row(cells)

    def hides_rows(self, first: str, lines: Sequence[str], following: str | None) -> bool:
        """Whether the `lines` that a quoted cell takes in after the `first` are really rows of their own."""
        if self._width == 1:
            return self._has_short_rows and len(lines) >= _TELLING_LINES_IN_ONE_COLUMN and all(lines)
        if not any(self._delimiter in line for line in lines):
            return False
        filled = [line for line in lines if line]
        rows = [row for line in filled if self._is_row(row := self._cells(line))]
        if 2 * len(rows) <= len(filled):
            return False
        if self._key is None:
            have_tokens = self._begins_with_token and all(_TOKEN.fullmatch(row[0]) for row in rows)
            return len(rows) >= (_TELLING_LINES_WITH_TOKENS if have_tokens else _TELLING_LINES)
        keys = [row[self._key] for row in rows]
        cells = first.split(self._delimiter)  # the open quote may be before the id or after it
        if self._is_keyed_by_id and len(cells) >= self._width:
            after = self._cells(following or "")
            own = cells[self._key if self._key < self._text else self._key - self._width].strip('"')
            later = [after[self._key]] if self._is_row(after) else []
            if later and own.isdecimal() and len(own) < _LONGEST_KEY and later[0] == str(int(own) + 1):
                return False  # no id is missing
            if all(_order(a) < _order(b) for a, b in pairwise([own, *keys, *later])) and (later or len(keys) > 1):
                return True
        return len(keys) > 1 and sum(map(len, keys)) >= _TELLING_CHARACTERS

    def _cells(self, line: str) -> list[str]:
        if '"' in line:
            try:
                return next(csv.reader([line], delimiter=self._delimiter, skipinitialspace=self._padded))
            except csv.Error:
                return []
        return line.split(self._delimiter)

    def _is_row(self, cells: list[str]) -> bool:
        has_key = len(cells) == self._width and (self._key is None or _form(cells[self._key]) in self._forms)
        return has_key and self._is_tight(cells)

    def _is_tight(self, cells: list[str]) -> bool:
        """In prose a space follows each comma."""
        return self._padded or len(cells) == 1 or not all(cell.startswith(" ") for cell in cells[1:])


def _form(cell: str) -> str:
    """The same for "a17" and "b2", and for any two dates. A word without digits stays itself."""
    return _WITH_DIGIT.sub("0", cell[:_LONGEST_KEY].strip())


def _order(key: str) -> tuple[int, str]:
    return len(key), key
