cimport cython
from libc.stdint cimport int64_t, uint8_t
from libcpp.vector cimport vector


cdef extern from "arrow_abi.hpp" namespace "fastnp" nogil:
    cdef struct ArrowSchema:
        const char* format
        int64_t n_children
        ArrowSchema** children
        ArrowSchema* dictionary
        void (*release)(ArrowSchema*) noexcept nogil

    cdef struct ArrowArray:
        int64_t length, null_count, offset, n_buffers
        const void** buffers
        ArrowArray** children
        ArrowArray* dictionary
        void (*release)(ArrowArray*) noexcept nogil

    cdef struct ArrowArrayStream:
        int (*get_schema)(ArrowArrayStream*, ArrowSchema*) noexcept nogil
        int (*get_next)(ArrowArrayStream*, ArrowArray*) noexcept nogil
        const char* (*get_last_error)(ArrowArrayStream*) noexcept nogil
        void (*release)(ArrowArrayStream*) noexcept nogil


cdef struct Bytes:
    const uint8_t* data
    Py_ssize_t size  # -1 for a null


@cython.final
cdef class Column:
    cdef vector[ArrowArray] chunks  # owned, so the producer's buffers live as long as this object
    cdef vector[Py_ssize_t] stops  # for each chunk, the row after its last
    cdef Py_ssize_t count
    cdef bint in_table  # whether a chunk is a struct whose one child is the column
    cdef char index_format  # of a dictionary's indices, or 0
    cdef char value_format  # u, U, v (for "vu") or n
    cdef str name

    cdef int locate(self, Py_ssize_t row, Bytes* text) except -1 nogil
    cdef bint may_have_nulls(self) noexcept
