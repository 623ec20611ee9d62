from fastnp._base._native cimport TextView
from fastnp.engine._tokens cimport Sentence
from fastnp.engine.scan._user_words cimport WordMatcher


cdef enum:
    ENGLISH, CHINESE, OTHER_LANGUAGE


# Where the scanner stands in a text. Start from zeros.
cdef struct Place:
    Py_ssize_t position
    Py_ssize_t line_start


# Read the atoms of the next sentence, at most half of MAX_TOKENS. Return False at the end of the text.
cdef bint next_sentence(const TextView* text, Place* place, WordMatcher user_words, Sentence* sentence) noexcept nogil

cdef int language_of(const Sentence* sentence) noexcept nogil
cdef bint is_english_prose(const Sentence* sentence) noexcept nogil
