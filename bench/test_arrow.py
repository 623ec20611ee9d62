"""Arrow input against a list of str, and `Spans.to_arrow` against building the same column from `Phrase` objects."""

import numpy as np
import pyarrow as pa
import pytest

from bench.raw_text import paragraphs, require_raw_text
from fastnp import Extractor

FIELDS = ("text", "start", "end", "head", "term")
require_corpora = require_raw_text


@pytest.fixture(scope="module", params=["en", "zh"])
def job(request, sample):
    """The language, its paragraphs, and their phrases."""
    texts = paragraphs(request.param, sample)
    texts = texts[: np.searchsorted(np.cumsum(list(map(len, texts))), 200_000 if sample else 1_500_000)]
    return request.param, texts, Extractor().batch(texts)


@pytest.mark.parametrize("form", ["list", "string", "large_string", "string_view", "string, by to_pylist"])
def test_input(measure, job, form):
    lang, texts, wanted = job
    extractor, converts = Extractor(), form.endswith("to_pylist")
    spans = measure(
        f"input of batch, {lang}",
        form,
        lambda source: extractor.batch(source.to_pylist() if converts else source, threads=1),
        texts if form == "list" else pa.array(texts, form.partition(",")[0]),
        unit="chars",
        amount=sum(map(len, texts)),
        peer=form == "list",
        floor=None if converts else 1,
    )
    for name in "start", "end", "indptr":
        assert np.array_equal(getattr(spans, name), getattr(wanted, name))


def from_objects(spans):
    return pa.array([[{name: getattr(phrase, name) for name in FIELDS} for phrase in row] for row in spans])


@pytest.mark.parametrize("way", ["from Phrase objects", "to_arrow"])
def test_output(measure, job, way):
    lang, _, spans = job
    build = (lambda: spans.to_arrow(threads=1)) if way == "to_arrow" else (lambda: from_objects(spans))
    options = {"unit": "phrases", "amount": len(spans.start), "peer": way != "to_arrow", "rounds": 6}
    assert measure(f"output, {lang}", way, build, **options).to_pylist() == from_objects(spans).to_pylist()
