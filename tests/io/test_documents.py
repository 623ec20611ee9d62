import errno
import gzip
import json
import os
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from fastnp import FormatError
from fastnp.io.documents import Documents
from tests.io.reading import COMPRESSIONS, ENGLISH, as_lines, as_table, read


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


@pytest.mark.parametrize("ending", COMPRESSIONS)
def test_streams_may_be_empty_or_padded(ending):
    empty, full = (COMPRESSIONS[ending](text.encode()) for text in ("", as_lines(ENGLISH)))
    assert read("a.jsonl", empty) == []
    assert read("a.jsonl", empty + full + b"\0" * 8 + full + b"\0" * 4) == ENGLISH * 2
    with pytest.raises(FormatError, match=r"^a\.jsonl:5: the \w+ data is damaged"):
        read("a.jsonl", full + b"what is not a stream")


def test_zstd_with_a_skippable_frame_and_a_long_window():
    content = as_lines(ENGLISH).encode()
    skippable = b"\x5e\x2a\x4d\x18\x02\0\0\0ab"
    # The header asks for a window of 2 GiB, as `zstd --long=31` does, and one raw block follows.
    frame = b"\x28\xb5\x2f\xfd\0\xa8" + (len(content) << 3 | 1).to_bytes(3, "little") + content
    assert read("a", skippable + frame + skippable) == ENGLISH


def test_what_spark_leaves_beside_its_data_is_not_read():
    litter = ["_temporary/0/part-0.txt", "_spark_metadata/0", "_committed_1", "_started_1", "b.txt._COPYING_"]
    write({f"in/{name}": "no" for name in litter} | {"in/_posts/a.txt": "one", "in/_day=1/b.txt": "two"})
    assert list(Documents(["in"]).texts()) == ["two", "one"]


def test_a_delta_table_is_read_without_its_removed_files():
    commits = [[("add", "k=a%20b/1.txt"), ("add", "2.txt")], [("remove", "k=a%20b/1.txt"), ("add", "3.txt")]]
    for version, actions in enumerate(commits):
        log = "".join(json.dumps({action: {"path": path}}) + "\n" for action, path in actions)
        write({f"in/_delta_log/{version:020}.json": '{"commitInfo": {}}\n' + log})
    write({"in/k=a b/1.txt": "old", "in/2.txt": "kept", "in/3.txt": "new"})
    assert list(Documents(["in"]).texts()) == ["kept", "new"]


def test_an_unreadable_subfolder_is_reported_in_its_turn(monkeypatch):
    write({"in/a.txt": "one", "in/b/secret.txt": "no", "in/c.txt": "two"})
    scandir = os.scandir

    def guarded(path):
        if Path(path).name == "b":
            raise PermissionError(errno.EACCES, "Permission denied", path)
        return scandir(path)

    monkeypatch.setattr(os, "scandir", guarded)
    errors = []
    assert list(Documents(["in"], include=["*.txt"], on_skip=errors.append).texts()) == ["one", "two"]
    assert [str(error)[:23] for error in errors] == ["in/b: Permission denied"]
    with pytest.raises(PermissionError):
        Documents(["in"])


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
