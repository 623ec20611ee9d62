"""Names in JSON Lines or JSON."""

import json
import re
from typing import Any

from fastnp.cli._names.fields import Entry, Fields, Unreadable, listed, number, roles_among
from fastnp.io.readers.fields import matching

_RECORD_START = re.compile(r"[^\s,]")


def json_entries(text: str, chosen: Fields) -> list[Entry]:
    """A record is a name, an array like a gazetteer's entry, or an object. A lone object may map names to values."""
    records = _records(text)
    headings = list(dict.fromkeys(key for _, record in records if isinstance(record, dict) for key in record))
    roles = roles_among(1, headings, chosen)
    if headings and roles.name is None:
        if len(records) > 1:
            raise Unreadable(1, f"which of {listed(headings)} is the name? Give --name-field")
        return [Entry(1, name, value) for name, value in records[0][1].items()]
    # Records may differ in the letter case of a field.
    spellings = [[key for key in headings if heading and matching([key], heading)] for heading in roles]
    entries = []
    for line, record in records:
        if isinstance(record, dict):
            record = [next((record[key] for key in keys if key in record), None) for keys in spellings]
        if isinstance(record, list) and len(record) > len(roles):
            raise Unreadable(line, "an array may hold only a name, a value and a weight")
        entry = Entry(line, *record) if isinstance(record, list) else Entry(line, record)
        entries.append(entry._replace(weight=number(entry.weight, ".")) if isinstance(entry.weight, str) else entry)
    return entries


def _records(text: str) -> list[tuple[int, Any]]:
    """Return each with its line. They may be laid out in any way, and a file that is one array holds them in that."""
    decoder = json.JSONDecoder(parse_constant=str)  # NaN is no weight, and could not be written as a value
    records, line, done = [], 1, 0
    while found := _RECORD_START.search(text, done):
        line += text.count("\n", done, found.start())
        try:
            record, done = decoder.raw_decode(text, found.start())
        except (ValueError, RecursionError) as error:
            raise Unreadable(getattr(error, "lineno", line), f"bad JSON: {getattr(error, 'msg', error)}") from None
        records.append((line, record))
        line += text.count("\n", found.start(), done)
    if len(records) != 1:
        return records
    line, whole = records[0]
    if isinstance(whole, dict) and len(whole) == 1:  # as in {"data": [objects]}
        (inner,) = whole.values()
        whole = inner if isinstance(inner, list) and all(isinstance(record, dict) for record in inner) else whole
    return [(line, record) for record in whole] if isinstance(whole, list) else records
