"""Many texts, checked once and then readable without the GIL."""

from cpython.buffer cimport PyBUF_STRIDES, PyBuffer_Release, PyObject_GetBuffer
from cpython.unicode cimport PyUnicode_FromKindAndData, PyUnicode_FromObject
from libc.stdint cimport uint8_t

from fastnp._base._column cimport Bytes
from fastnp._base._native cimport prefetch

import sys
from numbers import Real


cdef extern from "utf8.hpp" namespace "fastnp" nogil:
    bint is_ascii(const uint8_t* data, size_t size) noexcept
    size_t decode_utf8(const uint8_t* data, size_t size, uint32_t* out, bint surrogates) noexcept

cdef enum:
    UTF8 = 0  # as a view's width: its length is in bytes, which are yet to be decoded


cdef class Texts:
    """An immutable sequence of texts: an iterable of str, a NumPy array, or an Arrow column, read in place.

    `name` is the argument that errors speak of. A null (None, NaN, pandas' NA and NaT, or Arrow's) is a TypeError,
    unless `nulls` is true; it then reads as the empty text. Bytes that are not UTF-8 read as U+FFFD.
    """

    def __cinit__(self, texts, str name="texts", bint nulls=False):
        cdef Py_ssize_t i
        if type(texts) is not list and type(texts) is not tuple:
            self.column = column_of(texts, name)
            if self.column is not None:
                self.count = self.column.count
                if not nulls and self.column.may_have_nulls():
                    for i in range(self.count):
                        if is_null(self, i):
                            raise TypeError(f"{name}[{i}] must be a str, not null")
                return
            if has_cells(texts):
                PyObject_GetBuffer(texts.copy(), &self.cells, PyBUF_STRIDES)  # the caller may change the array later
                self.count = self.cells.shape[0]
                return
            texts = iterate_objects(texts, name)
        self.strings = tuple(texts)
        self.count = len(self.strings)
        for i in range(self.count):
            if not is_str(tuple_item(<PyObject*>self.strings, i)) and not (nulls and stands_for_null(self.strings[i])):
                raise TypeError(f"{name}[{i}] must be a str, not {type(self.strings[i]).__name__}")

    def __dealloc__(self):
        PyBuffer_Release(&self.cells)

    cdef int read(self, Py_ssize_t i, TextView* view, vector[uint32_t]* scratch) except -1 nogil:
        cdef const char* following
        cdef int line
        if self.strings is not None and i + 1 < self.count:  # texts are mostly read in order, and may lie anywhere
            following = <const char*>tuple_item(<PyObject*>self.strings, i + 1)
            for line in range(4):
                prefetch(following + 64 * line)
        if locate(self, i, view):
            return 1
        if view.width == UTF8:
            view.width = 1
            if not is_ascii(<const uint8_t*>view.data, view.length):
                if scratch.size() < <size_t>view.length:
                    scratch.resize(view.length)
                view.length = decode_utf8(<const uint8_t*>view.data, view.length, scratch.data(), False)
                view.data, view.width = scratch.data(), 4
        return 0

    def __len__(self):
        return self.count

    def __getitem__(self, Py_ssize_t i):
        cdef TextView view
        if not 0 <= i < self.count:
            raise IndexError(i)
        if locate(self, i, &view):
            return ""
        if self.strings is not None:
            return PyUnicode_FromObject(self.strings[i])  # a true str: a subclass may print or slice as it likes
        if view.width == UTF8:
            return (<const char*>view.data)[:view.length].decode("utf-8", "replace") if view.length else ""
        return PyUnicode_FromKindAndData(view.width, view.data, view.length)

    def __reduce__(self):
        return Texts, (tuple(items(self)), "texts", True)

    def is_null(self, Py_ssize_t i):
        if not 0 <= i < self.count:
            raise IndexError(i)
        return is_null(self, i) == 1

    def length(self, Py_ssize_t i):
        """Of text i, in characters; for Arrow, in bytes."""
        cdef TextView view
        if not 0 <= i < self.count:
            raise IndexError(i)
        locate(self, i, &view)
        return view.length

    def size(self):
        """The sum of the lengths."""
        cdef Py_ssize_t i, total = 0
        cdef TextView view
        for i in range(self.count):
            locate(self, i, &view)
            total += view.length
        return total

    def ranges(self, Py_ssize_t size):
        """Cut the texts into consecutive (first, stop) ranges of about `size` characters (for Arrow, bytes) each."""
        cdef Py_ssize_t i, first = 0, total = 0
        cdef TextView view
        result = []
        for i in range(self.count):
            locate(self, i, &view)
            total += view.length + 1
            if total >= size or i + 1 == self.count:
                result.append((first, i + 1))
                first, total = i + 1, 0
        return result


