from libc.stdint cimport uint16_t

from fastnp.automaton._packed cimport Packed
from fastnp.engine._language cimport Text
from fastnp.engine._tokens cimport Token
from fastnp.engine.scan._sieve cimport Sieve


cdef class WordMatcher:
    cdef Packed words
    cdef Sieve sieve
    cdef const uint16_t[::1] tags  # by rank; empty if no word has one
    cdef readonly int tag_count  # every tag's number is below it; 0 stands for no tag

    # If a user's word begins with the atom `token`, make `token` the longest such word.
    cdef void match(self, const Text* text, Token* token) noexcept nogil
