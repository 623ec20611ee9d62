cimport cython
from libc.stdint cimport uint8_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from fastnp.engine.chunking._core cimport Tagged
from fastnp.chunk._features cimport Features, Keys
from fastnp.chunk.maximal._groups cimport Groups
from fastnp.chunk._tally cimport Tally
from fastnp.chunk.maximal._treebank cimport LABELS, Gold


# One token of the label chain. Every array sums to 1 but `odds`, whose greatest entry is 1.
cdef struct Link:
    double odds[LABELS][LABELS]  # of [the label before][this label], by this token's features alone
    double forward[LABELS]
    double backward[LABELS]
    double chances[LABELS]  # of each label, given the whole sentence
    uint8_t best_before[LABELS]


# A sentence after preprocessing: all that the two algorithms see of it.
cdef struct Analysis:
    const Keys* tokens
    const uint16_t* tags
    Py_ssize_t length
    Groups groups
    vector[uint8_t] labels  # the most probable sequence
    vector[Link] links
    vector[Keys] keys
    vector[uint32_t] rows  # where the weights of each token's features are


@cython.final
cdef class Preprocessor:
    cdef Features features
    cdef Tally group_counts
    cdef const float[::1] weights
    cdef uint32_t mask

    cdef int analyse(self, const Tagged* sentence, Analysis* analysis) except -1 nogil


# Replace the predicted labels by the tree's, and drop the groups that cross one of its constituents.
cdef int correct(Analysis* analysis, const Gold* gold) except -1 nogil
