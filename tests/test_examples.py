"""examples/search.py, and the terminal sessions of docs/search-engines.md."""

import json
import os
import re
import runpy
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import fastnp

ROOT = Path(__file__).parents[1]
PROGRAMS = {"python": [sys.executable], "fastnp": [sys.executable, "-m", "fastnp"]}


def run(line, folder):
    program, *arguments = shlex.split(line)
    environment = {**os.environ, "PYTHONPATH": str(Path(fastnp.__file__).parents[1])}
    command = [*PROGRAMS[program], *arguments]
    return subprocess.run(command, cwd=folder, env=environment, capture_output=True, encoding="utf-8")


@pytest.fixture
def checkout(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    return tmp_path


def test_the_documented_sessions(checkout):
    page = (ROOT / "docs/search-engines.md").read_text(encoding="utf-8")
    steps = re.findall(r"^\$ (.*)\n((?:[^$`].*\n)*)", page, re.MULTILINE)
    assert steps
    for line, output in steps:
        result = run(line, checkout)
        assert (result.returncode, result.stdout) == (0, output), result.stderr

    mapped = json.loads((ROOT / "examples/opensearch-index.json").read_text())["mappings"]["properties"]
    document = json.loads((checkout / "documents.bulk").read_bytes().splitlines()[1])
    assert mapped.keys() == document.keys()
    assert mapped["phrases"]["properties"].keys() < document["phrases"][0].keys()


def test_a_missing_index_is_named_and_not_created(checkout):
    result = run("python examples/search.py query missing.db engine", checkout)
    assert result.returncode == 1
    assert re.fullmatch(r"error: .*missing\.db'\n", result.stderr)
    assert not (checkout / "missing.db").exists()


@pytest.fixture
def engine(tmp_path):
    """`index(*texts)` indexes a folder that also holds the index, and `search` asks it."""
    example, path = runpy.run_path(ROOT / "examples/search.py"), tmp_path / "index.db"

    def index(*texts):
        records = (json.dumps({"id": i, "text": text}) + "\n" for i, text in enumerate(texts))
        (tmp_path / "documents.jsonl").write_text("".join(records))
        return example["build_index"](tmp_path, path)

    return SimpleNamespace(index=index, search=lambda *arguments: example["search"](path, *arguments))


def test_a_phrase_outranks_its_scattered_words(engine):
    engine.index("The search found an engine.", "Many people in the town like the search engine.", "It works.")
    assert [name for name, _ in engine.search("Search Engine")[0]] == ["1", "0"]


def test_facets_prefer_what_is_typical_of_the_hits(engine):
    engine.index(*["The man likes the garden."] * 2, "The man likes it.", *["The man left."] * 9)
    assert engine.search("likes")[1] == [("garden", 2), ("man", 3)]


def test_the_snippet_is_around_the_best_match(engine):
    engine.index("The search ended. " + "It works. " * 30 + "We like the search engine.")
    ((_, snippet),), _ = engine.search("search engine")
    assert re.fullmatch(r"….* We like \[the search engine\]\.", snippet)


def test_queries_and_documents_stay_text(engine):
    engine.index("The cat \ud800 is not near the dog.", None, "The cat is old.")
    assert engine.search('cat NOT "(dog*')[0] == [("0", "[The cat] ? is [not] near [the dog].")]
    assert engine.search("cat", ['" OR "']) == engine.search('*"') == ([], [])


def test_a_new_index_replaces_the_old_one_only_when_it_is_whole(engine, tmp_path):
    assert [engine.index("The dog is old.", "It works."), engine.index("The cat is old.")] == [2, 1]
    (tmp_path / "later.jsonl").write_text('{"text": "cut short')
    with pytest.raises(fastnp.FormatError, match=r"later\.jsonl:1"):
        engine.index("The bird is old.")
    assert engine.search("is")[0] == [("0", "The cat [is] old.")]
