"""One field of many rows, straight into the two buffers of an Arrow string array."""

from libc.stdint cimport INT32_MAX, int32_t, uint8_t, uint32_t
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView
from fastnp._base._texts cimport Texts
from fastnp.engine._analysis cimport Growable
from fastnp.engine._rows cimport Rows

from fastnp._base.errors import LimitError


cdef extern from "utf8.hpp" namespace "fastnp" nogil:
    size_t encode_utf8(TextView text, uint8_t* out) noexcept
    void replace_surrogates(uint8_t* data, size_t size) noexcept


def cut_out(Texts texts not None, Rows rows not None, Py_ssize_t first, Py_ssize_t stop, name):
    """Return the (offsets, data) of the field `name`, for `rows`, which are of texts first:stop.

    A lone surrogate, which UTF-8 cannot hold, becomes U+FFFD.
    """
    cdef Growable[int32_t] offsets
    cdef Growable[uint8_t] data
    cdef vector[uint32_t] decoded, scratch
    cdef TextView text, value
    cdef Py_ssize_t i, row
    cdef int field = rows.number_of(name)
    if not 0 <= first <= stop <= texts.count:
        raise IndexError("text index out of range")
    with nogil:
        offsets.push(0)
        for i in range(first, stop):
            texts.read(i, &text, &decoded)
            rows.check(i - first, text.length)
            for row in range(rows.indptr.items[i - first], rows.indptr.items[i - first + 1]):
                rows.field(&text, row, field, &scratch, &value)
                data.size += encode_utf8(value, data.room(4 * value.length))
                if data.size > INT32_MAX:
                    with gil:
                        raise LimitError(f"text {i} gives over 2 GiB of strings, more than an Arrow list holds")
                offsets.push(data.size)
        replace_surrogates(data.items, data.size)
    return (<const char*>offsets.items)[: offsets.size * sizeof(int32_t)], (<const char*>data.items)[: data.size]
