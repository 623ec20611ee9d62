"""Reads users' dictionary files: jieba's `word[ count][ tag]`, Elasticsearch IK's word a line, tables and lists."""

import csv
import os
import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial

from fastnp._base.atomic import StrPath
from fastnp._base.errors import FormatError
from fastnp.corpus.decoding import whole_text
from fastnp.corpus.dictionary_lines import COUNT, HAN, TAG, Entry, Habits, from_cells, from_spaces, is_known_tag

_SAMPLED_LINES = 2000
_TITLE_LINES = 6  # above a header, at most
_COMMENT = re.compile(r"#+(\s|$)|##|#[-=*!]|//\s|```\w*$")
# A short cut for nearly all the lines of a large dictionary.
_USUAL_LINE = re.compile(r"([\u4e00-\u9fff]+)(?: ([0-9]+)(?: ([a-z]{1,4}))?)?")
_REMARK = re.compile(r"\s#\s.*")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f\ufffd]")
_JSON = re.compile(r'[\[{][\s\[{]{0,99}"')
_RIME_HEAD = re.compile(r"(?ms)^---$.{0,4000}?^\.\.\.$")
# What a spreadsheet adds: a title above an empty row, a quoted word that holds a tab or a line end, and a sum.
_TITLE = re.compile(r"[^\n\t,;]+([\t,;])\1*\n\1+\n(?=(?:[^\n\t,;]+\1[0-9].*\n){2})")
_BROKEN_WORD = re.compile(r'(?m)^"[^\s"][^"\t\n]{0,100}[\t\n][^"]{0,100}"(?=[\t,;])')
_SUM = re.compile("(grand )?total|sum|[合总總][计計]", re.IGNORECASE)
_COLUMN_NAMES = {
    "word": re.compile("(key)?words?|terms?|phrases?|entry|(关键|单)?词[语条汇]?|术语"),
    "count": re.compile("counts?|freq(uency)?|词频|频[率次数]"),
    "tag": re.compile("tags?|pos|labels?|type|词性|标签"),
}
# In order of trust. A comma between digits is part of a number or of a chemical's name.
_SEPARATORS = {mark: re.compile(r"(?<![0-9]),|,(?![0-9])" if mark == "," else re.escape(mark)) for mark in ",;|、，；"}

_Line = tuple[int, str]
_Parser = Callable[[str], list[Entry]]


def read_dictionary(path: StrPath) -> Iterator[tuple[str, str]]:
    """Yield (word, tag or ""). Raises FormatError, with its number, for a line that cannot be read."""
    return ((entry.word, entry.tag) for entry in read_entries(path) if entry.frequency != "0")


def read_entries(path: StrPath) -> list[Entry]:
    """Return the entries with their counts. One whose count is "0" says that it is not a word."""
    text = whole_text(path, is_word_list=True)
    if _JSON.match(text):
        raise FormatError(f"{os.fspath(path)}:1: this is JSON; write one word on each line")
    lines, parse = _with_parser(_filled_lines(text))
    entries: list[Entry] = []
    for number, line in lines:
        try:
            if _CONTROL.search(line):
                raise ValueError("it holds a control or replacement character; is this a text file?")
            entries += _hashed(line, parse) if line.startswith("#") else parse(line)
        except (ValueError, csv.Error) as error:
            raise FormatError(f"{os.fspath(path)}:{number}: {error}") from None
    return _without_removed(_without_sum(entries))


def _filled_lines(text: str) -> list[_Line]:
    # Each line that stays keeps its number.
    if head := _RIME_HEAD.search(text, 0, 8000) or _TITLE.match(text):
        text = text[: head.start()] + "\n" * head[0].count("\n") + text[head.end() :]
    if '"' in text:
        text = _BROKEN_WORD.sub(lambda word: "\n" * word[0].count("\n") + " ".join(word[0].split()), text)
    lines = (line.rstrip().lstrip(" \u3000\xa0\ufeff") for line in text.split("\n"))
    return [
        (number, _REMARK.sub("", line) if "#" in line else line)
        for number, line in enumerate(lines, 1)
        if line and not _COMMENT.match(line) and (len(line) == 1 or line.strip(',;\t"'))
    ]


