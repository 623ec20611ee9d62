"""Runs the `pycon` examples of the manual. Those of one page share their names, and a folder of their own."""

import doctest
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
OPTIONAL = re.compile(r"(?:import|from) (?:fastnp\.integrations\.)?(duckdb|pandas|polars|pyspark|sklearn|spacy)\b")
EXAMPLE = re.compile(r"^```pycon\n(.*?)^```", re.DOTALL | re.MULTILINE)


def examples_of(page):
    return "\n".join(EXAMPLE.findall(page.read_text(encoding="utf-8")))


@pytest.mark.parametrize("page", list(filter(examples_of, PAGES)), ids=lambda page: page.name)
def test_examples_give_what_they_show(page, tmp_path, monkeypatch):
    for library in OPTIONAL.findall(examples_of(page)):
        pytest.importorskip(library)
    monkeypatch.chdir(tmp_path)
    examples = doctest.DocTestParser().get_doctest(examples_of(page), {}, page.name, None, 0)
    result = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE).run(examples)
    assert result.attempted > result.failed == 0


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\((?!https?:|#)([\w./-]+)(?:#[\w-]+)?\)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []
