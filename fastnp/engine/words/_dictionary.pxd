from libc.stdint cimport uint8_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from fastnp.automaton._packed cimport Packed
from fastnp.engine._analysis cimport Sentence
from fastnp.engine._language cimport Text


cdef enum:
    FIRST_HAN = 0x4E00
    HAN_COUNT = 0x5200
    SHORT_WORD = 4
    LONGEST_WORD = 16
    MOST_WORDS = 1 << 24

cdef enum:  # the columns of `find_words`
    LABELS  # each atom's, or 0 where no word may go on to it
    BASES, REACHED  # where the walk from the atom stands: at first the `base` and the `word` of its Initial
    # One for each length up to SHORT_WORD, and then one for the longest word beyond. Each word goes under its first
    # atom, and 0 where there is none.
    FOUND_WORDS
    SEARCH_COLUMNS = FOUND_WORDS + SHORT_WORD + 1

cdef enum:
    VECTOR = 8  # cells
    OVERRUN = 12  # cells after the last atom that loops may touch, so as to take whole vectors


cdef struct Initial:
    # A character, and where the automaton stands after it. csrc/han_runs.hpp reads it as four cells.
    uint32_t label  # in the automaton's alphabet, or 0
    uint32_t base
    uint32_t word  # see `found_word`; its length is 0 unless the character is a word
    uint16_t simplified
    uint16_t kind  # its class


cdef inline Py_ssize_t whole_vectors(Py_ssize_t cells) noexcept nogil:
    return <size_t>(cells + VECTOR - 1) // VECTOR * VECTOR


cdef inline uint32_t found_word(uint32_t length, uint32_t rank) noexcept nogil:
    """A word that was found, as one number. 0 is none, and a longer word's is greater."""
    return length * MOST_WORDS + rank


cdef inline uint32_t length_of(uint32_t word) noexcept nogil:
    return word // MOST_WORDS


cdef inline uint32_t rank_of(uint32_t word) noexcept nogil:
    return word % MOST_WORDS


cdef inline uint32_t class_of(uint16_t entry) noexcept nogil:
    return entry >> 8


cdef inline uint32_t cost_of(uint16_t entry) noexcept nogil:
    """-8 log2 of the word's share of all words."""
    return <uint8_t>entry


cdef class Dictionary:
    cdef readonly object words  # a MinimalDFA
    cdef Packed packed
    cdef const uint16_t[::1] entries  # by rank; see `class_of` and `cost_of`
    cdef vector[Initial] initials  # the commonest first, so that they share cache lines
    cdef uint16_t han[HAN_COUNT]  # from FIRST_HAN on, an index into `initials`
    # For each base up to the first that is not wide, and each label % PIECES: how far that piece is from the base.
    cdef vector[uint32_t] piece_offsets
    cdef bint has_avx2
    cdef bint steps_together  # whether the first steps of all walks are taken with vectors
    cdef const uint32_t[::1] letters  # other characters that have a class, ascending, each above its class

    cdef Initial initial(self, uint32_t point) noexcept nogil
    cdef uint16_t class_of_letter(self, uint32_t point) noexcept nogil
    cdef uint32_t simplified(self, uint32_t point) noexcept nogil
    # Find the words among `count` atoms. `cells` has SEARCH_COLUMNS columns of a sheet.
    cdef void find_words(self, uint32_t* cells, Py_ssize_t count) noexcept nogil
    # Then a subclass may add words of its own to the columns from FOUND_WORDS on, or take some away.
    cdef void amend(self, const Text* text, const Sentence* sentence, uint32_t* found) noexcept nogil
    # A bit for the length of each such word that begins text[first:stop], which has fewer than 32 characters.
    cdef uint32_t added_lengths(self, const Text* text, Py_ssize_t first, Py_ssize_t stop) noexcept nogil
