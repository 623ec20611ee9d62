import enum
import gc
import pickle
import struct
import subprocess
import sys

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fastnp import Extractor
from fastnp._base._texts import Texts, items, iterate

rows = st.lists(st.none() | st.text("a\0é中😀", max_size=20), max_size=20)
ARROW_TYPES = [pa.string(), pa.large_string(), pa.string_view()]


def arrow_forms(values, kind):
    """Yield the same rows in every shape that Arrow has, each at an offset into its buffers."""
    array = pa.array(["x", None, "y", *values, "z"], kind)
    inner = array.slice(3, len(values))
    yield inner
    yield pa.chunked_array([inner[:0], inner[:2], inner[:0], inner[2:]], kind)
    yield pa.table({"text": inner})
    yield pa.StructArray.from_arrays([array[1:]], ["text"]).slice(2, len(values))
    for index in pa.int8(), pa.uint16(), pa.int32(), pa.uint64():
        yield pa.DictionaryArray.from_arrays(pa.array(range(len(values) + 2), index), array[1:])[2:]


@given(rows, st.sampled_from(ARROW_TYPES))
def test_arrow_columns_read_as_lists_do(values, kind):
    for source in values, *arrow_forms(values, kind):
        texts = Texts(source, nulls=True)
        assert list(texts) == [value or "" for value in values]
        assert list(items(texts)) == list(iterate(source)) == list(items(pickle.loads(pickle.dumps(texts)))) == values
        assert [i for first, stop in texts.ranges(9) for i in range(first, stop)] == list(range(len(values)))
        if None in values:
            with pytest.raises(TypeError, match=rf"keys\[{values.index(None)}\] must be a str"):
                Texts(source, "keys")
        else:
            assert list(Texts(source)) == values


@given(st.lists(st.text("a\0é\ud800😀", max_size=11), max_size=9))
def test_numpy_arrays_read_as_their_items(values):
    array = np.array(values, dtype=str)
    for source in array, array[::-2], array.astype(array.dtype.newbyteorder()), np.array(values, dtype=object):
        assert list(Texts(source)) == source.tolist()


def test_a_subclass_of_str_is_read_by_its_characters():
    class Title(str, enum.Enum):
        FIRST = "The old dog"

    class Shouting(str):
        def __getitem__(self, index):
            return str.__getitem__(self, index).upper()

    texts = [Title.FIRST, Shouting("The old dog"), np.str_("The old dog")]
    assert [type(text) for text in Texts(texts)] == [str] * 3
    assert Extractor().batch(texts) == [Extractor()("The old dog")] * 3


def test_a_later_change_to_a_numpy_array_changes_no_phrase():
    array = np.array(["The old dog"])
    spans = Extractor().batch(array)
    array[0] = "x"
    assert [phrase.text for phrase in spans[0]] == ["The old dog"]


def test_a_column_of_nulls_may_have_any_type():
    floats = pa.array([1.5, None, None])[1:]
    for source in floats, pa.chunked_array([floats[:1], floats[1:]]), pa.table({"a": floats}), np.full(2, np.nan, "f4"):
        assert list(items(Texts(source, nulls=True))) == [None, None]
    with pytest.raises(TypeError, match="must hold strings"):
        Texts(pa.chunked_array([floats, [1.5]]), nulls=True)
    with pytest.raises(TypeError, match="not null"):
        Texts(floats)


@pytest.mark.parametrize("dtype", [float, object, "Float64", "category", "datetime64[s]"])
def test_an_empty_pandas_column(dtype):
    column = pytest.importorskip("pandas").Series([np.nan, np.nan], dtype=dtype)
    assert Extractor().batch(column).to_arrow().to_pylist() == [None, None]
    assert list(Extractor().pipe(column)) == [[], []]


def test_a_column_outlives_its_source_and_is_released_after():
    gc.collect()
    before = pa.total_allocated_bytes()
    texts = Texts(pa.chunked_array([["word " * 1000], ["中文"]]))
    assert pa.total_allocated_bytes() > before
    assert list(texts) == ["word " * 1000, "中文"]
    del texts
    assert pa.total_allocated_bytes() == before


def test_pandas_polars_and_duckdb_columns():
    pd, pl, duckdb = (pytest.importorskip(name) for name in ("pandas", "polars", "duckdb"))
    values = ["a text of more than twelve bytes", None, "中文"]
    for source in (
        *(pd.Series(values, dtype=dtype) for dtype in (None, object, "string[python]", "string[pyarrow]", "category")),
        pl.Series(values),
        pl.Series(values, dtype=pl.Categorical),
        pl.DataFrame({"text": values}),
        duckdb.sql("select unnest(?::varchar[])", params=[values]),
    ):
        assert list(items(Texts(source, nulls=True))) == values
    assert list(Texts(pd.Series(["\ud800"], dtype=object))) == ["\ud800"]
    assert list(items(Texts(pl.Series([None, None]), nulls=True))) == [None, None]


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("text", "not one str"),
        (3, "not int"),
        (["a", b"b"], r"texts\[1\] must be a str, not bytes"),
        ([1.5], "not float"),
        (np.array([b"a"]), "not bytes"),
        (np.array([["a"]]), "not ndarray"),
        (np.ma.array(["a"], mask=[True]), "not MaskedConstant"),
        (pa.array([1]), "must hold strings"),
        (pa.chunked_array([[b"a"]]), "must hold strings"),
        (pa.table({"a": ["x"], "b": ["y"]}), "a table of 2 columns"),
    ],
)
def test_other_things_are_refused(source, message):
    with pytest.raises(TypeError, match=message):
        Texts(source, nulls=True)


def test_malformed_arrays_are_refused():
    def strings(offsets, data):
        buffers = [None, pa.py_buffer(struct.pack(f"<{len(offsets)}i", *offsets)), pa.py_buffer(data)]
        return pa.Array.from_buffers(pa.string(), len(offsets) - 1, buffers)

    assert Texts(strings([0, 3], b"a\xffb"))[0] == "a\ufffdb"
    for source in strings([0, 900, 2], b"ab"), pa.DictionaryArray.from_arrays([7], ["a"], safe=False):
        with pytest.raises(ValueError, match="outside the buffers"):
            Texts(source)[0]
    with pytest.raises(ValueError, match="not a code point"):
        Texts(np.array([0x110000], np.uint32).view("U1"))[0]


def test_a_stream_that_fails_says_why():
    def batches():
        yield pa.record_batch({"text": ["a"]})
        raise RuntimeError("the disk is gone")

    with pytest.raises(OSError, match="the disk is gone"):
        Texts(pa.RecordBatchReader.from_batches(pa.schema({"text": pa.string()}), batches()))


def test_neither_numpy_nor_pyarrow_is_imported():
    code = (
        "import sys, fastnp._base._texts as t; t.Texts(iter('ab')); assert not {'numpy', 'pyarrow'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
