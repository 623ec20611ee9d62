cimport cython
from libcpp.vector cimport vector

from fastnp.engine._analysis cimport Analysis
from fastnp.engine._language cimport Listed
from fastnp.engine.finish._finisher cimport Finisher


@cython.final
cdef class Indexer:
    cdef bint for_queries
    cdef Finisher filters  # only for its limits
    cdef vector[Listed] words  # a hash table, whose size is a power of two

    # Replace the block's phrases with its entries. For queries it reads only the tags.
    cdef int expand(self, Analysis* block) except -1 nogil
