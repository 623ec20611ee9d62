from fastnp.engine._analysis cimport Sentence
from fastnp.engine._language cimport Text
from fastnp.engine.scan._lookahead cimport Lookahead
from fastnp.engine.scan._user_words cimport WordMatcher


cdef enum:  # how a sentence is written
    WITH_SPACES  # in an alphabet, with spaces between its words
    WITHOUT_SPACES  # in characters that a segmenter joins
    IN_OTHER_SCRIPT


# Where the scanner stands in a text. It starts at 0, on the line that starts there.
cdef struct Place:
    Py_ssize_t position
    Py_ssize_t line_start
    bint skips_invisibles  # the everyday rules then give no atoms for them, so that they part no phrase
    bint gathers_han  # one token may then stand for a run: see _han_runs.pxd


# Read the atoms of the next sentence, at most half of MAX_TOKENS, into `sentence.tokens`. Return False at the end of
# the text. `ahead` only saves time, and must be NULL where vectors are not to be used.
cdef bint next_sentence(
    const Text* text, Place* place, Lookahead* ahead, WordMatcher user_words, Sentence* sentence
) noexcept nogil

cdef int writing_of(const Text* text, const Sentence* sentence) noexcept nogil
cdef bint is_prose(const Text* text, const Sentence* sentence) noexcept nogil
cdef bint has_own_letters(const Text* text, const Sentence* sentence) noexcept nogil
