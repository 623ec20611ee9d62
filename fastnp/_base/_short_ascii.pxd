from libc.stdint cimport uint8_t

from fastnp._base._native cimport TextView


cdef extern from "short_ascii.hpp" namespace "fastnp" nogil:
    enum:
        SHORT_ASCII
    bint copy_short_ascii(TextView text, const void* limit, uint8_t* out) noexcept
    bint copy_short_term(TextView text, const void* limit, uint8_t* out) noexcept


cdef inline const void* end_of(const TextView* text) noexcept nogil:
    return <const char*>text.data + text.length * text.width
