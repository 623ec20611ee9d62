import csv
import datetime
import json
import re
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from fastnp import FormatError, LimitError
from fastnp.io.documents import Documents
from fastnp.io.readers import records, sources
from fastnp.io.readers._framing import ValueSplitter, count_line_ends, nests_deeper, split_lines
from tests.io.reading import ENGLISH, SAVED, as_lines, as_table, read

TWO = [("a", "the dog"), ("b", "a cat")]
NUMBERED = [(1, "the dog"), (2, "a cat")]

HITS = [{"_index": "pets", "_id": key, "_source": {"body": text}} for key, text in TWO]
FEATURES = [{"type": "Feature", "id": key, "geometry": None, "properties": {"note": text}} for key, text in TWO]
QUESTION = "Which of the animals that you saw did you like best?"

TEXTS = st.text(st.sampled_from("ab ,;\t|\"'\\{}[]:\n中é😀\x85\u2028"), max_size=12)
VALUES = st.recursive(
    st.none() | st.integers() | TEXTS, lambda inner: st.lists(inner) | st.dictionaries(TEXTS, inner), max_leaves=8
)
with_one_folder = settings(suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow])


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("ending", SAVED)
@with_one_folder
@given(texts=st.lists(TEXTS, max_size=6), size=st.sampled_from([1, 5, 1000]))
def test_what_the_standard_library_writes_is_read_back(monkeypatch, ending, texts, size):
    monkeypatch.setattr(sources, "CHUNK_BYTES", size)
    if ending == "tsv":  # unless something shows that cells are quoted, lines that are whole rows are taken for rows
        texts = ['a 5" disk', *texts]
    rows = [(f"d{i}", text) for i, text in enumerate(texts)]
    assert read(f"a.{ending}", SAVED[ending](rows)) == rows


@pytest.mark.parametrize("saved_as", SAVED)
@pytest.mark.parametrize("name", ["export", "export.txt"])
def test_the_content_tells_the_format(name, saved_as):
    assert read(name, SAVED[saved_as](ENGLISH)) == ENGLISH


@pytest.mark.parametrize(("ending", "saved_as"), [("json", "jsonl"), ("jsonl", "json"), ("csv", "tsv"), ("tsv", "csv")])
def test_a_format_under_its_sibling_s_ending(ending, saved_as):
    assert read(f"a.{ending}", SAVED[saved_as](ENGLISH)) == ENGLISH


@pytest.mark.parametrize(
    "text", ["First, comment, then act.\nNext line\n", "[1] A note.\n", '"Quoted," she said.\n', "{braces}\n", "42", ""]
)
def test_prose_is_one_document(text):
    assert read("a.txt", text) == [("a.txt", text)]


def test_splitting_text():
    text = "one\ntwo\n\n \nthree"
    assert read("a.txt", text, split="line") == [(1, "one"), (2, "two"), (5, "three")]
    assert read("a.txt", split="paragraph") == [(1, "one\ntwo"), (2, "three")]
    assert read("a.csv", "id,text\n", format="text") == [("a.csv", "id,text\n")]


@pytest.mark.parametrize(
    "content",
    [
        as_table(ENGLISH, ";"),
        as_table(ENGLISH, "|"),
        "sep=;\n" + as_table(ENGLISH, ";"),
        as_table(ENGLISH, quoting=csv.QUOTE_ALL),
        as_table(ENGLISH, header=(" ID", "Text ")),
        as_table(ENGLISH, header=("Doc ID", "Review_Text")),
        as_table(ENGLISH, header=("编号", "正文")),
        "Export of March\n\n" + as_table(ENGLISH),
        "Description;\nExported:;2024-03-05\n;\n" + as_table(ENGLISH, ";"),
        "\n\n" + as_table(ENGLISH[:1]) + ",\n\n" + as_table(ENGLISH[1:]) + "\n,\n",
        as_table([(text, "", key, "") for key, text in ENGLISH], header=("text", "", "id", "")),
        as_table([(key, "A title", text) for key, text in ENGLISH], header=("id", "title", "body")),
        as_table([(key, 2024, text) for key, text in ENGLISH], header=("id", "year", "What they said")),
        as_table(ENGLISH).rstrip("\n"),
    ],
)
def test_tables_as_people_save_them(content):
    assert read("a.csv", content) == ENGLISH


