import json

import pytest
from click.testing import CliRunner

from fastnp.cli import main
from tests.train.test_adapting import without_articles


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    records = [{"text": text, "spans": spans} for text, spans in without_articles()]
    records += [{"text": "The cat sat.", "spans": [[4, 6]]}, {"text": "No.", "answer": "reject"}]
    (tmp_path / "a.jsonl").write_text("\n".join(map(json.dumps, records)))
    return lambda command, text=None: CliRunner().invoke(main, command.split(), input=text)


def test_adapt_reports_scores_and_saves(run):
    result = run("train --adapt a.jsonl -o bare.fnp --hold-out 6 --json -q")
    assert result.stderr.splitlines() == [
        "Warning: a.jsonl:62: left out, since its answer is 'reject'",
        "Warning: a.jsonl:61: span (4, 6) 'ca' ends inside the token 'cat'",
    ]
    scores = {model["model"]: model["f1"] for model in json.loads(result.stdout)["models"]}
    assert scores == {"bare.fnp": 100, "the bundled model": 0}
    assert '"heavy plane"' in run("extract --pipeline bare.fnp", "She flew a heavy plane.").stdout


@pytest.mark.parametrize(
    ("options", "code", "message"),
    [
        ("--epochs 3", 2, "--epochs does not apply to --adapt"),
        ("-m glr", 2, "--method does not apply to --adapt"),
        ("--lang pt", 2, "--adapt takes --lang en or zh"),
        ("--test b.jsonl", 1, "b.jsonl: No such file"),
    ],
)
def test_adapt_refuses(run, options, code, message):
    result = run(f"train --adapt a.jsonl -o bare.fnp {options}")
    assert result.exit_code == code
    assert message in result.stderr


@pytest.mark.parametrize(
    ("command", "text", "found"),
    [
        ("segment", "我们修改了生产环境。", '"生产环境"'),
        ("extract", "Send the bill of materials.", '"the bill of materials"'),
        (
            "terms --min-length 1 --no-modifiers -f jsonl",
            "请初始化集群。" * 2,
            '"初始化集群"',
        ),
    ],
)
def test_dictionary(run, tmp_path, command, text, found):
    (tmp_path / "terms.txt").write_text("生产环境\n初始化集群\nbill of materials\n", "utf-8")
    assert found not in run(command, text).stdout
    assert found in run(f"{command} --dictionary terms.txt", text).stdout
