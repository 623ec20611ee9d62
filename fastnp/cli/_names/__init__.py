"""The names that `fastnp match` reads: a word list, a table or JSON, as entries for a `Gazetteer`."""

import re
from collections.abc import Callable
from itertools import islice
from pathlib import PurePath
from typing import Any

from fastnp._base.errors import FormatError
from fastnp.cli._keys import is_dictionary, separator_of
from fastnp.cli._names.fields import Entry, Fields, Unreadable
from fastnp.cli._names.records import json_entries
from fastnp.cli._names.tables import ONE_COLUMN, Table, table_with_header
from fastnp.corpus.decoding import whole_text
from fastnp.corpus.dictionaries import read_dictionary

_SAMPLE = 1000  # the lines by which a file's layout is judged
_FENCE = re.compile(r"```\w*\s*")  # around what was copied from Markdown
_JSON_START = re.compile(r'\[\s*[\[{"]|\{\s*"')
_COMMA = "[,，、]"
_RUN_OF_WORDS = re.compile(rf"(?!.*{_COMMA}\s*[\d.]+$)(?:[^,，、\t]+{_COMMA}){{2,}}[^,，、\t]*")  # without a weight


def read_names(path: str, fields: Fields, tell: Callable[[str], None]) -> list[tuple[str, Any, float]]:
    """Return the entries. `tell` hears of each guess that could be wrong. Raises FormatError, which names the line."""
    try:
        return list(map(_checked, _entries(path, fields, lambda guess: tell(f"{path}: {guess}"))))
    except Unreadable as error:
        raise FormatError(f"{path}:{error.args[0]}: {error.args[1]}") from None


def _entries(path: str, fields: Fields, tell: Callable[[str], None]) -> list[Entry]:
    lines = ["" if _FENCE.fullmatch(line) else line for line in whole_text(path).split("\n")]
    sample = list(islice(filter(None, map(str.strip, lines)), _SAMPLE))
    endings = set(PurePath(path.lower()).suffixes)
    if endings & {".json", ".jsonl", ".ndjson"} or _JSON_START.match("".join(sample[:2])):
        return json_entries("\n".join(lines), fields)
    if table := table_with_header(lines, fields, tell):
        return table.entries(fields, tell)
    if len(sample) == 1 and not any(fields) and not endings & {".csv", ".tsv"} and _RUN_OF_WORDS.fullmatch(sample[0]):
        tell("its one line is taken for a list of names")
        return [Entry(1, name) for name in map(str.strip, re.split(_COMMA, sample[0])) if name]
    if separator := separator_of(sample, path) or (ONE_COLUMN if endings & {".csv", ".tsv"} else None):
        return Table(lines, separator, 1).entries(fields, tell)
    if any(fields):
        raise Unreadable(1, "this is a list of names, which has no fields to choose")
    if is_dictionary(sample):
        return [Entry(0, word, tag or None) for word, tag, *_ in read_dictionary(path)]
    return [Entry(0, name) for name in map(str.strip, lines) if name and not name.startswith("# ")]


def _checked(entry: Entry) -> tuple[str, Any, float]:
    line, name, value, weight = entry
    if not isinstance(name, str | None):
        raise Unreadable(line, f"a name must be a string, not {name!r:.60}")
    if not name or name.isspace():
        raise Unreadable(line, "this entry's name is empty")
    if weight is not None and type(weight) not in (int, float):
        raise Unreadable(line, f"the weight of {name!r:.60} must be a number, not {weight!r:.60}")
    return name.strip(), value, weight or 0
