from cpython.unicode cimport PyUnicode_DATA, PyUnicode_GET_LENGTH, PyUnicode_KIND
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from fastnp._native cimport TextView


cdef inline TextView view_of(object text) noexcept:
    """Borrow the characters of `text`, which must be a str (or a subclass) and outlive the view."""
    cdef TextView view
    view.data = PyUnicode_DATA(text)
    view.length = PyUnicode_GET_LENGTH(text)
    view.width = PyUnicode_KIND(text)
    return view


cdef class Texts:
    cdef tuple strings  # owns what `views` borrow
    cdef vector[TextView] views
    cdef readonly Py_ssize_t count

    # Text i. One that is not stored as code points is decoded into `scratch`, and is valid until its next use.
    cdef int read(self, Py_ssize_t i, TextView* view, vector[uint32_t]* scratch) except -1 nogil
