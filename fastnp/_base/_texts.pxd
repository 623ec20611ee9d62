from cpython.object cimport PyObject
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from fastnp._base._column cimport Column
from fastnp._base._native cimport TextView


# These only read objects that cannot change, so they need no GIL while the objects are held.
cdef extern from "Python.h" nogil:
    PyObject* tuple_item "PyTuple_GET_ITEM"(PyObject* items, Py_ssize_t i)
    bint is_str "PyUnicode_Check"(PyObject* item)
    void* str_data "PyUnicode_DATA"(PyObject* text)
    Py_ssize_t str_length "PyUnicode_GET_LENGTH"(PyObject* text)
    int str_width "PyUnicode_KIND"(PyObject* text)


cdef inline TextView view_of_item(PyObject* text) noexcept nogil:
    cdef TextView view
    view.data, view.length, view.width = str_data(text), str_length(text), str_width(text)
    return view


cdef inline TextView view_of(object text) noexcept:
    """Borrow the characters of `text`, which must be a str (or a subclass) and outlive the view."""
    return view_of_item(<PyObject*>text)


cdef inline TextView checked_view(object text, str name) except *:
    if not isinstance(text, str):
        raise TypeError(f"{name} must be a str, not {type(text).__name__}")
    return view_of(text)


cdef class Texts:
    # One of these three holds the texts.
    cdef tuple strings  # of str, and of whatever stood for a null
    cdef Column column
    cdef Py_buffer cells  # a NumPy array of fixed-width strings
    cdef readonly Py_ssize_t count

    # Text i. One that is not stored as code points is decoded into `scratch`, and is valid until its next use.
    # Return 1 for a null, which reads as empty, and otherwise 0.
    cdef int read(self, Py_ssize_t i, TextView* view, vector[uint32_t]* scratch) except -1 nogil
