"""The rows of a whole batch, in two bytes for a word and four for a phrase.

A row keeps the step from the last row's start, its length, and a phrase's marks as bit fields. One that does not fit
these is odd, and is kept whole in a list of its own. The 64-bit columns are made when they are first asked for.
Everything here holds the GIL, since one thread may ask for them while another reads.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint16_t, uint64_t

from fastnp.engine._analysis cimport Growable
from fastnp.engine._results cimport results_of
from fastnp.engine._rows cimport PHRASE_ROWS, TOKEN_ROWS, Marks, Rows, Tagging, Wording

cdef enum:
    ODD_STEP = 0xFF
    LONGEST = 0xFF
    KEPT_ROWS = 1 << 14  # of the last text that was unpacked

cdef enum:  # a phrase's marks: where each field begins, from the lowest bit up
    HEAD_START_AT = 0
    HEAD_LENGTH_AT = 5
    TERM_START_AT = 9
    LANGUAGE_AT = 13
    REWORDED_AT = 15
    ODD_MARKS = 0xFFFF


cdef struct OddRow:
    int64_t row
    int64_t start
    int64_t end
    Marks marks

ctypedef fused listed_t:  # what only some rows have, in the order of the rows
    OddRow
    Wording


@cython.final
cdef class PackedRows:
    cdef Rows wide  # has all but the marks; and no starts or ends until `is_wide`
    cdef bint is_wide  # then `steps` and `lengths` are gone, and users may have written to the columns
    cdef Py_ssize_t count
    cdef Growable[uint8_t] steps, lengths
    cdef Growable[uint16_t] marks
    cdef Growable[OddRow] odd  # the first row is among them, so that these rows may follow any others
    cdef Rows spare

    def __cinit__(self, Rows rows not None):
        self.wide, self.count = Rows(rows.of, rows.names), rows.start.size
        self.take_rest(rows, 0)
        self.pack(rows)

    @property
    def of(self):
        return self.wide.of

    def __len__(self):
        return self.count

    def __reduce__(self):
        return PackedRows, (self.whole(),)

    def extend(self, PackedRows more not None, *, bint continues=False):
        """Add the rows of further texts. If it `continues`, the first of those is the rest of the last of these."""
        cdef OddRow odd
        cdef Py_ssize_t i
        if self.is_wide or more.is_wide or more is self or more.wide.noun != self.wide.noun:
            raise ValueError("only other packed rows of the same kind can be added")
        if continues and self.wide.indptr.size > 1 and more.wide.indptr.size > 1:
            self.wide.indptr.size -= 1
        self.take_rest(more.wide, self.count)
        self.steps.extend(more.steps.items, more.steps.size)
        self.lengths.extend(more.lengths.items, more.lengths.size)
        self.marks.extend(more.marks.items, more.marks.size)
        for i in range(more.odd.size):
            odd = more.odd.items[i]
            odd.row += self.count
            self.odd.push(odd)
        self.count += more.count

    def column(self, name):
        """As `Rows.column`."""
        if not self.is_wide:
            self.widen()
        return self.wide.column(name)

    def first_row(self, Py_ssize_t text):
        self.check(text, text)
        return self.wide.indptr.items[text]

    def results(self, Py_ssize_t i, text):
        """Return the Python objects for text i, which is `text`."""
        cdef Rows rows = Rows(self.wide.of, self.wide.names) if self.spare is None else self.spare
        self.spare = None  # making objects may let another thread in
        self.unpack(i, i + 1, rows)
        found = results_of(rows, 0, text)
        if rows.start.size <= KEPT_ROWS:
            self.spare = rows
        return found

    def part(self, Py_ssize_t first, Py_ssize_t stop):
        """Return the rows of texts first:stop, in which those are numbered from 0."""
        cdef Rows rows = Rows(self.wide.of, self.wide.names)
        self.unpack(first, stop, rows)
        return rows

    def whole(self):
        cdef Rows rows = self.part(0, self.wide.indptr.size - 1)
        rows.skipped_sentences = self.wide.skipped_sentences
        rows.skipped_characters = self.wide.skipped_characters
        return rows

    cdef int take_rest(self, Rows rows, int64_t first_row) except -1:
        """Add what is not packed."""
        cdef Py_ssize_t i
        for i in range(1, rows.indptr.size):
            self.wide.indptr.push(first_row + rows.indptr.items[i])
        self.wide.taggings.extend(rows.taggings.items, rows.taggings.size)
        _copy_wordings(rows, 0, rows.wordings.size, self.wide, first_row)
        self.wide.skipped_sentences += rows.skipped_sentences
        self.wide.skipped_characters += rows.skipped_characters
        return 0

    cdef int pack(self, Rows rows) except -1:
        cdef bint has_marks = rows.noun == PHRASE_ROWS
        cdef uint8_t* steps = self.steps.add(self.count)
        cdef uint8_t* lengths = self.lengths.add(self.count)
        cdef uint16_t* marks = self.marks.add(self.count if has_marks else 0)
        cdef const int64_t* starts = rows.start.items
        cdef const int64_t* ends = rows.end.items
        cdef const Marks* full_marks = rows.marks.items
        cdef uint64_t step, length, previous
        cdef Py_ssize_t i, row, first, stop
        for i in range(rows.indptr.size - 1):
            previous, first, stop = 0, rows.indptr.items[i], rows.indptr.items[i + 1]
            if first and not has_marks and _pack_usual(starts, ends, first, stop, steps, lengths):
                continue
            for row in range(first, stop):
                step, length = <uint64_t>starts[row] - previous, <uint64_t>ends[row] - <uint64_t>starts[row]
                steps[row], lengths[row], previous = step, length, starts[row]
                if has_marks:
                    marks[row] = _packed(full_marks + row)
                if step >= ODD_STEP or length > LONGEST or row == 0 or (has_marks and marks[row] == ODD_MARKS):
                    steps[row], lengths[row] = ODD_STEP, 0
                    self.odd.push(OddRow(row, starts[row], ends[row], full_marks[row] if has_marks else _unpacked(0)))
        return 0

    cdef int check(self, Py_ssize_t first, Py_ssize_t stop) except -1:
        cdef const int64_t* indptr = self.wide.indptr.items
        cdef Py_ssize_t i
        if not 0 <= first <= stop < self.wide.indptr.size:
            raise IndexError("text index out of range")
        for i in range(first, stop + 1):
            if not (indptr[i - 1] if i > first else 0) <= indptr[i] <= self.count:
                raise ValueError(f"the spans of text {max(i - 1, first)} do not fit it; were their arrays changed?")
        return 0

    cdef int unpack(self, Py_ssize_t first, Py_ssize_t stop, Rows rows) except -1:
        self.check(first, stop)
        cdef const int64_t* indptr = self.wide.indptr.items
        cdef Py_ssize_t i, first_row = indptr[first], count = indptr[stop] - first_row
        cdef Rows wide = self.wide
        rows.clear()
        for i in range(first + 1, stop + 1):
            rows.indptr.push(indptr[i] - first_row)
        if self.is_wide:
            rows.start.extend(wide.start.items + first_row, count)
            rows.end.extend(wide.end.items + first_row, count)
        else:
            self.write_starts(first, stop, rows.start.add(count))
            self.write_ends(first_row, count, rows.start.items, rows.end.add(count))
        if wide.noun == TOKEN_ROWS:
            rows.taggings.extend(<const Tagging*>wide.taggings.items + first_row, count)
        elif wide.noun == PHRASE_ROWS:
            self.write_marks(first_row, count, rows.marks.add(count))
            i = _count_before(wide.wordings.items, wide.wordings.size, first_row + count)
            _copy_wordings(wide, _count_before(wide.wordings.items, i, first_row), i, rows, -first_row)
        return 0

    cdef int widen(self) except -1:
        """Each narrow column goes as soon as it is read, which keeps the peak low."""
        cdef int64_t* starts = self.wide.start.room(self.count)
        cdef int64_t* ends = self.wide.end.room(self.count)
        self.write_starts(0, self.wide.indptr.size - 1, starts)
        _release(&self.steps)
        self.write_ends(0, self.count, starts, ends)
        _release(&self.lengths)
        self.wide.start.size = self.wide.end.size = self.count
        self.is_wide = True
        return 0

    cdef void write_starts(self, Py_ssize_t first, Py_ssize_t stop, int64_t* starts) noexcept:
        """Of the rows of texts first:stop."""
        cdef const int64_t* indptr = self.wide.indptr.items
        cdef const uint8_t* steps = self.steps.items
        cdef Py_ssize_t i, row, first_row = indptr[first]
        cdef const OddRow* odd = self.odd.items + _count_before(self.odd.items, self.odd.size, first_row)
        cdef uint64_t start
        for i in range(first, stop):
            start = 0
            for row in range(indptr[i], indptr[i + 1]):
                start += steps[row]
                if steps[row] == ODD_STEP:
                    start, odd = odd.start, odd + 1
                starts[row - first_row] = start

    cdef void write_ends(self, Py_ssize_t first_row, Py_ssize_t count, const int64_t* starts, int64_t* ends) noexcept:
        cdef const uint8_t* lengths = self.lengths.items + first_row
        cdef Py_ssize_t i
        for i in range(count):
            ends[i] = starts[i] + lengths[i]
        i = _count_before(self.odd.items, self.odd.size, first_row)
        while i < self.odd.size and self.odd.items[i].row < first_row + count:
            ends[self.odd.items[i].row - first_row] = self.odd.items[i].end
            i += 1

    cdef void write_marks(self, Py_ssize_t first_row, Py_ssize_t count, Marks* marks) noexcept:
        cdef const uint16_t* packed = self.marks.items + first_row
        cdef Py_ssize_t i
        for i in range(count):
            marks[i] = _unpacked(packed[i])
        i = _count_before(self.odd.items, self.odd.size, first_row)
        while i < self.odd.size and self.odd.items[i].row < first_row + count:
            marks[self.odd.items[i].row - first_row] = self.odd.items[i].marks
            i += 1


cdef bint _pack_usual(
    const int64_t* starts, const int64_t* ends, Py_ssize_t first, Py_ssize_t stop, uint8_t* steps, uint8_t* lengths
) noexcept:
    """Pack one text's rows with no question for each. Return False if some may be odd."""
    cdef uint64_t step, length, previous = 0, bits = 0
    cdef Py_ssize_t row
    for row in range(first, stop):
        step, length, previous = <uint64_t>starts[row] - previous, <uint64_t>ends[row] - starts[row], starts[row]
        steps[row], lengths[row] = step, length
        bits |= step | length
    return bits < ODD_STEP


