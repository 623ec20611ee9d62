from libc.stdint cimport int32_t
from libcpp.vector cimport vector

from fastnp.engine.chunking._core cimport Scratch, Tagged
from fastnp.chunk.glr._lr_table cimport LRTable

cdef enum:
    NONE = -1


# A symbol over a span, with its best derivation. Constituent i < len(sentence) is token i.
cdef struct Constituent:
    int32_t symbol
    int32_t start
    int32_t end
    int32_t rule  # NONE for a token
    Py_ssize_t children  # where its rule's `length` children start in Forest.children; all come before it
    double score  # the log of the derivation's probability


cdef struct Forest:
    vector[Constituent] nodes
    vector[int32_t] children
    vector[int32_t] roots  # those pushed on a start node, by end: every root symbol, and its left corners
    Py_ssize_t stack_nodes, stack_edges, packed  # what the parse took; `packed` counts derivations merged into others


# Find every constituent of up to `longest` tokens that starts a root, with its most probable derivation.
cdef int parse_all(
    LRTable table, const Tagged* sentence, Py_ssize_t longest, Scratch* scratch, Forest* forest
) except -1 nogil
# Empty the forest of all but the sentence's tokens.
cdef int plant(const Tagged* sentence, Forest* forest) except -1 nogil