@pytest.mark.parametrize(
    ("name", "content", "options", "documents"),
    [
        ("a.csv", "a,the dog\nb,a cat\n", {"header": False, "id_field": "1", "text_field": "2"}, TWO),
        ("a.csv", "key,one,two\na,x y,the dog\nb,y z,a cat\n", {"id_field": "KEY", "text_field": "two"}, TWO),
        ("a.csv", 'id, text\na, "the dog"\nb, a cat\n', {}, TWO),
        ("a.csv", "text\nyes, no\n", {}, [(1, "yes, no")]),
        ("a.csv", 'id,text\na,a 5" disk\n', {}, [("a", 'a 5" disk')]),
        ("a.tsv", 'id\ttext\na\t"Hi" she said\nb\t"x\nc\ty"\n', {}, [("a", '"Hi" she said'), ("b", '"x'), ("c", 'y"')]),
        ("a.tsv", 'id\ttext\na\t"A list:\n\tthe dog"\n', {}, [("a", "A list:\n\tthe dog")]),
        ("a.tsv", 'id\ttext\na\t"x\ny"\nb\t"x\nc\ty"\n', {}, [("a", "x\ny"), ("b", "x\nc\ty")]),
        ("a.tsv", 'id\ttext\nb\t"x\nc\ty"\n', {}, [("b", '"x'), ("c", 'y"')]),
        ("a.json", '{"total": 2, "data": [{"text": "the dog"}, {"text": "a cat"}]}', {}, NUMBERED),
        ("a.json", '{"description": "pets", "rows": [{"text": "the dog"}, {"text": "a cat"}]}', {}, NUMBERED),
        ("a.json", '{"id": ["a", "b"], "text": ["the dog", "a cat"]}', {}, TWO),
        ("a.json", '{"id": {"0": "a", "1": "b"}, "text": {"0": "the dog", "1": "a cat"}}', {}, TWO),
        ("a.json", '["the dog", "a cat"]', {}, NUMBERED),
        ("a.json", '{"name": "my pets", "texts": ["the dog", "a cat"]}', {}, NUMBERED),
        ("a.json", '{"v": "one two", "train": [{"text": "the dog"}], "test": [{"text": "a cat"}]}', {}, NUMBERED),
        ("a.json", '{"a": {"text": "the dog"}, "b": {"text": "a cat"}}', {}, TWO),
        ("a.json", '{"columns": ["id", "text"], "data": [["a", "the dog"], ["b", "a cat"]]}', {}, TWO),
        ("a.json", '{"state": "ok", "items": [{"head": "the dog ran home"}]}', {}, [(1, "the dog ran home")]),
        ("a.json", '{"title": "the dog", "authors": [{"name": "Ann Lee"}, {"name": "Bo Chen"}]}', {}, NUMBERED[:1]),
        ("a.json", json.dumps({"took": 3, "hits": {"hits": HITS}}), {}, TWO),
        ("a.jsonl", "\n".join(map(json.dumps, HITS)), {}, TWO),
        ("a.geojson", json.dumps({"type": "FeatureCollection", "name": "my pets", "features": FEATURES}), {}, TWO),
        ("a.json", json.dumps({"type": "FeatureCollection", "features": FEATURES}), {"text_field": "note"}, TWO),
        ("a.geojsonl", "\n".join(map(json.dumps, FEATURES)), {"text_field": "properties.note"}, TWO),
        ("a.jsonl", as_lines(TWO).replace("\n", ""), {}, TWO),
        ("a.jsonl", '{"id": "a", "text": "the dog"}\n{"doc_id": "b", "text": "a cat"}', {}, TWO),
        ("a.csv", 'id,text\na,"a \\"b\\", c\\\\d"\nb,e\\\\f\n', {}, [("a", 'a "b", c\\d'), ("b", "e\\\\f")]),
        ("a.csv", 'id,text\na,"5\\""\nb,"x\n\\"y\\""\n', {}, [("a", '5"'), ("b", 'x\n"y"')]),
        ("a.tsv", 'id\ttext\na\t"a \\"b\\""\n', {}, [("a", 'a "b"')]),
        ("a.csv", 'id,text\na,"C:\\"\nb,"say \\""hi"""\n', {}, [("a", "C:\\"), ("b", 'say \\"hi"')]),
        ("a.csv", 'id,text\n1,"Steps:\n2,mix\n3,bake"\n2,b\n', {}, [("1", "Steps:\n2,mix\n3,bake"), ("2", "b")]),
        ("a.csv", f"ID,{QUESTION}\na,the dog\nb,a cat\n", {}, TWO),
        ("a.csv", f"Timestamp,{QUESTION}\n3/5/2024 10:01,the dog\n3/6/2024 9:15,a cat\n", {}, NUMBERED),
        ("a.csv", f"ID,{QUESTION},Why?\na,x y,the dog\nb,y z,a cat\n", {"text_field": "3"}, TWO),
        ("export", f"id,text,{QUESTION}\na,the dog,x\nb,a cat,y\n", {}, TWO),
        ("a.jsonl", '\n{"ID": "a", "Text": "the dog"}\n\n\ufeff{"id": "b", "text": "a cat"}', {}, TWO),
        ("a.jsonl", '{"id": "a", "content": "the dog", "comments": [{"text": "no"}]}\n', {}, TWO[:1]),
        ("a.jsonl", '{"id": "a", "title": "the dog", "comments": [{"text": "no"}]}\n', {}, TWO[:1]),
        ("a.jsonl", '{"_id": "a", "_source": {"body": "the dog"}}\n', {"text_field": "_source.body"}, TWO[:1]),
        ("a.jsonl", '{"id": 1, "text": null}\n{"id": NaN, "text": NaN}\n', {}, [(1, ""), (None, "")]),
        ("a.jsonl", as_lines([(10**30, "x"), ([1, "a"], "y")]), {}, [(10**30, "x"), ([1, "a"], "y")]),
        ("a.jsonl", '{"text": "\\ud800"}\n', {}, [(1, "\ud800")]),
    ],
)
def test_layouts(name, content, options, documents):
    assert read(name, content, **options) == documents


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.csv", "id,title,summary\n1,a b,c d\n", "1: it is not plain which field is the text; give --text-field"),
        ("a.csv", "id,year\na,2020\n", "1: it is not plain which field is the text"),
        ("a.csv", "text,text\na b,c d\n", "1: it is not plain which field is the text"),
        ("a.csv", "1,The dog ran.\n2,A cat sat.\n", "1: this does not look like a header; give --no-header"),
        ("a.csv", "the dog\na cat\n", "1: this does not look like a header"),
        ("a.csv", "d1,Hello\nd2,A cat sat\n", "1: this does not look like a header"),
        ("a.jsonl", '\n{"title": "a b", "summary": "c d"}\n', "2: it is not plain which field is the text"),
        ("a.txt", '{"a": 1} is JSON.\n', "--input-format says otherwise"),
        ("a.json", '[{"text": "a"},\n', "2: the file is cut short"),
    ],
)
def test_what_is_not_plain_is_not_guessed(name, content, message):
    with pytest.raises(FormatError, match=f"^{name}:.*{re.escape(message)}"):
        read(name, content)


