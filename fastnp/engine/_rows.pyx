"""The rows of a range of texts."""

cimport cython
from cpython.buffer cimport PyBuffer_FillInfo

from fastnp._base._normaliser cimport KEY, TERM, normalise
from fastnp._base._texts cimport checked_view

NOUNS = ("words", "tokens", "phrases")
FIELDS = ("text", "head", "term", "key", "lang", "tag")
TAGGING = [("tag", "u2"), ("begins_sentence", "?"), ("place", "u1")]  # as a NumPy dtype
PLACES = {"outside": OUTSIDE_PHRASES, "last": LAST_IN_PHRASE}


@cython.final
cdef class Rows:
    def __cinit__(self, noun, tuple names not None):
        self.noun, self.names = NOUNS.index(noun), names
        for name in names:
            self.name_views.push_back(checked_view(name, "name"))
        self.clear()

    @property
    def of(self):
        return NOUNS[self.noun]

    def __len__(self):
        return self.start.size

    def column(self, name):
        """Return a writable view of the bytes of "indptr", "start", "end" or "taggings", in place."""
        if name == "taggings":
            return _column(self, self.taggings.items, self.taggings.size * sizeof(Tagging))
        cdef Growable[int64_t]* numbers = (
            &self.indptr if name == "indptr" else &self.start if name == "start" else &self.end
        )
        return _column(self, numbers.items, numbers.size * sizeof(int64_t))

    def __reduce__(self):
        marks = (<const char*>self.marks.items)[: self.marks.size * sizeof(Marks)]
        columns = [bytes(self.column(name)) for name in ("indptr", "start", "end", "taggings")]
        wordings = (<const char*>self.wordings.items)[: self.wordings.size * sizeof(Wording)]
        characters = (<const char*>self.characters.items)[: self.characters.size * sizeof(uint32_t)]
        skipped = self.skipped_sentences, self.skipped_characters
        return Rows, (self.of, self.names), (*columns, marks, wordings, characters, *skipped)

    def __setstate__(self, state):
        cdef bytes indptr, start, end, taggings, marks, wordings, characters
        indptr, start, end, taggings, marks, wordings, characters = state[:7]
        self.skipped_sentences, self.skipped_characters = state[7:]
        self.indptr.size = 0
        self.indptr.extend(<const int64_t*><const char*>indptr, len(indptr) // sizeof(int64_t))
        self.start.extend(<const int64_t*><const char*>start, len(start) // sizeof(int64_t))
        self.end.extend(<const int64_t*><const char*>end, len(end) // sizeof(int64_t))
        self.taggings.extend(<const Tagging*><const char*>taggings, len(taggings) // sizeof(Tagging))
        self.marks.extend(<const Marks*><const char*>marks, len(marks) // sizeof(Marks))
        self.wordings.extend(<const Wording*><const char*>wordings, len(wordings) // sizeof(Wording))
        self.characters.extend(<const uint32_t*><const char*>characters, len(characters) // sizeof(uint32_t))

    cdef int clear(self) except -1 nogil:
        self.indptr.size = self.start.size = self.end.size = self.marks.size = self.taggings.size = 0
        self.wordings.size = self.characters.size = 0
        self.indptr.push(0)
        return 0

    cdef int check(self, Py_ssize_t i, Py_ssize_t length) except -1 nogil:
        cdef bint fits = 0 <= i < self.indptr.size - 1
        cdef Py_ssize_t row
        if fits and 0 <= self.indptr.items[i] <= self.indptr.items[i + 1] <= self.start.size:
            for row in range(self.indptr.items[i], self.indptr.items[i + 1]):
                fits &= 0 <= self.start.items[row] <= self.end.items[row] <= length
            if fits:
                return 0
        with gil:
            raise ValueError("the spans do not fit their text; were their arrays changed?")

    cdef int number_of(self, name) except -1:
        cdef int field = FIELDS.index(name)
        if field != TEXT_FIELD and self.noun != (TOKEN_ROWS if field == TAG_FIELD else PHRASE_ROWS):
            raise ValueError(f"{self.of} have no {name}")
        return field

    cdef TextView wording(self, const TextView* text, Py_ssize_t row) noexcept nogil:
        cdef Py_ssize_t middle, first = 0, stop = self.wordings.size
        cdef TextView wording
        if stop == 0 or not self.marks.items[row].is_reworded:
            return text.part(self.start.items[row], self.end.items[row])
        while stop - first > 1:
            middle = (first + stop) // 2
            first, stop = (middle, stop) if self.wordings.items[middle].row <= row else (first, middle)
        wording.data = self.characters.items + self.wordings.items[first].first
        wording.length, wording.width = self.wordings.items[first].length, sizeof(uint32_t)
        return wording

    cdef int field(
        self, const TextView* text, Py_ssize_t row, int field, vector[uint32_t]* scratch, TextView* value
    ) except -1 nogil:
        if field == TEXT_FIELD:
            value[0] = text.part(self.start.items[row], self.end.items[row])
            return 0
        cdef TextView whole = self.wording(text, row)
        cdef const Marks* marks = self.marks.items
        cdef int level = KEY if field == KEY_FIELD else TERM
        if field == TERM_FIELD or field == KEY_FIELD:
            normalise(&whole, _within(&whole, marks[row].term_start), whole.length, level, scratch, value)
        elif field == HEAD_FIELD:
            value[0] = whole.part(_within(&whole, marks[row].head_start), _within(&whole, marks[row].head_end))
        else:
            value[0] = self.name_views[self.taggings.items[row].tag if field == TAG_FIELD else marks[row].language]
        return 0


cdef inline Py_ssize_t _within(const TextView* phrase, Py_ssize_t mark) noexcept nogil:
    """A user may have shortened the phrase."""
    return min(mark, phrase.length)


@cython.final
cdef class _Column:
    cdef Rows owner
    cdef void* items
    cdef Py_ssize_t size

    def __getbuffer__(self, Py_buffer* view, int flags):
        PyBuffer_FillInfo(view, self, self.items, self.size, False, flags)


cdef object _column(Rows owner, void* items, Py_ssize_t size):
    cdef _Column column = _Column()
    column.owner, column.items, column.size = owner, items, size
    return memoryview(column)
