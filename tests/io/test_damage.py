"""Damaged files lose nothing in silence: the records that are read and those that are reported are all the records."""

import csv
import io
import json
import random
from itertools import product
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from fastnp.io.documents import Documents
from fastnp.io.readers import sources
from fastnp.io.readers.records import Settings
from tests.io.reading import COMPRESSIONS

WORDS = ["the", "dog", "café", "mill,", "音乐", "很好。", '"red"', "{x}", "[1]", "a;b", "\n"]


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def some_rows(rng, words):
    return [(str(100 + i), " ".join(["A", *rng.choices(words, k=rng.randint(2, 8)), "end"])) for i in range(40)]


def as_object(key, text, **style):
    return json.dumps({"id": key, "tags": [{"id": 7}], "text": text}, ensure_ascii=False, **style)


def as_row(key, text, **dialect):
    out = io.StringIO()
    csv.writer(out, lineterminator="\n", **dialect).writerow([key, text])
    return out.getvalue()[:-1]


def as_spark_row(key, text):
    return key + ',"' + text.replace('"', '\\"') + '"'


# Each format's head, record, separator and tail.
FORMATS = {
    "a.jsonl": ("", as_object, "\n", "\n"),
    "compact.json": ("[", as_object, ", ", "]"),
    "indented.json": ("[\n", lambda *row: as_object(*row, indent=1), ",\n", "\n]\n"),
    "wrapped.json": ('{"total": 40, "data": [', as_object, ", ", '], "next": null}'),
    "joined.json": ("", lambda *row: as_object(*row, indent=1), "\n", "\n"),
    "a.csv": ("id,text\n", as_row, "\n", "\n"),
    "spark.csv": ("id,text\n", as_spark_row, "\n", "\n"),
    "a.tsv": ("id\ttext\n", lambda *row: as_row(*row, delimiter="\t"), "\n", "\n"),
}


def damaged(record, rng):
    """Cut the record short, drop one of its marks, or put a mark or a bad byte into it."""
    marks = [i for i, byte in enumerate(record) if byte in b'"{}[]:,\t']
    at = rng.randrange(2, len(record))
    kind = rng.choice(["cut", "drop", "insert"])
    if kind == "cut":
        return record[:at]
    if kind == "drop":
        at = rng.choice(marks)
        return record[:at] + record[at + 1 :]
    return record[:at] + rng.choice([b'"', b"[", b",", b"\\", b"\xff", b"\xe9"]) + record[at:]


def read_with_reports(name, **settings):
    errors = []
    documents = Documents([name], Settings(**settings), on_skip=errors.append)
    found = [tuple(document) for document in documents]
    assert bool(errors) == bool(documents.skipped_records + documents.skipped_files)
    return found, documents.skipped_records, documents.skipped_files


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("seed", range(3))
def test_records_written_plus_records_reported_are_the_records_given(monkeypatch, name, seed):
    head, saved, separator, tail = FORMATS[name]
    rng, reports = random.Random(f"{name}{seed}"), 0
    for _ in range(15):
        monkeypatch.setattr(sources, "CHUNK_BYTES", rng.choice([97, 1 << 18]))
        rows = some_rows(rng, WORDS)
        # Without its first quote, a cell of two lines is two rows to any reader.
        victims = {i for i in rng.sample(range(0, 40, 2), 3) if "json" in name or "\n" not in rows[i][1]}
        records = [saved(*row).encode() for row in rows]
        records = [damaged(record, rng) if i in victims else record for i, record in enumerate(records)]
        Path(name).write_bytes(head.encode() + separator.encode().join(records) + tail.encode())

        found, bad_records, bad_files = read_with_reports(name)
        whole = [row for i, row in enumerate(rows) if i not in victims]
        assert [row for row in found if row in whole] == whole
        assert (len(found) + bad_records, bad_files) == (len(rows), 0)
        reports += bad_records
    assert reports > 0


@pytest.mark.parametrize(("split", "separator"), [("line", b"\n"), ("paragraph", b"\n\n")])
def test_damaged_text(split, separator):
    rng = random.Random(split)
    for _ in range(10):
        texts, victims = [text for _, text in some_rows(rng, WORDS[:-1])], rng.sample(range(40), 3)
        saved = [text.encode() + (b"\xff" if i in victims else b"") for i, text in enumerate(texts)]
        Path("a.txt").write_bytes(separator.join(saved))
        whole = [(i + 1, text) for i, text in enumerate(texts) if i not in victims]
        assert read_with_reports("a.txt", split=split) == (whole, 3, 0)


def test_damaged_parquet():
    rng = random.Random(0)
    for _ in range(20):
        rows = some_rows(rng, WORDS)
        table = pa.table(list(zip(*rows, strict=True)), names=["id", "text"])
        pq.write_table(table, "a.parquet", row_group_size=10, write_page_checksum=True, use_dictionary=False)
        group = rng.randrange(4)
        column = pq.read_metadata("a.parquet").row_group(group).column(1)
        data = bytearray(Path("a.parquet").read_bytes())
        data[column.data_page_offset + column.total_compressed_size - rng.randint(1, 50)] ^= 1 << rng.randrange(8)
        Path("a.parquet").write_bytes(data)
        assert read_with_reports("a.parquet") == (rows[: 10 * group] + rows[10 * group + 10 :], 10, 0)


@pytest.mark.parametrize("ending", COMPRESSIONS)
def test_damage_to_any_stream_of_a_compressed_file_is_reported(ending):
    """How many records a broken stream held cannot be known, so it is the file that is reported."""
    rng = random.Random(ending)
    for _ in range(30):
        rows = some_rows(rng, WORDS)
        lines = [as_object(*row).encode() + b"\n" for row in rows]
        streams = [bytearray(COMPRESSIONS[ending](b"".join(lines[at : at + 10]))) for at in range(0, 40, 10)]
        victim = rng.randrange(1, 4)
        streams[victim][rng.choice([0, 1, rng.randrange(len(streams[victim]))])] ^= 1 << rng.randrange(8)
        Path("a.jsonl").write_bytes(b"".join(streams))
        found, _, bad_files = read_with_reports("a.jsonl")
        assert found[: 10 * victim] == rows[: 10 * victim]
        assert bad_files == 1 or found == rows  # some bits, such as those of a date, do not matter


def test_damage_to_parquet_s_footer_is_no_crash():
    pq.write_table(pa.table({"id": [1, 2], "text": ["a", "b"]}), "a.parquet", row_group_size=1, store_schema=False)
    data = Path("a.parquet").read_bytes()
    for at, bit in product(range(len(data) - 8 - int.from_bytes(data[-8:-4], "little"), len(data)), (2, 16)):
        Path("a.parquet").write_bytes(data[:at] + bytes([data[at] ^ bit]) + data[at + 1 :])
        found, bad_records, bad_files = read_with_reports("a.parquet")
        assert bad_files or len(found) + bad_records >= 2, at
