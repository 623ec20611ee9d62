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
from unittest.mock import Mock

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
def engine(tmp_path, monkeypatch):
    """`index(*texts)` indexes a folder that also holds the index, and `search` asks it."""
    monkeypatch.chdir(tmp_path)
    example = runpy.run_path(ROOT / "examples/search.py")

    def index(*texts, ending=".txt"):
        for i, text in enumerate(texts):
            Path(f"{i}{ending}").write_text(text, encoding="utf-8", errors="surrogateescape")
        return example["build_index"](".", "index.db")

    return SimpleNamespace(index=index, search=lambda *arguments: example["search"]("index.db", *arguments))


def test_the_example_uses_only_public_names():
    source = (ROOT / "examples/search.py").read_text(encoding="utf-8")
    assert set(re.findall(r"\bfastnp\.(\w+)", source)) <= set(fastnp.__all__)


def test_a_phrase_outranks_its_scattered_words(engine):
    engine.index("The search found an engine.", "People like the search engine.", "It works.")
    assert [name for name, _ in engine.search("Search-Engines")[0]] == ["1.txt", "0.txt"]


def test_pages_are_found_and_shown_without_their_markup(engine):
    engine.index("# Menus\n\nWe read the **café** [menus](http://example.org).\n\n```\nsecret\n```", ending=".md")
    engine.index("<h1>Food</h1><p>We read a caf&eacute; <i>me</i>nu.<script>secret</script>", ending=".html")
    assert dict(engine.search("cafe menu")[0]) == {
        "0.md": "[Menus] | We read the [café menus].",
        "0.html": "Food | We read a [café menu].",
    }
    assert engine.search("secret") == engine.search("example") == ([], [])


def test_facets_prefer_what_is_typical_of_the_hits_and_narrow_them(engine):
    texts = "The old man saw the big garden.", "The old man saw the big gardens.", "The old man saw it."
    engine.index(*texts, *["The old man left."] * 9)
    assert engine.search("saw")[1] == [("big garden", 2), ("old man", 3)]
    assert engine.search("saw", ["Big Gardens"])[1] == [("old man", 2)]


def test_an_article_does_not_make_a_word_a_facet(engine):
    engine.index("The man saw the big garden.")
    assert engine.search("saw")[1] == [("big garden", 1)]


def test_the_snippet_is_around_the_best_match(engine):
    engine.index("The search ended. " + "It works. " * 30 + "We like the search engine.")
    ((_, snippet),), _ = engine.search("search engine")
    assert re.fullmatch(r"….* We like the \[search engine\]\.", snippet)


def test_queries_and_documents_stay_text(engine):
    engine.index("The cat \udcff is not near the dog.", "", "The cat is old.")
    assert engine.search('cat NOT "(dog*')[0] == [("0.txt", "The [cat] \ufffd is [not] near the [dog].")]
    assert engine.search("cat", ['" OR "']) == engine.search('*"') == ([], [])


def test_a_new_index_replaces_the_old_one_only_when_it_is_whole(engine, monkeypatch):
    assert [engine.index("The dog is old."), engine.index("The cat is old.", "It works.")] == [1, 2]
    with monkeypatch.context() as patch:
        patch.setattr(Path, "read_text", Mock(side_effect=["The bird is old.", PermissionError]))
        with pytest.raises(PermissionError):
            engine.index()
    assert engine.search("is")[0] == [("0.txt", "The cat [is] old.")]
