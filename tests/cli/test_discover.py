import csv
import json
import os
from pathlib import Path

import pytest
from click.testing import CliRunner

import fastnp
from fastnp.cli import main
from fastnp.terms.discovery import _ranking
from tests.terms.corpus import KNOWN, NEW, sentences

TEXTS = sentences()
OWN = "in.txt --dictionary known.txt"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("in.txt").write_text("\n".join(TEXTS), "utf-8")
    Path("known.txt").write_text("\n".join(KNOWN), "utf-8")


def run(line, status=0, stdin=None):
    result = CliRunner().invoke(main, ["discover", *line.split()], stdin, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def rows(line):
    return [json.loads(row) for row in run(line).stdout.splitlines()]


def words(line):
    return [row["word"] for row in rows(line)]


@pytest.mark.parametrize(
    ("line", "options"),
    [
        ("", {}),
        ("--ranking paper --max-length 3 -j 2", {"ranking": "paper", "max_length": 3}),
        ("--mode paper --density 0.6 0.95", {"mode": "paper", "density": (0.6, 0.95)}),
        ("--min-mi 6 --min-entropy 1", {"min_mi": 6, "min_entropy": 1}),
        ("--inner 1 --outer 1 --min-count 9", {"inner": 1, "outer": 1, "min_count": 9}),
    ],
)
def test_json_lines_hold_the_new_words_that_the_library_finds(line, options):
    expected = [concept for concept in fastnp.discover_words(TEXTS, KNOWN, **options) if not concept.known]
    assert expected
    assert rows(f"{OWN} {line}") == [
        {"word": c.word, "count": c.count, "example": c.example}
        | {name: round(getattr(c, name), 3) for name in ["score", "mi", "entropy"]}
        for c in expected
    ]


def test_the_bundled_dictionary_and_a_table():
    header, *lines = (line.split() for line in run("in.txt -f table").stdout.splitlines())
    assert header == ["word", "score", "count", "mi", "entropy", "example"]
    assert "区块链" in [line[0] for line in lines]
    assert all(line[0] in line[-1] for line in lines)


def test_which_words_are_listed(monkeypatch):
    monkeypatch.setattr(_ranking, "_MANY_KNOWN", 0)
    monkeypatch.setattr(_ranking, "_ZERO_PERCENTILE", 0)
    every = rows(f"{OWN} --all")
    sure = [row["word"] for row in every if row["score"] >= 0]
    assert 0 < len(sure) < len(every)
    assert words(OWN) == sure
    assert run(OWN).stderr == f"New words: {len(sure)}, and {len(every) - len(sure)} below zero that --all lists.\n"
    assert words(f"{OWN} --top 1") == sure[:1]
    known = {row["word"]: row["known"] for row in rows(f"{OWN} --known")}
    assert (known["研究"], known[sure[0]]) == (True, False)


def test_a_cue():
    Path("more.txt").write_text("\n".join(f"{word}‹饕餮纹›" for word in KNOWN[:8]), "utf-8")
    assert "饕餮纹" not in words(f"{OWN} more.txt")
    assert "饕餮纹" in words(f"{OWN} more.txt --cue ‹...›")


@pytest.mark.parametrize(
    ("name", "form"), [("words.txt", "fastnp"), ("words.dict", "jieba"), ("words.dic", "ik"), ("words.csv", "csv")]
)
def test_the_ending_chooses_the_format(name, form):
    assert run(f"{OWN} -o {name}").stdout == ""
    assert Path(name).read_bytes() == run(f"{OWN} -f {form}").stdout_bytes


def test_dictionaries():
    found = rows(OWN)
    assert set(NEW) <= {row["word"] for row in found}
    assert run(f"{OWN} -f ik").stdout.splitlines() == [row["word"] for row in found]
    assert run(f"{OWN} -f fastnp").stdout.splitlines() == [f"{row['word']}\t{row['count']}" for row in found]
    assert [row["word"] for row in csv.DictReader(run(f"{OWN} -f csv").stdout.splitlines())] == words(OWN)
    run(f"{OWN} -o words.txt")
    assert "机器学习" in fastnp.Segmenter(user_words="words.txt").cut("学生喜欢机器学习")


def test_jieba_keeps_the_exported_words_whole(tmp_path):
    jieba = pytest.importorskip("jieba")
    Path("base.dict").write_text("".join(f"{word} 1000000\n" for word in KNOWN), "utf-8")
    tokenizer = jieba.Tokenizer("base.dict")
    tokenizer.tmp_dir = tmp_path
    assert tokenizer.lcut("学生喜欢机器学习") == ["学生", "喜欢", "机器", "学习"]
    run(f"{OWN} -o words.dict")
    with open("words.dict", "rb") as file:
        tokenizer.load_userdict(file)
    assert tokenizer.lcut("学生喜欢机器学习") == ["学生", "喜欢", "机器学习"]


def test_the_model_is_saved_and_its_rounds_reported():
    *reported, _ = run(f"{OWN} --save model.fnp --rounds").stderr.splitlines()
    model = fastnp.load("model.fnp")
    assert model.concepts == fastnp.discover_words(TEXTS, KNOWN)
    assert len(reported) == len(model.rounds)
    assert reported[0].strip().startswith(f"round 1.1: {model.rounds[0].changed:,} changes")
    assert reported[-1].startswith("validation")


@pytest.mark.parametrize("text", ["", "no Han here, 123"])
def test_nothing_to_find(text):
    Path("empty.txt").touch()
    result = run("--dictionary empty.txt", stdin=text)
    assert (result.stdout, result.stderr) == ("", "New words: 0.\n")


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("in.txt --dictionary missing.txt -o out.csv --save model.fnp", 1, "missing.txt"),
        ("in.txt --save nowhere/model.fnp", 1, "nowhere/model.fnp"),
        ("in.txt --save in.txt", 2, "would replace"),
        (f"{OWN} -o known.txt", 2, "--output would replace known.txt"),
        ("in.txt -o out --save out", 2, "--save would replace out"),
        ("in.txt --cue 称为", 2, "a cue is"),
    ],
)
def test_errors_leave_no_file(line, status, message):
    assert message in run(line, status).stderr
    assert sorted(os.listdir()) == ["in.txt", "known.txt"]


@pytest.mark.parametrize(("flags", "message"), [("--density 2 1", "(low, high)"), ("--min-mi nan", "not nan")])
def test_a_bad_threshold_is_a_wrong_call(flags, message):
    assert message in run(f"{OWN} {flags}", 2).stderr
