from libcpp.vector cimport vector

from fastnp.engine.chunking._core cimport Scratch, Span, Tagged
from fastnp.chunk.maximal._edges cimport Analysis, Preprocessor
from fastnp.chunk._scoring cimport Candidate, Proposer
from fastnp.chunk.maximal._treebank cimport Treebank

cdef enum:
    LONGEST_CANDIDATE = 64  # tokens; keeps proposing linear in the sentence


# An algorithm that works on preprocessed sentences. A subclass defines the last two methods.
cdef class MaximalCore(Proposer):
    cdef Preprocessor preprocessor
    cdef Treebank answers  # for experiments only: the tree of the one sentence that will be chunked

    cdef const Analysis* analysed(self, const Tagged* sentence, Scratch* scratch) except NULL nogil
    cdef int identify(self, const Analysis* analysis, Scratch* scratch, vector[Span]* spans) except -1 nogil
    cdef int offer(self, const Analysis* analysis, Scratch* scratch, vector[Candidate]* found) except -1 nogil


# A probability as a small whole number, finer near 0 and 1.
cdef unsigned int grade(double probability) noexcept nogil
# Append a phrase in place of those that it covers, among the spans from `first` on.
cdef int absorb(vector[Span]* spans, Py_ssize_t first, Py_ssize_t start, Py_ssize_t end) except -1 nogil
