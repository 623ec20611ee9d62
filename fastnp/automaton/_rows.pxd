cimport cython
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from fastnp.automaton._table cimport Source
from fastnp.automaton._walk cimport Automaton


# The slots of each state, linked in code-point order. As a Source, its nodes are 2 * base + final.
@cython.final
cdef class Rows(Source):
    cdef Automaton view  # borrowed
    cdef vector[uint32_t] alphabet
    cdef vector[uint32_t] first_slot, next_slot  # by base and by slot; 0 ends a list, since no arc is in slot 0
    cdef Py_ssize_t states
    cdef str source


# Raise FormatError unless walking the slots and listing these rows give the same keys, with the same ranks.
cdef Rows rows_of(const Automaton* view, size_t size, const vector[uint32_t]& alphabet, str source)
