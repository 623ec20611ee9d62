"""`fastnp keyphrases`, and `fastnp show --keyphrases`."""

import csv
import json
from pathlib import Path

import pyarrow.parquet as pq
import pytest

from fastnp import Extractor, KeyphraseExtractor, TermCounter, keyphrases
from tests.cli.test_extract import records, run

TEXTS = ["😀 Acme Corporation makes wind turbines.", "颱風影響了高雄的交通。", "It is."]


@pytest.fixture(autouse=True)
def _in_a_folder_with_texts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("in.jsonl", TEXTS)


def write(name, texts):
    Path(name).write_text("".join(json.dumps({"text": text}) + "\n" for text in texts))


def written(found):
    return [k._asdict() | {"score": float(f"{k.score:.4g}")} for k in found]


def test_each_format_has_what_the_call_gives():
    wanted = [written(keyphrases(text)) for text in TEXTS]
    assert [record["keyphrases"] for record in records("keyphrases in.jsonl")] == wanted
    for name in "out.parquet", "out.csv":
        assert run(f"keyphrases in.jsonl -o {name}").exit_code == 0
    assert pq.read_table("out.parquet")["keyphrases"].to_pylist() == wanted
    *rows, last = csv.DictReader(Path("out.csv").read_text(encoding="utf-8-sig").splitlines())
    assert last["text"] == last["score"] == ""
    assert [(row["text"], float(row["score"])) for row in rows] == [(k["text"], k["score"]) for f in wanted for k in f]


def test_top_fields_and_markup_by_the_ending():
    page = "<h1>Wind <b>turbines</b></h1><script>the evil script</script><p>We like the power grid."
    Path("page.html").write_text(page)
    (record,) = records("keyphrases page.html --top 1 --fields key,count")
    assert record["keyphrases"] == [{"key": KeyphraseExtractor(Extractor(markup="html"))(page)[0].key, "count": 1}]


def test_counts_from_the_terms_command():
    write("all.jsonl", [f"Acme Corporation sold the gadget{n}." for n in range(200)])
    assert run("terms all.jsonl --method glossary --save counts.fnp").exit_code == 0
    found = records("keyphrases in.jsonl --counts counts.fnp")[0]["keyphrases"]
    assert found == written(KeyphraseExtractor(counts=TermCounter.load("counts.fnp"))(TEXTS[0]))
    assert found[0]["text"] == "wind turbines"


@pytest.mark.parametrize(
    ("options", "status", "cause"),
    [
        ("--counts in.jsonl", 1, "in.jsonl"),
        ("--counts missing.fnp", 1, "missing.fnp"),
        ("--top 0", 2, "--top"),
        ("--fields head", 2, "head"),
        ("-o in.jsonl", 2, "in.jsonl"),
    ],
)
def test_bad_options(options, status, cause):
    result = run(f"keyphrases in.jsonl {options}")
    assert (result.exit_code, result.stdout) == (status, "")
    assert cause in result.stderr


def test_show_marks_the_best():
    shown = run("show in.jsonl --keyphrases 1").stdout
    assert "[Acme Corporation] makes wind turbines." in shown
    assert shown.count("[") == 2
