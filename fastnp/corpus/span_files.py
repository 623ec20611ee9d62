"""Reads texts with spans of characters: JSON Lines or JSON, as Prodigy, doccano and Label Studio export them."""

import json
import os
import re
from bisect import bisect_left
from collections.abc import Iterator
from itertools import accumulate
from typing import Any, NamedTuple

from fastnp._base.atomic import StrPath
from fastnp._base.errors import FormatError
from fastnp.corpus.decoding import whole_text

_GAP = re.compile(r"[\s\ufeff]*")
_ASTRAL = re.compile("[\U00010000-\U0010ffff]")
_CUTS_A_WORD = re.compile(r"[^\W\u2e80-\U0003ffff]{2}")
# doccano's have changed with its versions. Its export holds every text, whether or not anyone has read it.
_DOCCANO_FIELDS = ("entities", "label", "labels", "annotations")


class Annotated(NamedTuple):
    place: str  # the file, and the line or the number in an array
    text: str
    spans: list[tuple[int, int]]  # in code points


class SpanFile(NamedTuple):
    records: list[Annotated]
    remarks: list[str]  # on what was left out or converted, each with its place


class _Span(NamedTuple):
    start: int
    end: int
    quoted: str | None  # its text, where the file has that


class _Record(NamedTuple):
    place: str
    text: str
    spans: list[_Span]
    is_doccanos: bool


class _LeftOutError(Exception):
    """The record is sound, but is no example."""


def read_span_file(path: StrPath) -> SpanFile:
    """Labels are passed over: every span is a phrase. Raises FormatError for a record that cannot be read."""
    records, remarks = [], []
    for place, value in _values(whole_text(path), os.fspath(path)):
        try:
            records.append(_record(place, value))
        except _LeftOutError as reason:
            remarks.append(f"{place}: left out, since {reason}")
        except ValueError as error:
            raise FormatError(f"{place}: {error}") from None

    # Browsers count an emoji or a rare Han character as two. The file's spans show whether these do.
    affected = [record for record in records if _from_utf16(record) != record.spans]
    lead = sum(_fit(record.text, _from_utf16(record)) - _fit(record.text, record.spans) for record in affected)
    if affected and (lead > 0 or (lead == 0 and affected[0].is_doccanos)):
        remarks.append(f"{affected[0].place}: this file's offsets are taken to count UTF-16 units")
        records = [record._replace(spans=_from_utf16(record)) for record in records]

    examples = []
    for place, text, spans, _ in records:
        if wrong := next((span for span in spans if not _is_as_quoted(text, span)), None):
            found = text[wrong.start : wrong.end]
            remarks.append(f"{place}: left out, since span {wrong[:2]} is {found!r:.60}, not {wrong.quoted!r:.60}")
        else:
            examples.append(Annotated(place, text, [(span.start, span.end) for span in spans]))
    return SpanFile(examples, remarks)


def _values(content: str, name: str) -> Iterator[tuple[str, Any]]:
    """Yield each record with its place. Records and arrays of them may follow one another, on any number of lines."""
    decoder, line, counted, at = json.JSONDecoder(strict=False), 1, 0, 0
    while (at := _GAP.match(content, at).end()) < len(content):  # type: ignore[union-attr]
        line, counted = line + content.count("\n", counted, at), at
        try:
            value, at = decoder.raw_decode(content, at)
        except json.JSONDecodeError as error:
            raise FormatError(f"{name}:{error.lineno}: this is not valid JSON ({error.msg})") from None
        except (ValueError, RecursionError):
            raise FormatError(f"{name}:{line}: this record nests too deeply, or has too long a number") from None
        if isinstance(value, list) and not (value and isinstance(value[0], str)):
            yield from ((f"{name}:{line}: record {i}", item) for i, item in enumerate(value, 1))
        else:
            yield f"{name}:{line}", value


def _record(place: str, fields: Any) -> _Record:
    if isinstance(fields, list) and len(fields) == 2:  # [text, spans], or spaCy's [text, {"entities": spans}]
        fields = {"text": fields[0], "spans": fields[1].get("entities") if isinstance(fields[1], dict) else fields[1]}
    if not isinstance(fields, dict):
        raise ValueError('a record must be an object, such as {"text": "A cat", "spans": [[0, 5]]}')
    is_task = isinstance(fields.get("data"), dict)  # of Label Studio's
    name, items = ("result", _results(fields)) if is_task else _marked(fields)
    if not isinstance(items, list):
        raise ValueError(f"its {name!r} must be a list of spans")
    spans = [_span(item) for item in items if not (isinstance(item, dict) and item.get("answer", "accept") != "accept")]
    return _Record(place, _text(fields["data"] if is_task else fields, spans), spans, name in _DOCCANO_FIELDS)


