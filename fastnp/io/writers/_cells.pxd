cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView

cdef enum:
    # This many bytes past a buffer's end may be read and written, so that a short copy needs no length.
    SLACK = 32


@cython.final
cdef class Buffer:
    cdef uint8_t* data
    cdef Py_ssize_t size, capacity

    cdef int grow(self, Py_ssize_t more) except -1 nogil

    # Where up to `more` bytes may be written. The caller then adds to `size`.
    cdef inline uint8_t* room(self, Py_ssize_t more) except NULL nogil:
        if self.size + more + SLACK > self.capacity:
            self.grow(more)
        return self.data + self.size


@cython.final
cdef class Cells:
    cdef Buffer content  # None in a column of numbers
    cdef vector[int64_t] values  # the numbers; or where each string begins in `content`, and where the last ends
    cdef vector[uint8_t] bare  # by string, or empty: whether it is to be written as it is, without quotes
    cdef bint of_documents  # one cell a document, not one a row

    cdef int add(self, TextView text) except -1 nogil
    cdef int add_bytes(self, const uint8_t* data, Py_ssize_t size) except -1 nogil


cdef extern from "utf8.hpp" namespace "fastnp" nogil:
    void replace_surrogates(uint8_t* data, size_t size) noexcept


cdef Cells new_strings(Py_ssize_t count)


cdef inline bint is_surrogate(const uint8_t* character) noexcept nogil:
    return character[0] == 0xED and character[1] >= 0xA0


cdef inline uint32_t code_point_of_three(const uint8_t* character) noexcept nogil:
    return (character[0] & 0x0F) << 12 | (character[1] & 0x3F) << 6 | character[2] & 0x3F
