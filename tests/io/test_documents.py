import bz2
import gzip
import lzma
import os
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from fastnp import FormatError
from fastnp.io.documents import Documents
from fastnp.io.readers.sources import zstd_module
from tests.io.reading import ENGLISH, as_lines, as_table, read

COMPRESSIONS = {"gz": gzip.compress, "zst": zstd_module().compress, "bz2": bz2.compress, "xz": lzma.compress}


@pytest.fixture(autouse=True)
def _in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def write(files):
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)


@pytest.mark.parametrize("ending", COMPRESSIONS)
def test_compression(ending):
    compress = COMPRESSIONS[ending]
    assert read(f"a.CSV.{ending}", compress(as_table(ENGLISH, ";").encode("utf-16"))) == ENGLISH
    assert read("joined", compress(as_lines(ENGLISH).encode()) * 2) == ENGLISH * 2
    pq.write_table(pa.table({"text": ["the dog"]}), "a.parquet")
    assert read(f"a.parquet.{ending}", compress(Path("a.parquet").read_bytes())) == [(1, "the dog")]


@pytest.mark.parametrize("ending", COMPRESSIONS)
def test_a_download_that_was_cut_short(ending):
    with pytest.raises(FormatError, match=r"^a:\d+: the \w+ data is cut short"):
        read("a", COMPRESSIONS[ending](as_lines(ENGLISH).encode())[:-5])


def test_a_folder_is_read_in_order_without_its_litter():
    write({"in/b.txt": "two", "in/a/z.jsonl": '{"text": "one"}', "in/c.csv": "id,text\nk,three\n"})
    write({"in/.DS_Store": b"\0", "in/_SUCCESS": "", "in/.git/HEAD": "x", "in/~$c.csv": "x"})
    os.symlink("..", "in/a/loop")
    assert read("in") == [("in/a/z.jsonl:1", "one"), ("in/b.txt", "two"), ("k", "three")]
    assert list(Documents(["in"], include=["*.txt", "a/*"]).texts()) == ["one", "two"]
    with pytest.raises(FormatError, match="no file in this folder matches --include"):
        Documents(["in"], include=["*.md"])


def test_a_bad_file_in_a_folder():
    write({"in/a.txt": "one", "in/b.pdf": "%PDF-1.7", "in/d.txt": "two"})
    os.symlink("gone", "in/c.txt")
    texts = Documents(["in"]).texts()
    assert next(texts) == "one"
    with pytest.raises(FormatError, match=r"in/b\.pdf:1: this is a PDF file.*--include"):
        next(texts)
    errors = []
    documents = Documents(["in"], on_skip=errors.append)
    assert list(documents.texts()) == ["one", "two"]
    assert [str(error)[:8] for error in errors] == ["in/b.pdf", "in/c.txt"]
    assert (documents.skipped_files, documents.skipped_records) == (2, 0)


def test_a_wrong_path_is_known_before_any_reading():
    write({"a.txt": "one"})
    with pytest.raises(FileNotFoundError):
        Documents(["a.txt", "b.txt"])


def test_the_bytes_that_are_counted_add_up_to_the_size():
    write({"in/a.jsonl.gz": gzip.compress(as_lines(ENGLISH).encode()), "in/b.txt": "x" * 600_000})
    pq.write_table(pa.table({"text": [os.urandom(200).hex() for _ in range(3000)]}), "in/c.parquet")
    documents, counts = Documents(["in"]), []
    documents.on_read = counts.append
    assert len(list(documents)) == 3005
    assert sum(counts) == documents.size == sum(path.stat().st_size for path in Path("in").iterdir())


@pytest.mark.parametrize(("name", "save"), [("a.jsonl", as_lines), ("a.csv", as_table)])
@pytest.mark.parametrize("text", ["", "word " * 20])
def test_batches_stay_small(name, save, text):
    write({name: save([(i, text) for i in range(100_000)])})
    sizes = [len(batch.texts) for batch in Documents([name]).batches()]
    assert sum(sizes) == 100_000
    assert max(sizes) < 20_000
