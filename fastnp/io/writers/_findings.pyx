"""`Findings`: the phrases or words of a batch of texts, and each column of output that can be made from them."""

cimport cython
from libc.stdint cimport int64_t, uint32_t
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView
from fastnp._base._texts cimport Texts
from fastnp.engine._rows cimport Rows
from fastnp.io.writers._cells cimport Cells, new_strings


@cython.final
cdef class Field:
    """A column that is read from the rows as it is written out. It stands in for `Cells`."""

    def __cinit__(self, Findings found not None, name):
        self.texts, self.rows, self.number = found.texts.strings, found.rows, -1
        if name == "start" or name == "end":
            self.offsets = self.rows.start.items if name == "start" else self.rows.end.items
        else:
            self.number = self.rows.number_of(name)

    def mend(self):
        self.is_mended = True
        return self

    def cells(self):
        if self.number < 0:
            return _numbers(self.offsets, self.rows.start.size)
        cdef Cells cells = new_strings(self.rows.start.size)
        cdef vector[uint32_t] scratch
        cdef TextView text, value
        cdef Py_ssize_t i, row
        with nogil:
            for i in range(self.rows.indptr.size - 1):
                text = self.text(i)
                for row in range(self.rows.indptr.items[i], self.rows.indptr.items[i + 1]):
                    self.rows.field(&text, row, self.number, &scratch, &value)
                    cells.add(value)
        return cells.mend() if self.is_mended else cells

    def buffers(self):
        return self.cells().buffers()


@cython.final
cdef class Findings:
    """The `rows` that an engine found in `texts`. No user has had them, so they fit."""

    cdef Texts texts
    cdef Rows rows

    def __cinit__(self, Texts texts not None, Rows rows not None):
        if rows.indptr.size != texts.count + 1:
            raise ValueError("the rows are of other texts")
        if texts.strings is None or not all([isinstance(text, str) for text in texts.strings]):
            raise TypeError("the texts must all be str")
        self.texts, self.rows = texts, rows

    def bounds(self):
        """Return where each text's rows begin, and where the last one's end."""
        return _numbers(self.rows.indptr.items, self.rows.indptr.size)

    def offsets(self, str unit not None):
        """Return the starts and the ends, counted in "chars" (code points), "utf8" bytes or "utf16" units."""
        cdef int bits = {"chars": 32, "utf16": 16, "utf8": 8}[unit]
        if bits == 32:
            return Field(self, "start"), Field(self, "end")
        cdef Rows rows = self.rows
        cdef Cells starts = _numbers(rows.start.items, rows.start.size), ends = _numbers(rows.end.items, rows.end.size)
        cdef vector[uint32_t] decoded
        cdef TextView text
        cdef Py_ssize_t i, row, position, units
        with nogil:
            for i in range(self.texts.count):
                self.texts.read(i, &text, &decoded)
                position = units = 0
                for row in range(rows.indptr.items[i], rows.indptr.items[i + 1]):
                    units += _units(&text, position, rows.start.items[row], bits)
                    position = rows.start.items[row]
                    starts.values[row] = units
                    ends.values[row] = units + _units(&text, position, rows.end.items[row], bits)
        return starts, ends

    def strings(self, name):
        """Return one of the rows' fields."""
        return Field(self, name)


cdef Cells _numbers(const int64_t* values, Py_ssize_t count):
    cdef Cells cells = Cells()
    cells.values.assign(values, values + count)
    return cells


cdef inline Py_ssize_t _units(const TextView* text, Py_ssize_t start, Py_ssize_t end, int bits) noexcept nogil:
    """The count is negative if `end` comes first, as it may among keyphrases, which are in order of rank."""
    cdef Py_ssize_t i, units = max(start, end) - min(start, end)
    cdef uint32_t point
    for i in range(min(start, end), max(start, end)):
        point = text.at(i)
        units += point >= 0x10000
        if bits == 8:
            units += (point >= 0x80) + (point >= 0x800)
    return units if start <= end else -units
