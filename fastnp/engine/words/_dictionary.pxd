from libc.stdint cimport uint16_t, uint32_t
from libcpp.vector cimport vector

from fastnp.automaton._packed cimport Packed


cdef enum:
    FIRST_HAN = 0x4E00
    HAN_COUNT = 0x5200
    SHORT_WORD = 4
    LONGEST_WORD = 16
    LENGTH_SHIFT = 24  # a word that was found is its length, above its rank
    RANK_MASK = (1 << LENGTH_SHIFT) - 1


cdef struct Initial:
    # A character, and where the automaton stands after it.
    uint32_t label  # in the automaton's alphabet, or 0
    uint32_t base
    uint32_t word  # as found if the character is a word, and else only the rank
    uint16_t simplified
    uint16_t kind  # its class


cdef class Dictionary:
    cdef readonly object words  # a MinimalDFA
    cdef Packed packed
    cdef const uint16_t[::1] entries  # by rank: the class of the word above its cost, which is -8 log2 of its share
    cdef vector[Initial] initials  # the commonest first, so that they share cache lines
    cdef uint16_t han[HAN_COUNT]  # from FIRST_HAN on, an index into `initials`

    cdef Initial initial(self, uint32_t point) noexcept nogil
    cdef uint32_t simplified(self, uint32_t point) noexcept nogil
    # Find the words among `count` atoms. `following` has their labels, but 0 where no word may go on, and a last 0.
    # `found` has STRIDE cells for each length up to SHORT_WORD, and then for the longest word beyond. Each word goes
    # under its first atom, and 0 where there is none.
    cdef void find_words(
        self, const Initial* atoms, const uint32_t* following, int count, uint32_t* found
    ) noexcept nogil
