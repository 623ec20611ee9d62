import json

import pytest

from fastnp import FormatError
from fastnp.corpus.span_files import read_span_file

TEXT = "The cat ate fish."
SPANS = [(4, 7), (12, 16)]
REGIONS = [{"start": a, "end": b, "text": TEXT[a:b], "labels": ["NP"]} for a, b in SPANS]
RESULT = [
    *({"type": "labels", "value": region} for region in REGIONS),
    {"type": "choices", "value": {"choices": ["good"]}},
    {"type": "relation", "from_id": "a", "to_id": "b"},
]
OFFSETS = [{"start_offset": a, "end_offset": b, "label": 3} for a, b in SPANS]
RECORDS = {
    "plain": {"text": TEXT, "spans": SPANS},
    "a pair": [TEXT, SPANS],
    "spaCy's pair": [TEXT, {"entities": [(*span, "NP") for span in SPANS]}],
    "Prodigy": {
        "text": TEXT,
        "tokens": [{"text": "The", "start": 0, "end": 3}],
        "spans": [*({"start": a, "end": b} for a, b in SPANS), {"start": 8, "end": 11, "answer": "reject"}],
        "answer": "accept",
    },
    "doccano": {"id": 1, "text": TEXT, "label": [(*span, "NP") for span in SPANS], "Comments": []},
    "doccano with relations": {"text": TEXT, "entities": OFFSETS, "relations": []},
    "an older doccano": {"data": TEXT, "annotations": OFFSETS},
    "Label Studio": {
        "data": {"source": "a blog", "body": TEXT},
        "annotations": [{"result": RESULT[:1]}, {"result": RESULT}, {"result": [], "was_cancelled": True}],
        "predictions": [{"result": []}],
    },
    "its ground truth": {"data": {"text": TEXT}, "completions": [{"result": RESULT, "ground_truth": True}, {}]},
    "its short form": {"sentence": TEXT, "phrase": REGIONS, "annotator": "ann@example.org", "annotation_id": 1},
}


@pytest.fixture
def read(tmp_path):
    def read(*records, content=None):
        path = tmp_path / "a.jsonl"
        path.write_text("\n".join(map(json.dumps, records)) if content is None else content, "utf-8")
        found = read_span_file(path)
        return [record[1:] for record in found.records], [remark.removeprefix(str(path)) for remark in found.remarks]

    return read


@pytest.mark.parametrize("tool", RECORDS)
def test_each_export_as_lines_and_as_an_array(read, tool):
    records, wanted = [RECORDS[tool]] * 2, ([(TEXT, SPANS)] * 2, [])
    assert read(*records) == read(content="\ufeff" + json.dumps(records, indent=2)) == wanted


@pytest.mark.parametrize(
    ("record", "reason"),
    [
        ({"text": TEXT, "spans": SPANS, "answer": "reject"}, "its answer is 'reject'"),
        ({"text": TEXT, "answer": "ignore"}, "its answer is 'ignore'"),
        ({"text": TEXT, "spans": SPANS[:1], "answer": "accept", "_view_id": "ner"}, "it answers yes or no"),
        ({"text": TEXT, "label": []}, "it has no spans"),
        ({"data": {"text": TEXT}, "annotations": [], "predictions": [{"result": RESULT}]}, "it has not been annotated"),
        ({"data": {"text": TEXT}, "annotations": [{"was_cancelled": True}]}, "it was skipped"),
        ({"text": f"\r\n{TEXT}", "label": REGIONS}, "span (4, 7) is 'e c', not 'cat'"),
    ],
)
def test_what_is_left_out_is_said(read, record, reason):
    examples, (remark,) = read(RECORDS["plain"], record)
    assert examples == [(TEXT, SPANS)]
    assert remark.startswith(f":2: left out, since {reason}")


def test_a_text_may_have_no_phrase(read):
    records = {"spans": []}, {"answer": "accept"}, {"data": {"text": "Go!"}, "annotations": [{"result": []}]}
    assert read(*({"text": "Go!", **record} for record in records)) == ([("Go!", [])] * 3, [])


@pytest.mark.parametrize("field", ["spans", "label"])
@pytest.mark.parametrize("shift", [0, 2])
def test_offsets_in_code_points_or_utf16_units(read, field, shift):
    text = f"🐈🐟 {TEXT}"
    examples, remarks = read({"text": text, field: [(a + 3 + shift, b + 3 + shift) for a, b in SPANS]})
    assert [text[a:b] for a, b in examples[0][1]] == ["cat", "fish"]
    assert remarks == [":1: this file's offsets are taken to count UTF-16 units"] * (shift > 0)


def test_where_the_spans_cannot_tell_their_unit_the_tool_does(read):
    text = "𠮷田买了汽车和房子"
    assert read({"text": text, "label": [[5, 7, "NP"]]})[0] == read({"text": text, "spans": [[4, 6]]})[0]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('{"text": "A cat", "spans": [[0, 5]', "this is not valid JSON"),
        ("[" * 100_000, "this record nests too deeply"),
        ("3", "a record must be an object"),
        ('{"text": "A cat"}', "it has no field of spans"),
        ('{"answer": "accept", "spans": [[0, 5]]}', "it has no field 'text'"),
        ('{"text": 3, "spans": []}', "it has no field 'text'"),
        ('{"text": "A cat", "label": ["positive"]}', '"positive" is not a span'),
        ('{"text": "A cat", "spans": [{"start": "/p[1]", "end": "/p[1]"}]}', ".* is not a span"),
        ('{"text": "A cat", "spans": "0-5"}', "its 'spans' must be a list"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_record_is_named(read, line, message):
    with pytest.raises(FormatError, match=f"a.jsonl:3: {message}"):
        read(content=f"{json.dumps(RECORDS['plain'])}\n\n{line}")
