"""Fills templates from columns, without the GIL. A template is a list of literal bytes, `Cells` and `Field`s."""

cimport cython
from cpython.object cimport PyObject
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcmp, memcpy
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView, lowest_bit
from fastnp._base._short_ascii cimport SHORT_ASCII, copy_short_ascii, copy_short_term, end_of
from fastnp.engine._rows cimport TERM_FIELD, TEXT_FIELD, Rows
from fastnp.io.writers._cells cimport SLACK, Buffer, Cells, code_point_of_three, is_surrogate, replace_surrogates
from fastnp.io.writers._findings cimport Field


cdef extern from "utf8.hpp" namespace "fastnp" nogil:
    size_t encode_utf8(TextView text, uint8_t* out) noexcept

cdef enum Style:  # how a string is written
    JSON, CSV, PLAIN

cdef enum Content:  # what follows a slot's literal
    NOTHING, NUMBER, STRING
    ROW_FIELD
    JSON_TEXT, JSON_TERM  # two fields of rows, for which there are short cuts

cdef enum:
    SLOT_ROOM = SLACK + SHORT_ASCII + 2  # holds a literal, with a number or a short string


# A literal, and the cell that follows it.
cdef struct Slot:
    uint8_t literal[SLACK]
    Py_ssize_t literal_size
    Content content
    bint of_documents
    const int64_t* values  # the numbers; or where the strings begin in `strings`
    const uint8_t* strings
    const uint8_t* bare  # or NULL
    PyObject* field


include "_values.pxi"


def render(
    Cells bounds not None, str style not None, *, opening=(), row=(), bytes separator=b"", closing=(), no_rows=(),
    stretch=None,
):
    """For each document: `opening`, then `row` for each of its rows or else `no_rows`, then `closing`.

    `bounds` has where each document's rows begin, and where the last one's end. `style` is "json", "csv" or "plain".
    A `stretch` (first, stop) gives only those rows and what stands before each. The end counts as one more row.
    """
    if bounds.content is not None or bounds.values.empty():
        raise ValueError("bounds must be numbers")
    cdef Py_ssize_t document, begin, end, documents = bounds.values.size() - 1, rows = bounds.values.back()
    cdef Py_ssize_t first_row = 0 if stretch is None else stretch[0], stop = rows + 1 if stretch is None else stretch[1]
    cdef _Page page = _Page(style, documents)
    templates = tuple(opening), tuple(row), (separator, *row), tuple(no_rows), tuple(closing)  # these own the cells
    cdef vector[Slot] before = page.slots(templates[0], -1), after = page.slots(templates[4], -1)
    cdef vector[Slot] first = page.slots(templates[1], rows), later = page.slots(templates[2], rows)
    cdef vector[Slot] empty = page.slots(templates[3], -1)
    with nogil:
        page.out.room(_estimate(later, min(stop, rows) - first_row) + _estimate(before, documents))
        for document in range(documents):
            begin, end = bounds.values[document], bounds.values[document + 1]
            page.turn_to(document)
            if first_row <= begin < stop:
                page.fill(before, 0, 1)
                page.fill(empty if begin == end else first, begin, begin + 1)
            page.fill(later, max(begin + 1, first_row), min(end, stop))
            if first_row <= end < stop:
                page.fill(after, 0, 1)
    return memoryview(page.out)


cdef Slot* _open_slot(vector[Slot]& slots, bint for_literal) except NULL:
    if slots.empty() or slots.back().content != NOTHING or (for_literal and slots.back().literal_size == SLACK):
        slots.resize(slots.size() + 1)  # zeroed
    return &slots.back()


cdef Py_ssize_t _estimate(const vector[Slot]& slots, Py_ssize_t times) noexcept nogil:
    cdef Py_ssize_t i, size = 0
    for i in range(<Py_ssize_t>slots.size()):
        size += slots[i].literal_size + (16 if slots[i].content > NUMBER else 4)
    return size * max(times, 0)


