from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView


cdef enum:  # levels
    TERM
    KEY  # of the term

cdef enum:
    SINGULAR_ROOM = 4


# Point `form` at the normal form of text[start:end]. It lies in `scratch`, whose size means nothing, or in `text`
# itself where nothing had to change.
cdef int normalise(
    const TextView* text, Py_ssize_t start, Py_ssize_t end, int level, vector[uint32_t]* scratch, TextView* form
) except -1 nogil

cpdef str term_form(text)

# The parts of a key, one by one.

# The character that stands for `point` in both Traditional and Simplified Chinese; any other is returned as it is.
cdef uint32_t simplified(uint32_t point) noexcept nogil

# Make the last word of points[:length] singular, in place, and return the new length. A word is a run of ASCII letters
# and digits, and keeps its case and its first letter. There must be room for SINGULAR_ROOM more.
cdef Py_ssize_t singularise(uint32_t* points, Py_ssize_t length) noexcept nogil

# Whether `point` belongs to the character before it. One character with all that attaches to it is a cluster.
cdef bint attaches(uint32_t point) noexcept nogil

# Fold one cluster in place. Either fold brings NFKC with it, and `case` also joins look-alike apostrophes and hyphens.
cdef int fold_cluster(vector[uint32_t]* points, vector[uint32_t]* spare, bint case, bint accents) except -1 nogil
