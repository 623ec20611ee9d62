from libc.stdint cimport uint16_t, uint32_t

from fastnp._base._native cimport TextView, extend, mix


cdef extern from "characters.hpp" namespace "fastnp" nogil:
    enum:
        LOWER, UPPER, DIGIT, FOREIGN, MARK, HAN, PUNCTUATION, SYMBOL, EMOJI, CONTROL, SPACE, NEWLINE

    enum:
        ALPHABET_BLOCK "fastnp::Alphabet::BLOCK"
        ALPHABET_BLOCKS "fastnp::Alphabet::BLOCKS"

    cdef struct Character:
        uint32_t kind
        uint32_t folded

    cdef cppclass Alphabet:
        const uint16_t* blocks
        const uint32_t* entries
        Character at(uint32_t point) const

        @staticmethod
        uint32_t entry(uint32_t point, Character c)

    cdef cppclass Source(TextView):
        Alphabet alphabet
        Source()
        Source(const TextView& text, Alphabet letters)
        Character peek(Py_ssize_t i) const


cdef enum:  # the full-width forms of ASCII's signs, digits and letters
    FIRST_WIDE = 0xFF01
    LAST_WIDE = 0xFF5E
    WIDE_SHIFT = 0xFEE0


cdef Alphabet STANDARD  # in which only Latin letters make words, and only Han is read one character at a time


cdef inline Character character(uint32_t point) noexcept nogil:
    return STANDARD.at(point)


cdef inline uint32_t span_key(const TextView* text, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    """The key under which models know the word text[start:end]: a hash of its folded characters."""
    cdef Alphabet letters = STANDARD  # a copy stays in registers
    cdef uint32_t state = 0
    cdef Py_ssize_t i
    for i in range(start, end):
        state = extend(state, letters.at(text.at(i)).folded)
    return mix(state)


cdef inline bint is_look_alike(uint32_t point, Character c) noexcept nogil:
    """Whether this is another way to write the apostrophe or the hyphen. `c` is character(point)."""
    return point != c.folded and <Py_UCS4>c.folded in u"'-"


cdef inline uint32_t narrow(uint32_t point, Character c) noexcept nogil:
    """Fold width and look-alikes. `c` is character(point)."""
    return point - WIDE_SHIFT if FIRST_WIDE <= point <= LAST_WIDE else c.folded if is_look_alike(point, c) else point


cdef inline uint32_t plain(uint32_t point, Character c) noexcept nogil:
    """Fold case and width, but not the value of a digit. `c` is character(point)."""
    if c.kind == DIGIT:
        return point - WIDE_SHIFT if FIRST_WIDE <= point <= LAST_WIDE else point
    return c.folded


cpdef uint32_t word_key(object word) except? 0
