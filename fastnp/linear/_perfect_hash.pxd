from libc.stdint cimport uint16_t, uint32_t


cdef extern from "perfect_hash.hpp" namespace "fastnp" nogil:
    cdef struct PerfectHash:
        const uint16_t* pilots
        uint32_t shift
        uint32_t size

    uint32_t steer(uint32_t key, uint32_t pilot, uint32_t size) noexcept
    uint32_t slot_of(const PerfectHash& hash, uint32_t key) noexcept
