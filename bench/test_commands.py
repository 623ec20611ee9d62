"""`fastnp extract` from JSON Lines to JSON Lines: its speed against `Extractor.batch`, its memory, and its start."""

import json
import os
import subprocess
import sys
import time
from itertools import cycle

import pytest

from fastnp import Extractor
from fastnp._parallel import thread_count
from fastnp.models.corpora import raw_texts

CORPORA = {"en": "en/raw/masc.jsonl.gz", "zh": "zh/raw/wiki.txt.gz"}
MEGABYTE = 1_000_000

# A child inherits its parent's peak memory, so a small process stands between the benchmark and the command.
PEAK_OF = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024))
"""


def cpu_time():
    """A `--benchmark-timer` for a busy machine. Unlike `time.process_time`, it counts the command's process."""
    return time.process_time() + sum(os.times()[2:4])


def extract(*arguments):
    return [sys.executable, "-m", "fastnp", "extract", *map(str, arguments)]


def paragraphs(lang):
    return [part for text in raw_texts(CORPORA[lang]) for part in text.split("\n\n") if part.strip()]


def write_documents(path, texts, size):
    """Repeat `texts` until the file has `size` bytes, and return the number of documents."""
    with open(path, "wb") as file:
        for number, quoted in enumerate(cycle([json.dumps(text, ensure_ascii=False).encode() for text in texts])):
            if file.tell() >= size:
                return number
            file.write(b'{"id": %d, "text": %b}\n' % (number, quoted))


@pytest.fixture(scope="module", params=CORPORA)
def job(request, tmp_path_factory):
    """The language, a file of 100 MB, and its texts."""
    path = tmp_path_factory.mktemp("commands") / "documents.jsonl"
    write_documents(path, paragraphs(request.param), 100 * MEGABYTE)
    with open(path, "rb") as lines:
        yield request.param, path, [json.loads(line)["text"] for line in lines]
    path.unlink()


@pytest.mark.parametrize("way", ["batch", "command"])
@pytest.mark.parametrize("threads", sorted({1, thread_count(None)}))
def test_throughput(benchmark, job, threads, way):
    """The command is timed as a whole process, which starts, reads the file and writes another."""
    lang, path, texts = job
    benchmark.group = f"extract, {lang}, {threads} threads"
    benchmark.extra_info.update(peer=way == "batch", floor=0.5, amount=path.stat().st_size, unit="bytes")
    extractor = Extractor()
    if way == "batch":
        assert len(benchmark.pedantic(lambda: extractor.batch(texts, threads=threads), rounds=3)) == len(texts)
        return

    output = path.with_name("phrases.jsonl")

    def run():
        with open(output, "wb") as file:
            subprocess.run(extract(path, "--threads", threads), stdout=file, check=True)

    benchmark.pedantic(run, setup=lambda: output.unlink(missing_ok=True), rounds=3)
    with open(output, "rb") as lines:
        for number, (line, text) in enumerate(zip(lines, texts, strict=True)):
            if number % 100 == 0:
                assert [phrase["text"] for phrase in json.loads(line)["phrases"]] == [p.text for p in extractor(text)]
    output.unlink()


@pytest.mark.skipif(os.name != "posix", reason="needs getrusage")
def test_memory_is_flat(tmp_path, capsys):
    path, texts, peaks = tmp_path / "documents.jsonl", paragraphs("en") + paragraphs("zh"), {}
    for megabytes in 100, 1000:
        write_documents(path, texts, megabytes * MEGABYTE)
        peaks[megabytes] = int(subprocess.check_output([sys.executable, "-c", PEAK_OF, *extract(path)])) / MEGABYTE
        path.unlink()
    ratio = peaks[1000] / peaks[100]
    with capsys.disabled():
        print(f"\npeak memory: {peaks[100]:.1f} MB on 100 MB, {peaks[1000]:.1f} MB on 1 GB, {ratio:.2f}x")
    assert ratio <= 1.2


@pytest.mark.parametrize("way", ["import click", "command"])
def test_start(benchmark, tmp_path, way):
    path = tmp_path / "one.jsonl"
    path.write_text('{"id": 1, "text": "The dog chased a red ball."}\n')
    benchmark.group = "start, one sentence"
    benchmark.extra_info["peer"] = way != "command"
    command = extract(path) if way == "command" else [sys.executable, "-c", way]
    output = benchmark.pedantic(lambda: subprocess.check_output(command), rounds=10, warmup_rounds=1)
    assert (b"red ball" in output) == (way == "command")
