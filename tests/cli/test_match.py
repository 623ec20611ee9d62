"""`fastnp match`, and its reader of names."""

import gzip
import json
import random
import re
from pathlib import Path

import pyarrow.parquet as pq
import pytest

from fastnp import FormatError
from fastnp.automaton.gazetteer import Gazetteer
from fastnp.cli._names import read_names
from fastnp.cli._names.fields import Fields
from tests.cli.test_extract import records, run

ENTRIES = [("New York", "city", 8), ("New York", "state", 1200.5), ("Washington, D.C.", None, 0), ("北京", "首都", 2)]
TABLE = 'name,value,weight\nNew York,city,8\nNew York,state,1200.5\n"Washington, D.C.",,\n北京,首都,2\n'
BODY = TABLE.partition("\n")[2]
OBJECTS = [dict(zip(Fields._fields, entry, strict=True)) for entry in ENTRIES]
FILES = [
    ("n.csv", TABLE),
    ("n.txt", "\ufeff" + TABLE.replace("\n", "\r\n")),
    ("n.csv", f"```csv\n{TABLE}```\n"),
    ("n.csv", "sep=,\n" + TABLE.replace("name,value,weight", " Term , Label , Score ")),
    ("n.csv", TABLE.replace("北京", "name,value,weight\n\n北京")),
    ("n.csv", "权重;名称;类别\n8;New York;city\n1.200,5;New York;state\n;Washington, D.C.\n2;北京;首都\n"),
    ("n.tsv", "name\tkind\tcount\nNew York\tcity\t8\nNew York\tstate\t1,200.5\nWashington, D.C.\n北京\t首都\t2\n"),
    ("n.jsonl", "\n".join(map(json.dumps, OBJECTS))),
    ("n", "\n".join(map(json.dumps, ENTRIES))),
    ("n.json", json.dumps({"places": OBJECTS}, indent=1)),
]


@pytest.fixture(autouse=True)
def _in_a_folder_with_names(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("names.csv").write_text(TABLE, encoding="utf-8")
    Path("in.txt").write_text("😀 NEW  YORK和北京\nnothing\n", encoding="utf-8")


def read(name, text, fields=(), encoding="utf-8"):
    guesses = []
    Path(name).write_bytes(text.encode(encoding))
    return read_names(name, Fields(*fields), guesses.append), [guess.partition(": ")[2] for guess in guesses]


@pytest.mark.parametrize(("name", "text"), FILES, ids=range(len(FILES)))
def test_names_in_each_form(name, text):
    assert read(name, text) == (ENTRIES, [])


@pytest.mark.parametrize(
    ("text", "guess"),
    [
        (BODY, "names from column '1', values from column '2', weights from column '3'"),
        (
            f"place,kind,count\n{BODY}",
            "names from column 'place', values from column 'kind', weights from column 'count'",
        ),
        (f"Places,,\nAs of,2020,\n{TABLE}", "what is above line 3 is taken for a title"),
        (f"{TABLE}Total,,1210.5\n", "line 6 is taken for a sum"),
    ],
)
def test_a_guess_is_told(text, guess):
    assert read("n.csv", text) == (ENTRIES, [guess])


def test_lists_and_chosen_fields():
    names = [("Paris, Texas", None, 0), ("Apollo 11", None, 0), ("#1 Crush", None, 0)]
    assert read("n.txt", "# places\nParis, Texas\n\n Apollo 11 \n#1 Crush", encoding="utf-16")[0] == names
    assert read("n.csv", 'Name\n"Paris, Texas"\nApollo 11\n#1 Crush')[0] == names
    assert read("n.txt", "云计算 15 n\n机器学习 7 n\n")[0] == [("云计算", "n", 0), ("机器学习", "n", 0)]
    assert read("n.json", '{"Paris": [48.9, 2.4], "Rome": null}')[0] == [("Paris", [48.9, 2.4], 0), ("Rome", None, 0)]
    assert read("n.tsv", '"Weird Al" Y\t1\n12" single\t2\n')[0] == [('"Weird Al" Y', "1", 0), ('12" single', "2", 0)]
    assert read("n.csv", "1,Paris,FR,5\n2,Rome,IT,3\n", ["2", "1", "4"]) == ([("Paris", "1", 5), ("Rome", "2", 3)], [])
    assert read("n.csv", "name,city\nAnn,Rome\n", ["City"]) == ([("Rome", "Ann", 0)], [])


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("n.csv", "name,weight\na,1\nb,n/a\n", "3: the weight of 'b' must be a number, not 'n/a'"),
        ("n.csv", "name,value\n,x\n", "2: this entry's name is empty"),
        ("n.csv", "name,value\nParis, Texas,x\n", "2: the header has 2 cells, but this row has 3"),
        ("n.csv", 'name,value\n"a,x\nb,y\n', "2: this row cannot be read"),
        ("n.csv", "1,a,b,c\n2,d,e,f\n", "1: no header says which column has the names"),
        ("n.jsonl", '{"name": "a"}\n\n{"name": "b", "weight": NaN}', "3: the weight of 'b' must be a number"),
        ("n.jsonl", '{"name": "a"}\n{"name": 7}', "2: a name must be a string, not 7"),
        ("n.jsonl", '{"name": "a"}\n{"name": ', "2: bad JSON"),
        ("n.jsonl", '{"city": "a"}\n{"city": "b"}', "1: which of 'city' is the name? Give --name-field"),
    ],
)
def test_a_bad_entry_is_refused_with_its_line(name, text, message):
    with pytest.raises(FormatError, match=re.escape(f"{name}:{message}")):
        read(name, text)


