"""Files of documents in every format, encoding and compression, read to the first bad record and past all of them.

An input's first three bytes choose the file's name, the settings and the size of a read. The rest is the file.
"""

import io
import json
import random
import zlib
from unittest.mock import patch

import pyarrow as pa
import pyarrow.parquet as pq

import fastnp
from fastnp.io.documents import Documents
from fastnp.io.readers import sources
from fastnp.io.readers.records import Settings
from fuzz.growth import check_growth
from fuzz.inputs import as_file
from tests.io.reading import COMPRESSIONS, ENGLISH, SAVED, SIMPLIFIED, TRADITIONAL

PIECES = [
    *'"text": "id": {"text":"a"} "data":[ "properties": "_source": "columns": null NaN 1e999 \\ud800 \\" ""'.split(),
    *['"type":"Feature"', '"type":"FeatureCollection","features":[', "id,text\n", "sep=;\n", "正文", "编号", "é"],
    *["},{", "\r\n", "\n\n", "\t", ", ", '",', ',"', "\ufeff", "\0", "\x1b$B", "~{"],
]
_FORMATS = (None, "text", "jsonl", "json", "csv", "tsv")
_SETTINGS = [
    *({"split": split} for split in (None, "line", "paragraph")),
    *({"encoding": encoding} for encoding in ("utf-8", "gb18030", "utf-16")),
    {"text_field": "a.b", "id_field": "id"},
    {"header": False, "text_field": "2"},
]
_READ_SIZES = (sources.CHUNK_BYTES, 64, 7)
_PUMPED_SHARE = 25  # one input in so many, since that is far slower than reading it


def seeds():
    def seed(form, content, settings=0):
        return bytes([_FORMATS.index(form), settings, 0]) + (content.encode() if isinstance(content, str) else content)

    for form, save in SAVED.items():
        yield from (seed(form, save(ENGLISH)), seed(None, save(SIMPLIFIED).encode("gb18030")))
    yield from (seed(None, compress(b'{"text": "a dog"}\n') * 2) for compress in COMPRESSIONS.values())
    yield from (seed("text", TRADITIONAL[0][1].encode(name)) for name in ("big5", "utf-16", "utf-16-be", "utf-32"))
    yield from (seed("text", "a café\r\n\r\nthe mill\rx".encode("cp1252"), settings) for settings in (1, 2))
    yield seed("csv", 'Title\n\nID;Why did you come?\n1;"a \\"b\\""\n2;"open\n3;c d\n4;5"\n')
    yield seed("csv", "a,the dog\nb,a cat\n", 7)
    yield seed("json", '{"n": 1, "data": [{"text": "a", "of": [{"id": 1}]}, {"text": "b, {"text": "c", "id": 2}]}')
    yield seed("json", '{"type": "FeatureCollection", "features": [{"type": "Feature", "properties": {"n": "a b"}}]}')
    yield from (seed("json", '{"id": [1, 2], "text": ["a", "b"]}'), seed("json", '["a", null, "b"]'))
    yield seed("jsonl", '{"id": 1, "a": {"b": "the dog"}}\n', 6)
    parquet = io.BytesIO()
    pq.write_table(pa.table({"id": [1, 2], "text": ["a", "b"]}), parquet, row_group_size=1, store_schema=False)
    yield seed(None, parquet.getvalue())


def check(data):
    if len(data) < 4:
        return
    settings = Settings(_FORMATS[data[0] % len(_FORMATS)], **_SETTINGS[data[1] % len(_SETTINGS)])
    content = data[3:]
    with patch.object(sources, "CHUNK_BYTES", _READ_SIZES[data[2] % len(_READ_SIZES)]), as_file(content) as path:
        _check_both_ways(path, settings)

    def read_all(content):
        with as_file(content) as path:
            for _ in Documents([path], settings, on_skip=lambda error: None).batches():
                pass

    # No seed is pumped, so the tests that run the seeds measure no time.
    if data[2] != 0 and zlib.crc32(data) % _PUMPED_SHARE == 0:
        check_growth(read_all, content, random.Random(data))


def _check_both_ways(path, settings):
    errors, before, first_error = [], [], None
    documents = Documents([path], settings, on_skip=errors.append)
    found = list(documents)
    assert all(isinstance(error, fastnp.FastnpError) and str(error).startswith(path) for error in errors), errors
    assert documents.skipped_records + documents.skipped_files >= len(errors)
    assert all(type(document.text) is str for document in found)
    json.dumps([document.id for document in found], allow_nan=False)
    try:
        before.extend(Documents([path], settings))
    except (fastnp.FormatError, fastnp.LimitError) as error:
        first_error = error
    if first_error is None:
        assert (before, errors) == (found, [])
    else:
        assert errors, first_error
        assert before == found[: len(before)]
