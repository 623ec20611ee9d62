# The headers of csrc/ that every core may use.
from libc.stdint cimport uint32_t, uint64_t


cdef extern from "text_view.hpp" namespace "fastnp" nogil:
    cdef cppclass TextView:
        const void* data
        Py_ssize_t length
        int width
        uint32_t at(Py_ssize_t i) const
        TextView part(Py_ssize_t start, Py_ssize_t end) const


cdef extern from "hashing.hpp" namespace "fastnp" nogil:
    uint32_t mix(uint32_t x) noexcept
    uint32_t extend(uint32_t state, uint32_t item) noexcept
    uint32_t reduce(uint32_t hash, uint32_t size) noexcept


cdef extern from "bits.hpp" namespace "fastnp" nogil:
    unsigned lowest_bit(uint64_t word) noexcept
    void prefetch(const void* address) noexcept
