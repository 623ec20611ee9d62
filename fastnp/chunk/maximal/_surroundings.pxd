from libc.stdint cimport int32_t, uint8_t, uint32_t
from libcpp.vector cimport vector

from fastnp.chunk.maximal._edges cimport Analysis

cdef enum:
    SURROUNDING_CLUES = 10


# What lies on each side of a place between two words. A unit is a basic constituent, or a word outside one.
cdef struct Place:
    uint32_t behind  # a byte for each of the last four units, the nearest lowest
    uint32_t ahead  # and for the next four
    uint32_t last_word  # the nearest word before it that is in no basic constituent
    uint32_t next_word
    int32_t verbs  # before it in the sentence
    int32_t verbs_at_start  # the same count where its clause starts
    int32_t verbs_at_end
    int32_t head  # the last word of the unit that follows


cdef struct Surroundings:
    vector[Place] places
    vector[uint8_t] units  # the byte of each word's unit
    vector[uint8_t] opens  # whether each word, and the sentence's end, starts a unit


# `verbs` says of each tag whether it is a verb's.
cdef int survey(const Analysis* analysis, const uint8_t* verbs, Surroundings* found) except -1 nogil
# Write the SURROUNDING_CLUES hashes of a span.
cdef void surrounding_clues(
    const Analysis* analysis, const Surroundings* found, Py_ssize_t start, Py_ssize_t end, uint32_t* clues
) noexcept nogil
