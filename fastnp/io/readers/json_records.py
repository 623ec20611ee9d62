"""From the bytes of JSON records to documents.

Once the fields are known, msgspec reads just those from a whole run of records. Whatever it refuses goes to Python's
own parser, which takes lone surrogates and NaN too, and whose errors say more.
"""

import json
import math
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from typing import Any

import msgspec

from fastnp._base.errors import FastnpError
from fastnp.corpus.decoding import Decoder
from fastnp.io.readers._framing import nests_deeper
from fastnp.io.readers.fields import choose_fields, id_among
from fastnp.io.readers.json_wrappers import MISSING, envelope_of, field_of, has_text, opened, unwrapped
from fastnp.io.readers.records import MAX_NESTING, Collector, Settings

_SAMPLED_RECORDS = 50
_BLANK = object()
_KINDS = {bool: "true or false", int: "a number", float: "a number", list: "a list", dict: "an object", str: "a string"}
# The end of a key that may name an id, as it is or escaped. It spares most files a look at every record's keys.
_ID_KEY_END = re.compile(rb'"(?<=(?:[Ii][Dd]|[Nn][Oo]|\x8f\xb7|\x99\x9f|[Ff]7|5[Ff]|. )")\s*:')

# What JSON cannot write again must not get into an id: NaN is how pandas writes a null.
_parse = json.JSONDecoder(
    parse_constant=lambda _: None,
    parse_float=lambda digits: float(digits) if math.isfinite(float(digits)) else digits,
    strict=False,
).decode
_parse_keys = msgspec.json.Decoder(dict[str, msgspec.Raw]).decode

Salvage = Callable[[bytes, int, FastnpError], None]  # gets a record that cannot be parsed, its line and the error