def _hashed(line: str, parse: _Parser) -> list[Entry]:
    """Words are "#include", "#话题#" and "#话题 5", and comments are "#注释" and "#Added in May"."""
    try:
        entries = [entry for entry in parse(line) if entry.word.startswith("#")]
    except ValueError:
        return []
    return [
        entry
        for entry in entries
        if entry.frequency
        or entry.tag
        or entry.word.endswith("#")
        or (not HAN.search(entry.word) and entry.word.count(" ") < 1 + entry.word[1:2].islower())
    ]


def _without_sum(entries: list[Entry]) -> list[Entry]:
    if len(entries) < 3 or not _SUM.fullmatch(entries[-1].word):
        return entries
    *counts, last = (float(entry.frequency) if COUNT.fullmatch(entry.frequency) else 0 for entry in entries)
    return entries[:-1] if 0 < last == sum(counts) else entries


def _without_removed(entries: list[Entry]) -> list[Entry]:
    """In jieba's files a count of 0 says that this is not a word, whatever an earlier line said."""
    counts = [entry.frequency for entry in entries if entry.frequency]
    if "0" not in counts:
        return entries
    if len(counts) > 2 and counts == [str(i) for i in range(len(counts))]:  # they number a vocabulary
        return [entry._replace(frequency="") for entry in entries]
    removed_at = {entry.word: i for i, entry in enumerate(entries) if entry.frequency == "0"}
    return [entry for i, entry in enumerate(entries) if i >= removed_at.get(entry.word, -1)]


