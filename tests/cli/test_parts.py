"""`-o FOLDER/` and `--resume`."""

import gzip
import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pyarrow.parquet as pq
import pytest
from click.testing import CliRunner

import fastnp
from fastnp import PatternChunker, Sentence
from fastnp.cli import main
from fastnp.io import parts
from fastnp.io.ledger import LEDGER, Ledger, open_ledger
from tests.io.reading import as_lines

TEXTS = ["The old dog chased a red ball.", "", "我们喜欢自然语言处理。", "Search engines read large index files."]
JOB = "in --on-error skip --part-size 700"


@pytest.fixture(autouse=True)
def _in_a_folder_with_documents(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(parts, "_BATCH_SIZE", 300)
    os.mkdir("in")
    write_documents("in/a.jsonl", 0, 40)
    Path("in/b.jsonl.gz").write_bytes(gzip.compress(b"")[:-3])
    write_documents("in/c.jsonl", 40, 70)


def write_documents(name, first, stop):
    lines = ("{oops\n" if i % 17 == 16 else as_lines([(i, TEXTS[i % 4])]) for i in range(first, stop))
    Path(name).write_text("".join(lines), encoding="utf-8")


def run(line, status=0, stdin=None):
    result = CliRunner().invoke(main, line.split(), stdin, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def contents(folder, pattern="*"):
    return {path.name: path.read_bytes() for path in sorted(Path(folder).glob(pattern))}


def reports(stderr):
    return [line for line in stderr.splitlines() if line.startswith("Skipped: ")]


def interrupted(line, after=2):
    """Run until the ledger has a line for a part that never gets its name."""
    add = Ledger.add

    def add_and_stop(ledger, part):
        add(ledger, part)
        if ledger.count > after:
            raise KeyboardInterrupt

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Ledger, "add", add_and_stop)
        return run(line, 130)


@pytest.mark.parametrize("size", [1, 700, 10**9])
def test_the_parts_hold_what_one_file_would(size):
    whole, result = run("extract in --on-error skip"), run(f"extract in --on-error skip --part-size {size} -o out/")
    assert b"".join(contents("out", "part-*").values()) == whole.stdout_bytes
    assert result.stderr == whole.stderr
    assert whole.stderr.endswith("Skipped 4 bad records and 1 bad file.\n")
    count = len(contents("out", "part-*"))
    assert count in {1: [71], 700: range(4, 7), 10**9: [1]}[size]
    assert sorted(os.listdir("out")) == [LEDGER, "_SUCCESS", *(f"part-{i:06}.jsonl" for i in range(count))]


@pytest.mark.parametrize(
    ("command", "ending"),
    [
        *(("extract", ending) for ending in (".jsonl", ".jsonl.gz", ".csv.zst", ".bulk", ".parquet")),
        ("segment", ".txt.gz"),
        ("segment --tags --bom", ".csv"),
    ],
)
def test_a_resumed_job_gives_the_bytes_of_an_unbroken_one(command, ending):
    unbroken, line = run(f"{command} {JOB} -o whole{ending}/"), f"{command} {JOB} -o out{ending}/ --resume"
    said = interrupted(line, 1).stderr + interrupted(f"{line} -j 3", 3).stderr
    assert list(contents(f"out{ending}")) == [LEDGER, *(f"part-00000{i}{ending}" for i in range(3))]
    first = os.stat(f"out{ending}/part-000000{ending}")
    assert said + run(line).stderr == unbroken.stderr
    assert contents(f"out{ending}") == contents(f"whole{ending}")
    assert run(line).stderr == "Skipped 4 bad records and 1 bad file.\n"
    assert os.stat(f"out{ending}/part-000000{ending}").st_mtime_ns == first.st_mtime_ns


def test_parquet_parts_share_one_type_of_id():
    Path("ids.jsonl").write_text(as_lines([("x", "a"), (1, "b"), (2, "c")]))
    line = "extract ids.jsonl --part-size 1 -f parquet -o out/ --resume"
    interrupted(line, 1)
    run(line)
    assert pq.read_table("out")["id"].to_pylist() == ["x", "1", "2"]


def test_no_documents_give_one_empty_part():
    run("extract --split line -f csv -o out/", stdin="")
    assert contents("out", "part-*") == {"part-000000.csv": b"id,text,start,end,term\n"}


def save_chunker(start):
    PatternChunker.train([Sentence([("a", "DT"), ("red", "JJ"), ("ball", "NN")], [(start, 3)])] * 5).save("own.fnp")


@pytest.mark.parametrize(
    ("change", "more", "named"),
    [
        (lambda: None, "--heads", "--heads"),
        (lambda: None, "--text-field text --offsets utf8", "--offsets, --text-field"),
        (lambda: Path("words.txt").write_text("喜欢语言\n", encoding="utf-8"), "", "--user-words"),
        (lambda: save_chunker(0), "", "--chunker"),
        (lambda: os.utime("in/a.jsonl", (1, 1)), "", "the inputs"),
        (lambda: write_documents("in/d.jsonl", 0, 1), "", "the inputs"),
    ],
)
def test_a_change_is_refused(change, more, named):
    Path("words.txt").write_text("喜欢自然\n", encoding="utf-8")
    save_chunker(1)
    line = f"extract {JOB} --user-words words.txt --chunker own.fnp -o out/"
    interrupted(line)
    before = contents("out")
    change()
    assert (
        run(f"{line} --resume {more}", 1).stderr == f"Error: out/: cannot resume, since these have changed: {named}\n"
    )
    assert contents("out") == before


def test_other_bundled_models_are_refused(monkeypatch):
    interrupted(f"extract {JOB} -o out/")
    os.mkdir("models")
    monkeypatch.setattr(fastnp, "__file__", os.path.abspath("__init__.py"))
    assert "changed: the bundled models" in run(f"extract {JOB} -o out/ --resume", 1).stderr


def test_a_job_that_stopped_at_a_bad_record_may_go_on_skipping():
    run(f"extract {JOB} -o whole/")
    run("extract in --part-size 100 -o out/", 1)
    assert contents("out", "part-*")
    run("extract in --part-size 100 -o out/ --resume --on-error skip")
    assert b"".join(contents("out", "part-*").values()) == b"".join(contents("whole", "part-*").values())
    assert "without --on-error skip" in run("extract in --part-size 100 -o out/ --resume", 1).stderr


@pytest.mark.parametrize("damage", [os.remove, lambda path: os.truncate(path, 5)])
def test_a_lost_part_is_written_again(damage):
    run(f"extract {JOB} -o out/")
    whole = contents("out")
    damage("out/part-000001.jsonl")
    run(f"extract {JOB} -o out/ --resume")
    assert contents("out") == whole


def test_only_a_finished_job_is_replaced():
    interrupted(f"extract {JOB} -o out/")
    assert "give --resume" in run(f"extract {JOB} -o out/", 1).stderr
    run(f"extract {JOB} -o out/ --resume")
    Path("out/notes.txt").write_text("mine")
    before = contents("out")
    run("extract in/b.jsonl.gz -o out/", 1)
    assert contents("out") == before
    run("segment in --on-error skip -f csv -o out/")
    assert list(contents("out")) == [LEDGER, "_SUCCESS", "notes.txt", "part-000000.csv"]


def test_parts_that_are_read_or_not_ours_are_left_alone():
    run(f"extract {JOB} -o out/")
    assert "would replace the input" in run("extract in out/part-000001.jsonl -o out/", 2).stderr
    os.remove(f"out/{LEDGER}")
    before = contents("out")
    assert "not a fastnp job's" in run(f"extract {JOB} -o out/", 1).stderr
    assert contents("out") == before


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("extract in --resume", "--resume goes with -o FOLDER/"),
        ("extract in --part-size 5 -o out.jsonl", "--part-size goes with"),
        ("extract in -o in", "end it with /"),
        ("extract -o out/ --resume", "a pipe cannot be checked"),
        ("terms in -o out/", "not a folder of parts"),
    ],
)
def test_wrong_calls(line, message):
    assert message in run(line, 2, "The dog").stderr
    assert os.listdir() == ["in"]


