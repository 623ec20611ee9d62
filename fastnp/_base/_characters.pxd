from libc.stdint cimport uint32_t

from fastnp._base._native cimport TextView, extend, mix


cdef extern from "characters.hpp" namespace "fastnp" nogil:
    enum:
        LOWER, UPPER, DIGIT, FOREIGN, MARK, HAN, PUNCTUATION, SYMBOL, EMOJI, CONTROL, SPACE, NEWLINE

    cdef struct Character:
        uint32_t kind
        uint32_t folded

    Character character(uint32_t point) noexcept


cdef inline uint32_t span_key(const TextView* text, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    """The key under which models know the word text[start:end]: a hash of its folded characters."""
    cdef uint32_t state = 0
    cdef Py_ssize_t i
    for i in range(start, end):
        state = extend(state, character(text.at(i)).folded)
    return mix(state)


cdef inline uint32_t plain(uint32_t point, Character c) noexcept nogil:
    """Fold case and width, but not the value of a digit. `c` is character(point)."""
    if c.kind == DIGIT:
        return point - 0xFEE0 if 0xFF10 <= point <= 0xFF19 else point
    return c.folded


cpdef uint32_t word_key(object word) except? 0
