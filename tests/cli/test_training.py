import json
from pathlib import Path

import pytest
from click.testing import CliRunner

import fastnp
from fastnp.cli import main
from tests.chunk.toy import corpus, treebank


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("train.mrg").write_text(treebank(0, 150))
    Path("test.mrg").write_text(treebank(1, 60))


def run(line, status=0):
    result = CliRunner().invoke(main, line.split(), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


@pytest.mark.parametrize(
    ("method", "kind"),
    [
        *((name, "base") for name in ("perceptron", "patterns", "glr", "pipeline")),
        ("boundary", "maximal"),
        ("structure", "maximal"),
    ],
)
def test_train_then_evaluate(method, kind):
    trained = run(f"train train.mrg -m {method} -o m.fnp --test test.mrg --json")
    assert "from 150 sentences" in trained.stderr
    assert run("evaluate test.mrg m.fnp --json").stdout == trained.stdout
    report = json.loads(trained.stdout)
    assert report["kind"] == kind
    assert report["models"][0]["f1"] == round(fastnp.evaluate(fastnp.load("m.fnp"), corpus(kind, 1, 60)).f1, 2) > 90


def test_a_pipeline_knows_its_kind():
    run("train train.mrg -m pipeline --kind maximal --epochs 3 -o m.fnp")
    assert json.loads(run("evaluate test.mrg m.fnp --json").stdout)["kind"] == "maximal"
    assert "m.fnp: " in run("evaluate test.mrg m.fnp --kind base", 1).stderr


def test_raw_text_takes_the_bundled_taggers_tags():
    Path("mistagged.txt").write_text("The VB B-NP\ncat VB I-NP\nslept NN O\n. . O\n")
    line = "evaluate mistagged.txt --pattern <DT><NN> --json"
    assert [json.loads(run(line + more).stdout)["models"][0]["f1"] for more in ("", " --raw")] == [0, 100]


def test_reports_are_utf8_whatever_the_code_page():
    Path("zh.txt").write_text("猫 NN B-NP\n来 VV O\n", encoding="utf-8")
    result = CliRunner(charset="cp1252").invoke(main, ["evaluate", "zh.txt", "--pattern", "<VV>"])
    assert result.exit_code == 0
    assert "[猫] 来" in result.stdout_bytes.decode()


def test_held_out_sentences_are_not_trained_on():
    result = run("train train.mrg test.mrg -o m.fnp --hold-out 10")
    assert "from 189 sentences" in result.stderr
    assert "21 sentences" in result.stdout


def test_models_and_their_text_forms_are_compared():
    assert run("train train.mrg -m patterns --mode paper -o p.fnp --text p.txt -q").output == ""
    run("train train.mrg -m glr --mode paper -o g.fnp --text g.txt")
    line = "evaluate test.mrg p.fnp g.fnp --patterns p.txt --grammar g.txt --pattern <PRP|XX><YY>? --errors 2"
    models = {model.pop("model"): model for model in json.loads(run(f"{line} --json").stdout)["models"]}
    assert models["p.fnp"] == models["p.txt"]
    assert models["<PRP|XX><YY>?"]["precision"] == 100
    assert len(models["<PRP|XX><YY>?"]["mistakes"]) == 2
    tables = run(line)
    rows = [row.split() for row in tables.stdout.splitlines()]
    for name, model in models.items():
        assert [name, *(f"{model[key]:.2f}" for key in ("precision", "recall", "f1", "sentence_accuracy"))] in rows
    assert "starts too late" in tables.stdout
    assert "matches <YY>" in tables.stderr


def test_other_tags_draw_a_warning_and_words_stay_text():
    run("train train.mrg -m patterns -o m.fnp")
    Path("other.txt").write_text("\x1b[2Jtea Na B-NP\n")
    result = run("evaluate other.txt m.fnp")
    assert "does not know the tags" in result.stderr
    assert r"[\x1b[2Jtea]" in result.stdout


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("train bad.txt -o m.fnp", 1, "bad.txt:2: expected 3 columns"),
        ("train none.txt -o m.fnp", 1, "none.txt: No such file"),
        ("train verbs.txt -o m.fnp", 1, "verbs.txt: nothing to learn from"),
        ("train verbs.txt -o m.fnp --hold-out 5", 1, "too few"),
        ("train train.mrg -o no/m.fnp", 1, "no such folder"),
        ("train train.mrg -o train.mrg", 2, "would replace the input train.mrg"),
        ("train train.mrg -o m.fnp -m glr --mode cyclic", 2, "the modes of glr are"),
        ("train train.mrg -o m.fnp -m boundary --text t", 2, "--text applies only"),
        ("train train.mrg -o m.fnp --mode paper", 2, "--mode does not apply to the method perceptron"),
        ("evaluate test.mrg", 2, "give a MODEL"),
        ("evaluate test.mrg train.mrg", 1, "train.mrg: it is not a fastnp file"),
        ("evaluate test.mrg keys.dfa", 1, "not a chunker"),
        ("evaluate test.mrg --pattern <DT", 1, "column 1"),
        ("evaluate test.mrg --grammar bad.txt", 1, "bad.txt:1: expected a rule"),
    ],
)
def test_bad_calls_and_bad_input(line, status, message):
    Path("bad.txt").write_text("a DT B-NP\ncat NN\n")
    Path("verbs.txt").write_text("go VB O\n")
    fastnp.MinimalDFA(["a"]).save("keys.dfa")
    result = run(line, status)
    assert message in result.stderr.splitlines()[-1]
    assert result.stdout == ""
    assert not Path("m.fnp").exists()
