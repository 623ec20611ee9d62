from libc.stdint cimport int32_t, uint32_t
from libcpp.vector cimport vector

from fastnp.engine.chunking._core cimport ChunkerCore, Scratch, Tagged
from fastnp.chunk._features cimport Features

cdef enum:
    CLUES = 6  # that every candidate has; saved models weigh those left at 0 too
    MOST_CLUES = 16


# A span that a method allows, and what the method knows of it. Each clue is an opaque feature.
cdef struct Candidate:
    int32_t start
    int32_t end
    int32_t clue_count
    uint32_t clues[MOST_CLUES]


# A method that can also list every phrase that it allows, instead of choosing among them itself.
cdef class Proposer(ChunkerCore):
    # Append distinct, non-empty spans, in any order. They may overlap.
    cdef int propose(self, const Tagged* sentence, Scratch* scratch, vector[Candidate]* found) except -1 nogil


# Chooses the disjoint candidates with the greatest total weight.
cdef class ScoredCore(ChunkerCore):
    cdef readonly Proposer proposer
    cdef Features features
    cdef const float[::1] weights


cdef inline Candidate candidate(Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    cdef Candidate result
    cdef int i
    result.start, result.end, result.clue_count = start, end, CLUES
    for i in range(MOST_CLUES):
        result.clues[i] = 0
    return result
