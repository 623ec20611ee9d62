"""`Cells`: one column of output, of numbers or of UTF-8 strings, laid out as Arrow lays it out."""

from libc.stdlib cimport free, realloc
from libc.string cimport memcpy

from fastnp._base._texts cimport checked_view


cdef extern from "utf8.hpp" namespace "fastnp" nogil:
    size_t encode_utf8(TextView text, uint8_t* out) noexcept


cdef class Buffer:
    """Bytes that grow at the end."""

    def __cinit__(self):
        self.grow(0)

    def __dealloc__(self):
        free(self.data)

    cdef int grow(self, Py_ssize_t more) except -1 nogil:
        cdef Py_ssize_t capacity = max(2 * self.capacity, self.size + more + SLACK)
        cdef void* moved = realloc(self.data, capacity)
        if moved == NULL:
            with gil:
                raise MemoryError
        self.data, self.capacity = <uint8_t*>moved, capacity
        return 0

    def __getbuffer__(self, Py_buffer* view, int flags):
        # Python meets a buffer only once it is complete, so the memory cannot move under the view.
        PyBuffer_FillInfo(view, self, self.data, self.size, True, flags)


cdef extern from "Python.h":
    int PyBuffer_FillInfo(Py_buffer* view, object owner, void* data, Py_ssize_t size, int frozen, int flags) except -1


cdef class Cells:
    """A lone surrogate takes the three bytes that UTF-8 would give it, until `mend` replaces it."""

    cdef int add(self, TextView text) except -1 nogil:
        self.content.size += encode_utf8(text, self.content.room(4 * text.length))
        self.values.push_back(self.content.size)
        return 0

    cdef int add_bytes(self, const uint8_t* data, Py_ssize_t size) except -1 nogil:
        memcpy(self.content.room(size), data, size)
        self.content.size += size
        self.values.push_back(self.content.size)
        return 0

    def last(self):
        """Of numbers."""
        return self.values.at(self.values.size() - 1)

    def mend(self):
        """Replace each lone surrogate with U+FFFD, which is as long in every unit, and return these cells."""
        if self.content is not None:
            replace_surrogates(self.content.data, self.content.size)
        return self

    def buffers(self):
        """Return 64-bit numbers and None, or 64-bit offsets and the strings' bytes."""
        return (<const char*>self.values.data())[:8 * self.values.size()] if self.values.size() else b"", self.content


cdef Cells new_strings(Py_ssize_t count):
    cdef Cells cells = Cells()
    cells.content = Buffer()
    cells.content.room(16 * count)
    cells.values.reserve(count + 1)
    cells.values.push_back(0)
    return cells


def number_cells(const int64_t[::1] numbers):
    cdef Cells cells = Cells()
    if numbers.shape[0]:
        cells.values.assign(&numbers[0], &numbers[0] + numbers.shape[0])
    return cells


def document_cells(list values not None):
    """Like `row_cells`, with a cell for each document."""
    cdef Cells cells = row_cells(values)
    cells.of_documents = True
    return cells


def row_cells(list values not None):
    """Return a cell for each row. A str is a string; an int, or bytes, is written as it is."""
    cdef Cells cells = new_strings(len(values))
    cdef bytes literal
    for value in values:
        cells.bare.push_back(not isinstance(value, str))
        if cells.bare.back():
            literal = value if isinstance(value, bytes) else str(value).encode()
            cells.add_bytes(literal, len(literal))
        else:
            cells.add(checked_view(value, "value"))
    return cells