def test_a_missing_field_is_named_with_the_others():
    with pytest.raises(FormatError, match="no field 'body'; --text-field can be 'id', 'text'"):
        read("a.jsonl", as_lines(TWO), text_field="body")


@pytest.mark.parametrize(
    ("name", "bad", "cause"),
    [
        ("a.jsonl", '{"id": "x", "text": "cut', "this is not JSON"),
        ("a.jsonl", '{"id": "x"}', "this record has no field 'text'"),
        ("a.jsonl", '{"id": "x", "text": 5}', "the field 'text' must be a string or null, not a number"),
        ("a.jsonl", "[1]", "a record must be an object, not a list"),
        ("a.jsonl", "[" * 5000, "a record nests deeper than the limit of 200 levels"),
        ("a.csv", "x", "the first row has 2 cells, but this one has 1"),
        ("a.csv", "x,yes, no", "the first row has 2 cells, but this one has 3"),
        ("a.csv", 'x,"open', "a quote is never closed"),
        ("a.csv", 'x,"a"b', "bad quoting"),
    ],
)
def test_a_bad_record_stops_or_is_skipped(name, bad, cause):
    *before, last = SAVED[name[2:]](TWO).splitlines()
    message = f"{name}:{len(before) + 1}: {cause}"
    with pytest.raises((FormatError, LimitError), match=re.escape(message)):
        read(name, "\n".join([*before, bad, last]))
    errors = []
    assert read(name, on_skip=errors.append) == TWO
    assert [str(error)[: len(message)] for error in errors] == [message]