def test_damaged_names_are_read_or_refused():
    rng, outcomes = random.Random(0), set()
    for _ in range(400):
        name, text = rng.choice(FILES)
        for _ in range(rng.randint(1, 3)):
            at = rng.randrange(len(text) + 1)
            text = text[:at] + rng.choice(["", *',;\t"[]{}\n1']) + text[at + rng.choice([0, 1, 9, 99]) :]
        try:
            outcomes.add(len(Gazetteer(read(name, text)[0])))
        except FormatError:
            outcomes.add(None)
    assert {None, 1, 3} <= outcomes


@pytest.mark.parametrize(
    ("offsets", "places"), [("chars", [2, 11, 12, 14]), ("utf16", [3, 12, 13, 15]), ("utf8", [5, 14, 17, 23])]
)
def test_matches_as_json(offsets, places):
    a, b, c, d = places
    first = {"text": "NEW  YORK", "start": a, "end": b, "name": "New York", "values": ["state", "city"]}
    second = {"text": "北京", "start": c, "end": d, "name": "北京", "values": ["首都"]}
    assert records(f"match names.csv in.txt --split line --offsets {offsets} -j 2") == [
        {"id": 1, "matches": [first, second]},
        {"id": 2, "matches": []},
    ]


def test_other_outputs_and_running_again():
    for path in ["o.csv", "o.parquet", "o.bulk", "o.jsonl.gz"] * 2:
        assert run(f"match names.csv . --include *.txt --split line -o {path}").exit_code == 0
    assert Path("o.csv").read_text("utf-8").splitlines()[1].endswith('2,11,New York,"[""state"", ""city""]"')
    assert pq.read_table("o.parquet")["matches"][0][1]["values"].as_py() == '["首都"]'
    document = json.loads(Path("o.bulk").read_text("utf-8").splitlines()[1])
    assert (
        document["matches"] == json.loads(gzip.decompress(Path("o.jsonl.gz").read_bytes()).splitlines()[0])["matches"]
    )
    assert run("match names.csv in.txt -o names.csv").exit_code == 2


def test_a_job_resumes_only_with_the_same_names():
    line = "match names.csv in.txt --split line -o parts/ --resume"
    assert run(line).exit_code == run(line).exit_code == 0
    Path("names.csv").write_text("name\nParis\n")
    assert "changed" in run(line).stderr


def test_what_to_ignore_and_a_saved_gazetteer():
    def found(options):
        return [match["text"] for match in records(f"match {options}", "new yorks, New Yorker")[0]["matches"]]

    assert found("names.csv") == []
    assert found("names.csv --ignore case,plural") == found("names.csv --ignore case --ignore plural") == ["new yorks"]
    assert found("names.csv --ignore nothing --no-whole-words") == ["New York"]
    Gazetteer(ENTRIES, whole_words=False).save("saved")
    assert found("saved") == ["new york", "New York"]
    Path("empty").touch()
    for options, status, message in [
        ("saved --ignore case", 2, "--ignore does not go with a saved gazetteer"),
        ("names.csv --ignore plurals", 2, "'plurals' is not one of"),
        ("names.csv --value-field kind", 1, "--value-field 'kind' is not among 'name', 'value', 'weight'"),
        ("empty", 1, "empty: it holds no names"),
        ("missing", 1, "missing: No such file"),
    ]:
        result = run(f"match {options} in.txt")
        assert (result.exit_code, message in result.stderr) == (status, True), result.stderr


@pytest.mark.parametrize(
    ("name", "source", "found"),
    [
        ("a.html", "<h1>New</h1><p>York, <a title='北京'>New</a>&nbsp;York<script>北京</script>", "New</a>&nbsp;York"),
        ("a.md", "# New\nYork, [New](/北京)\nYork\n\n```\n北京\n```\n", "New](/北京)\nYork"),
    ],
)
def test_names_are_read_through_markup_but_not_across_blocks(name, source, found):
    Path(name).write_text(source, encoding="utf-8")
    (match,) = records(f"match names.csv {name}")[0]["matches"]
    assert (match["name"], match["text"], source[match["start"] : match["end"]]) == ("New York", found, found)
    assert records(f"match names.csv --markup {'html' if name == 'a.html' else 'markdown'}", source)[0]["matches"] == [
        match
    ]
    assert {match["name"] for match in records(f"match names.csv {name} --markup none")[0]["matches"]} >= {"北京"}


@pytest.mark.parametrize(
    "line", ["热泵,空气源热泵,节能设备", "热泵、空气源热泵、节能设备、", "热泵， 空气源热泵， 节能设备\n"]
)
def test_one_line_of_names_between_commas_is_a_list(line):
    entries, guesses = read("n.txt", line)
    assert [name for name, _, _ in entries] == ["热泵", "空气源热泵", "节能设备"]
    assert guesses == ["its one line is taken for a list of names"]
