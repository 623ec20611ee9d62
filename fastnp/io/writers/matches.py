"""A gazetteer's matches in one batch, as the columns that every format is made from."""

import json
from array import array
from collections.abc import Iterator
from itertools import accumulate

from fastnp.automaton._gazetteer import Match
from fastnp.automaton.gazetteer import Gazetteer
from fastnp.engine.markup._markup import Markup
from fastnp.io.documents import markup_reader
from fastnp.io.readers.records import Batch
from fastnp.io.writers._cells import number_cells, row_cells
from fastnp.io.writers.table import Table

_UNITS = {"utf8": ("utf-8", 1), "utf16": ("utf-16-le", 2)}  # a codec, and its bytes for each unit
_BLOCK_BREAK, _BARRIER = "\n\n", "\x1a\x1a"  # in a markup's plain text; no name crosses the second
_to_json = json.JSONEncoder(ensure_ascii=False).encode


class MatchQuery:
    """The values are a JSON array, which is written as a string unless the format `is_json`."""

    noun, fields = "matches", ("text", "start", "end", "name", "values")

    def __init__(self, names: Gazetteer, is_json: bool) -> None:
        self._names, self._is_json = names, is_json

    def run(self, batch: Batch, offsets: str) -> Table:
        markup = None if batch.markup is None else markup_reader(batch.markup)
        found = [self._find(text, markup) for text in batch.texts]
        matches = [match for own in found for match in own]
        ends = array("q", (n for text, own in zip(batch.texts, found, strict=True) for n in _ends(text, own, offsets)))
        values = [_to_json(match.values) if match.values else "[]" for match in matches]
        columns = {
            "text": row_cells([match.text for match in matches]),
            "start": number_cells(ends[0::2]),
            "end": number_cells(ends[1::2]),
            "name": row_cells([match.name for match in matches]),
            "values": row_cells(
                [text.encode(errors="backslashreplace") for text in values] if self._is_json else values
            ),
        }
        return Table(batch, number_cells(array("q", accumulate(map(len, found), initial=0))), columns)

    def _find(self, source: str, markup: Markup | None) -> list[Match]:
        if markup is None:
            return self._names.find(source)
        matches = self._names.find(markup.text(source).replace(_BLOCK_BREAK, _BARRIER))
        spans = markup.source_spans(source, [(match.start, match.end) for match in matches]) if matches else []
        return [
            Match(a, b, source[a:b], match.name, match.values) for (a, b), match in zip(spans, matches, strict=True)
        ]


def _ends(text: str, matches: list[Match], offsets: str) -> Iterator[int]:
    """Yield each match's start and end, in the unit of `offsets`."""
    places = (place for match in matches for place in (match.start, match.end))
    if offsets == "chars":
        yield from places
        return
    (codec, size), done, units = _UNITS[offsets], 0, 0
    for place in places:
        between = len(text[min(done, place) : max(done, place)].encode(codec, "surrogatepass")) // size
        units, done = units + (between if place > done else -between), place  # two matches may share one entity
        yield units