cdef inline uint16_t _packed(const Marks* marks) noexcept:
    cdef uint64_t head_length = marks.head_end - marks.head_start
    if (
        marks.head_start >> (HEAD_LENGTH_AT - HEAD_START_AT)
        | head_length >> (TERM_START_AT - HEAD_LENGTH_AT)
        | marks.term_start >> (LANGUAGE_AT - TERM_START_AT)
        | marks.language >> (REWORDED_AT - LANGUAGE_AT)
    ):
        return ODD_MARKS
    return (
        marks.head_start << HEAD_START_AT
        | head_length << HEAD_LENGTH_AT
        | marks.term_start << TERM_START_AT
        | marks.language << LANGUAGE_AT
        | marks.is_reworded << REWORDED_AT
    )


cdef inline Marks _unpacked(uint16_t packed) noexcept:
    cdef unsigned head_start = _field(packed, HEAD_START_AT, HEAD_LENGTH_AT)
    return Marks(
        head_start=head_start,
        head_end=head_start + _field(packed, HEAD_LENGTH_AT, TERM_START_AT),
        term_start=_field(packed, TERM_START_AT, LANGUAGE_AT),
        language=_field(packed, LANGUAGE_AT, REWORDED_AT),
        is_reworded=packed >> REWORDED_AT,
    )


cdef inline unsigned _field(unsigned packed, int first_bit, int stop_bit) noexcept:
    return packed % (1u << stop_bit) >> first_bit


cdef inline Py_ssize_t _count_before(listed_t* items, Py_ssize_t count, int64_t row) noexcept:
    cdef Py_ssize_t middle, first = 0
    while first < count:
        middle = (first + count) // 2
        first, count = (middle + 1, count) if items[middle].row < row else (first, middle)
    return first


cdef int _copy_wordings(Rows source, Py_ssize_t first, Py_ssize_t stop, Rows target, int64_t shift) except -1:
    """Add wordings first:stop to `target`, whose rows have numbers higher by `shift`."""
    cdef Wording wording
    cdef Py_ssize_t i
    for i in range(first, stop):
        wording = source.wordings.items[i]
        target.wordings.push(Wording(wording.row + shift, target.characters.size, wording.length))
        target.characters.extend(source.characters.items + wording.first, wording.length)
    return 0


cdef inline int _release(Growable[uint8_t]* column) except -1:
    column.size = 0
    column.trim()
    return 0
