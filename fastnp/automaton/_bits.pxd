from libc.stdint cimport uint64_t


cdef extern from "bits.hpp" namespace "fastnp" nogil:
    unsigned lowest_bit(uint64_t word) noexcept
    void prefetch(const void* address) noexcept
