"""The two interfaces through which other code plugs into the engine. _analysis.pxd describes them."""


cdef class Chunking:
    cdef int chunk(self, Analysis* block) except -1 nogil:
        with gil:
            raise NotImplementedError


cdef class Reader:
    cdef int read(self, Analysis* block) except -1 nogil:
        with gil:
            raise NotImplementedError

    cdef int end_text(self) except -1 nogil:
        return 0
