cimport cython

from fastnp.automaton._packed cimport Packed
from fastnp.engine._analysis cimport Analysis
from fastnp.engine.finish._filters cimport Limits


@cython.final
cdef class Finisher:
    cdef bint maximal
    cdef bint verbatim  # the spans are in a user's own convention, which no rule may mend
    cdef Limits limits
    cdef Packed stop_words  # owns the limits'

    # Make the block's phrases: one for each span that is fit to be shown, once its edges are mended.
    cdef int finish(self, Analysis* block) except -1 nogil
