from fastnp.engine._analysis cimport Reader
from fastnp.engine._rows cimport Rows


cdef class RowReader(Reader):
    cdef Rows rows
