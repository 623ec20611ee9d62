from libc.stdint cimport int64_t, uint32_t
from libcpp.vector cimport vector

from fastnp.engine._phrases cimport Row


cdef class Rows:
    cdef Py_ssize_t count
    cdef int64_t* bounds  # all the starts, and then all the ends
    cdef uint32_t* details  # three for each row, or NULL
    cdef vector[int64_t] stops  # where each text's rows end

    # Take a copy of `rows`, once. Fresh memory is slow to touch, so no more is taken than is needed.
    cdef int fill(self, const vector[Row]& rows, bint detailed) except -1 nogil
