cimport cython

from fastnp.automaton._packed cimport Packed
from fastnp.engine._analysis cimport Analysis


@cython.final
cdef class Finisher:
    cdef bint maximal, pronouns
    cdef Py_ssize_t min_length, max_length
    cdef Packed stop_words  # or None

    # Make the block's phrases: one for each span that is fit to be shown, once its edges are mended.
    cdef int finish(self, Analysis* block) except -1 nogil
