from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from fastnp.automaton._table cimport Table


# Give each state a base, given each arc's label (1..alphabet). Return the highest base.
cdef Py_ssize_t place(Table table, const uint32_t* labels, size_t alphabet, vector[uint32_t]* bases) except -1 nogil
