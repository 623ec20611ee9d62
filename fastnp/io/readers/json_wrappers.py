"""Where the records are in a JSON value: in a wrapper's list, across its columns, or each inside an envelope."""

import re
from collections.abc import Iterator
from typing import Any

from fastnp.io.readers.fields import holds_prose, id_among, matching, names_id, names_text, plain_name
from fastnp.io.readers.records import Settings

MISSING = object()

_LEVELS = 3  # of objects, between a wrapper and its list
_SAMPLED_ITEMS = 20
# Under these, GeoJSON, Elasticsearch, JSON:API, GraphQL, Django and Hugging Face keep a record's own fields.
_ENVELOPES = ("properties", "_source", "attributes", "node", "fields", "row", "data")
_SENTENCE = re.compile(r"(?:[^\W\d]\S{0,40} ){3}[^\W\d]|[\u3400-\u9fff]{6}")


def field_of(record: Any, path: str) -> Any:
    """A dot in `path` leads into an inner object, unless a field has that very name."""
    if not isinstance(record, dict):
        return MISSING
    if path in record:
        return record[path]
    if found := matching(record, path):
        return record[found[0]]
    outer, dot, inner = path.partition(".")
    return field_of(field_of(record, outer), inner) if dot else MISSING


def has_text(record: Any, settings: Settings) -> bool:
    if settings.text_field is not None:
        return field_of(record, settings.text_field) is not MISSING
    return isinstance(record, dict) and any(names_text(name, settings) for name in record)


def envelope_of(record: Any, settings: Settings) -> str | None:
    """The inner object that has the text, in a record that has none of its own."""
    if not isinstance(record, dict) or has_text(record, settings):
        return None
    if record.get("type") == "Feature" and "properties" in record:
        return "properties"
    if settings.text_field is None and holds_prose(list(record.values())):
        return None
    inner = ((name, record[name]) for name in _ENVELOPES if isinstance(record.get(name), dict))
    return next((name for name, own in inner if has_text(own, settings) or holds_prose(list(own.values()))), None)


def opened(record: Any, envelope: str | None, settings: Settings) -> Any:
    """The fields in the envelope, with the id from outside it."""
    if envelope is None or not isinstance(record, dict) or not isinstance(record.get(envelope), dict):
        return record
    outside = record if settings.id_field else {name: cell for name, cell in record.items() if names_id(name, settings)}
    return {**outside, **record[envelope]}


def unwrapped(value: Any, settings: Settings, *, alone: bool) -> list[Any] | None:
    """The records that `value` wraps, or None if it is a record itself. `alone` says that the file seems to be it."""
    if not isinstance(value, dict):
        return None
    if value.get("type") == "FeatureCollection" and isinstance(features := value.get("features"), list):
        return features
    listed = _listed(value, settings, alone)
    return _tabulated(value, settings, alone) if listed is None else listed


def _listed(value: dict[str, Any], settings: Settings, alone: bool) -> list[Any] | None:
    """As in {"data": [records]}, {"hits": {"hits": [records]}} and {"train": [records], "test": [records]}."""
    own_prose = holds_prose(list(value.values()))
    lists = [
        (items, [opened(item, envelope_of(item, settings), settings) for item in items[:_SAMPLED_ITEMS]])
        for items in _lists_of_objects(value, _LEVELS if alone or not own_prose else 1)
    ]
    named = [(items, first) for items, sample in lists if has_text(first := sample[0], settings)]
    if named and not _is_a_document(value, named[0][1], settings):
        return [item for items, _ in named for item in items]
    if not alone or has_text(value, settings) or (own_prose and id_among(value)):
        return None
    wordy = [(size, items) for items, sample in lists if (size := sum(map(_size_of_sentences, sample)))]
    size, items = max(wordy, key=lambda pair: pair[0], default=(0, None))
    return items if size > _size_of_sentences(value) else None


def _tabulated(value: dict[str, Any], settings: Settings, alone: bool) -> list[Any] | None:
    """As pandas writes columns, rows by their ids, and rows under a list of names; or a list of texts."""
    columns = list(value.values())
    texts = [cell for name, cell in value.items() if names_text(name, settings)]
    if texts and all(isinstance(column, list) and len(column) == len(columns[0]) for column in columns):
        return [dict(zip(value, row, strict=True)) for row in zip(*columns, strict=True)]
    if texts and all(isinstance(column, dict) and column.keys() == columns[0].keys() for column in columns):
        return [{name: column[row] for name, column in value.items()} for row in columns[0]]
    if not alone:
        return None
    if len(columns) > 1 and all(has_text(row, settings) for row in columns):
        return [row if id_among(row) else {"id": key, **row} for key, row in value.items()]
    names, rows = value.get("columns"), value.get("data")
    if isinstance(names, list) and isinstance(rows, list) and all(isinstance(name, str) for name in names):
        return [dict(zip(names, row, strict=False)) if isinstance(row, list) else row for row in rows]
    if len(texts) == 1 and isinstance(texts[0], list) and not id_among(value):
        return texts[0] if texts[0] and all(isinstance(text, str) for text in texts[0]) else None
    return None


def _lists_of_objects(value: dict[str, Any], levels: int) -> Iterator[list[Any]]:
    for cell in value.values():
        if isinstance(cell, list) and cell and isinstance(cell[0], dict):
            yield cell
        elif isinstance(cell, dict) and levels > 1:
            yield from _lists_of_objects(cell, levels - 1)


def _size_of_sentences(record: Any) -> int:
    cells = record.values() if isinstance(record, dict) else ()
    return sum(len(cell) for cell in cells if isinstance(cell, str) and _SENTENCE.search(cell, 0, 1000))


def _is_a_document(value: dict[str, Any], inner: dict[str, Any], settings: Settings) -> bool:
    """A post holds its comments, and is no wrapper. One may well have a "description" or a "message", but no id too."""
    if settings.text_field is not None:
        return has_text(value, settings) and not isinstance(field_of(value, settings.text_field), list)
    own = [name for name, cell in value.items() if names_text(name, settings) and not isinstance(cell, list)]
    if any(plain_name(name) not in ("description", "message") or matching(inner, name) for name in own):
        return True
    return any(names_id(name, settings) for name in value) and holds_prose(list(value.values()))
