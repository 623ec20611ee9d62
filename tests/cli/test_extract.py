"""`fastnp extract` and `fastnp segment`, and the input options that other commands share with them."""

import gzip
import json
import sys
from pathlib import Path

import pyarrow.parquet as pq
import pytest
from click.testing import CliRunner

from fastnp import Extractor, PatternChunker, Segmenter, Sentence
from fastnp.cli import main
from fastnp.io.readers.sources import zstd_module
from tests.io.reading import as_lines, as_table

ROWS = [
    ("a", "The old dog chased a red ball in the garden. She likes the owner of the dog."),
    ("b", ""),
    ("c", "我们喜欢自然语言处理。"),
]


@pytest.fixture(autouse=True)
def _in_a_folder_with_documents(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in.jsonl").write_text(as_lines(ROWS), encoding="utf-8")


def run(line, stdin=None):
    return CliRunner().invoke(main, line.split(), input=stdin, catch_exceptions=False)


def records(line, stdin=None):
    result = run(line, stdin)
    assert (result.exit_code, result.stderr) == (0, "")
    return list(map(json.loads, result.stdout.splitlines()))


def expected(extractor, fields=("text", "start", "end", "term")):
    return [
        {"id": key, "phrases": [{name: getattr(phrase, name) for name in fields} for phrase in extractor(text)]}
        for key, text in ROWS
    ]


def test_the_plain_call():
    found = records("extract in.jsonl")
    assert found == expected(Extractor())
    assert found[0]["phrases"][0] == {"text": "The old dog", "start": 0, "end": 11, "term": "old dog"}
    assert records("extract in.jsonl --heads") == expected(Extractor(), ("text", "start", "end", "term", "head"))


@pytest.mark.parametrize(
    ("options", "arguments"),
    [
        ("--lang en --foreign read", {"lang": "en", "foreign": "read"}),
        ("--kind index", {"kind": "index"}),
        ("--kind query", {"kind": "query"}),
        ("--kind index --stop-words stop.txt", {"kind": "index", "stop_words": ["garden"]}),
        ("--kind maximal", {"kind": "maximal"}),
        ("--pattern <JJ><NN>", {"pattern": "<JJ><NN>"}),
        ("--chunker own.fnp", {"chunker": "own.fnp"}),
        ("--user-words words.txt", {"user_words": ["喜欢自然"]}),
        ("--min-length 3", {"min_length": 3}),
        ("--max-length 2", {"max_length": 2}),
        ("--stop-words stop.txt", {"stop_words": ["garden"]}),
        ("--no-pronouns", {"pronouns": False}),
    ],
)
def test_each_option_reaches_the_extractor(options, arguments):
    Path("words.txt").write_text("喜欢自然\n", encoding="utf-8")
    Path("stop.txt").write_text("garden\n")
    PatternChunker.train([Sentence([("a", "DT"), ("red", "JJ"), ("ball", "NN")], [(1, 3)])] * 5).save("own.fnp")
    assert records(f"extract in.jsonl {options}") == expected(Extractor(**arguments)) != expected(Extractor())


@pytest.mark.parametrize("command", ["extract", "segment", "show"])
def test_commands_read_alike(command):
    saved = gzip.compress(("Pets\r\n\r\n" + as_table(ROWS, ";", ("Key", "Said"))).encode("gb18030"))
    Path("in.csv.gz").write_bytes(saved)
    wanted = run(f"{command} in.jsonl").stdout
    assert "自然" in wanted
    assert run(f"{command} in.csv.gz --id-field key --text-field said").stdout == wanted
    assert run(f"{command} --id-field key --text-field said", saved).stdout == wanted


def test_threads_do_not_change_the_output():
    Path("many.jsonl").write_text(as_lines((i, ROWS[i % 3][1]) for i in range(20_000)), encoding="utf-8")
    one = run("extract many.jsonl -j 1").stdout
    assert [json.loads(line)["id"] for line in one.splitlines()] == list(range(20_000))
    assert run("extract many.jsonl -j 5").stdout == one


def test_the_output_s_name_chooses_its_format():
    wanted = run("extract in.jsonl").stdout_bytes
    for name in "a.jsonl", "a.jsonl.gz", "a.zst", "a.parquet", "a.CSV", "a.bulk":
        assert records(f"extract in.jsonl -o {name}") == []
    assert Path("a.jsonl").read_bytes() == run("extract in.jsonl -o -").stdout_bytes == wanted
    assert gzip.decompress(Path("a.jsonl.gz").read_bytes()) == wanted
    assert zstd_module().decompress(Path("a.zst").read_bytes()) == wanted
    assert pq.read_table("a.parquet").to_pylist() == expected(Extractor())
    assert Path("a.CSV").read_bytes().startswith(b"id,text,start,end,term\na,The old dog,0,11,old dog\n")
    assert Path("a.bulk").read_bytes().startswith(b'{"index": {"_id": "a"}}\n{"text": "The old dog')
    assert run("extract in.jsonl -f csv --bom").stdout_bytes == b"\xef\xbb\xbf" + Path("a.CSV").read_bytes()


def test_a_formula_stays_text():
    assert run("extract -f csv", as_lines([("=1+1", "")])).stdout.splitlines()[1] == '"\'=1+1",,,,'


def test_a_bad_record_stops_the_job_and_leaves_the_old_output():
    Path("bad.jsonl").write_text(as_lines(ROWS[:1]) + "{oops\n" + as_lines(ROWS[1:]), encoding="utf-8")
    Path("out.jsonl").write_text("old")
    result = run("extract bad.jsonl -o out.jsonl")
    assert (result.exit_code, result.stderr.count("\n")) == (1, 1)
    assert result.stderr.startswith("Error: bad.jsonl:2: this is not JSON")
    assert Path("out.jsonl").read_text() == "old"
    assert sorted(path.name for path in Path().iterdir()) == ["bad.jsonl", "in.jsonl", "out.jsonl"]

    result = run("extract bad.jsonl --on-error skip")
    assert (result.exit_code, result.stdout) == (0, run("extract in.jsonl").stdout)
    report, total = result.stderr.splitlines()
    assert report.startswith("Skipped: bad.jsonl:2: this is not JSON")
    assert total == "Skipped 1 bad record."


def test_a_file_s_name_cannot_break_the_message():
    result = CliRunner().invoke(main, ["extract", "a\n\x1b[2J"])
    assert (result.exit_code, result.stderr) == (1, "Error: a\\n\\x1b[2J: No such file or directory\n")


def test_the_last_run_s_output_is_not_read_from_a_folder():
    for _ in range(2):
        assert records("extract . -o out.jsonl") == []
        assert Path("out.jsonl").read_bytes() == run("extract in.jsonl").stdout_bytes


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    monkeypatch.delitem(sys.modules, "fastnp.io.writers.parquet", raising=False)
    result = run("extract in.jsonl -o a.parquet")
    assert (result.exit_code, result.stderr.count("\n")) == (1, 1)
    assert "arrow extra" in result.stderr


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("extract missing.txt", 1),
        ("extract in.jsonl -o missing/out.jsonl", 1),
        ("extract in.jsonl --chunker in.jsonl", 1),
        ("extract in.jsonl -o in.jsonl", 2),
        ("extract in.jsonl -o out.xlsx", 2),
        ("extract in.jsonl --index a", 2),
        ("extract in.jsonl --encoding hex", 2),
        ("extract in.jsonl --min-length 3 --max-length 2", 2),
        ("extract in.jsonl -j 0", 2),
        ("segment in.jsonl --user-words missing.txt", 1),
    ],
)
def test_exit_status(line, status):
    result = run(line)
    assert (result.exit_code, result.stdout) == (status, "")
    assert Path("in.jsonl").read_text(encoding="utf-8") == as_lines(ROWS)


@pytest.mark.parametrize("search", [False, True])
def test_segment(search):
    Path("words.txt").write_text("自然语言处理\n", encoding="utf-8")
    tokens = Segmenter(["自然语言处理"]).tokens(ROWS[2][1], search=search)
    words = records(f"segment in.jsonl --tags --user-words words.txt {'--search' * search}")[2]["words"]
    assert words == [{"text": t.text, "start": t.start, "end": t.end, "tag": t.tag} for t in tokens]
    assert ("语言" in [word["text"] for word in words]) == search


def test_segment_keeps_the_lines_of_a_text():
    assert run("segment -f text", "我们喜欢音乐。\n\n他喜欢北京\n").stdout == "我们 喜欢 音乐 。\n\n他 喜欢 北京\n"
