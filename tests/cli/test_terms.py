import csv
import gzip
import io
import json
import os
import subprocess
import sys
from dataclasses import asdict
from itertools import product
from pathlib import Path

import pytest
from click.testing import CliRunner

import fastnp
from fastnp.cli import _listing, main, terms

DOCUMENTS = {
    "a": "The search engine reads an inverted index. Search engines are fast.",
    "b": "We built a search engine, and its inverted index is small.",
    "c": "人民法院审理案件。当事人向人民法院提交证据。",
}


def write_documents(documents):
    Path("in.jsonl").write_text("".join(json.dumps({"id": key, "text": text}) + "\n" for key, text in documents))


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_documents(DOCUMENTS.items())


def run(line, status=0, stdin=None):
    result = CliRunner().invoke(main, ["terms", *line.split()], stdin, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def rows(line, **options):
    return [json.loads(row) for row in run(line, **options).stdout.splitlines()]


@pytest.mark.parametrize(
    ("line", "options"),
    [
        ("", {}),
        ("--method graph --modifiers", {"method": "graph", "modifiers": True}),
        ("--no-modifiers --min-length 1 --top 2 -j 2", {"modifiers": False, "min_length": 1, "top": 2}),
        ("--min-count 3 --lang en", {"min_count": 3, "lang": "en"}),
    ],
)
def test_json_lines_hold_what_the_library_finds(line, options):
    ids, expected = list(DOCUMENTS), fastnp.extract_terms(list(DOCUMENTS.values()), **options)
    assert expected
    assert rows(f"in.jsonl {line}") == [
        {
            "text": term.text,
            "score": round(term.score, 3),
            "count": term.count,
            "document_count": term.document_count,
            "positions": [{"id": ids[i], "start": start, "end": end} for i, start, end in term.positions],
        }
        for term in expected
    ]


def test_per_document():
    found = [(row["id"], row["text"], row["count"]) for row in rows("in.jsonl --per-document")]
    assert found == [("a", "search engine", 2), ("c", "人民法院", 2)]
    assert [row["id"] for row in rows("in.jsonl --per-document --min-count 1 --top 1")] == ["a", "b", "c"]


def test_user_words_and_standard_input():
    Path("words.txt").write_text("人民法院\n", "utf-8")
    assert [row["text"] for row in rows("", stdin=DOCUMENTS["c"])] == ["人民法院"]
    assert [row["text"] for row in rows("--user-words words.txt", stdin=DOCUMENTS["c"])] == ["人民法院"]


@pytest.mark.parametrize(
    ("line", "options"), [("", {}), ("--top 9 --min-count 2 --memory 1", {"n": 9, "min_count": 2})]
)
def test_the_glossary_is_the_counter_s(line, options):
    expected = fastnp.TermCounter().update(DOCUMENTS.values()).top(**options)
    assert expected
    assert rows(f"in.jsonl --method glossary --save counts.fnp {line}") == [
        asdict(term) | {"score": round(term.score, 3), "variants": list(term.variants)} for term in expected
    ]
    assert fastnp.load("counts.fnp").top(**options) == expected


def test_a_glossary_s_cells_are_text():
    write_documents([(1, "=A neural network (NN) learns. We like neural networks.")])
    row = next(csv.DictReader(io.StringIO(run("in.jsonl --method glossary -f csv").stdout)))
    assert (row["variants"], row["acronym"], row["example"][:3]) == ("neural network | neural networks", "NN", "'=A")
    header, first = map(str.split, run("in.jsonl --method glossary -f table --top 1").stdout.splitlines())
    assert (header[-1], first[:2], first[-1]) == ("acronym", ["neural", "network"], "NN")


@pytest.mark.parametrize("method", ["c-value", "glossary"])
def test_each_file_has_its_own_markup(method):
    Path("a.html").write_text("<p>We built a <b>search engine</b>.</p><script>a search engine</script>")
    Path("b.md").write_text("We sold the [search engine](a-search-engine.html).")
    assert [(row["text"], row["count"]) for row in rows(f"a.html b.md --method {method} --top 1")] == [
        ("search engine", 2)
    ]


def test_the_words_go_back_in():
    write_documents(enumerate(["We like Windows 11, and they sell Windows 11."]))
    run("in.jsonl --method glossary --min-length 2 -f words -o words.txt")
    assert [token.text for token in fastnp.Extractor(user_words="words.txt").tokens("Windows 11")] == ["Windows 11"]
    assert rows("in.jsonl --method glossary --min-length 2 --stop-words words.txt") == []


def test_much_text_is_pointed_to_the_glossary(monkeypatch):
    assert not run("in.jsonl").stderr
    monkeypatch.setattr(terms, "_MUCH_TEXT", 10)
    assert "--method glossary streams" in run("in.jsonl").stderr


def test_a_table_lines_up_wide_characters():
    assert run("in.jsonl -f table").stdout.splitlines() == [
        "text            score  count  document_count",
        "search engine    4.75      3               2",
        "inverted index   3.17      2               2",
        "人民法院         3.17      2               1",
    ]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_screenful():
    firsts = ["bank", "car", "city", "computer", "energy", "government", "hospital", "music", "water"]
    pairs = product(firsts, ["company", "industry", "manager", "policy", "problem", "system", "technology"])
    write_documents(enumerate(f"We like the {first} {second}. " * 2 for first, second in pairs))
    ours, theirs = os.openpty()
    root = Path(fastnp.__file__).parents[1]
    command = [sys.executable, "-m", "fastnp", "terms", os.path.abspath("in.jsonl"), "--method", "graph"]
    with subprocess.Popen(command, cwd=root, stdout=theirs), open(ours, "rb") as screen:
        os.close(theirs)
        lines = [screen.readline() for _ in range(_listing.SCREENFUL + 2)]
    assert lines[0].split() == [b"text", b"score", b"count", b"document_count"]
    assert lines[-1].startswith(b"... and more")


def test_files_by_their_ending():
    run("in.jsonl -o terms.csv --bom")
    assert Path("terms.csv").read_text("utf-8").splitlines()[:2] == [
        "\ufefftext,score,count,document_count",
        '"search engine",4.755,3,2',
    ]
    run("in.jsonl -o terms.jsonl.gz --no-positions")
    assert gzip.decompress(Path("terms.jsonl.gz").read_bytes()) == run("in.jsonl --no-positions").stdout_bytes


def test_ids_stay_text_in_every_format():
    ids = ["=1+1", ' @x;"y"', "\x1b[2J\x9b\u2028", None, 7]
    write_documents((key, DOCUMENTS["a"]) for key in ids)
    assert [row["id"] for row in rows("in.jsonl --per-document")] == ids
    table = list(csv.DictReader(io.StringIO(run("in.jsonl --per-document --positions -f csv").stdout)))
    assert [row["id"] for row in table] == ["'=1+1", '\' @x;"y"', ids[2], "null", "7"]
    assert json.loads(table[0]["positions"])[0] == {"id": "=1+1", "start": 4, "end": 17}
    assert all(map(str.isprintable, run("in.jsonl --per-document -f table").stdout.split("\n")))


@pytest.mark.parametrize(
    ("form", "expected"), [("jsonl", ""), ("table", ""), ("csv", "text,score,count,document_count\n")]
)
def test_no_terms(form, expected):
    assert run(f"-f {form}", stdin="").stdout == expected


def test_bad_input_keeps_the_old_output():
    Path("terms.csv").write_text("old")
    with open("in.jsonl", "a") as file:
        file.write("{broken\n")
    assert "in.jsonl:4" in run("in.jsonl -o terms.csv", 1).stderr
    assert Path("terms.csv").read_text() == "old"
    assert sorted(os.listdir()) == ["in.jsonl", "terms.csv"]
    assert len(rows("in.jsonl --on-error skip")) == 3


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("missing.txt", 1, "missing.txt"),
        ("in.jsonl --user-words missing.txt", 1, "missing.txt"),
        ("in.jsonl -o nowhere/terms.csv", 1, "nowhere/terms.csv"),
        ("in.jsonl -o in.jsonl", 2, "would replace"),
        ("in.jsonl -o terms.parquet", 2, "no .parquet"),
        ("in.jsonl --method glossary --positions", 2, "--positions does not go with"),
        ("in.jsonl --save counts.fnp", 2, "--save does not go with"),
        ("in.jsonl --method glossary --save in.jsonl", 2, "would replace"),
        ("in.jsonl --method glossary --save nowhere/counts.fnp", 1, "nowhere/counts.fnp"),
        ("in.jsonl --per-document -f words", 2, "no ids"),
        ("in.jsonl --bom", 2, "--format csv"),
        ("in.jsonl --min-count 0", 2, "--min-count"),
    ],
)
def test_errors(line, status, message):
    assert message in run(line, status).stderr
