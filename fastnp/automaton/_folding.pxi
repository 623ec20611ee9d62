# Text is folded a cluster at a time: one character with the marks on it. No match starts or ends inside a cluster.

cdef enum:  # the bits of a character's traits; below them is its folded form
    FORM = (1 << 21) - 1
    IN_WORD = 1 << 21
    ATTACHES = 1 << 22
    HAS_NO_FORM = 1 << 23  # it does not fold to exactly one character, or is beyond the table
    BLANK = 1 << 24  # white space, where that is ignored

cdef enum:
    TABLED = 0x10000


# One thread's working memory.
cdef cppclass Buffers:
    vector[uint32_t] cluster
    vector[uint32_t] spare
    vector[uint32_t] word


@cython.final
cdef class Folding:
    """One choice of what to ignore. It takes some milliseconds to make, and never changes."""

    cdef bint case, accents, space, script, plural
    cdef uint32_t table[TABLED]

    def __cinit__(self, ignore):
        cdef Buffers buffers
        cdef uint32_t point
        self.case, self.accents, self.space = "case" in ignore, "accents" in ignore, "space" in ignore
        self.script, self.plural = "script" in ignore, "plural" in ignore
        for point in range(<uint32_t>TABLED):
            buffers.cluster.assign(1, point)
            self.fold_in_place(&buffers)
            self.table[point] = _traits_of(point) & ~HAS_NO_FORM
            if buffers.cluster.size() == 1:
                self.table[point] |= buffers.cluster[0] | BLANK * self.is_blank(buffers.cluster[0])
            else:
                self.table[point] |= HAS_NO_FORM

    def fold(self, text, bint is_whole=True):
        """Return the form in which `text` is compared. Unless `is_whole`, more may follow, even of its last word."""
        cdef TextView view = checked_view(text, "text")
        cdef Buffers buffers
        cdef vector[uint32_t] form
        cdef uint32_t point
        cdef Py_ssize_t i = 0
        form.reserve(view.length + SINGULAR_ROOM)
        while i < view.length:
            i = self.read_cluster(&view, i, &buffers)
            for point in buffers.cluster:
                if self.plural and not _is_english(point):
                    _end_word(&form, &buffers.word)
                if self.plural and _is_english(point):
                    buffers.word.push_back(point)
                elif not (self.is_blank(point) and (form.empty() or form.back() == c" ")):
                    form.push_back(point)
        if is_whole:
            _end_word(&form, &buffers.word)
            if not form.empty() and self.is_blank(form.back()):
                form.pop_back()
        return string_of(form) + string_of(buffers.word)

    cdef inline uint32_t traits(self, uint32_t point) noexcept nogil:
        return self.table[point] if point < TABLED else _traits_of(point)

    cdef inline bint is_blank(self, uint32_t folded) noexcept nogil:
        return self.space and folded == c" "

    cdef Py_ssize_t read_cluster(self, const TextView* text, Py_ssize_t first, Buffers* buffers) except -1 nogil:
        """Fold the cluster that starts at `first` into `buffers.cluster`, and return where it ends."""
        cdef uint32_t traits = self.traits(text.at(first))
        cdef Py_ssize_t end = first + 1
        buffers.cluster.clear()
        buffers.cluster.push_back(text.at(first))
        while end < text.length and self.traits(text.at(end)) & ATTACHES:
            buffers.cluster.push_back(text.at(end))
            end += 1
        if end > first + 1 or traits & HAS_NO_FORM:
            self.fold_in_place(buffers)
        else:
            buffers.cluster[0] = traits & FORM
        return end

    cdef int fold_in_place(self, Buffers* buffers) except -1 nogil:
        cdef size_t i
        fold_cluster(&buffers.cluster, &buffers.spare, self.case, self.accents)
        for i in range(buffers.cluster.size()):
            if self.space and character(buffers.cluster[i]).kind >= SPACE:
                buffers.cluster[i] = c" "
            elif self.script:
                buffers.cluster[i] = simplified(buffers.cluster[i])
        return 0


cdef uint32_t _traits_of(uint32_t point) noexcept nogil:
    """Those that hold whatever is ignored. In scripts that have no spaces, a word may end at any character."""
    cdef bint is_spaceless = (
        0x0E00 <= point <= 0x0EFF  # Thai and Lao
        or 0x1000 <= point <= 0x109F  # Myanmar
        or 0x1780 <= point <= 0x17FF  # Khmer
        or 0x3040 <= point <= 0x30FF or 0xFF66 <= point <= 0xFF9F  # kana; Han is a class of its own
    )
    cdef bint in_word = point == c"_" or (character(point).kind <= FOREIGN and not is_spaceless)
    return HAS_NO_FORM | IN_WORD * in_word | ATTACHES * (attaches(point) != 0)


cdef inline bint _is_english(uint32_t point) noexcept nogil:
    """Whether it is part of a word to `singularise`."""
    return c"a" <= point <= c"z" or c"A" <= point <= c"Z" or c"0" <= point <= c"9"


cdef int _make_singular(vector[uint32_t]* word) except -1 nogil:
    cdef size_t length = word.size()
    word.resize(length + SINGULAR_ROOM)
    word.resize(singularise(word.data(), length))
    return 0


cdef int _end_word(vector[uint32_t]* form, vector[uint32_t]* word) except -1 nogil:
    _make_singular(word)
    form.insert(form.end(), word.begin(), word.end())
    word.clear()
    return 0
