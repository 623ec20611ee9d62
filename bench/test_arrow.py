"""Arrow input against a list of str, and `Spans.to_arrow` against building the same column from `Phrase` objects."""

import time

import numpy as np
import pyarrow as pa
import pytest

from fastnp import Extractor
from fastnp.models.corpora import raw_texts

CORPORA = {"en": "en/raw/masc.jsonl.gz", "zh": "zh/raw/wiki.txt.gz"}
CHARACTERS = 1_500_000
FIELDS = ("text", "start", "end", "head", "term")

pytestmark = pytest.mark.benchmark(timer=time.process_time)  # everything here runs on one thread


@pytest.fixture(scope="module", params=CORPORA)
def job(request):
    """The language, its paragraphs, and their phrases."""
    texts = [part for text in raw_texts(CORPORA[request.param]) for part in text.split("\n\n")]
    texts = texts[: np.searchsorted(np.cumsum(list(map(len, texts))), CHARACTERS)]
    return request.param, texts, Extractor().batch(texts)


@pytest.mark.parametrize("form", ["list", "string", "large_string", "string_view", "string, by to_pylist"])
def test_input(benchmark, job, form):
    lang, texts, wanted = job
    benchmark.group = f"batch input, {lang}"
    benchmark.extra_info.update(peer=form == "list", amount=sum(map(len, texts)), unit="chars")
    extractor = Extractor()
    source = texts if form == "list" else pa.array(texts, form.partition(",")[0])
    if form.endswith("to_pylist"):
        spans = benchmark.pedantic(lambda: extractor.batch(source.to_pylist(), threads=1), rounds=15)
    else:
        benchmark.extra_info["floor"] = 1
        spans = benchmark.pedantic(lambda: extractor.batch(source, threads=1), rounds=15)
    for name in "start", "end", "indptr":
        assert np.array_equal(getattr(spans, name), getattr(wanted, name))


def from_objects(spans):
    return pa.array([[{name: getattr(phrase, name) for name in FIELDS} for phrase in row] for row in spans])


@pytest.mark.parametrize("way", ["from Phrase objects", "to_arrow"])
def test_output(benchmark, job, way):
    lang, _, spans = job
    benchmark.group = f"Arrow output, {lang}"
    benchmark.extra_info.update(peer=way != "to_arrow", amount=len(spans.start), unit="phrases")
    build = (lambda: spans.to_arrow(threads=1)) if way == "to_arrow" else (lambda: from_objects(spans))
    column = benchmark.pedantic(build, rounds=5)
    assert column.to_pylist() == from_objects(spans).to_pylist()
