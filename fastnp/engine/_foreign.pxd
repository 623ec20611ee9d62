cimport cython
from libc.stdint cimport int8_t, uint16_t

from fastnp.engine._analysis cimport Sentence


cdef enum:
    BUCKET_BITS = 14
    LETTER_BITS = 14
    DEEPEST_MOOD = 2  # either way


@cython.final
cdef class ForeignDetector:
    cdef uint16_t words[1 << BUCKET_BITS][2]
    cdef int8_t letters[1 << LETTER_BITS]

    # `mood` carries what the text's earlier sentences were. It starts at 0.
    cdef bint is_foreign(self, const Sentence* atoms, int* mood) noexcept nogil
