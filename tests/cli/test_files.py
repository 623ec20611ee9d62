"""No command writes over a file that it reads."""

import os
import shutil
import threading
from pathlib import Path

import click
import pytest
from click.testing import CliRunner

import fastnp
from fastnp.cli import main
from fastnp.cli._files import WRITTEN, guard
from fastnp.io.writers.table import PhraseQuery
from tests.chunk.toy import treebank
from tests.io.reading import as_lines

ROWS = [(1, "The search engine reads the search engine."), (2, "我们喜欢音乐。")]


@pytest.fixture(autouse=True)
def _in_a_folder_with_inputs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder in "f", "trees":
        os.mkdir(folder)
    for name in "f/a.jsonl", "f/b.jsonl":
        Path(name).write_text(as_lines(ROWS), encoding="utf-8")
    for name in "trees/a.mrg", "trees/b.mrg":
        Path(name).write_text(treebank(0, 10))
    Path("f/c.csv").write_text("id,text,start,end\n1,A subtitle,0,4\n")
    Path("words").write_text("engine\n")
    os.link("words", "same-words")
    Path("link").symlink_to("f/a.jsonl")


def run(line):
    return CliRunner().invoke(main, line.split(), catch_exceptions=False)


def every_file():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "line",
    [
        *(f"{command} f -o f/a.jsonl" for command in ("extract", "segment", "show", "terms", "discover")),
        "extract f -o link",
        "extract f -o f/c.csv",
        "extract link -o f/../f/a.jsonl",
        "show link -o link",
        "extract f --user-words words -o words",
        "extract f --stop-words words -o same-words",
        "extract f --chunker words -o words",
        "segment f --pipeline words -o words",
        "terms f --user-words words -o words",
        "discover f --save f/b.jsonl",
        "discover f --dictionary words --save words",
        "train trees -o trees/a.mrg",
        "train trees/a.mrg --test trees -o trees/b.mrg",
        "train trees -m patterns -o model --text trees/a.mrg",
        "train trees -m patterns -o model --text ./model",
        "dfa build words -o same-words",
    ],
)
def test_an_output_that_is_also_read_is_refused(line):
    before, result = every_file(), run(line)
    assert (result.exit_code, "would replace" in result.stderr) == (2, True)
    assert every_file() == before


@pytest.mark.parametrize(
    "line",
    [
        *(f"extract f -o f/out.{ending}" for ending in ("jsonl", "csv.gz", "bulk.zst", "parquet")),
        *(f"segment f -o f/out.{ending}" for ending in ("jsonl", "csv", "txt")),
        *(f"terms f -o f/out.{ending}" for ending in ("jsonl", "csv", "txt")),
        *(f"show f -o f/out.{ending}" for ending in ("html", "txt")),
        "extract f -o f/out/",
        "extract f -o f/",
        "train trees -m patterns -o trees/model --text trees/patterns",
    ],
)
def test_a_job_runs_again_over_its_own_output(line):
    assert run(line).exit_code == 0
    first = every_file()
    assert run(line).exit_code == 0
    assert every_file() == first


@pytest.mark.parametrize("ending", ["jsonl", "csv", "bulk", "parquet"])
def test_an_output_is_known_wherever_it_was_made(ending):
    run(f"extract link -o out.{ending}")
    shutil.copy(f"out.{ending}", "f")
    assert run(f"extract f -o f/out.{ending}").exit_code == 0


def test_an_output_that_was_edited_is_the_users():
    run("segment f -o f/out.txt")
    Path("f/out.txt").write_text("my notes")
    assert run("segment f -o f/out.txt").exit_code == 2


@pytest.mark.parametrize("output", ["out/a.jsonl", "out/"])
def test_an_output_is_not_replaced_by_reading_nothing(output):
    os.mkdir("out")
    run(f"extract f -o {output}")
    before = every_file()
    assert (run(f"extract out -o {output}").exit_code, every_file()) == (2, before)


def test_a_new_option_is_covered():
    @click.command()
    @click.option("--names", metavar="FILE")
    @click.option("--report", type=WRITTEN)
    def command(names, report):
        pass

    guard(command)
    assert CliRunner().invoke(command, "--names words --report new").exit_code == 0
    assert (
        "--report would replace words, the file of --names"
        in CliRunner().invoke(command, "--names words --report words").stderr
    )


@pytest.mark.parametrize("command", ["extract f", "show f", "train trees", "dfa build link"])
def test_a_read_only_output_is_left_alone(command):
    os.chmod("words", 0o444)
    result = run(f"{command} -o words")
    assert (result.exit_code, result.stderr) == (1, "Error: words: the file is read-only\n")
    assert Path("words").read_text() == "engine\n"


@pytest.mark.parametrize(
    ("owner", "name", "error"),
    [(PhraseQuery, "run", MemoryError()), (threading.Thread, "start", RuntimeError("can't start new thread"))],
)
def test_running_out_of_memory_is_one_line(monkeypatch, owner, name, error):
    def fail(*arguments):
        raise error

    monkeypatch.setattr(owner, name, fail)
    before, result = every_file(), run("extract f -o out.jsonl")
    assert (result.exit_code, result.stderr.count("\n"), every_file()) == (1, 1, before)
    assert result.stderr.startswith("Error: out of memory")


def test_any_language_code_reaches_the_library(monkeypatch):
    def train(sentences, *, lang, kind, progress):
        raise ValueError(f"asked for {lang}")

    monkeypatch.setattr(fastnp.Pipeline, "train", train)
    assert "asked for pt" in run("train trees -m pipeline --lang pt -o model").stderr
    with pytest.raises(ValueError, match="pt") as refusal:
        fastnp.Extractor("pt")
    for command in "extract", "show", "terms":
        result = run(f"{command} f --lang pt")
        assert (result.exit_code, str(refusal.value) in result.stderr) == (2, True)
