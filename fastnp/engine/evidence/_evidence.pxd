cimport cython
from libc.stdint cimport uint8_t

from fastnp.automaton._packed cimport Packed
from fastnp.engine._analysis cimport Analysis
from fastnp.engine._tagger cimport Tagger
from fastnp.engine.words._joining cimport WordFinder


@cython.final
cdef class Terms:
    cdef Packed words  # folded
    # By rank:
    cdef const uint8_t[::1] flags
    cdef const uint8_t[::1] labels  # of the tag that the user gave, plus one; or 0
    cdef bint is_general  # it lists the language's everyday words, so being in it says little


@cython.final
cdef class Evidence:
    cdef Terms terms
    cdef Tagger tagger
    cdef readonly WordFinder finder  # which takes the pipeline's place; None in a language with spaces

    # Given a tagged block, join the words of terms where that is fit, and tag again. In a language without spaces
    # the sheet's `places` then spell the words.
    cdef void weigh(self, Analysis* block) noexcept nogil
    # Given the block's spans, let no edge of one cut a term that has been tagged as a noun's words are.
    cdef void hold(self, Analysis* block) noexcept nogil
