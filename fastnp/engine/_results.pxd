cimport cython
from libc.stdint cimport uint32_t

from fastnp._base._native cimport TextView
from fastnp.engine._phrases cimport Row


@cython.final
@cython.no_gc
cdef class Phrase:
    cdef readonly str text
    cdef readonly Py_ssize_t start, end
    cdef uint32_t head_start, head_end, term_start  # in `text`
    cdef str made_head, made_term  # None until they are asked for


@cython.final
@cython.no_gc
cdef class Token:
    cdef readonly str text, tag
    cdef readonly Py_ssize_t start, end


# Make the Python objects for rows of `text`.
cdef list phrases_of(object text, const Row* rows, Py_ssize_t count)
cdef list words_of(object text, const Row* rows, Py_ssize_t count)
cdef list tokens_of(object text, const Row* rows, Py_ssize_t count, tuple tags)

# Write the term form of text[start:end] to `out`, which has room for as many characters, and return its length.
# Return -1 if that takes Unicode's full rules, which `fold_term` applies.
cdef Py_ssize_t fold_simply(const TextView* text, Py_ssize_t start, Py_ssize_t end, uint32_t* out) noexcept nogil
cpdef str fold_term(str text)
