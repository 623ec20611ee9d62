"""JSON Lines, and JSON: an array of records, records one after another, or an object that wraps them.

Once the fields are known, msgspec reads just those from a whole run of records. Whatever it refuses goes to Python's
own parser, which takes lone surrogates and NaN too, and whose errors say more.
"""

import json
import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from typing import Any

import msgspec

from fastnp._base.errors import FastnpError
from fastnp.corpus.decoding import Decoder
from fastnp.io.readers._framing import ValueSplitter, nests_deeper
from fastnp.io.readers.fields import choose_fields, holds_prose, matching, names_id, names_text, plain_name
from fastnp.io.readers.records import MAX_NESTING, Collector, Settings, is_too_long, line_blocks

_SAMPLED_RECORDS = 50
_BLANK, _MISSING = object(), object()
_KINDS = {bool: "true or false", int: "a number", float: "a number", list: "a list", dict: "an object", str: "a string"}

# What JSON cannot write again must not get into an id: NaN is how pandas writes a null.
_parse = json.JSONDecoder(
    parse_constant=lambda _: None,
    parse_float=lambda digits: float(digits) if math.isfinite(float(digits)) else digits,
    strict=False,
).decode


def read_json_lines(chunks: Iterable[bytes], decoder: Decoder, settings: Settings, out: Collector) -> Iterator[None]:
    reader = _Reader(decoder, settings, out)
    for first, block in line_blocks(chunks, out):
        records = block.split(b"\n")
        reader.read(records, range(first, first + len(records)), shallow=not nests_deeper(block, MAX_NESTING))
        yield


def read_json(chunks: Iterable[bytes], decoder: Decoder, settings: Settings, out: Collector) -> Iterator[None]:
    reader, splitter = _Reader(decoder, settings, out), ValueSplitter(MAX_NESTING)
    for chunk in chunks:
        reader.read(*splitter.feed(chunk), shallow=True)
        if splitter.depth > MAX_NESTING:
            raise out.too_deep(splitter.line)
        if is_too_long(len(splitter.unfinished)):
            raise out.too_long(splitter.first_line)
        yield
    if splitter.unfinished:
        reader.read([bytes(splitter.unfinished)], [splitter.first_line], shallow=True)
        yield
    if splitter.in_array and splitter.depth == 0:
        raise out.malformed(splitter.line, "the file is cut short: its array is not closed")