class RecordReader:
    """Reads one file's records, and chooses their fields from the first ones."""

    def __init__(self, decoder: Decoder, settings: Settings, out: Collector) -> None:
        self._decoder, self._settings, self.out = decoder, settings, out
        self._text: str | None = None
        self._id: str | None = None
        self._envelope: str | None = None
        self._wrapped = self.checks_unused_fields = False
        self._inner_shapes: set[frozenset[str]] = set()  # the keys of the objects that records have inside them
        self._quick: Callable[[bytes], Any] | None = None

    @property
    def expects_wrapper(self) -> bool:
        return self._text is None or self._wrapped

    def read(self, records: list[bytes], lines: Sequence[int], salvage: Salvage, *, shallow: bool, alone: bool) -> None:
        """`shallow` promises that none nests too deep. `alone` says that a single value may be the whole file."""
        if self._text is None:
            self._choose_fields(records, lines, alone)
        if shallow and self._read_quickly(records):
            return
        for record, line in zip(records, lines, strict=True):
            if not record or (not nests_deeper(record, MAX_NESTING) and self._read_quickly([record])):
                continue
            try:
                value = self.parsed(record, line)
            except FastnpError as error:
                salvage(record, line, error)
                continue
            items = unwrapped(value, self._settings, alone=alone) if self._wrapped else None
            for item in [] if value is _BLANK else [value] if items is None else items:
                self._add(item, line)

    def parsed(self, record: bytes, line: int) -> Any:
        if nests_deeper(record, MAX_NESTING):
            raise self.out.too_deep(line)
        try:
            # Joining files leaves their byte-order marks at the starts of lines.
            text = record.decode().lstrip("\ufeff").rstrip()
            return _parse(text) if text else _BLANK
        except UnicodeDecodeError as error:
            raise self.out.malformed(line + record.count(b"\n", 0, error.start), self._decoder.complaint) from None
        except json.JSONDecodeError as error:
            cause = f"this is not JSON: {error.msg.removesuffix(' at')} at column {error.colno}"
            raise self.out.malformed(line + error.lineno - 1, cause) from None
        except ValueError:
            raise self.out.malformed(line, "a number has too many digits") from None

    def is_record(self, value: Any) -> bool:
        """Whether what was found among damage is one of the file's records, and not a part of one."""
        if self._text is None:
            return has_text(opened(value, envelope_of(value, self._settings), self._settings), self._settings)
        has_field = field_of(opened(value, self._envelope, self._settings), self._text) is not MISSING
        return has_field and frozenset(value) not in self._inner_shapes

    def _read_quickly(self, records: list[bytes]) -> bool:
        if self._quick is None or self.checks_unused_fields:
            return False
        try:
            rows = list(map(self._quick, records))
            may_have_id = self._id is None and _ID_KEY_END.search(b"".join(records))
            if may_have_id and id_among(set().union(*map(_parse_keys, records))):
                return False
        except (ValueError, msgspec.MsgspecError, RecursionError):
            return False
        self.out.add([row.text or "" for row in rows], None if self._id is None else [row.id for row in rows])
        return True

    def _objects(self, records: list[bytes], lines: Sequence[int]) -> Iterator[tuple[int, dict[str, Any]]]:
        for record, line in zip(records, lines, strict=False):
            with suppress(FastnpError):  # it is reported in its turn
                if isinstance(value := self.parsed(record, line), dict):
                    yield line, value

    def _choose_fields(self, records: list[bytes], lines: Sequence[int], alone: bool) -> None:
        settings = self._settings
        most = None if settings.id_field else _SAMPLED_RECORDS  # a named id may be missing from many at first
        objects = list(islice(self._objects(records, lines), most))
        if not objects:
            return
        line, first = objects[0]
        items = unwrapped(first, settings, alone=alone and len(objects) == 1)
        self._wrapped = items is not None
        values = [value for _, value in objects] if items is None else items[:most]
        values = [value for value in values if isinstance(value, dict)]
        if not values:
            return
        if not any(has_text(value, settings) for value in values):
            self._envelope = next(filter(None, (envelope_of(value, settings) for value in values)), None)
        try:
            samples = _samples([opened(value, self._envelope, settings) for value in values], settings)
            self._use_fields(*choose_fields(samples, settings))
        except ValueError as error:
            raise self.out.malformed(line, error) from None
        self._inner_shapes = {shape for value in values[:_SAMPLED_RECORDS] for shape in _shapes_inside(value)}
        self._inner_shapes -= set(map(frozenset, values))

    def _use_fields(self, text: str, key: str | None) -> None:
        self._text, self._id, self._quick = text, key, None
        if not self._wrapped and self._envelope is None and text != key:
            layout: list[Any] = [("text", str | None)] if key is None else [("text", str | None), ("id", Any)]
            with suppress(ValueError):  # msgspec refuses a name that needs an escape
                record_type = msgspec.defstruct("Record", layout, rename={"text": text, "id": key or ""}, gc=False)
                self._quick = msgspec.json.Decoder(record_type).decode

    def _add(self, value: Any, line: int) -> None:
        if self._text is None and (value is None or isinstance(value, str)):
            self.out.add([value or ""])
            return
        value = opened(value, self._envelope, self._settings)
        if self._text is None or not isinstance(value, dict):
            cause = f"a record must be an object, not {_KINDS.get(type(value), 'null')}"
        elif (text := field_of(value, self._text)) is MISSING:
            cause = f"this record has no field {self._text!r}"
        elif text is not None and not isinstance(text, str):
            cause = f"the field {self._text!r} must be a string or null, not {_KINDS[type(text)]}"
        else:
            self.out.add([text or ""], self._id_of(value, self._text))
            return
        self.out.reject(self.out.malformed(line, cause))

    def _id_of(self, record: dict[str, Any], text: str) -> list[Any] | None:
        """None until some record has had an id. Joined files may each have their own name for it."""
        key = MISSING if self._id is None else field_of(record, self._id)
        if key is MISSING and self._settings.id_field is None and (name := id_among(record)):
            key = record[name]
            if self._id is None:
                self._use_fields(text, name)
        return None if self._id is None else [None if key is MISSING else key]


def _samples(records: list[dict[str, Any]], settings: Settings) -> dict[str, list[Any]]:
    """The values of each field, under the name that it had first, in whatever letter case."""
    samples: dict[str, list[Any]] = {}
    spellings: dict[str, str] = {}
    for record in records:
        for name, cell in record.items():
            first = spellings.setdefault(name.casefold(), name)
            samples.setdefault(name if name in samples or first in record else first, []).append(cell)
        for path in filter(None, (settings.text_field, settings.id_field)):
            if "." in path and field_of(record, path) is not MISSING:
                samples.setdefault(path, [])
    return samples


def _shapes_inside(value: Any) -> Iterator[frozenset[str]]:
    waiting = list(value.values())
    while waiting:
        cell = waiting.pop()
        if isinstance(cell, dict):
            yield frozenset(cell)
            waiting += cell.values()
        elif isinstance(cell, list):
            waiting += cell[:_SAMPLED_RECORDS]
