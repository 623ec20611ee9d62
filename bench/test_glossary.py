"""`TermCounter`: its scores, and its speed and memory beside extraction. What one call of `extract_terms` costs."""

import json
import os
import sys
from functools import partial
from itertools import islice

import pytest

from bench import floors, glossary
from bench.raw_text import hands, require_raw_text
from bench.timing import peak_of_command
from fastnp import Extractor, TermCounter, extract_terms, noun_phrases
from fastnp.corpus.locations import raw_texts

MEGABYTE = 1_000_000
LARGE = int(os.environ.get("FASTNP_GLOSSARY_MB", "100"))  # the manual's figures are for 1000
MEMORY, MOST_PEAK = 256 << 20, 500 * MEGABYTE
require_corpora = require_raw_text


@pytest.mark.parametrize("way", ["TermCounter", "extract_terms"])
@pytest.mark.parametrize("name", floors.GLOSSARY)
def test_terms_found(score, name, way):
    texts, gold = glossary.task(name)
    if way == "TermCounter":
        value = glossary.f1(TermCounter().update(texts).top(), gold)
        score(f"terms of {name}", "TermCounter, at its own cut", value, floors.GLOSSARY[name])
    else:
        lists = [extract_terms(texts, min_count=count, min_length=length) for count in (1, 2) for length in (1, 2)]
        value = max(glossary.f1(terms[:cut], gold) for terms in lists for cut in range(100, len(terms) + 100, 100))
        score(f"terms of {name}", "extract_terms, at its best cut and minima", value)


@pytest.fixture(scope="module")
def large(pytestconfig, tmp_path_factory, sample):
    """A file of JSON Lines whose vocabulary grows."""
    path = tmp_path_factory.mktemp("glossary") / "large.jsonl"
    if sample:
        texts = [text for hand in hands("en", sample) for text in hand]
    else:
        texts = [text for name in ("craft", "gutenberg", "masc") for text in raw_texts(f"en/raw/{name}.jsonl.gz")]
    with path.open("w") as file:
        for text in glossary.growing(texts, (4 if sample else LARGE) * MEGABYTE):
            print(json.dumps({"text": text}), file=file)
    pytestconfig.add_cleanup(path.unlink)  # the later rounds follow this module's last test
    return path


def stream(path):
    with path.open() as lines:
        yield from (json.loads(line)["text"] for line in lines)


@pytest.mark.parametrize("way", ["Extractor.batch", "TermCounter.update and top"])
def test_speed_past_the_memory_limit(measure, row, large, sample, way):
    group, size = "a glossary of text whose vocabulary grows", large.stat().st_size
    timed = partial(measure, group, way, unit="bytes", amount=size, rounds=2)
    memory = 4 << 20 if sample else MEMORY

    def extract():
        extractor, texts, found = Extractor(), stream(large), 0
        while batch := list(islice(texts, 250)):
            found += len(extractor.batch(batch, threads=1).start)
        return found

    def count(memory):
        return TermCounter(memory=memory).update(stream(large), threads=1).top()

    if way == "Extractor.batch":
        assert timed(extract, peer=True) > size / 100
        return
    assert timed(partial(count, memory), floor=None if sample else 0.25) == count(sys.maxsize) != []
    command = [sys.executable, "-m", "fastnp", "terms", str(large), "--method", "glossary", f"--memory={memory >> 20}"]
    row.peak_bytes = peak_of_command(command)
    assert (row.peak_bytes or 0) < MOST_PEAK


@pytest.mark.parametrize("call", [noun_phrases, extract_terms])
def test_one_short_text(measure, call):
    texts = ["The search engine reads an inverted index. Search engines are fast."] * 100
    options = {"unit": "calls", "amount": len(texts), "peer": call is noun_phrases}
    found = measure("two sentences", call.__name__, lambda texts: list(map(call, texts)), texts, **options)
    assert found[0][0].text.endswith("search engine")
