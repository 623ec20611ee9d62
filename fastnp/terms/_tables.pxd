# What the cores of this package share.
from libc.stdint cimport int32_t, uint32_t
from libc.string cimport memcpy
from libcpp.vector cimport vector


cdef extern from "pair_table.hpp" namespace "fastnp" nogil:
    cdef cppclass PairTable:
        PairTable() except +
        int32_t size() noexcept
        int32_t find(uint32_t left, uint32_t right) noexcept
        int32_t intern(uint32_t left, uint32_t right) except +


cdef inline object int32_array(const vector[int32_t]& items):
    import numpy
    array = numpy.empty(items.size(), numpy.int32)
    cdef int32_t[::1] view = array
    if items.size():
        memcpy(&view[0], items.const_data(), items.size() * sizeof(int32_t))
    return array