def _results(task: dict[str, Any]) -> list[Any]:
    """The regions of a task's ground truth, or else of its last annotation. Choices and relations have no offsets."""
    given = task.get("annotations", task.get("completions")) or []
    if not isinstance(given, list) or not all(isinstance(each, dict) for each in given):
        raise ValueError("its annotations must be a list of objects")
    done = [each for each in given if not (each.get("was_cancelled") or each.get("skipped"))]
    if not done:
        raise _LeftOutError("it was skipped" if given else "it has not been annotated")
    results = ([each for each in done if each.get("ground_truth")] or done)[-1].get("result") or []
    if not isinstance(results, list) or not all(isinstance(each, dict) for each in results):
        raise ValueError("an annotation's result must be a list of objects")
    regions = [each for each in results if isinstance(each.get("value"), dict) and "start" in each["value"]]
    return [each["value"] for each in regions if each.get("type") not in ("choices", "textarea", "rating", "number")]


def _marked(fields: dict[str, Any]) -> tuple[str, Any]:
    """The name of the field that has a flat record's spans, and its value."""
    answer = fields.get("answer", "accept")
    if answer in ("reject", "ignore"):
        raise _LeftOutError(f"its answer is {answer!r}")
    if fields.get("_view_id") in ("ner", "spans"):
        raise _LeftOutError("it answers yes or no to one span, and an example must mark all its phrases")
    if fields.get("spans") is not None or (answer == "accept" and "answer" in fields and "label" not in fields):
        return "spans", fields.get("spans") or []
    # Label Studio's short export names the field as the project does.
    own = [name for name, value in fields.items() if value and isinstance(value, list) and _has(value[0], "labels")]
    for name in *own, *_DOCCANO_FIELDS:
        if fields.get(name):
            return "regions" if name in own else name, fields[name]
    if "annotation_id" in fields or any(name in fields for name in (*_DOCCANO_FIELDS, "spans")):
        raise _LeftOutError('it has no spans, and may not have been annotated; "spans": [] says that it has no phrase')
    raise ValueError(f"it has no field of spans, such as 'spans' or 'entities', among {list(fields)!r:.200}")


def _has(item: Any, field: str) -> bool:
    return isinstance(item, dict) and field in item and "start" in item


def _span(item: Any) -> _Span:
    start = end = quoted = None
    if isinstance(item, dict):
        start, end = (item.get(name, item.get(f"{name}_offset")) for name in ("start", "end"))
        quoted = item.get("text")
    elif isinstance(item, list) and len(item) >= 2:
        start, end = item[:2]
    if not all(re.fullmatch(r"-?[0-9]{1,18}(\.0)?", str(offset)) for offset in (start, end)):
        raise ValueError(f"{json.dumps(item, ensure_ascii=False):.80} is not a span, which has a start and an end")
    return _Span(int(float(str(start))), int(float(str(end))), quoted if isinstance(quoted, str) else None)


def _text(fields: dict[str, Any], spans: list[_Span]) -> str:
    """The field "text", or the one that the spans quote, or the only one."""
    strings = {name: value for name, value in fields.items() if isinstance(value, str)}
    quotes = [span.quoted.split()[0] for span in spans if span.quoted and span.quoted.split()]
    quoting = [name for name, value in strings.items() if quotes and all(quote in value for quote in quotes)]
    alone = list(strings) if len(fields) == 1 else []
    for names in {"text"} & {*quoting}, quoting, {"text"} & strings.keys(), {"data"} & strings.keys(), alone:
        if len(names) == 1:
            return strings[next(iter(names))]
    raise ValueError(f"it has no field 'text' that holds a string, among {list(fields)!r:.200}")


def _from_utf16(record: _Record) -> list[_Span]:
    """An offset that is outside the text stays so."""
    if not _ASTRAL.search(record.text):
        return record.spans
    units = [0, *accumulate(1 + (character > "\uffff") for character in record.text)]

    def moved(offset: int) -> int:
        return bisect_left(units, offset) if 0 <= offset <= units[-1] else offset

    return [_Span(moved(start), moved(end), quoted) for start, end, quoted in record.spans]


def _fit(text: str, spans: list[_Span]) -> int:
    """How many of the spans are what the file quotes, lie in the text, cut no word and have no mark at an end."""
    return sum(
        _is_as_quoted(text, span)
        and 0 <= span.start < span.end <= len(text)
        and (span.quoted is not None or (text[span.start].isalnum() and text[span.end - 1].isalnum()))
        and not any(_CUTS_A_WORD.match(text, edge - 1) for edge in span[:2] if edge)
        for span in spans
    )


def _is_as_quoted(text: str, span: _Span) -> bool:
    """Label Studio quotes white space as it is shown, and a line end as a backslash and an n."""
    if span.quoted is None:
        return True
    found, quoted = (re.sub(r"\s|\\[nr]", "", some) for some in (text[span.start : span.end], span.quoted))
    return found == quoted