cdef inline int locate(Texts texts, Py_ssize_t i, TextView* view) except -1 nogil:
    """Point at text i as it is stored, and return whether it is null."""
    cdef PyObject* item
    cdef Bytes encoded
    if texts.strings is not None:
        item = tuple_item(<PyObject*>texts.strings, i)
        if is_str(item):
            view[0] = view_of_item(item)
            return 0
    elif texts.column is not None:
        texts.column.locate(i, &encoded)
        if encoded.size >= 0:
            view.data, view.length, view.width = encoded.data, encoded.size, UTF8
            return 0
    else:
        return locate_cell(&texts.cells, i, view)
    view.data, view.length, view.width = <const char*>b"", 0, 1
    return 1


cdef int locate_cell(const Py_buffer* cells, Py_ssize_t i, TextView* view) except -1 nogil:
    """NumPy pads a cell with NUL, and lets any number into one through a view of another type."""
    cdef const uint32_t* cell = <const uint32_t*>(<const char*>cells.buf + i * cells.strides[0])
    cdef Py_ssize_t j, length = cells.itemsize // 4
    cdef bint invalid = False
    while length >= 4 and (cell[length - 1] | cell[length - 2] | cell[length - 3] | cell[length - 4]) == 0:
        length -= 4
    while length and cell[length - 1] == 0:
        length -= 1
    for j in range(length):
        invalid |= cell[j] > 0x10FFFF
    if invalid:
        with gil:
            raise ValueError(f"item {i} of the NumPy array holds a number that is not a code point")
    view.data, view.length, view.width = cell, length, 4
    return 0


cdef int is_null(Texts texts, Py_ssize_t i) except -1:
    cdef TextView view
    return locate(texts, i, &view)


cdef bint stands_for_null(item) except -1:
    return item is None or (isinstance(item, Real) and item != item) or type(item).__name__ in ("NAType", "NaTType")


cdef bint is_ndarray(texts) except -1:
    """Subclasses do not count: a masked array's buffer holds more than its items."""
    return type(texts) is getattr(sys.modules.get("numpy"), "ndarray", None) and texts.ndim == 1


cdef bint has_cells(texts) except -1:
    return is_ndarray(texts) and texts.dtype.kind == "U" and texts.dtype.isnative


cdef Column column_of(texts, str name):
    """Return the Arrow form of `texts`, or None if it has none or holds Python objects, as pandas can."""
    if not hasattr(texts, "__arrow_c_array__") and not hasattr(texts, "__arrow_c_stream__"):
        return None
    dtype = getattr(texts, "dtype", None)
    if getattr(dtype, "name", None) == "object" or getattr(dtype, "storage", None) == "python":
        return None
    try:
        return Column(texts, name)
    except ImportError:  # pandas exports through pyarrow, which it may not have
        if dtype is None:
            raise TypeError(f"{name} must be one column of strings, not a {type(texts).__name__}") from None
        return None


cdef iterate_objects(texts, str name):
    if isinstance(texts, (str, bytes, bytearray)):
        raise TypeError(f"{name} must be an iterable of str, not one {type(texts).__name__}; put it in a list")
    try:
        return iter(texts)
    except TypeError:
        raise TypeError(f"{name} must be an iterable of str, not {type(texts).__name__}") from None


def items(Texts texts not None):
    """Yield each text, and None for each null."""
    cdef Py_ssize_t i
    for i in range(texts.count):
        yield None if is_null(texts, i) else texts[i]


def iterate(texts, str name="texts"):
    """Return an iterator over `texts`, refusing a bare string, which would be read character by character.

    The items are not checked. An Arrow column gives str, and None for a null.
    """
    cdef Column column = column_of(texts, name)
    if column is None:
        return iterate_objects(texts, name)
    cdef Texts rows = Texts(())
    rows.strings, rows.column, rows.count = None, column, column.count
    return items(rows)
