from libc.stdint cimport int32_t, uint32_t
from libcpp.vector cimport vector

from fastnp.engine.chunking._core cimport ChunkerCore, Scratch, Tagged
from fastnp.chunk._features cimport Features

cdef enum:
    CLUES = 6


# A span that a method allows, and what the method knows of it. Each clue is an opaque feature.
cdef struct Candidate:
    int32_t start
    int32_t end
    uint32_t clues[CLUES]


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
    result.start, result.end = start, end
    for i in range(CLUES):
        result.clues[i] = 0
    return result
