"""`fastnp rules`, and the options that choose a method or give rules."""

from pathlib import Path

import pytest

from fastnp import Extractor
from tests.cli.test_extract import _in_a_folder_with_documents, expected, records, run  # noqa: F401

OPTIONS = {"patterns": "--patterns", "glr": "--grammar"}
SAMPLE = Path(__file__).parents[2] / "bench" / "sample"


def phrases(line, text):
    return [phrase["text"] for phrase in records(f"extract {line}", text)[0]["phrases"]]


def printed(method, lang="en"):
    return run(f"rules {method} --lang {lang}").stdout


@pytest.mark.parametrize("method", OPTIONS)
def test_a_method_runs_in_every_command_that_extracts(method):
    assert records(f"extract in.jsonl --method {method}") == expected(Extractor(method=method))
    for command in "show", "keyphrases":
        assert "garden" in run(f"{command} in.jsonl --method {method}").stdout


@pytest.mark.parametrize("lang", ["en", "zh"])
@pytest.mark.parametrize("method", OPTIONS)
def test_the_printed_rules_are_the_bundled_model(method, lang):
    Path("rules.txt").write_text(printed(method, lang), encoding="utf-8")
    text = (SAMPLE / f"{lang}.txt").read_text("utf-8").replace("[", "").replace("]", "")
    bundled = phrases(f"--method {method}", text)
    assert len(bundled) > 50
    assert phrases(f"{OPTIONS[method]} rules.txt", text) == bundled


@pytest.mark.parametrize(("method", "added"), [("patterns", "DT NN IN DT NN"), ("glr", "NP -> NP IN NP")])
def test_edits_take_effect(method, added):
    text = "She likes the owner of the dog."
    assert phrases(f"--method {method}", text) == ["She", "the owner", "the dog"]
    kept = [line for line in printed(method).splitlines() if "PRP" not in line.replace("~", " ").split()]
    Path("rules.txt").write_text("\n".join([*kept, added]))
    assert phrases(f"{OPTIONS[method]} rules.txt", text) == ["the owner of the dog"]


@pytest.mark.parametrize(("method", "bad"), [("patterns", "DT? NN"), ("patterns", "NP -> NN"), ("glr", "NP DT NN")])
def test_an_error_names_its_line(method, bad):
    lines = printed(method, "zh").splitlines()
    Path("rules.txt").write_text("\n".join([*lines, bad]), encoding="utf-8")
    result = run(f"extract in.jsonl {OPTIONS[method]} rules.txt")
    assert (result.exit_code, result.stdout) == (1, "")
    assert result.stderr.startswith(f"Error: rules.txt:{len(lines) + 1}: ")


def test_the_rules_of_structure_need_a_language():
    Path("rules.txt").write_text("NP -> DT NN\nROOT -> NP\n")
    assert "needs --lang en or zh" in run("extract in.jsonl --method structure --grammar rules.txt").stderr


def test_a_misspelt_tag_is_reported():
    Path("rules.txt").write_text("# mine\nNP -> DT NN | JJ NN\nNP -> DT NNZ\n")
    result = run("extract in.jsonl --grammar rules.txt")
    assert result.exit_code == 0
    assert result.stderr == "Warning: rules.txt:3: NNZ is not defined here, and the tagger never gives it\n"


@pytest.mark.parametrize(
    "options",
    ["--patterns a --grammar a", "--patterns a --pattern <NN>", "--grammar a --method patterns",
     "--grammar a --chunker a", "--method glr --kind maximal", "--method boundary --kind base",
     "--grammar a --method boundary", "--patterns a -o a"],
)  # fmt: skip
def test_options_that_disagree_are_a_wrong_call(options):
    Path("a").write_text("NN")
    assert run(f"extract in.jsonl {options}").exit_code == 2


def test_the_rules_of_structure_can_be_edited():
    text, line = "She likes the owner of the dog.", "--method structure --lang en --grammar rules.txt"
    Path("rules.txt").write_text(rules := printed("structure"), encoding="utf-8")
    assert phrases(line, text) == phrases("--method structure", text) == ["She", "the owner of the dog"]
    Path("rules.txt").write_text("\n".join(rule for rule in rules.splitlines() if "IN" not in rule.split()), "utf-8")
    assert phrases(line, text) == ["She", "the owner", "the dog"]
