"""`Findings`: the phrases or words of a batch of texts, and each column of output that can be made from them."""

cimport cython
from cpython.bytearray cimport PyByteArray_FromStringAndSize
from libc.stdint cimport int64_t, uint8_t, uint32_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView
from fastnp._base._texts cimport Texts, view_of
from fastnp.io.writers._cells cimport Cells, new_strings, part_of
from fastnp.engine._results cimport fold_simply, fold_term

cdef enum:  # the columns of `details`, as in `Row`
    HEAD_START = 0
    HEAD_END = 1
    TERM_START = 2
    TAG = 0


cdef object _array(Py_ssize_t count, Py_ssize_t item_size, str code, tuple shape):
    """Uninitialised memory, without NumPy, whose import would take longer than a small job."""
    return memoryview(PyByteArray_FromStringAndSize(NULL, count * item_size)).cast(code, shape)


@cython.final
cdef class Findings:
    """Runs `engine` on `texts`, for the "phrases", "tokens" or "words" that are `wanted`."""

    cdef Texts texts
    cdef str wanted
    cdef tuple tag_names
    cdef Py_ssize_t count
    # Text i has rows indptr[i]:indptr[i + 1], whose starts never go backwards.
    cdef int64_t[::1] indptr, start, end
    cdef uint32_t[:, ::1] details

    def __cinit__(self, engine, list texts not None, str wanted not None, bint search):
        self.texts, self.wanted, self.tag_names = Texts(texts), wanted, engine.tags
        rows = engine.run_range(self.texts, 0, self.texts.count, wanted, search)
        self.count = len(rows)
        size = self.count + 1  # a memoryview cannot be given an empty shape
        self.start, self.end = _array(size, 8, "q", (size,)), _array(size, 8, "q", (size,))
        self.details = _array(size, 12, "I", (size, 3))
        self.indptr = _array(self.texts.count + 1, 8, "q", (self.texts.count + 1,))
        self.indptr[0] = 0
        rows.copy_to(self.start, self.end, self.details, self.indptr[1:], 0)

    def bounds(self):
        """Return where each text's rows begin, and where the last one's end."""
        return _numbers(&self.indptr[0], self.indptr.shape[0])

    def offsets(self, str unit not None):
        """Return the starts and the ends, counted in "chars" (code points), "utf8" bytes or "utf16" units."""
        cdef int bits = {"chars": 32, "utf16": 16, "utf8": 8}[unit]
        cdef Cells starts = _numbers(&self.start[0], self.count), ends = _numbers(&self.end[0], self.count)
        cdef TextView text
        cdef Py_ssize_t i, row, position, units
        with nogil:
            for i in range(self.texts.count if bits < 32 else 0):
                self.read(i, &text)
                position = units = 0
                for row in range(self.indptr[i], self.indptr[i + 1]):
                    units += _units(&text, position, self.start[row], bits)
                    position = self.start[row]
                    starts.values[row] = units
                    ends.values[row] = units + _units(&text, position, self.end[row], bits)
        return starts, ends

    def text(self):
        return self.slices(False)

    def head(self):
        self.require("phrases")
        return self.slices(True)

    def term(self):
        """Most terms fold without the GIL. The others are left empty, and then filled in under it, all at once."""
        self.require("phrases")
        cdef Cells cells = new_strings(self.count)
        cdef vector[Py_ssize_t] hard_texts, hard_rows
        cdef vector[uint32_t] scratch
        cdef TextView text, folded
        cdef Py_ssize_t i, row, first
        folded.width = 4
        with nogil:
            for i in range(self.texts.count):
                self.read(i, &text)
                for row in range(self.indptr[i], self.indptr[i + 1]):
                    first = self.start[row] + self.details[row, TERM_START]
                    if <Py_ssize_t>scratch.size() <= self.end[row] - first:
                        scratch.resize(2 * (self.end[row] - first) + 64)
                    folded.data, folded.length = scratch.data(), fold_simply(&text, first, self.end[row], &scratch[0])
                    if folded.length < 0:
                        folded.length = 0
                        hard_texts.push_back(i)
                        hard_rows.push_back(row)
                    cells.add(folded)
        return cells if hard_rows.empty() else self.with_hard_terms(cells, hard_texts, hard_rows)

    def tag(self):
        self.require("tokens")
        cdef Cells cells = new_strings(self.count)
        cdef vector[TextView] names
        cdef Py_ssize_t row
        for name in self.tag_names:
            names.push_back(view_of(<str?>name))
        with nogil:
            for row in range(self.count):
                cells.add(names[self.details[row, TAG]])
        return cells

    cdef int require(self, str wanted) except -1:
        if self.wanted != wanted:
            raise ValueError(f"only {wanted} have this column, not {self.wanted}")
        return 0

    cdef inline int read(self, Py_ssize_t i, TextView* text) except -1 nogil:
        return self.texts.read(i, text, NULL)  # a list of str needs no scratch

    cdef Cells slices(self, bint heads):
        cdef Cells cells = new_strings(self.count)
        cdef TextView text
        cdef Py_ssize_t i, row, first
        with nogil:
            for i in range(self.texts.count):
                self.read(i, &text)
                for row in range(self.indptr[i], self.indptr[i + 1]):
                    first = self.start[row]
                    if heads:
                        cells.add(
                            part_of(&text, first + self.details[row, HEAD_START], first + self.details[row, HEAD_END])
                        )
                    else:
                        cells.add(part_of(&text, first, self.end[row]))
        return cells

    cdef Cells with_hard_terms(self, Cells simple, const vector[Py_ssize_t]& texts, const vector[Py_ssize_t]& rows):
        cdef Cells cells = new_strings(self.count)
        cdef Py_ssize_t i, row, done = 0
        for i in range(<Py_ssize_t>rows.size()):
            row = rows[i]
            _copy_cells(simple, done, row, cells)
            term = fold_term(self.texts[texts[i]][self.start[row] + self.details[row, TERM_START]:self.end[row]])
            cells.add(view_of(term))
            done = row + 1
            if i % 16384 == 16383:
                with nogil:  # the main thread must be able to answer Ctrl-C
                    pass
        _copy_cells(simple, done, self.count, cells)
        return cells


cdef int _copy_cells(Cells source, Py_ssize_t first, Py_ssize_t stop, Cells target) except -1:
    cdef Py_ssize_t row, size = source.values[stop] - source.values[first]
    cdef Py_ssize_t shift = target.content.size - source.values[first]
    memcpy(target.content.room(size), <const uint8_t*>source.content.data + source.values[first], size)
    target.content.size += size
    for row in range(first, stop):
        target.values.push_back(source.values[row + 1] + shift)
    return 0


cdef Cells _numbers(const int64_t* values, Py_ssize_t count):
    cdef Cells cells = Cells()
    cells.values.assign(values, values + count)
    return cells


cdef inline Py_ssize_t _units(const TextView* text, Py_ssize_t start, Py_ssize_t end, int bits) noexcept nogil:
    cdef Py_ssize_t i, units = end - start
    cdef uint32_t point
    for i in range(start, end):
        point = text.at(i)
        units += point >= 0x10000
        if bits == 8:
            units += (point >= 0x80) + (point >= 0x800)
    return units
