cimport cython
from libc.stdint cimport int32_t, uint8_t
from libcpp.vector cimport vector

cdef enum:
    NO_STATE = -1


cdef struct Rule:
    int32_t left
    int32_t length
    int32_t first  # its right side is right_sides[first:first + length]
    double score  # the log of its probability


# Symbols are the tags, then the unknown tag, then the nonterminals. State 0 is the start.
@cython.final
cdef class LRTable:
    cdef readonly Py_ssize_t terminals, symbols, states
    cdef vector[Rule] rules
    cdef vector[int32_t] right_sides
    cdef vector[int32_t] roots  # the nonterminals that may stand alone in a sentence
    cdef vector[uint8_t] is_root  # for each symbol
    cdef vector[int32_t] moves  # [state * symbols + symbol]: the shift or goto, or NO_STATE
    cdef vector[int32_t] reductions  # state s's rules are at reduction_starts[s]:reduction_starts[s + 1], in order
    cdef vector[Py_ssize_t] reduction_starts
    # [(nonterminal - terminals) * (terminals + 1) + tag]: whether the tag can follow it. The last column is `#`.
    cdef vector[uint8_t] follows


cdef inline int32_t move(LRTable table, int32_t state, int32_t symbol) noexcept nogil:
    return table.moves[state * table.symbols + symbol]


cdef inline bint can_follow(LRTable table, int32_t nonterminal, Py_ssize_t tag) noexcept nogil:
    """`table.terminals` stands for the end marker `#`, which every word carries beside its tag."""
    return table.follows[(nonterminal - table.terminals) * (table.terminals + 1) + tag]
