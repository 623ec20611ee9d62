# Atoms that were found ahead of the scanner, by vectors. Without them it reads the same atoms one character at a time.
from libc.stdint cimport int32_t, uint32_t

from fastnp._base._native cimport TextView


cdef extern from "lookahead.hpp" namespace "fastnp" nogil:
    enum:
        FORM_HYPHENATED, FORM_SPACED, FORM_FIRST_SHIFT, FORMS
        NOWHERE "fastnp::Lookahead::NOWHERE"

    # It serves one text, and must be told to `forget` that before the next.
    cdef cppclass Lookahead:
        Py_ssize_t first, stop
        int next
        int32_t* starts
        int32_t* ends
        int32_t* follows
        uint32_t* forms
        uint32_t* keys
        uint32_t* heads
        uint32_t* near_tails
        uint32_t* far_tails

    bint use_vectors() noexcept
    void look_ahead(const TextView& text, Py_ssize_t position, Lookahead& ahead) noexcept


cdef inline void forget(Lookahead* ahead) noexcept nogil:
    ahead.first = ahead.stop = 0
