"""Runs the shell examples of the pages on files. What `cat` shows there is the file to work on."""

import re
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

from fastnp.cli import main

DOCS = Path(__file__).parents[2] / "docs"
PAGES = "".join(
    (DOCS / name).read_text(encoding="utf-8") for name in ("input-and-output.md", "input-files.md", "gazetteer.md")
)
EXAMPLES = re.findall(r"^```console\n(.*?)^```", PAGES, re.DOTALL | re.MULTILINE)
assert EXAMPLES


@pytest.mark.parametrize("example", EXAMPLES, ids=range(len(EXAMPLES)))
def test_an_example_prints_what_it_shows(example, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for step in re.split(r"^\$ ", example, flags=re.MULTILINE)[1:]:
        line, _, shown = step.partition("\n")
        match shlex.split(line):
            case ["cat", name]:
                Path(name).write_text(shown, encoding="utf-8")
            case ["echo", text, "|", "fastnp", *arguments]:
                assert CliRunner().invoke(main, arguments, input=text + "\n").output == shown
            case ["fastnp", *arguments]:
                assert CliRunner().invoke(main, arguments).output == shown
            case _:
                pytest.fail(f"cannot run {line!r}")