@pytest.mark.skipif(os.name != "posix", reason="needs flock")
def test_two_jobs_do_not_share_a_folder():
    with open_ledger("out/", {}, resume=False):
        assert "another job is writing" in run(f"extract {JOB} -o out/ --resume", 1).stderr


# Starts each job by forking, so that Python and the models are loaded once. The moment of its death is counted in
# calls of the code that writes, and not in time, so that a busy machine does not let the job end first.
KILLER = """
import os, random, signal, sys
import fastnp, fastnp.cli, fastnp.cli.extract, fastnp.io.parts
fastnp.Extractor()
moments = random.Random(12)

def count_down(frame, event, argument):
    global calls
    if frame.f_code.co_filename.endswith(("atomic.py", "ledger.py", "parts.py", "formats.py")):
        calls -= frame.f_code.co_name not in ("_read", "_advance", "<listcomp>")  # which grow with the folder
        if calls < 0:
            os.kill(os.getpid(), signal.SIGKILL)

for _ in range(20):
    calls, job = moments.randrange(500), os.fork()
    if not job:
        sys.setprofile(count_down)
        fastnp.cli.main(sys.argv[1:])
    print(os.waitstatus_to_exitcode(os.waitpid(job, 0)[1]), flush=True)
"""


@pytest.mark.skipif(os.name != "posix", reason="needs fork and signals")
def test_twenty_kills_change_nothing(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(Path(fastnp.__file__).parents[1]), prepend=os.pathsep)
    write_documents("in/d.jsonl", 70, 900)
    job = "extract in --on-error skip --part-size 300"  # each part is one batch, here and in the other process
    wanted = reports(run(f"{job} -o whole.jsonl.gz/").stderr)
    line = f"{job} -o out.jsonl.gz/ --resume"
    killer = subprocess.run([sys.executable, "-c", KILLER, *line.split()], capture_output=True, text=True, check=True)
    assert killer.stdout.split() == [str(-signal.SIGKILL)] * 20
    done = contents("out.jsonl.gz", "part-*")
    assert len(done) > 10
    assert done.items() < contents("whole.jsonl.gz").items()
    said = reports(killer.stderr + run(line).stderr)
    assert contents("out.jsonl.gz") == contents("whole.jsonl.gz")
    assert len(said) == len(set(said))
    entries = map(json.loads, Path("out.jsonl.gz", LEDGER).read_text().splitlines()[1:])
    assert [f"Skipped: {report['message']}" for entry in entries for report in entry["skipped"]] == wanted
