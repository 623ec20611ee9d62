import pickle
import re
import sys

import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fastnp import Extractor, Segmenter
from fastnp.engine import arrow as _arrow
from tests.integrations.texts import SENTENCES, documents, records

EXTRACTOR = Extractor()
TEXTS = documents(60)
WANTED = records(EXTRACTOR, TEXTS)

pieces = st.sampled_from([*SENTENCES, " the ", "İ", "ǅ", "ﷺ", "한글", "\0"]) | st.text(max_size=5)


@pytest.mark.parametrize("kind", [None, pa.string(), pa.large_string(), pa.string_view()])
@given(st.lists(st.none() | st.lists(pieces, max_size=5).map("".join), max_size=6))
def test_the_column_equals_single_calls(kind, texts):
    column = EXTRACTOR.batch(texts if kind is None else pa.array(texts, kind)).to_arrow()
    column.validate(full=True)
    assert column.to_pylist() == records(EXTRACTOR, texts)


def test_the_type_does_not_depend_on_the_texts():
    text, number = pa.string(), pa.int64()
    wanted = pa.list_(pa.struct({"text": text, "start": number, "end": number, "head": text, "term": text}))
    for texts in [], [None], [""], TEXTS:
        assert EXTRACTOR.batch(texts).to_arrow().type == wanted


@pytest.mark.parametrize("threads", [1, 3])
@pytest.mark.parametrize(("limit", "shape"), [(2**31 - 1, pa.ListArray), (1000, pa.ChunkedArray)])
def test_parts_are_joined_while_they_fit(monkeypatch, threads, limit, shape):
    monkeypatch.setattr(_arrow, "_PART_SIZE", 200)
    monkeypatch.setattr(_arrow, "_MAX_OFFSET", limit)
    column = EXTRACTOR.batch(pa.chunked_array([TEXTS[:7], TEXTS[7:]])).to_arrow(threads=threads)
    assert isinstance(column, shape)
    assert column.to_pylist() == WANTED


def test_fields():
    spans = EXTRACTOR.batch(TEXTS)
    assert spans.to_arrow(["term", "start"]).to_pylist() == records(EXTRACTOR, TEXTS, ["term", "start"])
    assert spans.to_arrow("head").to_pylist() == records(EXTRACTOR, TEXTS, ["head"])
    for wrong in [], ["lemma"], ["term", "term"]:
        with pytest.raises(ValueError, match="fields must be one or more of text, start, end, head, term"):
            spans.to_arrow(wrong)


@pytest.mark.parametrize("search", [False, True])
def test_words(search):
    segmenter = Segmenter()
    spans = segmenter.batch(TEXTS, search=search)
    assert spans.to_arrow().to_pylist() == records(
        lambda text: segmenter.tokens(text, search=search), TEXTS, ["text", "start", "end"]
    )
    with pytest.raises(ValueError, match="text, start, end, each once"):
        spans.to_arrow(["term"])


def test_a_lone_surrogate_becomes_a_replacement_character():
    column = Segmenter().batch(["한 \ud800 \udfff"]).to_arrow()
    column.validate(full=True)
    assert [word["text"] for word in column.to_pylist()[0]] == ["한", "\ufffd", "\ufffd"]


def test_pickled_spans_keep_their_nulls():
    assert pickle.loads(pickle.dumps(EXTRACTOR.batch(pa.array(TEXTS)))).to_arrow().to_pylist() == WANTED


@pytest.mark.parametrize("value", [-1, 10**9])
@pytest.mark.parametrize("array", ["start", "end", "indptr"])
def test_changed_arrays_are_refused_and_leave_earlier_columns_alone(array, value):
    spans = EXTRACTOR.batch(TEXTS)
    column = spans.to_arrow()
    getattr(spans, array)[5] = value
    with pytest.raises(ValueError, match="do not fit"):
        spans.to_arrow()
    assert column.to_pylist() == WANTED


def test_a_missing_library_names_its_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(ImportError, match=re.escape('pip install ".[arrow]"')):
        EXTRACTOR.batch(TEXTS).to_arrow()


@pytest.mark.parametrize("dtype", [object, "string[python]", "string[pyarrow]", "category"])
def test_pandas(dtype):
    pd = pytest.importorskip("pandas")
    frame = pd.DataFrame({"text": TEXTS}, index=range(len(TEXTS), 0, -1)).astype(dtype)
    frame["phrases"] = pd.arrays.ArrowExtensionArray(EXTRACTOR.batch(frame["text"]).to_arrow())
    assert pa.array(frame["phrases"]).to_pylist() == WANTED


def test_polars():
    pl = pytest.importorskip("polars")
    frame = pl.DataFrame({"text": TEXTS})
    frame = frame.with_columns(phrases=pl.Series(EXTRACTOR.batch(frame["text"]).to_arrow()))
    assert frame["phrases"].to_list() == WANTED


def test_duckdb():
    duckdb = pytest.importorskip("duckdb")
    with duckdb.connect() as database:
        database.register("documents", pa.table({"id": range(len(TEXTS)), "text": TEXTS}))
        kind = database.dtype('STRUCT(text VARCHAR, start BIGINT, "end" BIGINT, head VARCHAR, term VARCHAR)[]')
        database.create_function("phrases", lambda text: EXTRACTOR.batch(text).to_arrow(), [str], kind, type="arrow")
        rows = database.sql("SELECT phrases(text) FROM documents ORDER BY id").fetchall()
    assert [phrases for (phrases,) in rows] == WANTED
