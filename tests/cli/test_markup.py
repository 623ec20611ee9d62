"""Marked-up files, foreign text and the fields of an index, in the commands."""

import gzip
import json
from pathlib import Path

import pyarrow.parquet as pq
import pytest
from click.testing import CliRunner

from fastnp import Extractor
from fastnp.cli import main
from fastnp.io.documents import Documents

HTML = "<p>😀 We like the <b>search</b> engines.<script>the old code</script><p>They read a caf&eacute; menu."
MARKDOWN = "# Search *engines*\n\nWe read [the manual](http://example.org/the-page).\n\n```\nthe old code\n```\n"
SITE = {
    "site/a.md": (MARKDOWN, "markdown"),
    "site/b.HTM.gz": (HTML, "html"),
    "site/c.txt": (HTML, None),
    "site/d.markdown": (MARKDOWN, "markdown"),
    "site/e.xhtml": (HTML, "html"),
}
FIELDS = ("text", "start", "end", "term")
RUSSIAN = "Мы очень любим эту старую книгу."


@pytest.fixture(autouse=True)
def _in_a_folder_with_a_site(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("site").mkdir()
    for name, (text, _) in SITE.items():
        Path(name).write_bytes(gzip.compress(text.encode()) if name.endswith(".gz") else text.encode())


def run(line, stdin=None):
    return CliRunner().invoke(main, line.split(), input=stdin, catch_exceptions=False)


def found(line, stdin=None, noun="phrases"):
    result = run(line, stdin)
    assert (result.exit_code, result.stderr) == (0, "")
    return [json.loads(record)[noun] for record in result.stdout.splitlines()]


def phrases(text, fields=FIELDS, **options):
    return [{name: getattr(phrase, name) for name in fields} for phrase in Extractor(**options)(text)]


def test_each_file_is_read_by_its_ending():
    assert found("extract site") == [phrases(text, markup=markup) for text, markup in SITE.values()]
    assert [phrase["term"] for phrase in found("extract site/e.xhtml --no-pronouns")[0]] == [
        "search engines",
        "café menu",
    ]


@pytest.mark.parametrize("name", ["html", "markdown", "pdf", "none"])
def test_the_option_overrides_every_ending(name):
    markup = None if name == "none" else name
    assert found(f"extract site --markup {name}") == [phrases(text, markup=markup) for text, _ in SITE.values()]
    assert found(f"extract --markup {name}", json.dumps({"text": HTML})) == [phrases(HTML, markup=markup)]


@pytest.mark.parametrize("start", ['{"text": "A cat."}\n', '["one", "two"]\n', "id,text\n1,A cat.\n", "PAR1\x15\n"])
def test_a_page_is_one_document_whatever_it_begins_with(start):
    Path("page.md").write_bytes((start + MARKDOWN).encode())
    assert found("extract page.md --text-field text") == [phrases(start + MARKDOWN, markup="markdown")]


def test_a_named_format_or_split_still_holds_for_a_page():
    Path("records.html").write_text(json.dumps({"text": HTML}))
    assert found("extract records.html --input-format jsonl") == [phrases(HTML)]
    assert found("extract site/a.md --split paragraph")[1] == phrases(MARKDOWN.split("\n\n")[1], markup="markdown")


@pytest.mark.parametrize(("unit", "codec", "size"), [("utf8", "utf-8", 1), ("utf16", "utf-16-le", 2)])
@pytest.mark.parametrize(("line", "noun"), [("extract --kind index", "phrases"), ("match names.txt", "matches")])
def test_offsets_in_every_unit_point_into_the_source(unit, codec, size, line, noun):
    Path("names.txt").write_text("search engines\ncafé menu\nold code\n", encoding="utf-8")
    (rows,) = found(f"{line} site/b.HTM.gz --offsets {unit}", noun=noun)
    cut = [HTML.encode(codec)[size * row["start"] : size * row["end"]].decode(codec) for row in rows]
    assert cut == [row["text"] for row in rows]
    assert {"search</b> engines", "caf&eacute; menu"} <= set(cut)
    assert "old code" not in cut


@pytest.mark.parametrize("fields", [("key", "lang"), ("end", "head", "key")])
def test_the_fields_are_those_asked_for_in_every_format(fields):
    line = f"extract site/a.md --kind index --fields {','.join(fields)}"
    wanted = phrases(MARKDOWN, fields, kind="index", markup="markdown")
    assert found(line) == [wanted]
    assert json.loads(run(f"{line} -f bulk").stdout.splitlines()[1]) == {"text": MARKDOWN, "phrases": wanted}
    rows = [("id", *fields), *(("site/a.md", *map(str, row.values())) for row in wanted)]
    assert run(f"{line} -f csv").stdout.splitlines() == list(map(",".join, rows))
    run(f"{line} -o out.parquet")
    assert pq.read_table("out.parquet")["phrases"].to_pylist() == [wanted]


def test_fields_are_checked_and_each_is_given_once():
    assert run("extract site/a.md --fields key,head --fields key --heads -f csv").stdout.startswith("id,key,head\n")
    assert [run(f"extract site --fields {wrong}").exit_code for wrong in ("tag", ",")] == [2, 2]


def test_an_output_of_other_fields_is_known_in_its_input_folder():
    outputs = []
    for _ in range(2):
        assert run("extract site --fields key -o site/keys.jsonl").exit_code == 0
        outputs.append(Path("site/keys.jsonl").read_bytes())
    assert outputs[0] == outputs[1]
    assert run("show site -o site/e.xhtml").exit_code == 2


@pytest.mark.parametrize("command", ["extract", "extract -o out/", "show"])
def test_skipped_foreign_text_is_reported(command):
    Path("mixed.txt").write_text(f"The cat slept.\n\n{RUSSIAN}", encoding="utf-8")
    report = (
        f"Skipped 2 sentences ({2 * len(RUSSIAN)} characters) in another language; --foreign read reads such text.\n"
    )
    assert run(f"{command} mixed.txt site mixed.txt").stderr == report
    assert run(f"{command} mixed.txt --foreign read").stderr == ""


def test_a_resumed_job_keeps_each_files_markup_and_counts_all_foreign_text():
    Path("site/0.md").write_text(RUSSIAN, encoding="utf-8")
    line = "extract site -o out.jsonl.gz/ --part-size 200 --resume"
    report = run(line).stderr
    assert report.startswith("Skipped 1 sentence ")
    parts = {path: path.read_bytes() for path in sorted(Path("out.jsonl.gz").glob("part-*"))}
    assert gzip.decompress(b"".join(parts.values())).decode() == run("extract site").stdout
    assert len(parts) > 1
    for path in [*list(parts)[1:], Path("out.jsonl.gz/_SUCCESS")]:
        path.unlink()
    assert "have changed: --markup" in run(f"{line} --markup none").stderr
    assert run(line).stderr == report
    assert {path: path.read_bytes() for path in parts} == parts


def test_show_marks_the_source_and_keeps_it_text():
    assert "<b>[[search]</b> [engines]].<script>the old code" in run("show site/e.xhtml --kind index").stdout
    page = run("show site/e.xhtml --kind index --html").stdout
    assert "&lt;script&gt;the old code" in page
    assert "<b>" not in page


def test_plain_texts():
    assert list(Documents(["site/a.md", "site/c.txt"]).plain_texts())[1:] == [HTML]
    assert next(Documents(["site/a.md"]).plain_texts()).split() == ["Search", "engines", "We", "read", "the", "manual."]
