from libc.stdint cimport uint8_t, uint32_t
from libcpp.vector cimport vector

from fastnp.engine._analysis cimport Chunking
from fastnp.engine.chunking._core cimport Span
from fastnp.linear._spans cimport SpanModel
from fastnp.linear._weights cimport Sheet


cdef class Context:
    cdef vector[uint8_t] groups  # by the value in the tag column

    # From the word and tag columns, write the columns that look beyond the templates' reach.
    # `wanted` has a bit for each column that will be read.
    cdef void describe(self, Sheet sheet, int count, uint32_t wanted) noexcept nogil


cdef class PhraseModel(Chunking):
    cdef SpanModel model
    cdef SpanModel draft  # or None
    cdef Context context
    cdef readonly tuple columns  # the names of those that a revision of this model may read
    cdef readonly bint is_verbatim

    # Copy the sheet's `places` to the column in which a revision reads them.
    cdef void note_draft(self, Sheet sheet, int count) noexcept nogil
    # Write the phrases of the sheet's sentence, whose `allowed` is set, with `offset` added to their ends, and return
    # their number. `spans` has room for count + 1.
    cdef int find(self, Sheet sheet, int count, int offset, Span* spans) noexcept nogil
