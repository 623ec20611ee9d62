cimport cython
from libc.stdint cimport int32_t, uint8_t
from libcpp.vector cimport vector

from fastnp.engine.chunking._core cimport Encoded

# A word's edge label. LEFT and RIGHT are bits.
cdef enum:
    MIDDLE, LEFT, RIGHT, BOTH, LABELS

cdef enum:
    PUNCTUATION = 1
    COORDINATOR = 2


cdef struct Node:
    int32_t start
    int32_t end
    bint is_noun_phrase


# What the tree of one sentence says. The last three arrays have an entry for each token.
cdef struct Gold:
    const Node* nodes  # by start, the longer first
    Py_ssize_t node_count
    const uint8_t* labels
    const uint8_t* roles  # the bits PUNCTUATION and COORDINATOR
    const Node* phrases  # the gold phrase that holds the token; from -1 to -1 if there is none


@cython.final
cdef class Treebank:
    cdef readonly Encoded corpus
    cdef vector[Node] nodes
    cdef vector[Py_ssize_t] node_starts
    cdef vector[uint8_t] labels, roles
    cdef vector[Node] phrases

    cdef Gold gold(self, Py_ssize_t index) noexcept nogil


# The constituent with exactly this span, or NULL.
cdef const Node* node_at(const Gold* gold, Py_ssize_t start, Py_ssize_t end) noexcept nogil
