from libc.stdint cimport uint32_t
from libcpp.vector cimport vector


cdef struct Row:
    uint32_t first  # its labels, each in 1..alphabet, are labels[first : first + degree]
    uint32_t degree
    uint32_t visits  # keys whose walk reads the row


# Give each row a base of its own above `reserved`, or 0 if it is empty. Return the highest base, at least `reserved`.
cdef Py_ssize_t place(
    const vector[Row]& rows, const uint32_t* labels, size_t alphabet, uint32_t reserved, vector[uint32_t]* bases
) except -1 nogil
