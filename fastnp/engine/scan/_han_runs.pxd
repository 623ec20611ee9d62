# Where only the places of words are wanted, one token may stand for a run of common Han and pauses. It has only its
# `start`, `end`, `kind`, and the `flags` of its first character, with the `shape` too if it opens the sentence. Each
# character still counts as an atom and has a token's room, which is left unwritten; so a loop over such a sentence
# steps by `atoms_in`, or else calls `spell_out` first. The sentence's `kinds` lack the pauses'.
from libc.stdint cimport uint16_t, uint32_t

from fastnp.engine._analysis cimport Sentence
from fastnp.engine._language cimport Text
from fastnp.engine._tokens cimport BARRIER, Token, describe


cdef extern from "han_runs.hpp" namespace "fastnp::han_runs" nogil:
    enum:
        FIRST_COMMON_HAN, COMMON_HAN_COUNT, LEAST_LEFT, SHORTEST_TEXT

    cdef struct Tables:
        const uint16_t* han
        const void* initials
        uint32_t han_type
        uint32_t pause_type
        uint32_t class_shift
        uint32_t han_joins
        uint32_t sought

    cdef struct Columns:
        uint32_t* characters
        uint32_t* types
        uint32_t* joins
        uint32_t* labels
        uint32_t* bases
        uint32_t* reached
        uint32_t* starts
        uint32_t* ends

    Py_ssize_t end_of_run "fastnp::han_runs::end_of" (
        const uint16_t* units, Py_ssize_t length, Py_ssize_t first, Py_ssize_t stop
    ) noexcept
    bint describe_run "fastnp::han_runs::describe" (
        const Tables& tables, const uint16_t* units, Py_ssize_t length, Py_ssize_t first, Py_ssize_t stop,
        const Columns& columns,
    ) noexcept

cdef enum:
    HAN_RUN = BARRIER + 1  # Token.kind


cdef inline Py_ssize_t atoms_in(const Token* token) noexcept nogil:
    return token.end - token.start if token.kind == HAN_RUN else 1


cdef inline void spell_out(const Text* text, Sentence* sentence, int count) noexcept nogil:
    """Give each of the first `count` atoms a token of its own."""
    cdef Token* token = sentence.tokens
    cdef Py_ssize_t i, first
    while token < sentence.tokens + count:
        if token.kind != HAN_RUN:
            token += 1
            continue
        first = token.start
        for i in range(first, token.end):
            describe(text, i, i + 1, token)
            token.flags = token.flags if i == first else 0
            token += 1
    sentence.kinds &= ~(1 << HAN_RUN)
