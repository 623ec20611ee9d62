"""Cutting pieces out of many texts, straight into the two buffers of an Arrow string array."""

from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint8_t, uint32_t
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView
from fastnp._base._texts cimport Texts
from fastnp.engine._results cimport fold_simply, fold_term

from fastnp._base.errors import LimitError


cdef extern from "utf8.hpp" namespace "fastnp" nogil:
    size_t encode_utf8(TextView text, uint8_t* out) noexcept


cdef extern from "Python.h":
    object str_from "PyUnicode_FromKindAndData"(int width, const void* data, Py_ssize_t length)


def cut_out(
    Texts texts not None,
    Py_ssize_t first,
    const int64_t[:] indptr not None,
    const int64_t[:] start not None,
    const int64_t[:] end not None,
    bint as_terms,
):
    """Return the (offsets, data) of the pieces start:end, of which text `first + i` has rows indptr[i]:indptr[i + 1].

    A lone surrogate, which UTF-8 cannot hold, becomes U+FFFD.
    """
    cdef vector[int32_t] offsets
    cdef vector[uint8_t] data
    cdef vector[uint32_t] decoded, folded
    cdef TextView text, piece
    cdef Py_ssize_t i, row = 0, size = 0, count = indptr.shape[0] - 1, rows = start.shape[0]
    if not (0 <= first <= first + count <= texts.count and end.shape[0] == rows == indptr[count] and indptr[0] == 0):
        raise ValueError("the spans do not fit their texts")
    offsets.resize(rows + 1)
    with nogil:
        for i in range(count):
            if indptr[i + 1] == row:
                continue
            if not row < indptr[i + 1] <= rows:
                refuse(first + i)
            texts.read(first + i, &text, &decoded)
            while row < indptr[i + 1]:
                if not 0 <= start[row] <= end[row] <= text.length:
                    refuse(first + i)
                piece.data = <const char*>text.data + start[row] * text.width
                piece.length, piece.width = end[row] - start[row], text.width
                if as_terms:
                    fold(&piece, &folded)
                if data.size() < <size_t>(size + 4 * piece.length):
                    data.resize(2 * size + 4 * piece.length)
                size += encode_utf8(piece, data.data() + size)
                if size > INT32_MAX:
                    with gil:
                        raise LimitError(f"text {first + i} gives over 2 GiB of strings, more than an Arrow list holds")
                row += 1
                offsets[row] = size
        replace_surrogates(data.data(), size)
    return (<const char*>offsets.data())[: 4 * offsets.size()], (<const char*>data.data())[:size] if size else b""


cdef int fold(TextView* piece, vector[uint32_t]* folded) except -1 nogil:
    """Point `piece` at its term form, which is kept in `folded`."""
    if folded.size() <= <size_t>piece.length:
        folded.resize(piece.length + 1)
    cdef Py_ssize_t length = fold_simply(piece, 0, piece.length, folded.data())
    if length < 0:
        with gil:
            length = fold_fully(piece, folded)
    piece.data, piece.length, piece.width = folded.data(), length, 4
    return 0


cdef Py_ssize_t fold_fully(const TextView* piece, vector[uint32_t]* folded) except -1:
    cdef Py_UCS4 point
    folded.clear()
    for point in fold_term(str_from(piece.width, piece.data, piece.length)):
        folded.push_back(point)
    return folded.size()


cdef void replace_surrogates(uint8_t* data, Py_ssize_t size) noexcept nogil:
    """A surrogate is encoded as ED A0..BF xx, and U+FFFD takes three bytes too."""
    cdef Py_ssize_t i
    for i in range(size - 2):
        if data[i] == 0xED and data[i + 1] >= 0xA0:
            data[i], data[i + 1], data[i + 2] = 0xEF, 0xBF, 0xBD


cdef int refuse(Py_ssize_t i) except -1 nogil:
    with gil:
        raise ValueError(f"the spans of text {i} do not fit it; were their arrays changed?")
