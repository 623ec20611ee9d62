import gzip
import json
import sys
from pathlib import Path

import click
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
        (LIST.encode(), "--first-field", KEYS),
        (LIST.encode(), "--memory 1.5MiB", KEYS),
    ],
)
def test_build(data, options, keys):
    Path("list.txt").write_bytes(data)
    assert run(f"build list.txt -o a.fnp {options}").exit_code == run(f"build -o b.fnp {options}", data).exit_code == 0
    assert list(MinimalDFA.load("a.fnp")) == list(MinimalDFA.load("b.fnp")) == keys


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("云计算 5\n创新办 3 i\n韩玉赏鉴 nr2\n台中\n5 100 m\n", ["云计算", "创新办", "韩玉赏鉴", "台中", "5"]),
        ("new york 3 ns\niPhone 15 300 nz\nEdu Trust认证 2000\n", ["new york", "iPhone 15", "Edu Trust认证"]),
        ("machine learning n\nvitamin c\n小米 14 Pro\n", ["machine learning", "vitamin c", "小米 14 Pro"]),
        ("the 23135851162\nof course 131\n", ["the", "of course"]),
        ("2 3\nthe 0.4 -1e-3 7\n10 0.1 0.2 0.3\n", ["2", "the", "10"]),
        ("ABOUT  AH0 B AW1 T\nCAT  K AE1 T\n", ["ABOUT", "CAT"]),
        ("new york\t3\tns\n", ["new york"]),
        ('new york\tbig city\n"\tquote\n\tnothing\n"a ""b"""\tx\n', ["new york", '"', 'a "b"']),
        ('city,size\nnew york,8\n"Paris, Texas",1\n', ["new york", "Paris, Texas"]),
        (
            'name;note\nnew york;big\nrome;old\nbern;small\nulm;x\nzug;y\nbonn;"a\nb"\n',
            ["bern", "bonn", "new york", "rome", "ulm", "zug"],
        ),
        (",,\n,city,size\n,rome,3\n,bern,n/a\n,ulm,1\n", ["rome", "bern", "ulm"]),
        ("Cities\ncity;size\nrome;3\nbern;1\n", ["rome", "bern"]),
        ("云计算\tn\n台中\t5\tns\n创新办\t3\n", ["云计算", "台中", "创新办"]),
        ("", []),
    ],
)
def test_first_field_takes_the_whole_entry(text, keys):
    assert run("build -o a.fnp --first-field", text).exit_code == 0
    assert list(MinimalDFA.load("a.fnp")) == sorted(keys)


def test_rows_that_give_no_key_are_reported():
    notes = run("build -o a.fnp --first-field", "city,size\nrome,3\n,4\n").stderr
    assert "the header ends with the row 'city,size'" in notes
    assert "their first cell is empty: 1" in notes
    result = run("build -o a.fnp --first-field", 'a,1\n"b,2\nc,3\nd,4\n')
    assert result.exit_code == 1
    assert "<stdin>:2: this row cannot be read" in result.stderr


@pytest.mark.parametrize(
    ("name", "text", "layout"),
    [
        ("list.txt", "name,size\nnew york,8\n", "a table with commas"),
        ("list.txt", "new york\t8\nrome\t3\told\n", "a table with tabs"),
        ("list.txt", '"a;b";1,5\nc;2\n', "a table with semicolons"),
        ("list.csv", "new york, 8\n", "a table with commas"),
        ("list.txt", "云计算 5\nnew york 3 ns\n", "a dictionary with counts"),
        ("list.txt", '{"name": "rome"}\n{"name": "bern", "size": 1}\n', "a table in JSON"),
    ],
)
def test_a_table_is_refused_unless_its_lines_are_asked_for(name, text, layout):
    Path(name).write_text(text, "utf-8")
    result = run(f"build {name} -o keys.fnp")
    assert result.exit_code == 1
    assert f"{name}: this is {layout}" in result.stderr
    assert list(MinimalDFA.load("keys.fnp")) == KEYS
    run(f"build {name} -o keys.fnp --exact")
    assert MinimalDFA.load("keys.fnp") == set(text.splitlines())


@pytest.mark.parametrize(
    "keys",
    [["Paris, Texas", "Rome, Italy"], ["1,000", "2,4-D"], ["Route 66", "iPhone 15"], ["a,b", "c", "d\te"], ["a,b"]],
)
def test_a_list_with_commas_or_numbers_is_not_a_table(keys):
    run("build -o a.fnp", "\n".join(keys))
    assert MinimalDFA.load("a.fnp") == set(keys)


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
        ("build -o a.fnp --memory lots", 2),
        ("build -o a.fnp --memory 0", 2),
        ("query keys.fnp --prefix --fuzzy 1 a", 2),
    ],
)
def test_exit_status(line, status):
    assert run(line).exit_code == status


@pytest.mark.parametrize(
    ("line", "stream", "mode"),
    [
        ("build -o list.txt", "stdin", "r"),
        ("build list.txt -o link.txt", None, "r"),
        ("find keys.fnp list.txt", "stdout", "a"),
    ],
)
def test_no_command_writes_over_its_input(line, stream, mode, monkeypatch):
    path = Path("list.txt")
    path.write_bytes(LIST.encode())
    Path("link.txt").hardlink_to(path)
    with path.open(mode) as file, monkeypatch.context() as patch:
        if stream:
            patch.setattr(sys, stream, file)
        with pytest.raises(click.UsageError, match="would"):
            main(["dfa", *line.split()], standalone_mode=False)
    assert path.read_bytes() == LIST.encode()
