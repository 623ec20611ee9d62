# Atoms are the pieces of text that no model may cut: a Latin word, a number, an address, a sign, one Han character.
from libc.stdint cimport uint32_t, uint64_t

from fastnp._base._characters cimport HAN, MARK, SPACE, Character
from fastnp._base._native cimport extend, mix
from fastnp.engine._language cimport Text, peek
from fastnp.engine._tokens cimport HANZI, Token, appended, head_of, shape_of, unit_of, word_kind


cdef void extend_word(const Text* text, Token* token) noexcept nogil
cdef void read_sign(const Text* text, Py_ssize_t start, Token* token) noexcept nogil


cdef inline void read_atom(const Text* text, Py_ssize_t start, Character first, Token* token) noexcept nogil:
    """Read the atom whose `first` character, at `start`, is not white space. This is `describe`, done on the way."""
    cdef Text view = text[0]  # a copy stays in registers
    cdef Py_ssize_t i = start + 1
    cdef uint32_t state = extend(0, first.folded), later = 0
    cdef uint64_t tail = unit_of(first.folded)
    cdef Character c = peek(&view, i)
    token.start = start
    token.hint = token.joined = token.bracket = token.flags = 0
    token.head = unit_of(first.folded)
    if first.kind < MARK:
        token.head = head_of(first.folded, c.folded if c.kind <= MARK else 0)
        while c.kind <= MARK:
            state, tail = extend(state, c.folded), appended(tail, c.folded)
            later |= 1 << c.kind
            i += 1
            c = peek(&view, i)
        token.end, token.key, token.tail, token.shape = i, mix(state), tail, shape_of(first.kind, later)
        token.kind = word_kind(token)
        if HAN < c.kind < SPACE:
            extend_word(text, token)
    elif first.kind == HAN:
        while c.kind == MARK:
            i += 1
            c = peek(&view, i)
        token.end, token.key, token.tail, token.shape, token.kind = i, mix(state), tail, shape_of(HAN, 0), HANZI
    else:
        read_sign(text, start, token)
