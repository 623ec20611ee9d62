from libc.stdint cimport int64_t, uint8_t, uint32_t
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView
from fastnp.automaton._packed cimport Packed
from fastnp.engine.chunking._core cimport Span
from fastnp.engine._tokens cimport Sentence


# One result. The rest of a token's row is (its label, its language, whether it begins a sentence).
cdef struct Row:
    int64_t start
    int64_t end
    # In characters from `start`:
    uint32_t head_start
    uint32_t head_end
    uint32_t term_start


cdef class Finisher:
    cdef uint8_t roles[256]  # by label
    cdef bint chinese, maximal, pronouns
    cdef Py_ssize_t min_length, max_length
    cdef Packed stop_words  # or None

    # Append a row for each of the sentence's spans that is fit to be shown, mending its edges first.
    cdef int finish(
        self, const TextView* text, const Sentence* sentence, const vector[Span]& spans, vector[Row]* rows
    ) except -1 nogil