@cython.final
cdef class _Page:
    """The output of one call, and the document that it has come to."""

    cdef Buffer out, encoded
    cdef Style style
    cdef Py_ssize_t documents, document
    cdef Field some_field  # all are of the same texts and rows
    cdef TextView text
    cdef vector[uint32_t] scratch

    def __cinit__(self, style, Py_ssize_t documents):
        self.out, self.encoded, self.documents = Buffer(), Buffer(), documents
        self.style = <Style><int>("json", "csv", "plain").index(style)

    cdef vector[Slot] slots(self, tuple template, Py_ssize_t rows) except *:
        cdef vector[Slot] slots
        cdef Slot* slot = NULL
        cdef uint8_t byte
        for part in template:
            if isinstance(part, bytes):
                for byte in <bytes>part:
                    slot = _open_slot(slots, True)
                    slot.literal[slot.literal_size] = byte
                    slot.literal_size += 1
            elif isinstance(part, Field):
                self.put_field(_open_slot(slots, False), part, rows)
            else:
                self.put_cells(_open_slot(slots, False), <Cells?>part, rows)
        return slots

    cdef int put_cells(self, Slot* slot, Cells cells, Py_ssize_t rows) except -1:
        cdef Py_ssize_t count = cells.values.size() - (cells.content is not None)
        if count != (self.documents if cells.of_documents else rows):
            raise ValueError("a column does not fit its template")
        slot.content, slot.values, slot.of_documents = NUMBER, cells.values.data(), cells.of_documents
        if not cells.bare.empty():
            slot.bare = cells.bare.data()
        if cells.content is not None:
            slot.content, slot.strings = STRING, cells.content.data
        return 0

    cdef int put_field(self, Slot* slot, Field field, Py_ssize_t rows) except -1:
        cdef Py_ssize_t count = len(field.texts)
        if self.some_field is None:
            self.some_field = field
        if field.rows is not self.some_field.rows or field.rows.start.size != rows or count != self.documents:
            raise ValueError("a column does not fit its template")
        slot.content, slot.field, slot.values = ROW_FIELD, <PyObject*>field, field.offsets
        if field.number < 0:
            slot.content = NUMBER
        elif self.style == JSON and field.number == TEXT_FIELD:
            slot.content = JSON_TEXT
        elif self.style == JSON and field.number == TERM_FIELD:
            slot.content = JSON_TERM
        return 0

    cdef inline void turn_to(self, Py_ssize_t document) noexcept nogil:
        self.document = document
        if self.some_field is not None:
            self.text = self.some_field.text(document)

    cdef int fill(self, vector[Slot]& slots, Py_ssize_t first_row, Py_ssize_t stop) except -1 nogil:
        cdef const Slot* slot
        cdef const Slot* first = slots.data()
        cdef const Slot* last = first + slots.size()
        cdef Py_ssize_t row, row_room = slots.size() * SLOT_ROOM
        cdef uint8_t* at
        cdef uint8_t* end
        for row in range(first_row, stop):
            at, slot = self.out.room(row_room), first
            while slot != last:
                memcpy(at, slot.literal, SLACK)
                at += slot.literal_size
                if slot.content == NUMBER:
                    end = _number(slot.values[self.document if slot.of_documents else row], at)
                elif slot.content >= JSON_TEXT:
                    end = _short_json(self.some_field.rows, &self.text, row, slot.content == JSON_TERM, at)
                else:
                    end = at if slot.content == NOTHING else NULL
                if end == NULL:
                    self.out.size = at - self.out.data
                    self.add_string(slot, self.document if slot.of_documents else row)
                    end = self.out.room(row_room)
                at = end
                slot += 1
            self.out.size = at - self.out.data
        return 0

    cdef int add_string(self, const Slot* slot, Py_ssize_t i) except -1 nogil:
        cdef const uint8_t* string
        cdef Py_ssize_t size
        cdef TextView value
        cdef uint8_t* at
        if slot.content == STRING:
            string, size = slot.strings + slot.values[i], slot.values[i + 1] - slot.values[i]
        else:
            self.some_field.rows.field(&self.text, i, (<Field>slot.field).number, &self.scratch, &value)
            at = _ordinary_json(value, self.out.room(3 * value.length + 2)) if self.style == JSON else NULL
            if at != NULL:
                self.out.size = at - self.out.data
                return 0
            size = encode_utf8(value, self.encoded.room(4 * value.length))
            if (<Field>slot.field).is_mended:
                replace_surrogates(self.encoded.data, size)
            string = self.encoded.data
        at = self.out.room(6 * size + 3)  # an escape has at most six bytes for one
        if slot.bare != NULL and slot.bare[i]:
            at = _copy(string, size, at)
        elif self.style == JSON:
            at = _json_string(string, size, at)
        elif self.style == CSV:
            at = _csv_cell(string, size, at)
        else:
            at = _plain(string, size, at)
        self.out.size = at - self.out.data
        return 0


cdef inline uint8_t* _short_json(
    Rows rows, const TextView* text, Py_ssize_t row, bint as_term, uint8_t* at
) noexcept nogil:
    """Write a row's text or term, if that is a few plain ASCII characters. Otherwise return NULL."""
    cdef TextView part = text.part(rows.start.items[row], rows.end.items[row])
    if as_term:
        part = part.part(min(<Py_ssize_t>rows.marks.items[row].term_start, part.length), part.length)
        if rows.marks.items[row].is_reworded or not copy_short_term(part, end_of(text), at + 1):
            return NULL
    elif not copy_short_ascii(part, end_of(text), at + 1):
        return NULL
    at[0] = at[part.length + 1] = c'"'
    return at + part.length + 2
