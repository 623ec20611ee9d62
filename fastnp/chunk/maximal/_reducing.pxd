cimport cython
from libc.stdint cimport int32_t, uint16_t
from libcpp.vector cimport vector

from fastnp.engine.chunking._core cimport Span
from fastnp.chunk.maximal._groups cimport Groups
from fastnp.chunk.maximal._treebank cimport LABELS

cdef enum:
    NOUN_PHRASE = 0  # as a label
    WORD = -1  # in place of a constituent's number


# By edge label, what it adds to a score that a word has that place in its own constituent.
cdef struct Fit:
    float of[LABELS]


# Taking one more symbol on the left.
cdef struct Step:
    float score  # a log probability; minus infinity if no rule allows it
    int32_t state


cdef struct State:
    int32_t label  # that it grows into
    float share  # of that label
    float stop  # the score of being complete


# The right part of a constituent that is still growing.
cdef struct Growth:
    int32_t state  # or, once it is complete, its label
    float score
    int32_t taken  # the constituent at its left end, or WORD
    int32_t rest  # the growth that took that, in Chart.growths, or -1


cdef struct Constituent:
    int32_t start
    int32_t end
    int32_t label
    float score
    int32_t taken  # as in the growth that became it, so that its parts follow from left to right
    int32_t rest


cdef struct Chart:
    vector[Fit] fits  # of each word; the caller's to fill
    vector[Constituent] constituents  # by end, and then from the shortest
    vector[int32_t] ending  # those that end at e are constituents[ending[e]:ending[e + 1]]
    vector[Growth] growths  # those that were taken further
    vector[double] outlooks  # the best score of the words before each place, as a row of unrelated pieces
    # The rest serves one right end at a time.
    vector[vector[Growth]] growing, complete  # by start; at most one for each state, and for each label
    vector[float] leads  # by start, the best score of the sentence's own growths
    Py_ssize_t leftmost  # the least start that has a growth
    vector[int32_t] waiting  # constituents of the best reading, the rightmost last


@cython.final
cdef class Reducer:
    cdef vector[int32_t] symbol_of_tag  # the unknown tag included; a label is a symbol too
    cdef vector[float] shares  # by symbol: the log of its share of all the parts of constituents
    cdef vector[State] states
    cdef vector[Step] steps  # at [state * shares.size() + symbol]
    cdef vector[vector[Step]] seeds  # by symbol: the first step of each label that it can end
    cdef int32_t root  # the state of a sentence that has nothing yet
    cdef float beam

    # Fill the chart, and append the outermost noun phrases of its best reading. No constituent crosses a group.
    cdef int parse(self, const uint16_t* tags, const Groups* groups, Chart* chart, vector[Span]* spans) except -1 nogil
    # How far a constituent falls short of the best reading of the words up to its end.
    cdef double shortfall(self, const Chart* chart, const Constituent* constituent) noexcept nogil
