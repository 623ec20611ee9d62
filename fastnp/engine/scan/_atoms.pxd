# Atoms are the pieces of text that no model may cut: a Latin word, a number, an address, a sign, one Han character.
from libc.stdint cimport uint32_t, uint64_t

from fastnp._base._native cimport TextView, extend, mix
from fastnp._base._characters cimport HAN, MARK, SPACE, Character, character
from fastnp.engine._tokens cimport FIRST_SHIFT, HANZI, Token, word_kind


cdef void extend_word(const TextView* text, Token* token) noexcept nogil
cdef void read_sign(const TextView* text, Py_ssize_t start, Token* token) noexcept nogil


cdef inline Character peek(const TextView* text, Py_ssize_t i) noexcept nogil:
    """The character at i. Beyond either end of the text stand spaces."""
    return character(text.at(i) if <size_t>i < <size_t>text.length else 32)


cdef inline void read_atom(const TextView* text, Py_ssize_t start, Character first, Token* token) noexcept nogil:
    """Read the atom whose `first` character, at `start`, is not white space. This is `describe`, done on the way."""
    cdef TextView view = text[0]  # a copy stays in registers
    cdef Py_ssize_t i = start + 1
    cdef uint32_t state = extend(0, first.folded), later = 0
    cdef uint64_t tail = first.folded & 0xFFFF
    cdef Character c = peek(&view, i)
    token.start = start
    token.hint = token.flags = token.bracket = 0
    token.head = <uint32_t>tail
    if first.kind < MARK:
        token.head |= c.folded << 16 if c.kind <= MARK else 0
        while c.kind <= MARK:
            state = extend(state, c.folded)
            tail = tail << 16 | c.folded & 0xFFFF
            later |= 1 << c.kind
            i += 1
            c = peek(&view, i)
        token.end, token.key, token.tail, token.shape = i, mix(state), tail, later | first.kind << FIRST_SHIFT
        token.kind = word_kind(token)
        if HAN < c.kind < SPACE:
            extend_word(text, token)
    elif first.kind == HAN:
        while c.kind == MARK:
            i += 1
            c = peek(&view, i)
        token.end, token.key, token.tail, token.shape, token.kind = i, mix(state), tail, HAN << FIRST_SHIFT, HANZI
    else:
        read_sign(text, start, token)
