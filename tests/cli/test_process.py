"""The commands as real processes: signals, pipes, a full disk and a terminal."""

import json
import os
import select
import signal
import subprocess
import sys
import time
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest

import fastnp

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals")

LINE = b'{"id": 1, "text": "The old dog chased a red ball in the garden."}\n'
PATIENCE = 60  # seconds, after which the process is taken to hang


@pytest.fixture
def start(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(Path(fastnp.__file__).parents[1]), prepend=os.pathsep)
    monkeypatch.delenv("PYTHONUNBUFFERED", raising=False)
    started = []

    def launch(line, prelude="", command="extract", **streams):
        # A test run in the background would hand down ignored signals.
        prelude = (
            f"import signal as s; s.signal(s.SIGINT, s.default_int_handler); s.signal(s.SIGHUP, s.SIG_DFL)\n{prelude}"
        )
        call = [sys.executable, "-c", f"{prelude}\nfrom fastnp.cli import main; main()", *f"{command} {line}".split()]
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        started.append(subprocess.Popen(call, bufsize=0, **pipes | streams))
        return started[-1]

    yield launch
    for process in started:
        with process:
            process.kill()


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


@pytest.mark.parametrize(("name", "status"), [("SIGINT", 130), ("SIGTERM", 143), ("SIGHUP", 129), ("SIGKILL", -9)])
@pytest.mark.parametrize("old", [None, b"old"])
def test_a_killed_job_leaves_no_part_under_the_output_s_name(start, name, status, old):
    output = Path("out.jsonl")
    if old:
        output.write_bytes(old)
    process = start("-o out.jsonl")
    process.stdin.write(LINE * 100)  # and stays open, so the job is waiting for more
    wait_until(lambda: any(draft.stat().st_size for draft in Path().glob(".fastnp-*")))
    process.send_signal(getattr(signal, name))
    assert (process.wait(PATIENCE), process.stderr.read()) == (status, b"")
    assert (output.read_bytes() if output.exists() else None) == old
    assert len(list(Path().glob(".fastnp-*"))) == (name == "SIGKILL")


@pytest.mark.parametrize("name", ["out.jsonl", "out.parquet"])
def test_a_full_disk_leaves_the_old_file(start, name):
    Path("in.jsonl").write_bytes(LINE * 5000)
    Path(name).write_text("old")
    process = start(f"in.jsonl -o {name}", "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200))")
    assert (process.wait(PATIENCE), process.stderr.read().decode()) == (1, f"Error: {name}: File too large\n")
    assert Path(name).read_text() == "old"
    assert sorted(os.listdir()) == ["in.jsonl", name]


@pytest.mark.parametrize("command", ["show", "terms", "dfa build"])
def test_termination_leaves_no_draft_of_any_command(start, command):
    process = start("-o out", command=command)
    wait_until(lambda: os.listdir())
    process.terminate()
    assert (process.wait(PATIENCE), process.stderr.read(), os.listdir()) == (143, b"", [])


@pytest.mark.parametrize(
    ("line", "streams", "message"),
    [
        ("-o in.jsonl", {"stdin": "rb"}, "--output would replace the file on standard input"),
        ("in.jsonl", {"stdout": "ab"}, "standard output would write into the input in.jsonl"),
        ("", {"stdin": "rb", "stdout": "ab"}, "standard output would write into the file on standard input"),
        (".", {"stdout": "ab"}, "would write into ./in.jsonl, which is an input"),
    ],
)
def test_a_redirection_does_not_hide_that_an_input_is_written(start, line, streams, message):
    Path("in.jsonl").write_bytes(LINE)
    with ExitStack() as stack:
        process = start(line, **{name: stack.enter_context(open("in.jsonl", mode)) for name, mode in streams.items()})
    assert process.wait(PATIENCE) == 2
    assert message in process.stderr.read().decode()
    assert Path("in.jsonl").read_bytes() == LINE


