cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t
from libcpp.vector cimport vector


cdef extern from "pair_table.hpp" namespace "fastnp" nogil:
    cdef cppclass PairTable:
        int32_t find(uint32_t left, uint32_t right) const
        int32_t intern(uint32_t left, uint32_t right) except +


cdef enum:
    SIEVE = 1 << 15  # bytes


cdef struct Count:
    uint32_t key
    uint32_t hits
    uint32_t trials


# How often something held in each context. Contexts are hashes. Only training counts; after that it is read-only.
@cython.final
cdef class Tally:
    cdef PairTable numbers
    cdef vector[Count] counts
    cdef uint8_t sieve[SIEVE]  # a bit for each key, shared with others; most keys asked for were never seen

    cdef int count(self, uint32_t key, bint hit) except -1 nogil
    cdef Count get(self, uint32_t key) noexcept nogil
    # The share of hits, as if `prior` had been seen in `weight` more trials.
    cdef double rate(self, uint32_t key, double prior, double weight) noexcept nogil
