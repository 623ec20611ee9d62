"""Each format against what Python's own writers and `Phrase` objects give."""

import csv
import hashlib
import io
import json
import re
from array import array
from unittest.mock import patch

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fastnp import Extractor, FormatError, Segmenter
from fastnp.engine import batches
from fastnp.io import extracting
from fastnp.io.readers.records import Batch
from fastnp.io.readers.sources import zstd_module
from fastnp.io.streaming import write_prepared
from fastnp.io.writers import formats, parquet
from fastnp.io.writers._cells import number_cells
from fastnp.io.writers._render import render
from fastnp.io.writers.formats import Output, writer_for
from fastnp.io.writers.table import Query

EXTRACTOR, SEGMENTER = Extractor(), Segmenter()
PHRASES = Query(EXTRACTOR._engine, "phrases", ("text", "start", "end", "term", "head"))
WORDS = Query(SEGMENTER._engine, "words", ("text", "start", "end", "tag"))

PIECES = [
    "The big dog",
    "ＡＢＣ",
    "Straße",
    "café",
    "自然语言",
    "𠮷野家",
    "😀",
    "x" * 40,
    " sees ",
    " ",
    "。",
    "\ud800",
]
TEXTS = st.lists(st.sampled_from([*PIECES, *'"\\\n\r\t\0\x1b\x85\u2028,;=+-@＝']), max_size=12).map("".join)
IDS = st.integers() | TEXTS | st.sampled_from([None, 1.5, True, [1, "a"]])
DOCUMENTS = st.lists(st.tuples(IDS, TEXTS), min_size=1, max_size=5)
QUERIES = st.sampled_from([PHRASES, WORDS])


def written(query, *batches, **options):
    output, file = Output(**options), io.BytesIO()
    writer = writer_for(query, output)
    with writer.writing(file) as write:
        for documents in batches:
            table = query.run(Batch(*map(list, zip(*documents, strict=True))), output.offsets)
            write_prepared(write, writer.prepare(table), 2)
    return file.getvalue()


def rows_of(query, text):
    found = EXTRACTOR(text) if query is PHRASES else SEGMENTER.tokens(text)
    return [{name: getattr(item, name) for name in query.fields} for item in found]


def mended(value):
    return json.loads(re.sub("[\ud800-\udfff]", "\ufffd", json.dumps(value, ensure_ascii=False)))


def as_text(key):
    return key if key is None or isinstance(key, str) else json.dumps(key)


@given(QUERIES, DOCUMENTS)
def test_json_lines(query, documents):
    lines = written(query, documents).decode().splitlines()  # which also splits at U+0085 and U+2028
    assert list(map(json.loads, lines)) == [{"id": key, query.noun: rows_of(query, text)} for key, text in documents]
    assert all(character >= " " for line in lines for character in line)


@given(QUERIES, DOCUMENTS)
def test_bulk(query, documents):
    wanted = []
    for key, text in documents:
        wanted += [{"index": {"_index": 'my "a"', "_id": as_text(key) or None}}]
        wanted += [{"text": text, query.noun: rows_of(query, text)}]
    content = written(query, documents, format="bulk", index_name='my "a"')
    assert list(map(json.loads, content.decode().splitlines())) == mended(wanted)
    assert content.endswith(b"\n")


def test_an_id_too_long_for_a_search_engine_moves_into_the_document():
    longest, too_long = "é" * 256, "é" * 256 + "a"
    lines = written(PHRASES, [(longest, ""), (too_long, "")], format="bulk").splitlines()
    assert list(map(json.loads, lines)) == [
        {"index": {"_id": longest}},
        {"text": "", "phrases": []},
        {"index": {"_id": hashlib.sha256(too_long.encode()).hexdigest()}},
        {"text": "", "id": too_long, "phrases": []},
    ]


def test_plain_text_has_no_control_characters():
    text = "我们\x1b[2J\x9b31m\x9d0;é\x07\x7f音乐"
    line = written(WORDS._replace(fields=("text",)), [(1, text)], format="text").decode()
    assert line.replace(" ", "") == "我们[2J31m0;é音乐\n"


def test_damage_to_zstd_output_is_noticed():
    data = bytearray(written(PHRASES, [(1, "The dog")], path="a.zst"))
    data[-1] ^= 1
    with pytest.raises(zstd_module().ZstdError, match="checksum"):
        zstd_module().decompress(data)


