cimport cython
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView
from fastnp.automaton._table cimport Table


cdef struct Branch:
    uint32_t next  # the arcs of a state on the path that are yet to be taken
    uint32_t stop


# Visits the keys that start with a prefix, in code-point order.
@cython.final
cdef class Listing:
    cdef Table table
    cdef vector[uint32_t] key
    cdef vector[Branch] path
    cdef size_t prefix_length
    cdef bint prefix_is_due

    # Move `key` to the next key. Return 0 if there is none.
    cdef int advance(self) except -1 nogil


cdef Listing listing(Table table, TextView prefix)
cdef str key_at(Table table, uint32_t rank)
cdef str string_of(const vector[uint32_t]& code_points)


cdef inline TextView view_of_code_points(const uint32_t* code_points, size_t length) noexcept nogil:
    cdef TextView view
    view.data, view.length, view.width = code_points, length, 4
    return view
