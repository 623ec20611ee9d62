from libc.stdint cimport int32_t, int64_t, uint32_t
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView


cdef class Clauses:
    # Clause i is chars[offsets[i]:offsets[i + 1]], and the texts hold it weights[i] times.
    cdef vector[uint32_t] chars
    cdef vector[int32_t] offsets
    cdef vector[int64_t] weights
    cdef vector[uint32_t] hashes
    cdef vector[int32_t] slots  # open addressing over clause numbers; -1 is empty

    cdef int scan(self, TextView text) except -1 nogil
    cdef int close_clause(self) except -1 nogil
    cdef int grow(self) except -1 nogil

    cdef inline TextView view(self, Py_ssize_t i) noexcept nogil:
        cdef TextView clause
        clause.data = &self.chars[self.offsets[i]]
        clause.length = self.offsets[i + 1] - self.offsets[i]
        clause.width = 4
        return clause