@given(QUERIES, DOCUMENTS)
def test_csv(query, documents):
    def cell(value):
        return "'" + value if re.match(r"[\0- ]*[-=+@＝]", value) else value

    wanted = [["id", *query.fields]]
    numbers_stay = all(type(key) in (int, str) for key, _ in documents)
    for key, text in documents:
        first = str(key) if numbers_stay and type(key) is int else cell(as_text(key) or "")
        rows = [[cell(str(value)) for value in row.values()] for row in rows_of(query, text)]
        wanted += [[first, *row] for row in rows or [[""] * len(query.fields)]]
    content = written(query, documents, format="csv").decode().replace("\0", "\ue000")  # for Python 3.10's reader
    found = [[cell.replace("\ue000", "\0") for cell in row] for row in csv.reader(io.StringIO(content, newline=""))]
    assert found == mended(wanted)


@given(QUERIES, DOCUMENTS)
def test_parquet(query, documents):
    table = pq.read_table(pa.BufferReader(written(query, documents, format="parquet", ids_as_text=True)))
    assert table.to_pylist() == mended([{"id": as_text(k), query.noun: rows_of(query, t)} for k, t in documents])


def test_the_type_of_parquet_ids(monkeypatch):
    def ids(*batches):
        return pq.read_table(pa.BufferReader(written(PHRASES, *batches, format="parquet")))["id"].to_pylist()

    assert ids() == []
    assert ids([(1, "a")], [(None, "b")]) == [1, None]
    assert ids([(1, "a")], [("x", "b")]) == ["1", "x"]
    monkeypatch.setattr(parquet, "_ROW_GROUP_BYTES", 1)
    assert ids([("x", "a")], [(1, "b")]) == ["x", "1"]
    with pytest.raises(FormatError, match="give --ids-as-text"):
        ids([(1, "a")], [("x", "b")])


@pytest.mark.parametrize(("unit", "codec", "size"), [("utf8", "utf-8", 1), ("utf16", "utf-16-le", 2)])
@given(st.sampled_from([PHRASES, WORDS, WORDS._replace(search=True)]), TEXTS)
def test_offsets_cut_the_encoded_text(unit, codec, size, query, text):
    text += "。😀中华人民共和国的首都"
    data = text.encode(codec, "surrogatepass")
    rows = json.loads(written(query, [(1, text)], offsets=unit))[query.noun]
    assert rows
    for row in rows:
        assert data[size * row["start"] : size * row["end"]].decode(codec, "surrogatepass") == row["text"]


@given(st.lists(st.integers(0, 2**63 - 1) | st.sampled_from([10**n - less for n in range(19) for less in (0, 1)])))
def test_numbers(numbers):
    bounds, column = number_cells(array("q", [0, len(numbers)])), number_cells(array("q", numbers))
    assert bytes(render(bounds, "json", row=[column], separator=b" ")).decode() == " ".join(map(str, numbers))


def test_every_group_of_four_digits():
    numbers = array("q", range(0, 10**8, 10_001))
    found = render(number_cells(array("q", [0, len(numbers)])), "plain", row=[number_cells(numbers), b" "])
    assert bytes(found).decode().split() == list(map(str, numbers))


@pytest.mark.parametrize("form", ["jsonl", "csv", "bulk"])
@given(DOCUMENTS, st.integers(1, 4))
def test_stretches_add_up_to_the_whole(form, documents, size):
    whole = written(PHRASES, documents, format=form)
    with patch.multiple(formats, _MOST_AT_ONCE=0, _STRETCH=size):
        assert written(PHRASES, documents, format=form) == whole


@pytest.mark.parametrize("query", [PHRASES, WORDS])
def test_a_long_document_is_shared_among_threads(monkeypatch, query):
    documents = [(1, "A cat."), (2, "The big dog sees a café. 我们喜欢音乐。\n" * 300), (3, "")]
    whole = written(query, documents, offsets="utf8")
    monkeypatch.setattr(extracting, "_VERY_LONG", 1000)
    monkeypatch.setattr(batches, "_PIECE_SIZE", 500)
    monkeypatch.setattr(batches, "_RANGE_SIZE", 500)
    with patch.object(extracting, "run_batch", wraps=batches.run_batch) as shared:
        assert written(query._replace(threads=3), documents, offsets="utf8") == whole
    shared.assert_called_once()