def test_standard_output_by_name_is_appended_to_and_not_read(start):
    Path("in.jsonl").write_bytes(LINE)
    Path("log.txt").write_text("an earlier message\n")
    for line in ".", ". -o /dev/stdout":
        with open("all.jsonl", "ab") as output, open("log.txt", "ab") as log:
            assert start(line, stdout=output, stderr=log).wait(PATIENCE) == 0
    first, second = Path("all.jsonl").read_bytes().splitlines()
    assert (first, json.loads(first)["id"]) == (second, 1)


@pytest.mark.parametrize("command", ["show", "terms", "dfa stats"])
def test_a_closed_standard_output_is_one_message(start, command):
    process = start("in.jsonl", command=command, preexec_fn=lambda: os.close(1))
    assert process.wait(PATIENCE) == 2
    assert process.stderr.read().splitlines()[-1].startswith(b"Error: standard output is closed")


@pytest.mark.parametrize("command", ["--help", "dfa stats keys.fnp"])
def test_an_unwritable_standard_output_is_one_message(start, command):
    fastnp.MinimalDFA(["a"]).save("keys.fnp")
    with open(os.devnull, "rb") as unwritable:
        process = start("", command=command, stdout=unwritable)
    assert (process.wait(PATIENCE), process.stderr.read()) == (1, b"Error: Bad file descriptor\n")


def test_a_terminal_gets_no_escape_codes(start):
    Path("in.jsonl").write_text(json.dumps({"id": "a\x1b[2J\x9b", "text": "The dog"}))
    ours, theirs = os.openpty()
    start("in.jsonl -f csv", stdout=theirs)
    os.close(theirs)
    with open(ours, "rb") as screen:
        assert [screen.readline() for _ in range(2)][1].decode() == '"a\ufffd[2J\ufffd",The dog,0,7,dog\r\n'


def test_a_closed_pipe_ends_quietly(start):
    Path("in.jsonl").write_bytes(LINE * 50_000)
    process = start("in.jsonl")
    assert json.loads(process.stdout.readline())["id"] == 1
    process.stdout.close()
    assert (process.wait(PATIENCE), process.stderr.read()) == (141, b"")


def test_a_pipe_is_answered_line_by_line(start):
    process = start("")
    for text in "The dog", "自然语言":
        process.stdin.write(json.dumps({"text": text}, ensure_ascii=False).encode() + b"\n")
        assert select.select([process.stdout], [], [], PATIENCE)[0]
        assert json.loads(process.stdout.readline())["phrases"][0]["text"] == text
    process.stdin.close()
    assert process.wait(PATIENCE) == 0


@pytest.mark.parametrize(("terminal", "option"), [(True, ""), (True, "--no-progress"), (False, "")])
def test_the_bar_shows_on_a_terminal_only(start, terminal, option):
    import fcntl
    import struct
    import termios

    Path("in.jsonl").write_bytes(LINE * 100)
    ours, theirs = os.openpty() if terminal else os.pipe()
    if terminal:
        fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, 100, 0, 0))
    at_once = "import fastnp.cli._progress as progress; progress._QUIET_SECONDS = 0"
    process = start(f"in.jsonl -o out.jsonl {option}", at_once, stderr=theirs)
    os.close(theirs)
    shown = b""
    with open(ours, "rb", buffering=0) as screen, suppress(OSError):  # which is how a terminal ends
        while more := screen.read(4096):
            shown += more
    assert process.wait(PATIENCE) == 0
    if terminal and not option:
        assert b"%|" in shown
        assert b"B/s" in shown
    else:
        assert shown == b""


def test_a_plain_job_imports_no_heavy_library(start):
    process = start("", "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr))")
    output, modules = process.communicate(LINE, PATIENCE)
    assert b"red ball" in output
    assert {b"msgspec", b"numpy", b"pyarrow", b"chardet", b"tqdm", b"marisa_trie"} & set(modules.split()) == {
        b"msgspec"
    }
