import gzip
import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from fastnp import MinimalDFA
from fastnp.cli import main

LIST = "top\n tap \n\nnew york\n中文\ntap\n"
KEYS = ["new york", "tap", "top", "中文"]


@pytest.fixture(autouse=True)
def _in_a_folder_with_an_automaton(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    MinimalDFA(KEYS).save("keys.fnp")


def run(line, stdin=None):
    return CliRunner().invoke(main, ["dfa", *line.split()], input=stdin, catch_exceptions=False)


def records(line, stdin=None):
    return [json.loads(record) for record in run(line, stdin).stdout.splitlines()]


@pytest.mark.parametrize(
    ("data", "options", "keys"),
    [
        (LIST.encode(), "", KEYS),
        (LIST.replace("\n", "\r\n").encode("utf-8-sig") * 2, "", KEYS),
        (LIST.replace("\n", "\r").encode("utf-16"), "", KEYS),
        (gzip.compress(LIST.encode("utf-32")), "", KEYS),
        (LIST.encode("utf-16-le"), "", KEYS),
        ((LIST + "自然语言处理\n").encode("gbk"), "", [*KEYS, "自然语言处理"]),
        (LIST.encode("shift_jis"), "--encoding shift_jis", KEYS),
        (LIST.encode(), "--exact", ["", " tap ", *KEYS]),
        (LIST.encode(), "--first-field", ["new", *KEYS[1:]]),
    ],
)
def test_build(data, options, keys):
    Path("list.txt").write_bytes(data)
    assert run(f"build list.txt -o a.fnp {options}").exit_code == run(f"build -o b.fnp {options}", data).exit_code == 0
    assert list(MinimalDFA.load("a.fnp")) == list(MinimalDFA.load("b.fnp")) == keys


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (LIST.encode() + b"t\xffp\n", "list.txt:7: this is not valid utf-8"),
        (bytes(100), "list.txt:1: this is not text"),
        (gzip.compress(LIST.encode())[:-9], "the gzip data is cut short"),
    ],
)
def test_a_bad_list_is_named_and_leaves_the_output_alone(data, message):
    Path("list.txt").write_bytes(data)
    result = run("build list.txt -o keys.fnp")
    assert (result.exit_code, result.stderr.count("\n")) == (1, 1)
    assert message in result.stderr
    assert list(MinimalDFA.load("keys.fnp")) == KEYS


def test_stats_query_find_and_draw():
    assert records("stats keys.fnp") == [{"keys": 4, "states": 12, "bytes": Path("keys.fnp").stat().st_size}]
    assert records("query keys.fnp top tip") == [{"query": "top", "key_id": 2}, {"query": "tip", "key_id": None}]
    assert records("query keys.fnp --prefix t") == [{"query": "t", "keys": ["tap", "top"]}]
    assert records("query keys.fnp --fuzzy 1", "tip\n") == [{"query": "tip", "keys": ["tap", "top"]}]
    assert records("find keys.fnp --whole-words", "stop\n学中文\n") == [
        {"file": "-", "line": 2, "start": 1, "end": 3, "key": "中文", "key_id": 3}
    ]
    assert run("draw keys.fnp").stdout == MinimalDFA(KEYS).to_dot()


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("stats missing.fnp", 1),
        ("draw keys.fnp --max-states 3", 1),
        ("build keys.fnp -o keys.fnp", 2),
        ("build -o a.fnp --encoding hex", 2),
        ("query keys.fnp --prefix --fuzzy 1 a", 2),
    ],
)
def test_exit_status(line, status):
    assert run(line).exit_code == status
