# An automaton that can be edited, and that is minimal between any two edits.
cimport cython
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView
from fastnp.automaton._table cimport Arc, Source, Table


cdef struct Node:
    size_t first  # its arcs are pool[first : first + degree], in code-point order
    uint32_t degree
    uint32_t parents  # arcs that lead here; a confluence state has more than one
    uint32_t digest  # a sum over its arcs, so that changing one arc of a wide state costs O(1)
    uint32_t next  # in its bucket of the register, or among the spare nodes
    unsigned char room  # its block of the pool holds 1 << room arcs
    bint final


@cython.final
cdef class Graph(Source):
    cdef vector[Node] nodes  # node 0 stands for none
    cdef vector[Arc] pool
    cdef vector[size_t] spare_blocks  # by room, the first of a list that runs through the blocks themselves, or 0
    cdef uint32_t spare_node
    cdef vector[uint32_t] buckets  # the register: every node but the root
    cdef vector[uint32_t] path
    cdef uint32_t root
    cdef Py_ssize_t count  # of keys
    cdef Py_ssize_t size  # in nodes
    cdef Py_ssize_t readers  # calls that read it while other threads run; an edit must then be made on a copy

    cdef uint32_t follow(self, uint32_t node, uint32_t code_point) noexcept nogil
    cdef bint contains(self, TextView key) noexcept nogil
    # Add a key that is absent, or remove one that is present.
    cdef int toggle(self, TextView key) except -1 nogil
    cdef int first_key(self, vector[uint32_t]* key) except -1 nogil
    cdef Graph copy(self)


cdef Graph thaw(Table table)
