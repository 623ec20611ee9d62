"""A corpus as its distinct clauses, each with the number of times that it occurs.

A clause is a run of Han characters. Where digits adjoin it, it gets a `0` on that side, so that what always
follows a number (个工作日) is not taken to have many different neighbours. So does the end of a word that
a bracketed variant interrupts, as in 建（构）筑物.
"""

from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.string cimport memcmp

from fastnp._base._native cimport extend, mix
from fastnp._base._texts cimport checked_view
from fastnp._base._characters cimport DIGIT, HAN, SPACE, character

from fastnp._base.errors import LimitError

cdef enum:
    MOST_CHARACTERS = 0x7FFFFFF0


cdef inline size_t _slot_of(const vector[int32_t]* slots, size_t code) noexcept nogil:
    """The number of slots is a power of two."""
    return code & (slots.size() - 1)


cdef inline bint digit_at(TextView text, Py_ssize_t i, Py_ssize_t step) noexcept nogil:
    """Whether text[i] is a digit, or a space with a digit one `step` beyond."""
    if 0 <= i < text.length and character(text.at(i)).kind == SPACE:
        i += step
    return 0 <= i < text.length and character(text.at(i)).kind == DIGIT


cdef inline bint follows_variant(TextView text, Py_ssize_t i) noexcept nogil:
    """Whether text[:i] ends in a Han character and then one more in brackets."""
    return (
        i >= 4
        and character(text.at(i - 1)).folded == c')'
        and character(text.at(i - 3)).folded == c'('
        and character(text.at(i - 2)).kind == character(text.at(i - 4)).kind == HAN
    )


cdef class Clauses:
    def __cinit__(self):
        self.offsets.push_back(0)
        self.slots.assign(16, -1)

    def add(self, text):
        cdef TextView view = checked_view(text, "text")
        if self.chars.size() + 2 * <size_t>view.length + 2 > MOST_CHARACTERS:
            raise LimitError(f"the texts hold more than {MOST_CHARACTERS:,} characters in distinct clauses")
        self.scan(view)

    cdef int scan(self, TextView text) except -1 nogil:
        cdef Py_ssize_t i = 0
        while i < text.length:
            if character(text.at(i)).kind == HAN:
                if digit_at(text, i - 1, -1) or follows_variant(text, i):
                    self.chars.push_back(c'0')
                while i < text.length and character(text.at(i)).kind == HAN:
                    self.chars.push_back(text.at(i))
                    i += 1
                if digit_at(text, i, 1):
                    self.chars.push_back(c'0')
                self.close_clause()
            i += 1
        return 0

    cdef int close_clause(self) except -1 nogil:
        """Keep the characters after the last clause as a new one, or count them as a repeat."""
        cdef size_t i, start = self.offsets.back(), length = self.chars.size() - start
        cdef uint32_t code = 0
        cdef int32_t other
        for i in range(start, start + length):
            code = extend(code, self.chars[i])
        code = mix(code)
        i = _slot_of(&self.slots, code)
        while self.slots[i] >= 0:
            other = self.slots[i]
            if (
                self.hashes[other] == code
                and <size_t>(self.offsets[other + 1] - self.offsets[other]) == length
                and memcmp(&self.chars[self.offsets[other]], &self.chars[start], length * sizeof(uint32_t)) == 0
            ):
                self.weights[other] += 1
                self.chars.resize(start)
                return 0
            i = _slot_of(&self.slots, i + 1)
        self.slots[i] = self.weights.size()
        self.offsets.push_back(self.chars.size())
        self.weights.push_back(1)
        self.hashes.push_back(code)
        if 2 * self.weights.size() > self.slots.size():
            self.grow()
        return 0

    cdef int grow(self) except -1 nogil:
        cdef size_t clause, i
        self.slots.assign(2 * self.slots.size(), -1)
        for clause in range(self.hashes.size()):
            i = _slot_of(&self.slots, self.hashes[clause])
            while self.slots[i] >= 0:
                i = _slot_of(&self.slots, i + 1)
            self.slots[i] = clause
        return 0

    def __len__(self):
        return self.weights.size()

    def __getitem__(self, Py_ssize_t i):
        if not 0 <= i < len(self):
            raise IndexError(i)
        cdef TextView clause = self.view(i)
        return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, clause.data, clause.length)

    @property
    def size(self):
        """The number of characters in all the distinct clauses."""
        return self.offsets.back()

    def characters(self):
        """Return the distinct Han characters, in code-point order."""
        cdef vector[char] seen
        cdef uint32_t point
        seen.resize(0x110000)
        for point in self.chars:
            seen[point] = True
        return [chr(point) for point in range(c'0' + 1, 0x110000) if seen[point]]

    def ranges(self, Py_ssize_t size):
        """Cut the clauses into consecutive (first, stop) ranges of about `size` characters each."""
        cdef Py_ssize_t stop, first = 0, count = len(self)
        result = []
        for stop in range(1, count + 1):
            if self.offsets[stop] - self.offsets[first] >= size or stop == count:
                result.append((first, stop))
                first = stop
        return result