@pytest.mark.parametrize(
    ("header", "row", "swallowed"),
    [
        *(("id,text", "{i},{text}", swallowed) for swallowed in (1, 3000)),
        *(("text,id", "{text},{i}", swallowed) for swallowed in (1, 3000)),
        ("label,text", "pos,{text}", 5),
        ("link,text", "example.org/{word},{text}", 5),
        ("who,text", "{word} {word},{text}", 20),
    ],
)
def test_an_open_quote_does_not_swallow_the_rows_up_to_the_next_quote(header, row, swallowed):
    texts = [*["a b"] * 9, '"open', *["c d"] * (swallowed - 1), 'a disk of 5"', "e f"]
    rows = [row.format(i=i, text=text, word=chr(ord("a") + i % 26)) for i, text in enumerate(texts)]
    with pytest.raises(FormatError, match=f"^a.csv:11: a quote is not closed until line {11 + swallowed}"):
        read("a.csv", "\n".join([header, *rows]))
    errors = []
    assert [text for _, text in read("a.csv", on_skip=errors.append)] == texts[:9] + texts[10:]
    assert len(errors) == 1


def test_a_row_of_several_lines_is_reported_once():
    errors = []
    assert read("a.csv", 'id,text\n1,a\n2,"b"c\nd\ne"\n3,f\n', errors.append) == [("1", "a"), ("3", "f")]
    assert len(errors) == 1
    assert str(errors[0]).endswith("(the row is taken to end on line 5)")


def test_a_long_cell_with_a_quote_takes_linear_time():
    text = "x" * 500_000 + '" y'  # hours, if each of its characters began a search
    assert read("a.tsv", f"id\ttext\na\t{text}\n") == [("a", text)]


@pytest.mark.parametrize("name", ["a.jsonl", "a.json"])
@pytest.mark.parametrize("size", [100, 1 << 18])
@pytest.mark.parametrize("key", ["id", "Doc_ID", "编号"])
def test_an_id_may_first_appear_late(monkeypatch, name, size, key):
    monkeypatch.setattr(sources, "CHUNK_BYTES", size)
    values = [*[{"text": "a", "user": {"id": 0}}] * 60, {"text": "b", key: "k"}, {"text": "c"}]
    content = json.dumps(values) if name == "a.json" else "\n".join(map(json.dumps, values))
    assert read(name, content)[-3:] == [(60, "a"), ("k", "b"), (None, "c")]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.json", '["the dog", "broken, "a cat"]'),
        ("a.json", '[{"text": "the dog"}, ' + "[" * 300 + ', {"text": "a cat"}]'),
        ("a.json", '[{"text": "the dog"},\n{"text": "' + "x" * 3000 + '"}, {"text": "a cat"}]'),
        ("a.json", '{"data": [{"text": "the dog"}, {"text": nul}, {"text": "a cat"}]}'),
        ("a.jsonl", '{"text": "the dog"}\n{"text": "cut{"text": "a cat"}\n'),
        ("a.csv", 'text,n\nthe dog,1\n"' + "x\n" * 100 + '",2\na cat,3\n'),
        ("a.csv", "text,n\nthe dog,1\n" + "x" * 3000 + ",2\na cat,3\n"),
        ("a.txt", "the dog\n\n" + "x\n" * 3000 + "\na cat"),
    ],
    ids=range(8),
)
def test_reading_goes_on_after_a_record_that_is_broken_or_past_a_limit(monkeypatch, name, content):
    monkeypatch.setattr(records, "MAX_RECORD_BYTES", 1000)
    monkeypatch.setattr(sources, "CHUNK_BYTES", 64)
    errors = []
    assert read(name, content, errors.append, split="paragraph") == [(1, "the dog"), (3, "a cat")]
    assert len(errors) == 1


def test_a_skipped_record_keeps_its_number():
    assert read("a.jsonl", '{"text": "a"}\nbad\n{"text": "c"}\n', on_skip=lambda error: None) == [(1, "a"), (3, "c")]


@pytest.mark.parametrize("ending", [*SAVED, "txt"])
def test_the_limit_on_a_record_s_size(monkeypatch, ending):
    monkeypatch.setattr(records, "MAX_RECORD_BYTES", 1000)
    monkeypatch.setattr(sources, "CHUNK_BYTES", 64)
    save = SAVED.get(ending, lambda rows: rows[0][1])
    assert read(f"a.{ending}", save([("a", "x\n" * 5 + "y" * 200)]))[0][1].endswith("y" * 200)
    for text in "x" * 2000, "x\n" * 1000:
        with pytest.raises(LimitError, match=rf"^a\.{ending}:\d+: .* limit of 1,000 bytes"):
            read(f"a.{ending}", save([("a", text)]))


def test_reading_goes_on_after_a_line_that_is_too_long(monkeypatch):
    monkeypatch.setattr(records, "MAX_RECORD_BYTES", 1000)
    monkeypatch.setattr(sources, "CHUNK_BYTES", 64)
    errors = []
    assert read("a.jsonl", as_lines([TWO[0], ("x", "x" * 5000), TWO[1]]) + "bad", on_skip=errors.append) == TWO
    assert [str(error)[:10] for error in errors] == ["a.jsonl:2:", "a.jsonl:4:"]


