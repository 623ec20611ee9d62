from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView


cdef enum:  # levels
    TERM


# Point `form` at the normal form of text[start:end]. It lies in `scratch`, whose size means nothing, or in `text`
# itself where nothing had to change.
cdef int normalise(
    const TextView* text, Py_ssize_t start, Py_ssize_t end, int level, vector[uint32_t]* scratch, TextView* form
) except -1 nogil

cpdef str term_form(text)
