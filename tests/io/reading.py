"""What the tests of the readers share."""

import bz2
import csv
import gzip
import io
import json
import lzma
from pathlib import Path

from fastnp.corpus.compression import zstd_module
from fastnp.io.documents import Documents
from fastnp.io.readers.records import Settings

ENGLISH = [
    ("a1", "The café sells bread, coffee and “real” tea."),
    ("a2", 'She said "hello" to the neighbour; he waved.\nThe cat watched.'),
    ("a3", ""),
    ("007", "It’s the end."),
]
SIMPLIFIED = [("z1", "我们喜欢自然语言处理，也喜欢机器学习。"), ("z2", "北京大学的学生在图书馆里看书。")]
TRADITIONAL = [("z1", "我們喜歡自然語言處理，也喜歡機器學習。"), ("z2", "臺灣大學的學生在圖書館裡看書。")]

zstd = zstd_module()
COMPRESSIONS = {
    "gz": gzip.compress,
    "zst": lambda data: zstd.compress(data, options={zstd.CompressionParameter.checksum_flag: 1}),
    "bz2": bz2.compress,
    "xz": lzma.compress,
}


def as_table(rows, delimiter=",", header=("id", "text"), **dialect):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, lineterminator="\n", **dialect).writerows([header, *rows])
    return out.getvalue()


def as_lines(rows):
    return "".join(json.dumps({"id": key, "text": text}, ensure_ascii=False) + "\n" for key, text in rows)


def as_array(rows):
    return json.dumps([{"id": key, "text": text} for key, text in rows], ensure_ascii=False, indent=1)


SAVED = {"jsonl": as_lines, "json": as_array, "csv": as_table, "tsv": lambda rows: as_table(rows, "\t")}


def read(name, content=None, on_skip=None, **settings):
    """Write the file, if its content is given, and return its documents as pairs."""
    if content is not None:
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return [tuple(document) for document in Documents([name], Settings(**settings), on_skip=on_skip)]
