"""`fastnp extract` from JSON Lines to JSON Lines: its speed against `Extractor.batch`, its parts, memory and start."""

import json
import subprocess
import sys
import tempfile
from functools import partial
from itertools import cycle
from pathlib import Path

import pytest

from bench.raw_text import paragraphs, require_raw_text
from bench.timing import peak_of_command
from fastnp import Extractor

MEGABYTE = 1_000_000
require_corpora = require_raw_text


def extract(*arguments):
    return [sys.executable, "-m", "fastnp", "extract", *map(str, arguments)]


def write_documents(path, texts, size):
    """Repeat `texts` until the file has `size` bytes."""
    with open(path, "wb") as file:
        for number, quoted in enumerate(cycle([json.dumps(text, ensure_ascii=False).encode() for text in texts])):
            if file.tell() >= size:
                return
            file.write(b'{"id": %d, "text": %b}\n' % (number, quoted))


@pytest.fixture(scope="session")
def folder():
    """It outlives the suite's tests, as their later rounds must."""
    with tempfile.TemporaryDirectory() as name:
        yield Path(name)


@pytest.fixture(scope="module", params=["en", "zh"])
def job(request, folder, sample):
    """The language, a file of 100 MB (5 MB of the sample), and its texts."""
    path = folder / f"{request.param}.jsonl"
    write_documents(path, paragraphs(request.param, sample), (5 if sample else 100) * MEGABYTE)
    with open(path, "rb") as lines:
        return request.param, path, [json.loads(line)["text"] for line in lines]


@pytest.mark.parametrize("way", ["batch", "command"])
@pytest.mark.parametrize("threads", [1, 2])
def test_throughput(measure, row, job, sample, threads, way):
    """The command is timed as a whole process, which starts, reads the file and writes another."""
    lang, path, texts = job
    extractor, group = Extractor(), f"{lang}, {['one thread', 'two threads'][threads - 1]}"
    timed = partial(measure, group, unit="bytes", amount=path.stat().st_size, rounds=3)
    if way == "batch":
        assert len(timed("Extractor.batch", partial(extractor.batch, threads=threads), texts, peer=True)) == len(texts)
        return

    def run():
        output = tempfile.TemporaryFile()  # noqa: SIM115
        subprocess.run(extract(path, "--threads", threads), stdout=output, check=True)
        return output

    with timed("fastnp extract", run, floor=None if sample else 0.75) as lines:
        lines.seek(0)
        for number, (line, text) in enumerate(zip(lines, texts, strict=True)):
            if number % 100 == 0:
                assert [phrase["text"] for phrase in json.loads(line)["phrases"]] == [p.text for p in extractor(text)]
    row.peak_bytes = peak_of_command(extract(path, "--threads", threads))


@pytest.mark.parametrize("threads", [1, 2])
def test_one_long_document(measure, folder, sample, threads):
    path, megabytes = folder / "long.txt", 2 if sample else 50
    text = "\n\n".join(paragraphs("en", sample)).encode() + b"\n\n"
    whole = (text * (1 + megabytes * MEGABYTE // len(text)))[: megabytes * MEGABYTE]
    path.write_bytes(whole[: whole.rindex(b"\n")])

    def run():
        output = tempfile.TemporaryFile()  # noqa: SIM115
        subprocess.run(extract(path, "--threads", threads), stdout=output, check=True)
        return output

    timed = partial(measure, f"one document of {megabytes} MB", unit="bytes", amount=path.stat().st_size, rounds=3)
    with timed(["one thread", "two threads"][threads - 1], run, peer=threads == 1) as lines:
        lines.seek(0)
        assert lines.read().count(b'"start": ') == len(Extractor().batch([path.read_text("utf-8")]).start)


@pytest.mark.parametrize("way", ["one file", "part files"])
def test_parts(measure, job, folder, sample, way):
    lang, path, texts = job
    is_peer = way == "one file"
    output = folder / (f"{lang}-out.jsonl" if is_peer else f"{lang}-parts")
    run = partial(subprocess.check_call, extract(path, "--threads", 1, "-o", f"{output}{'' if is_peer else '/'}"))
    # On the sample, hashing the models for the fingerprint is a large share of so short a job.
    floor = None if sample or is_peer else 0.95
    measure(
        f"{lang}, to the disk", way, run, unit="bytes", amount=path.stat().st_size, peer=is_peer, floor=floor, rounds=3
    )
    files = [output] if is_peer else output.glob("part-*")
    assert sum(file.read_bytes().count(b"\n") for file in files) == len(texts)


@pytest.fixture(scope="module")
def peak_on_a_tenth():
    """Filled by the peer's row, which runs first."""
    return []


@pytest.mark.parametrize("times", [1, 10])
def test_memory_is_flat(measure, row, folder, sample, peak_on_a_tenth, times):
    path, size = folder / f"mixed-{times}.jsonl", times * (10 if sample else 100)
    write_documents(path, paragraphs("en", sample) + paragraphs("zh", sample), size * MEGABYTE)
    timed = partial(measure, "memory on ten times the input", unit="bytes", amount=path.stat().st_size, rounds=1)
    row.peak_bytes = timed(f"fastnp extract, {size:,} MB", partial(peak_of_command, extract(path)), peer=times == 1)
    path.unlink()
    if times == 1:
        peak_on_a_tenth.append(row.peak_bytes)
    elif any(peak_on_a_tenth):
        assert row.peak_bytes <= 1.2 * peak_on_a_tenth[0]


@pytest.mark.parametrize("way", ["import click", "fastnp extract"])
def test_start(measure, row, folder, way):
    path, is_peer = folder / "one.jsonl", way == "import click"
    path.write_text('{"id": 1, "text": "The dog chased a red ball."}\n')
    command = [sys.executable, "-c", way] if is_peer else extract(path)
    output = measure("one sentence", way, partial(subprocess.check_output, command), peer=is_peer)
    assert (b"red ball" in output) != is_peer
    row.peak_bytes = peak_of_command(command)
