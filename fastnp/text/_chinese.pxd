from libc.stdint cimport uint16_t, uint32_t

from fastnp._native cimport TextView
from fastnp.automaton._packed cimport Packed
from fastnp.linear._spans cimport SpanModel
from fastnp.linear._weights cimport Sheet
from fastnp.text._tokens cimport Sentence


cdef class Dictionary:
    cdef readonly object words  # a MinimalDFA
    cdef Packed packed
    cdef const uint16_t[::1] entries  # by rank: the class of the word above its cost
    cdef const uint32_t[::1] characters  # from U+4E00 on: the class of the character above its Simplified form

    cdef uint32_t simplified(self, uint32_t point) noexcept nogil
    # Write the segmenter's columns, and the places that the rules allow, for a sentence of atoms.
    cdef void describe_atoms(self, const TextView* text, Sentence* sentence, Sheet* sheet) noexcept nogil
    # Join the atoms into the words that `sheet.labels` spell. The tagger needs them `described`.
    cdef void join(self, Sentence* sentence, Sheet* sheet, bint described) noexcept nogil


cdef class WordFinder:
    cdef readonly Dictionary dictionary
    cdef SpanModel model

    cdef void make_words(self, const TextView* text, Sentence* sentence, Sheet* sheet, bint described) noexcept nogil
