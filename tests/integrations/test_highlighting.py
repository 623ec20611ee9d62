import json
import os
import pickle
import re
import subprocess
import sys
import unicodedata
from html.parser import HTMLParser

import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

import fastnp
from fastnp.cli import main
from fastnp.integrations.highlighting import Marked
from tests.integrations.texts import SENTENCES

TEXT = "The search engine reads large index files."
BRACKETED = "[The search engine] reads [large index files]."
MARKUP = ['<script>alert("x")</script>', "</div></mark>", '" onclick="x', "&lt;", "<!--", "'", "$x$"]
COLOUR = re.compile(r"\x1b\[(?:0|1|4;3[36])m")
# As user words, these fall inside phrases and so reach the attributes too.
EXTRACTOR = fastnp.Extractor(user_words=MARKUP)


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.tips = set(), set(), []
        self.contents, self.open = {"div": [], "mark": [], "h2": []}, []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        if tag in self.contents:
            self.attributes.update(dict(attributes))
            self.open.append((tag, len(self.contents[tag])))
            self.contents[tag].append("")
            self.tips += [value for name, value in attributes if name == "title"]

    def handle_endtag(self, tag):
        if tag in self.contents:
            assert self.open.pop()[0] == tag

    def handle_data(self, data):
        for tag, i in self.open:
            self.contents[tag][i] += data


def run(*arguments, **options):
    result = CliRunner().invoke(main, ["show", *map(str, arguments)], **options)
    assert result.exit_code == 0, result.output
    return result.stdout


def test_brackets_and_colours():
    shown = fastnp.show([TEXT, None, "他买了电脑。"])
    assert str(shown) == str(pickle.loads(pickle.dumps(shown))) == f"{BRACKETED}\n\n[他]买了[电脑]。"
    assert fastnp.show(TEXT).ansi() == "\x1b[4;33mThe search engine\x1b[0m reads \x1b[4;36mlarge index files\x1b[0m."


@given(st.lists(st.sampled_from([*SENTENCES, *MARKUP]), max_size=8).map(" ".join))
def test_text_stays_text_in_a_page_and_in_a_notebook(text):
    shown, phrases = fastnp.show(text, extractor=EXTRACTOR), EXTRACTOR(text)
    for html in shown.html(), shown._repr_html_():
        page = Page(html)
        assert page.tags <= {"html", "head", "meta", "title", "style", "body", "div", "mark"}
        assert page.attributes <= {"class", "lang", "style", "title"}
        assert page.contents["div"][-1] == text
        assert page.contents["mark"] == [phrase.text for phrase in phrases]
        assert page.tips == [f"term: {phrase.term or '(none)'}\nhead: {phrase.head}" for phrase in phrases]


def test_control_characters_are_shown_and_not_obeyed():
    text = " the cat ".join(map(chr, [*range(0xA0), 0xD800, 0xDFFF]))
    shown = fastnp.show(text)
    for output in str(shown), COLOUR.sub("", shown.ansi()), shown.html():
        assert {c for c in output if unicodedata.category(c) in ("Cc", "Cs")} == {"\n", "\t"}
    assert re.sub(r"[][]", "", str(fastnp.show("a\x1b2J\0b\r\nc\rd"))) == "a␛2J␀b\nc\nd"


def test_saving_a_page(tmp_path):
    shown = fastnp.show("搜索引擎")
    shown.save(tmp_path / "page.html")
    assert (tmp_path / "page.html").read_bytes().decode() == shown.html()


@pytest.fixture
def documents(tmp_path):
    path = tmp_path / "documents.jsonl"
    records = {"id": "<b>\x1b", "text": TEXT}, {"id": 2, "text": "It works."}
    path.write_text("".join(json.dumps(record) + "\n" for record in records))
    return path


def test_the_command_uses_brackets_in_a_pipe(documents):
    assert run(documents) == f"# <b>␛\n{BRACKETED}\n\n# 2\n[It] works.\n"
    assert run(documents, "--no-pronouns").endswith("\nIt works.\n")
    assert fastnp.show(TEXT).ansi() in run("--color", "always", input=TEXT, color=True)


def test_the_command_writes_a_page(documents, tmp_path):
    assert run(documents, "-o", tmp_path / "page.HTML") == ""
    html = (tmp_path / "page.HTML").read_text(encoding="utf-8")
    assert html == run(documents, "--html")
    marks = ["The search engine", "large index files", "It"]
    assert Page(html).contents == {"h2": ["<b>␛", "2"], "div": [TEXT, "It works."], "mark": marks}


def test_bad_input_leaves_the_old_page(documents, tmp_path):
    page = tmp_path / "page.html"
    page.write_text("old")
    result = CliRunner().invoke(main, ["show", str(documents), str(tmp_path / "missing.txt"), "-o", str(page)])
    assert (result.exit_code, page.read_text()) == (1, "old")
    assert "missing.txt" in result.stderr


@pytest.mark.skipif(not hasattr(os, "openpty"), reason="needs a pseudo-terminal")
@pytest.mark.parametrize("no_color", ["", "1"])
def test_the_command_uses_colours_on_a_terminal(documents, no_color):
    ours, theirs = os.openpty()
    with open(ours, "rb", buffering=0) as screen, open(theirs, "wb") as terminal:
        command = [sys.executable, "-m", "fastnp", "show", documents]
        subprocess.run(command, stdout=terminal, env={**os.environ, "TERM": "xterm", "NO_COLOR": no_color}, check=True)
        output = b""
        while b"works." not in output:
            output += screen.read(4096)
    assert (BRACKETED if no_color else fastnp.show(TEXT).ansi()) in output.decode()


def test_phrases_that_overlap_are_nested():
    text = "a b c d"
    spans = (0, 5, "abc"), (0, 5, "ac"), (0, 3, "ab"), (2, 5, "bc"), (2, 3, "b"), (4, 5, "c"), (6, 7, "d")
    shown = fastnp.Highlights([Marked(None, text, [fastnp.Phrase(text[a:b], a, b, "", term) for a, b, term in spans])])
    assert str(shown) == "[a [[b] [c]]] [d]"
    assert COLOUR.sub("", shown.ansi()) == "a [[b] [c]] d"
    assert Page(shown.html()).tips[:2] == ["term: abc\nhead: \nalso: ac", "term: bc\nhead: \nalso: ab"]


@given(st.lists(st.sampled_from([*SENTENCES, *MARKUP]), max_size=8).map(" ".join), st.sampled_from([None, "html"]))
def test_an_index_shows_its_text_once_and_tells_every_phrase(text, markup):
    extractor = fastnp.Extractor(kind="index", markup=markup)
    page = Page(fastnp.show(text, extractor=extractor).html())
    assert page.contents["div"] == [text]
    told = [line[6:] for tip in page.tips for line in tip.split("\n") if line.startswith(("term: ", "also: "))]
    assert sorted(told) == sorted(phrase.term for phrase in extractor(text))
