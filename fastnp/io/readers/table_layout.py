"""Works out, from the start of a CSV or TSV file, its delimiter, its quoting and its header."""

import csv
import re
from collections import Counter
from contextlib import suppress
from typing import NamedTuple

from fastnp.io.readers.fields import names_id, names_text, plain_name
from fastnp.io.readers.records import Settings

_DELIMITERS = ",\t;|"
_NO_DELIMITER = "\x1f"  # for a single column, whose commas are then text
_SAMPLED_ROWS = 100
_TITLE_ROWS = 30  # at most
_NOT_A_NAME = re.compile(r"^[-+]?[\d.,]+$|[.!?]$|[。！？，]|(\S+\s+){4}|.{41}", re.DOTALL)
_FIGURE = re.compile(r"(?=\D{0,4}\d)[-+$€£¥\d\s.,:/%TZ年月日]{1,40}(?:[AP]M)?(?: [A-Z]{2,4}[-+\d:]*)?")
_NO_VALUE = ("na", "n/a", "nan", "null", "none", "unknown", "?", "")
_PHRASE = re.compile(r"\s|[\u3400-\u9fff]{4}")


class Row(NamedTuple):
    line: int  # its first, from 1
    next_line: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell.strip() for cell in self.cells if cell.strip()]


class Layout(NamedTuple):
    delimiter: str
    padded: bool  # a space follows each delimiter
    header: Row
    named: bool  # the header has a name for the text, so it surely is a header
    body: list[Row]  # a sample


def find_layout(lines: list[str], preferred: str, settings: Settings) -> Layout | None:
    """Return None for a file without a filled row."""
    declared = re.fullmatch(r'"?sep=(.)"?', lines[0].strip(" \n")) if lines else None  # as Excel understands it
    if declared:
        lines = ["\n", *lines[1:]]
    delimiters = [declared[1]] if declared else [preferred, *_DELIMITERS.replace(preferred, "")]
    layouts = [layout for delimiter in delimiters if (layout := _layout(lines, delimiter, settings))]
    if not layouts:
        return None
    best = max(layouts, key=_fitness)
    return best if len(best.header.cells) > 1 else _layout(lines, _NO_DELIMITER, settings)


def looks_like_names(header: Row) -> bool:
    return not any(map(_NOT_A_NAME.search, header.filled))


def stands_out(layout: Layout, settings: Settings) -> bool:
    """Whether the first row is a header however long its cells are, as a survey's questions are.

    It then names an id, or has a word above a column of numbers or dates.
    """
    for i, name in enumerate(layout.header.cells):
        below = [row.cells[i] for row in layout.body if i < len(row.cells) and row.cells[i].strip()]
        is_word = name.strip() and not _FIGURE.fullmatch(name) and plain_name(name) not in _NO_VALUE
        if is_word and (names_id(name, settings) or (below and all(map(_FIGURE.fullmatch, below)))):
            return True
    return False


def may_be_data(layout: Layout, text_column: int) -> bool:
    """Whether a first row without a known name is like the rest: it has a phrase for a text, or "a1" above "a2"."""
    if _PHRASE.search(layout.header.cells[text_column].strip()):
        return True
    shapes = [[re.sub(r"\d+", "0", cell) for cell in row.cells] for row in (layout.header, *layout.body[:1])]
    return len(shapes) == 2 and any("0" in above and above == below for above, below in zip(*shapes, strict=False))


def _fitness(layout: Layout) -> tuple[bool, bool, float]:
    width = len(layout.header.cells)
    return layout.named, width > 1, sum(len(row.cells) == width for row in layout.body) / (len(layout.body) or 1)


def _layout(lines: list[str], delimiter: str, settings: Settings, padded: bool = False) -> Layout | None:
    rows, line = list[Row](), 1
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=padded)
    with suppress(csv.Error):  # it is reported when the row is read
        for cells in reader:
            if (row := Row(line, reader.line_num + 1, cells)).filled:
                rows.append(row)
            line = reader.line_num + 1
            if len(rows) == _SAMPLED_ROWS:
                break
    if not rows:
        return None
    if not settings.header:
        names = [str(i + 1) for i in range(len(rows[0].cells))]
        return Layout(delimiter, False, Row(rows[0].line, rows[0].line, names), False, rows)
    at = next((i for i in range(min(len(rows), _TITLE_ROWS)) if _is_named_header(rows, i, settings)), None)
    named = at is not None
    if at is None:
        width = Counter(len(row.cells) for row in reversed(rows)).most_common(1)[0][0]
        wide = (i for i, row in enumerate(rows[:_TITLE_ROWS]) if len(row.cells) >= width and len(row.filled) > 1)
        at = next(wide, 0) if width > 1 else 0
    later_names = rows[at].cells[1:]
    if not padded and later_names and all(name.startswith(" ") for name in later_names):
        return _layout(lines, delimiter, settings, padded=True)
    return Layout(delimiter, padded, rows[at], named, rows[at + 1 :])


def _is_named_header(rows: list[Row], at: int, settings: Settings) -> bool:
    """A title may hold a word such as "Description", and so may a cell of data, so the rows around must agree."""
    names = rows[at].filled
    if not any(names_text(name, settings) for name in names):
        return False
    if any(names_id(name, settings) for name in names):
        return True
    below = rows[at + 1 : at + _TITLE_ROWS]
    if any(_is_surer(row, rows[at], settings) for row in below):
        return False
    set_apart = at > 0 and rows[at].line > rows[at - 1].next_line and looks_like_names(rows[at])
    is_widest = all(len(row.filled) < len(names) for row in rows[:at])
    return is_widest or set_apart or (len(names) == 1 and plain_name(names[0]) == "text" and at < 4)


def _is_surer(row: Row, than: Row, settings: Settings) -> bool:
    names = row.filled
    if not looks_like_names(row) or not any(names_text(name, settings) for name in names):
        return False
    return len(names) > len(than.filled) or any(names_id(name, settings) for name in names)