def _with_parser(lines: list[_Line]) -> tuple[list[_Line], _Parser]:
    """Return the lines that hold entries, and what reads one."""
    for at, (_, line) in enumerate(lines[:_TITLE_LINES]):
        for mark in "\t,;|":
            columns = _named_columns(_cells(line, mark)) if mark in line and len(line) < 2000 else {}
            if "word" in columns and (len(columns) > 1 or (at == 0 and not COUNT.search(line))):
                body = [(number, later) for number, later in lines[at + 1 :] if later != line]
                return body, partial(_from_named_columns, mark, columns)
    sample = [line for _, line in lines[:: 1 + len(lines) // _SAMPLED_LINES]]
    if len(sample) > 1 and _most(sample, r"[0-9]+[ \t,;]+[^\0-\x7f]|[0-9]+\t[A-Za-z]{3}"):  # as `uniq -c` writes
        lines = [(number, re.sub(r"^[0-9]+[ \t,;]+", "", line)) for number, line in lines]
        sample = [line for _, line in lines[:: 1 + len(lines) // _SAMPLED_LINES]]
    chinese = [" ".join(line.split()) for line in sample if HAN.search(line)]
    habits = Habits(
        tabbed=any("\t" in line for _, line in lines),
        counted=len(sample) > 1 and _most(chinese, r"\S+ [0-9]+( |$)", least=0.5),
        labelled=len(chinese) > 1 and _most(chinese, r"\S+ [A-Za-z_-]+$"),
        counted_and_labelled=len(sample) > 1 and _most(sample, r".*\S [0-9]+ [a-zA-Z_]+$"),
        columns=len(chinese) > 1 and _most(chinese, r"\S+( [0-9.]+){2,}$"),
    )
    return lines, _Unnamed(sample, habits).parse


def _most(lines: list[str], pattern: str, least: float = 0.6) -> bool:
    return bool(lines) and sum(re.match(pattern, line[:300]) is not None for line in lines) >= least * len(lines)


def _cells(line: str, mark: str) -> list[str]:
    """Undo a spreadsheet's quoting. Between tabs, a quote that does not enclose its cell is text."""
    if '"' not in line:
        cells = line.split(mark)
    elif mark == "\t":
        stripped = (cell.strip() for cell in line.split(mark))
        cells = [cell[1:-1].replace('""', '"') if re.fullmatch('".*"', cell) else cell for cell in stripped]
    else:
        cells = next(csv.reader([line], delimiter=mark, skipinitialspace=True))
    return [" ".join(cell.split()) for cell in cells]


def _named_columns(names: list[str]) -> dict[str, int]:
    found = (
        (kind, i)
        for i, name in enumerate(names)
        for kind, usual in _COLUMN_NAMES.items()
        if usual.fullmatch(name.lower())
    )
    return dict(reversed(list(found)))


def _from_named_columns(mark: str, columns: dict[str, int], line: str) -> list[Entry]:
    cells = _cells(line, mark)
    word, count, tag = (cells[i] if (i := columns.get(kind, len(cells))) < len(cells) else "" for kind in _COLUMN_NAMES)
    if not word:
        raise ValueError(f"it has no word in column {columns['word'] + 1}")
    if "tag" not in columns:
        tag = next((cell for cell in cells[columns["word"] + 1 :] if is_known_tag(cell, word)), "")
    return [Entry(word, tag if TAG.fullmatch(tag) else "", count)]


class _Unnamed:
    """Reads a file without a header. A comma may begin a column, part two words, or be inside one."""

    def __init__(self, sample: list[str], habits: Habits) -> None:
        self._habits, self._is_one_line = habits, len(sample) == 1
        uses = {mark: sum(bool(pattern.search(line)) for line in sample) for mark, pattern in _SEPARATORS.items()}
        self._usual = {mark for mark, count in uses.items() if 2 * count > len(sample)}
        self._of_table = {mark for mark in self._usual if _is_table([_cells(line[:2000], mark) for line in sample])}

    def parse(self, line: str) -> list[Entry]:
        if usual := _USUAL_LINE.fullmatch(line):
            return [Entry(usual[1], usual[3] or "", usual[2] or "")]
        if "\t" in line:
            cells = _cells(line, "\t")
            is_list = self._is_one_line and len(cells) > 2 and all(map(HAN.search, cells))
            return list(map(Entry, cells)) if is_list else [from_cells(cells)]
        if not line.isalnum() and not self._habits.tabbed:
            for mark, pattern in _SEPARATORS.items():
                if mark in line and pattern.search(line) and (entries := self._separated(line, mark)):
                    return entries
            if len(line) > 2 and line[0] == line[-1] == '"' and line[1:-1].strip():
                return [Entry(_cells(line, "\t")[0])]
        return from_spaces(" ".join(line.split()), self._habits)

    def _separated(self, line: str, mark: str) -> list[Entry]:
        """No entries if the mark is part of the word, as in "Paris,Texas" and in a proverb."""
        cells = _cells(line, mark)
        word, *rest = filled = list(filter(None, cells)) or [""]
        if not cells[0] or not word.strip("".join(_SEPARATORS)):
            return []
        if not rest:
            return [Entry(word)] if mark in self._usual or HAN.search(word) else []
        is_chinese = HAN.search(word) is not None
        tight = is_chinese or f"{mark} " not in line  # "Acme, Inc." is one name, however many others end so
        is_row = mark in self._of_table and (tight or any(map(COUNT.fullmatch, rest)))
        if is_row or _are_details(word, rest, tight=tight):
            return [from_cells(cells)]
        if is_chinese:
            is_saying = mark in ",，" and min(map(len, filled)) >= 4 and all(map(HAN.search, filled))
            has_details = " " in filled[-1] and COUNT.search(filled[-1]) is not None
            if has_details or (is_saying and (mark not in self._usual or (mark == "，" and len(filled) == 2))):
                return []
        elif len(filled) < (3 if mark in self._usual else 5) and mark not in "、，；":
            return []
        if '"' not in line:
            filled = [" ".join(part.split()) for part in _SEPARATORS[mark].split(line)]
        parts = (part.strip() for cell in filled for part in re.split("[、，；]", cell))
        return [Entry(part) for part in parts if part]


def _are_details(word: str, rest: list[str], *, tight: bool) -> bool:
    """Whether these cells are a count or a tag of `word`, and not more words."""
    first = rest[0]
    if COUNT.fullmatch(first):
        return tight and (not word[-1].isdigit() or len(rest) > 1 or len(first) != 3)
    if is_known_tag(first, word):
        return tight and (len(first) > 1 or len(rest) == 1 or HAN.search(word) is not None)
    if HAN.search(word):
        return len(rest) <= 2 and not any(map(HAN.search, rest))
    return tight and len(rest) == 1 and len(first) > 2 and first.isupper() and TAG.fullmatch(first) is not None


def _is_table(rows: list[list[str]]) -> bool:
    """Whether the rows are as wide as each other, and their second column holds counts or a few labels."""
    width, count = Counter(map(len, rows)).most_common(1)[0]
    seconds = [row[1] for row in rows if len(row) > 1]
    if len(rows) < 2 or width < 2 or count < 0.6 * len(rows):
        return False
    has_counts = any(
        2 * sum(len(row) > i and bool(COUNT.fullmatch(row[i])) for row in rows) > len(rows) for i in (1, 2, 3)
    )
    return has_counts or 3 * len(set(seconds)) <= 2 * len(seconds)