class _Reader:
    def __init__(self, decoder: Decoder, settings: Settings, out: Collector) -> None:
        self._decoder, self._settings, self._out = decoder, settings, out
        self._fields: tuple[str, str | None] | None = None
        self._wrapped = False
        self._quick: Callable[[bytes], Any] | None = None

    def read(self, records: list[bytes], lines: Sequence[int], *, shallow: bool) -> None:
        if self._fields is None:
            self._choose_fields(records[:_SAMPLED_RECORDS], lines)
        if shallow and self._read_quickly(records):
            return
        for record, line in zip(records, lines, strict=True):
            if not record or (not nests_deeper(record, MAX_NESTING) and self._read_quickly([record])):
                continue
            try:
                value = self._parsed(record, line)
            except FastnpError as error:
                self._out.reject(error)
                continue
            items = _unwrapped(value, self._settings) if self._wrapped else None
            for item in [] if value is _BLANK else [value] if items is None else items:
                self._add(item, line)

    def _read_quickly(self, records: list[bytes]) -> bool:
        if self._quick is None or self._fields is None:
            return False
        try:
            rows = list(map(self._quick, records))
        except (ValueError, msgspec.MsgspecError, RecursionError):
            return False
        self._out.add([row.text or "" for row in rows], None if self._fields[1] is None else [row.id for row in rows])
        return True

    def _parsed(self, record: bytes, line: int) -> Any:
        if nests_deeper(record, MAX_NESTING):
            raise self._out.too_deep(line)
        try:
            # Joining files leaves their byte-order marks at the starts of lines.
            text = record.decode().lstrip("\ufeff").rstrip()
            return _parse(text) if text else _BLANK
        except UnicodeDecodeError as error:
            raise self._out.malformed(line + record.count(b"\n", 0, error.start), self._decoder.complaint) from None
        except json.JSONDecodeError as error:
            cause = f"this is not JSON: {error.msg.removesuffix(' at')} at column {error.colno}"
            raise self._out.malformed(line + error.lineno - 1, cause) from None
        except ValueError:
            raise self._out.malformed(line, "a number has too many digits") from None

    def _choose_fields(self, records: list[bytes], lines: Sequence[int]) -> None:
        parsed = []
        for record, line in zip(records, lines, strict=False):
            with suppress(FastnpError):  # it is reported in its turn
                parsed.append((line, self._parsed(record, line)))
        objects = [(line, value) for line, value in parsed if isinstance(value, dict)]
        if not objects:
            return
        line, first = objects[0]
        items = _unwrapped(first, self._settings)
        self._wrapped = items is not None
        values = [value for _, value in objects] if items is None else items[:_SAMPLED_RECORDS]
        samples: dict[str, list[Any]] = {}
        for value in values:
            for name, cell in value.items() if isinstance(value, dict) else ():
                samples.setdefault(name if name in samples else _respelt(name, value, samples), []).append(cell)
            for path in filter(None, (self._settings.text_field, self._settings.id_field)):
                if "." in path and _field(value, path) is not _MISSING:
                    samples.setdefault(path, [])
        if self._wrapped and not samples:
            return
        try:
            text, key = self._fields = choose_fields(samples, self._settings)
        except ValueError as error:
            raise self._out.malformed(line, error) from None
        if not self._wrapped and text != key:
            layout: list[Any] = [("text", str | None)] if key is None else [("text", str | None), ("id", Any)]
            with suppress(ValueError):  # msgspec refuses a name that needs an escape
                record_type = msgspec.defstruct("Record", layout, rename={"text": text, "id": key or ""}, gc=False)
                self._quick = msgspec.json.Decoder(record_type).decode

    def _add(self, value: Any, line: int) -> None:
        if self._fields is None and (value is None or isinstance(value, str)):
            self._out.add([value or ""])
            return
        if self._fields is None or not isinstance(value, dict):
            cause = f"a record must be an object, not {_KINDS.get(type(value), 'null')}"
        elif (text := _field(value, self._fields[0])) is _MISSING:
            cause = f"this record has no field {self._fields[0]!r}"
        elif text is not None and not isinstance(text, str):
            cause = f"the field {self._fields[0]!r} must be a string or null, not {_KINDS[type(text)]}"
        elif self._fields[1] is None:
            self._out.add([text or ""])
            return
        else:
            key = _field(value, self._fields[1])
            self._out.add([text or ""], [None if key is _MISSING else key])
            return
        self._out.reject(self._out.malformed(line, cause))


def _respelt(name: str, record: dict[str, Any], seen: Iterable[str]) -> str:
    """The name under which an earlier record had this field, in another letter case."""
    return next((other for other in seen if other not in record and other.casefold() == name.casefold()), name)


def _field(record: Any, path: str) -> Any:
    """A dot in `path` leads into an inner object, unless a field has that very name."""
    if not isinstance(record, dict):
        return _MISSING
    if path in record:
        return record[path]
    if found := matching(record, path):
        return record[found[0]]
    outer, dot, inner = path.partition(".")
    return _field(_field(record, outer), inner) if dot else _MISSING


def _unwrapped(value: Any, settings: Settings) -> list[Any] | None:
    """The records of {"data": [records]}, or of {"text": column, "id": column}; None if it is a record itself."""
    if not isinstance(value, dict):
        return None
    columns = list(value.values())
    texts = [cell for name, cell in value.items() if names_text(name, settings)]
    lists = [cell for cell in columns if isinstance(cell, list) and cell and _has_text(cell[0], settings)]
    if len(lists) == 1 and not _is_a_document(value, lists[0][0], settings):
        return lists[0]
    if texts and all(isinstance(column, list) and len(column) == len(columns[0]) for column in columns):
        return [dict(zip(value, row, strict=True)) for row in zip(*columns, strict=True)]
    if texts and all(isinstance(column, dict) and column.keys() == columns[0].keys() for column in columns):
        return [{name: column[row] for name, column in value.items()} for row in columns[0]]
    return None


def _is_a_document(value: dict[str, Any], inner: dict[str, Any], settings: Settings) -> bool:
    """A post holds its comments, and is no wrapper. One may well have a "description" or a "message", but no id too."""
    if settings.text_field is not None:
        return _has_text(value, settings) and not isinstance(_field(value, settings.text_field), list)
    own = [name for name, cell in value.items() if names_text(name, settings) and not isinstance(cell, list)]
    if any(plain_name(name) not in ("description", "message") or matching(inner, name) for name in own):
        return True
    return any(names_id(name, settings) for name in value) and holds_prose(list(value.values()))


def _has_text(record: Any, settings: Settings) -> bool:
    if settings.text_field is not None:
        return _field(record, settings.text_field) is not _MISSING
    return isinstance(record, dict) and any(names_text(name, settings) for name in record)
