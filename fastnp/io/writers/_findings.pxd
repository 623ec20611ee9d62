cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport int64_t

from fastnp._base._native cimport TextView
from fastnp._base._texts cimport tuple_item, view_of_item
from fastnp.engine._rows cimport Rows


@cython.final
cdef class Field:
    cdef tuple texts  # of str
    cdef Rows rows
    cdef const int64_t* offsets  # the rows' starts or ends, unless these are strings
    cdef int number  # of the strings, for `Rows.field`; or -1
    cdef bint is_mended

    cdef inline TextView text(self, Py_ssize_t document) noexcept nogil:
        return view_of_item(tuple_item(<PyObject*>self.texts, document))
