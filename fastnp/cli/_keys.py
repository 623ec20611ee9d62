"""The keys that `fastnp dfa build` reads: whole lines, or the first field of a table or of a dictionary."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice, zip_longest
from pathlib import PurePath
from statistics import median_low

from fastnp._base.errors import FormatError
from fastnp.corpus.dictionary_lines import is_known_tag
from fastnp.io.readers.text import numbered_lines

_SAMPLE = 1000  # the lines by which a file's layout is judged
_MOST_TITLES = 5
_SEPARATORS = {"\t": "tabs", ",": "commas", ";": "semicolons", "|": "bars"}
_NUMBER = re.compile(r"[-+]?\d[\d.,]*([Ee][-+]?\d+)?")
_HEADING = re.compile(r"((key)?word|term|name|key|phrase)s?|(关键|单)?词[语条汇]?|名称", re.IGNORECASE)
_QUOTED = re.compile(r'"((?:[^"]|"")+)"')
_JSON_OBJECT = re.compile(r'[\[\s]*\{\s*".*":.*\}[\],\s]*')
_HAN_AND_COUNT = re.compile(r".*[\u2e80-\U0010ffff] +\d+")


def whole_lines(path: str, encoding: str | None) -> Iterator[str]:
    """Yield the lines, trimmed, but for blank ones. Raises FormatError for what is plainly a table."""
    sample, lines = _sampled(path, encoding)
    if separator := separator_of(sample, path):
        layout = f"a table with {_SEPARATORS[separator]} between its columns"
    elif is_dictionary(sample):
        layout = "a dictionary with counts after its words"
    else:
        return filter(None, map(str.strip, lines))
    raise FormatError(
        f"{_name(path)}: this is {layout}, as in {sample[-1]!r:.60}; "
        "give --first-field to take the first column, or --exact to keep whole lines"
    )


def first_fields(path: str, encoding: str | None, tell: Callable[[str], None]) -> Iterator[str]:
    """Yield each line's entry, which may hold spaces, without the columns after it."""
    sample, lines = _sampled(path, encoding)
    separator = separator_of(sample, path)
    if not separator:
        yield from map(_entry_reader(sample), filter(str.strip, lines))
        return
    rows = filter(any, _rows(lines, separator, path))
    first = list(islice(rows, _SAMPLE))
    column = min(next(i for i, cell in enumerate(row) if cell) for row in first) if first else 0  # past empty ones
    if above := _header_rows(first):
        tell(f"{_name(path)}: the header ends with the row {separator.join(first[above - 1])!r:.60}")
    keyless = 0
    for row in chain(first[above:], rows):
        if len(row) > column and row[column]:
            yield row[column]
        else:
            keyless += 1
    if keyless:
        tell(f"{_name(path)}: rows left out because their first cell is empty: {keyless:,}")


def _name(path: str) -> str:
    return "<stdin>" if path == "-" else path


def _sampled(path: str, encoding: str | None) -> tuple[list[str], Iterator[str]]:
    """Return the first lines that are not blank, trimmed, and all the lines. JSON is refused."""
    # Joining files leaves their byte-order marks at the starts of lines.
    lines = (line.lstrip("\ufeff") for _, line in numbered_lines(path, encoding))
    first = list(islice(lines, _SAMPLE))
    sample = list(filter(None, map(str.strip, first)))
    if _mostly(sample, _JSON_OBJECT.fullmatch):
        raise FormatError(
            f"{_name(path)}: this is a table in JSON; give one key a line, or --exact to keep whole lines"
        )
    return sample, chain(first, lines)


def _mostly(sample: list[str], holds: Callable[[str], object]) -> bool:
    return len(sample) > 1 and 4 * sum(map(bool, map(holds, sample))) >= 3 * len(sample)


def separator_of(sample: list[str], path: str) -> str | None:
    """Return what divides most lines into as many cells. Only a file's name can make a table of "Paris, Texas"."""
    if _mostly(sample, lambda line: "\t" in line):
        return "\t"
    named = not {".csv", ".tsv"}.isdisjoint(PurePath(path.lower()).suffixes)
    for separator in _SEPARATORS:
        counts = Counter(_divisions(line, separator, named) for line in sample)
        for divisions, lines in counts.most_common(1):
            if divisions and (2 * lines > len(sample) if named else lines > 1 and 4 * lines >= 3 * len(sample)):
                return separator
    return None