@pytest.mark.parametrize("name", ["a.json", "a.jsonl"])
def test_the_limit_on_nesting(name):
    def record(levels):
        return '{"text": "[[", "extra": ' + "[" * (levels - 1) + "]" * (levels - 1) + "}"

    assert read(name, record(200)) == [(1, "[[")]
    with pytest.raises(LimitError, match="200 levels"):
        read(name, record(201))


def depth_of(value):
    inner = list(value.values()) if isinstance(value, dict) else value
    return 1 + max(map(depth_of, inner), default=0) if isinstance(inner, list) else 0


@given(VALUES, st.integers(0, 4))
def test_nesting_is_measured_without_parsing(value, limit):
    assert nests_deeper(json.dumps(value).encode(), limit) == (depth_of(value) > limit)


@given(st.lists(VALUES, max_size=5), st.sampled_from([None, 1]), st.integers(1, 20))
def test_an_array_is_split_into_its_items(values, indent, size):
    data, splitter, found = json.dumps(values, indent=indent).encode(), ValueSplitter(200), []
    for at in range(0, len(data), size):
        found += splitter.feed(data[at : at + size])[0]
    assert (list(map(json.loads, found)), splitter.unfinished, splitter.in_array) == (values, b"", False)


@pytest.mark.parametrize("kind", [pa.string(), pa.large_string(), pa.binary(), pa.dictionary(pa.int32(), pa.string())])
def test_parquet(kind):
    texts = pa.array(["the dog", None, "中文"] * 400).cast(kind)
    pq.write_table(pa.table({"year": [2024] * 1200, "Body": texts, "ID": range(1200)}), "export", row_group_size=500)
    assert read("export") == list(enumerate(["the dog", "", "中文"] * 400))


def test_parquet_with_inner_columns_and_dates():
    pq.write_table(pa.table({"day": [datetime.date(2024, 3, 5)], "post": [{"n": 1, "words": "the dog"}]}), "a.parquet")
    assert read("a.parquet", id_field="day") == [("2024-03-05", "the dog")]
    with pytest.raises(FormatError, match="holds int64, not text"):
        read("a.parquet", text_field="post.n")


def test_parquet_from_pandas():
    pd = pytest.importorskip("pandas")
    frame = pd.DataFrame({"id": [10, 20], "text": ["the dog", "a cat"]})
    frame.set_index(pd.RangeIndex(10, 30, 10, name="id"))[["text"]].to_parquet("a.parquet", row_group_size=1)
    assert read("a.parquet") == read("a.parquet", id_field="id") == [(10, "the dog"), (20, "a cat")]
    pq.write_table(pq.read_table("a.parquet").slice(1), "a.parquet")  # its note of the index is now wrong
    assert read("a.parquet") == [(1, "a cat")]
    for name in "text", "body":
        for nothing in None, float("nan"):
            pd.DataFrame({"id": [1, 2], "lang": "en", name: nothing}).to_parquet("a.parquet")
            assert read("a.parquet") == [(1, ""), (2, "")]


def test_long_texts_among_short_ones_in_parquet_come_a_few_at_a_time():
    texts = ["a"] * 5000 + ["long " * 60_000] * 40
    pq.write_table(pa.table({"text": texts}), "a.parquet")
    batches = [batch.texts for batch in Documents(["a.parquet"]).batches()]
    assert [text for batch in batches for text in batch] == texts
    assert max(sum(map(len, batch)) for batch in batches) < 700_000


def test_bad_parquet():
    pq.write_table(pa.table({"text": [b"the dog", b"\xff", b"a cat"]}), "a.parquet")
    with pytest.raises(FormatError, match="row 2: the text is not valid UTF-8"):
        read("a.parquet")
    assert read("a.parquet", on_skip=lambda error: None) == [(1, "the dog"), (3, "a cat")]
    with pytest.raises(FormatError, match="cannot be read as Parquet"):
        read("a.parquet", Path("a.parquet").read_bytes()[:-10])


@given(st.lists(st.sampled_from([b"\n", b"\n" * 300, b"a", b"\0\r\x8a", b"x" * 239])).map(b"".join))
def test_lines_are_found_as_python_finds_them(data):
    assert (split_lines(data), count_line_ends(data)) == (data.split(b"\n"), data.count(b"\n"))
