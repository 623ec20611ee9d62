"""The two promises to users of release 0.1.0: their files give the same answers, and their programs still run."""

import csv
import gzip
import json
from pathlib import Path

import pytest
from click.testing import CliRunner

import fastnp
from fastnp.cli import main
from tests import released
from tests.released import SAVED

ANSWERS = json.loads((SAVED / "answers.json").read_text("utf-8"))
INTERFACE = json.loads((SAVED / "interface.json").read_text("utf-8"))
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
TEXT = "the old mill of a river found a cat."
PIPELINE = SAVED / "pipeline-en.fnp"


@pytest.mark.parametrize("name", ANSWERS)
def test_a_saved_file_gives_the_same_answers(name, tmp_path):
    path = SAVED / name
    if not path.exists():  # the larger files are mostly zeros, and are kept compressed
        path = tmp_path / "unpacked"
        path.write_bytes(gzip.decompress((SAVED / f"{name}.gz").read_bytes()))
    model = fastnp.load(path)
    assert released.answers(model) == ANSWERS[name]
    model.save(tmp_path / name)
    assert released.answers(type(model).load(tmp_path / name, mmap=False)) == ANSWERS[name]


def broken_calls(old, new):
    """Name the parameters for which a call that suited the `old` ones would fail with the `new`, or mean otherwise."""
    broken, by_name = [], {parameter[0]: parameter for parameter in new}
    for place, (name, kind, default) in enumerate(old):
        if name in ("self", "cls"):
            continue
        if kind.startswith("VAR_"):
            kept = any(kind == other for _, other, _ in new)
        else:
            now = new[place] if kind in POSITIONAL and place < len(new) else by_name.get(name)
            kept = (
                now is not None
                and now[1] in (kind, "POSITIONAL_OR_KEYWORD")
                and (kind == "POSITIONAL_ONLY" or now[0] == name)
                and default in (None, now[2])
            )
        if not kept:
            broken.append(name)
    known = {name for name, _, _ in old}
    added = [p for p in new[sum(kind in POSITIONAL for _, kind, _ in old) :] if p[0] not in known]
    return broken + [name for name, kind, default in added if default is None and not kind.startswith("VAR_")]


@pytest.mark.parametrize(
    ("new", "broken"),
    [
        (lambda a, b=1, *, c=2, d=3: 0, []),
        (lambda a, b=1, d=3, c=2: 0, []),
        (lambda a, d=3, b=1, *, c=2: 0, ["b"]),
        (lambda a, *, b=1, c=2: 0, ["b"]),
        (lambda z, b=1, *, c=3: 0, ["a", "c"]),
        (lambda a, b=1, *, d: 0, ["c", "d"]),
    ],
)
def test_a_change_of_signature_is_judged_rightly(new, broken):
    assert broken_calls(released.parameters(lambda a, b=1, *, c=2: 0), released.parameters(new)) == broken


def test_every_name_takes_the_same_calls():
    faults = {}
    for name, old in INTERFACE["names"].items():
        found = released.resolve(name)
        if old is not None and (broken := broken_calls(old, released.parameters(found))):
            faults[name] = broken
    assert not faults
    assert {name[7:] for name in INTERFACE["names"] if name.startswith("fastnp:") and "." not in name} <= {
        *fastnp.__all__
    }


@pytest.mark.parametrize("command", INTERFACE["commands"])
def test_every_command_takes_the_same_flags(command):
    old, new = INTERFACE["commands"][command], dict(released.commands(main))[command]
    assert not old.keys() - new.keys()
    assert not [flag for flag in new if new[flag]["required"] and not old.get(flag, {}).get("required")]
    for flag, then in old.items():
        now = new[flag]
        assert now["values"] in (then["values"], -1), flag
        assert now["repeats"] >= then["repeats"], flag
        assert not now["choices"] or (then["choices"] and {*then["choices"]} <= {*now["choices"]}), flag
        assert then["default"] in (None, now["default"]), flag


def test_errors_keep_their_home_and_their_bases():
    from fastnp.errors import FastnpError, FormatError, LimitError

    assert (FastnpError, FormatError, LimitError) == (fastnp.FastnpError, fastnp.FormatError, fastnp.LimitError)
    assert all(issubclass(error, base) for error in (FormatError, LimitError) for base in (FastnpError, ValueError))


def test_documents_are_read_as_the_search_example_read_them(tmp_path):
    from fastnp.io.documents import Documents

    (tmp_path / "a.txt").write_text(TEXT)
    (tmp_path / "b.jsonl").write_text('{"id": 7, "text": "a cat"}\n')
    (tmp_path / "index.db").write_bytes(b"SQLite format 3\0")
    documents = Documents([str(tmp_path)])
    documents.leave_out(str(tmp_path / "index.db"))
    read = [pair for batch in documents.batches() for pair in zip(batch.ids, batch.texts, strict=True)]
    assert [(Path(str(name)).name, text) for name, text in read] == [("a.txt", TEXT), ("7", "a cat")]


def test_results_keep_their_fields():
    extractor = fastnp.Extractor(pipeline=PIPELINE)
    spans = extractor.batch([TEXT, None])
    assert (spans.start.tolist(), spans.end.tolist(), spans.indptr.tolist()) == ([0, 16, 30], [12, 23, 35], [0, 3, 3])
    assert list(spans) == list(extractor.pipe([TEXT, ""])) == [extractor(TEXT), []]
    first = {"text": "the old mill", "start": 0, "end": 12, "head": "mill", "term": "old mill"}
    assert list(spans.to_arrow()[0].as_py()[0].items()) == list(first.items())
    assert fastnp.Segmenter().batch(["河流"]).to_arrow().to_pylist() == [[{"text": "河流", "start": 0, "end": 2}]]
    assert repr(fastnp.show(TEXT, extractor=extractor)) == "[the old mill] of [a river] found [a cat]."
    (term,) = fastnp.extract_terms(["We like the search engine.", "They built a search engine."])
    assert (term.text, term.count, term.document_count) == ("search engine", 2, 2)
    assert term.positions == [(0, 12, 25), (1, 13, 26)]
    term = fastnp.cooccurrence_phrases([[("oil", "NN"), ("price", "NN")]] * 2)[0]
    assert (term.words, term.count, term.positions) == (("oil", "price"), 2, [(0, 0, 2), (1, 0, 2)])


def test_commands_keep_their_default_fields(tmp_path):
    def run(*arguments):
        result = CliRunner().invoke(main, [*arguments, str(tmp_path / "in.jsonl")], catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return result.stdout

    text = "We like the search engine. They built a search engine."
    (tmp_path / "in.jsonl").write_text(json.dumps({"id": "a", "text": text}))
    record = json.loads(run("extract"))
    assert (list(record), list(record["phrases"][0])) == (["id", "phrases"], ["text", "start", "end", "term"])
    assert next(csv.reader(run("extract", "-f", "csv").splitlines())) == ["id", "text", "start", "end", "term"]
    assert list(json.loads(run("segment"))) == ["id", "words"]
    assert list(json.loads(run("terms"))) == ["text", "score", "count", "document_count", "positions"]