def _divisions(line: str, separator: str, named: bool) -> int:
    line = _QUOTED.sub("x", line)
    is_punctuation = not re.search(rf"(?<!\d)[{separator}](?! )|[{separator}](?![ \d])", line)  # as in "1,000" too
    return 0 if is_punctuation and not named else line.count(separator)


def _rows(lines: Iterable[str], separator: str, path: str) -> Iterator[list[str]]:
    if separator == "\t":  # a lone quote may be a word here, so it opens no cell
        yield from ([_unquoted(cell.strip()) for cell in line.split("\t")] for line in lines)
        return
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, strict=True)
    start = 1
    try:
        for row in reader:
            if row and "\n" in row[0]:
                raise csv.Error("its first cell runs over several lines")
            yield [cell.strip() for cell in row]
            start = reader.line_num + 1
    except csv.Error as error:
        raise FormatError(f"{_name(path)}:{start}: this row cannot be read ({error}); is a quote unclosed?") from None


def _unquoted(cell: str) -> str:
    return match[1].replace('""', '"') if (match := _QUOTED.fullmatch(cell)) else cell


def _header_rows(rows: list[list[str]]) -> int:
    """Count the header and any titles above it, which have one cell each.

    A header holds no number, and either starts with a usual heading or stands over a column of numbers.
    """
    titles = next((i for i, row in enumerate(rows[:_MOST_TITLES]) if sum(map(bool, row)) > 1), 0)
    if len(rows) <= titles + 1 or any(map(_NUMBER.fullmatch, rows[titles])):
        return 0
    over_numbers = any(
        heading and not is_known_tag(heading) and 2 * sum(map(bool, map(_NUMBER.fullmatch, cells))) > len(cells)
        for heading, *cells in zip_longest(*rows[titles:], fillvalue="")
    )
    return titles + 1 if over_numbers or _HEADING.fullmatch(rows[titles][0]) else 0


def is_dictionary(sample: list[str]) -> bool:
    return _mostly(sample, _has_count)


def _has_count(line: str) -> bool:
    """Names such as "Route 66" and "Apollo 11 crew" have none."""
    fields = line.split()
    return bool(_HAN_AND_COUNT.fullmatch(line)) or (
        len(fields) > 2 and fields[-2].isdigit() and is_known_tag(fields[-1])
    )


def _numbers(fields: list[str]) -> list[int]:
    """Return the places of the fields, but for the first, that are numbers."""
    return [i for i in range(1, len(fields)) if fields[i].isdecimal() or _NUMBER.fullmatch(fields[i])]


def _ends_in_tag(fields: list[str]) -> bool:
    """The letter in "vitamin c" is not one."""
    is_letter = len(fields[-1]) == 1 and fields[-1] not in "nv" and fields[0].isascii()
    return len(fields) > 1 and is_known_tag(fields[-1], fields[0]) and not is_letter


def _entry_reader(sample: list[str]) -> Callable[[str], str]:
    """Return the function that cuts the entry from a line whose fields are divided by spaces, as its words are."""
    rows = [line.split() for line in sample]
    if all(len(row) > 1 and not _numbers(row) for row in rows) and not any(map(_ends_in_tag, rows[:10])):
        return lambda line: line.split(None, 1)[0]  # there is a second column, and nothing shows where it starts
    number_columns = max(1, median_low([len(_numbers(row)) for row in rows] or [1]))
    always_counted = all(map(_numbers, rows))

    def entry(line: str) -> str:
        line = line.strip()
        if "\t" in line:
            return _unquoted(line.partition("\t")[0].rstrip())
        fields = line.split()
        counts = _numbers(fields)[-number_columns:]  # "iPhone 15 300" has one
        ends_in_name = fields[-1].istitle() and not is_known_tag(fields[-1].lower())  # as "小米 14 Pro" does
        if counts and (always_counted or not ends_in_name):
            return line.rsplit(None, len(fields) - counts[0])[0]
        return line.rsplit(None, 1)[0] if _ends_in_tag(fields) else line

    return entry
