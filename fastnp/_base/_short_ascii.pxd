from libc.stdint cimport uint8_t

from fastnp._base._native cimport TextView


cdef extern from "short_ascii.hpp" namespace "fastnp" nogil:
    enum:
        SHORT_ASCII
    bint copy_short_ascii(TextView text, const void* limit, uint8_t* out) noexcept
    bint copy_short_term(TextView text, const void* limit, uint8_t* out) noexcept
    bint fold_short_ascii(const uint8_t* letters, Py_ssize_t length, uint8_t* out) noexcept
    void copy_few(uint8_t* out, const uint8_t* bytes, Py_ssize_t count) noexcept


cdef inline const void* end_of(const TextView* text) noexcept nogil:
    return <const char*>text.data + text.length * text.width
