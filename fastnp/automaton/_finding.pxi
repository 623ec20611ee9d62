# A walk from each place where a name may start, which folds as it goes. So no offset has to be mapped back.

cdef enum:
    SHORT_TEXT = 2048  # is searched in less time than it can take to get the GIL back
    LONGEST_ENDING = 12  # no plural differs from its singular in more letters


cdef struct Found:
    int64_t start
    int64_t end
    int64_t key_id


# A walk that has read up to text[place]. It stands after a blank if the last thing that it read was one.
cdef struct Walk:
    Cursor cursor
    Py_ssize_t place
    bint after_blank


@cython.final
cdef class Finder:
    """Finds the keys of `packed`, which `folding` has made."""

    cdef Packed packed
    cdef Folding folding
    cdef uint32_t joining  # the traits by which two neighbours forbid a match to start or end between them

    def __cinit__(self, Packed packed not None, Folding folding not None, bint whole_words):
        self.packed, self.folding, self.joining = packed, folding, IN_WORD * whole_words

    def find(self, text, list names not None, list values not None):
        cdef TextView view = checked_view(text, "text")
        cdef vector[Found] found
        cdef Buffers buffers
        cdef size_t work = 0
        if view.length < SHORT_TEXT:
            self.scan(&view, &buffers, &found, &work)
        else:
            with nogil:
                self.scan(&view, &buffers, &found, &work)
        return [_match(text, each, names, values) for each in found]

    def find_range(self, Texts texts not None, Py_ssize_t first, Py_ssize_t stop):
        """Search texts[first:stop]. Return, as buffers of int64, the `Found` rows and where each text's rows end."""
        cdef vector[Found] found
        cdef vector[int64_t] ends
        cdef vector[uint32_t] decoded
        cdef Buffers buffers
        cdef TextView view
        cdef Py_ssize_t i
        cdef size_t work = 0
        with nogil:
            for i in range(max(first, 0), min(stop, texts.count)):
                texts.read(i, &view, &decoded)
                self.scan(&view, &buffers, &found, &work)
                ends.push_back(found.size())
        return _buffer(found.data(), found.size() * sizeof(Found)), _buffer(ends.data(), ends.size() * sizeof(int64_t))

    cdef int scan(self, const TextView* text, Buffers* buffers, vector[Found]* found, size_t* work) except -1 nogil:
        if text.width == 1:
            return _scan(self, <const uint8_t*>text.data, text, buffers, found, work)
        if text.width == 2:
            return _scan(self, <const uint16_t*>text.data, text, buffers, found, work)
        return _scan(self, <const uint32_t*>text.data, text, buffers, found, work)

    cdef inline bint may_end(self, const TextView* text, Py_ssize_t cluster, Py_ssize_t end) noexcept nogil:
        if end == text.length or not self.joining:
            return True
        return not (
            self.folding.traits(text.at(cluster)) & self.folding.traits(text.at(end)) & IN_WORD
            or self.has_signed_ending(text, end)
        )

    cdef inline bint has_signed_ending(self, const TextView* text, Py_ssize_t end) noexcept nogil:
        """Whether the word that seems to stop at `end` goes on, as in "don't", "C#" and "C++"."""
        cdef Py_UCS4 last = text.at(end - 1), sign = _point_at(text, end), following = _point_at(text, end + 1)
        if sign in u"'’" and last in u"nN" and following in u"tT" or sign == following == u"+":
            end += 2
        elif sign == u"#":
            end += 1
        else:
            return False
        cdef bint after_letter = u"a" <= last <= u"z" or u"A" <= last <= u"Z"
        return after_letter and not self.folding.traits(_point_at(text, end)) & IN_WORD

    cdef int walk_cluster(self, const TextView* text, Walk* walk, Buffers* buffers, Found* best) except -1 nogil:
        """Read one cluster, and return whether the walk can go on."""
        cdef Py_ssize_t first = walk.place
        cdef uint32_t point
        walk.place = self.folding.read_cluster(text, first, buffers)
        if buffers.cluster.empty():  # which is neither the start nor the end of a match
            return first > best.start
        for point in buffers.cluster:
            if not self.walk_point(walk, point):
                return False
        if walk.cursor.final and self.may_end(text, first, walk.place):
            best.end, best.key_id = walk.place, walk.cursor.rank
        return True

    cdef inline bint walk_point(self, Walk* walk, uint32_t point) noexcept nogil:
        cdef bint is_spare = walk.after_blank and point == c" "
        walk.after_blank = self.folding.is_blank(point)
        return is_spare or step_ranked(&self.packed.view, &walk.cursor, point)

    cdef Py_ssize_t walk_plurals(self, const TextView* text, Buffers* buffers, Found* best) except -1 nogil:
        """Like the loop of `_scan`, but a word is held back until it is whole. Return where the walk ended."""
        cdef Walk trial, walk = Walk(at_root(&self.packed.view), best.start, False)
        cdef Walk spelled = walk  # follows the word as it is spelled, to tell when it is hopeless
        cdef Py_ssize_t first, misses = 0
        cdef uint32_t point
        buffers.word.clear()
        while walk.place < text.length and misses <= LONGEST_ENDING:
            first = walk.place
            walk.place = self.folding.read_cluster(text, first, buffers)
            if buffers.cluster.empty() and first == best.start:
                break
            for point in buffers.cluster:
                if _is_english(point):
                    buffers.word.push_back(point)
                    misses += misses > 0 or not self.walk_point(&spelled, point)
                elif self.walk_singular(&walk, buffers) and self.walk_point(&walk, point):
                    buffers.word.clear()
                    spelled, misses = walk, 0
                else:
                    return walk.place
            if not buffers.cluster.empty() and self.may_end(text, first, walk.place):
                trial = walk
                if self.walk_singular(&trial, buffers) and trial.cursor.final:
                    best.end, best.key_id = walk.place, trial.cursor.rank
        return walk.place

    cdef int walk_singular(self, Walk* walk, Buffers* buffers) except -1 nogil:
        cdef uint32_t point
        buffers.spare = buffers.word
        _make_singular(&buffers.spare)
        for point in buffers.spare:
            if not self.walk_point(walk, point):
                return False
        return True


cdef int _scan(
    Finder finder, const unit_t* units, const TextView* text, Buffers* buffers, vector[Found]* found, size_t* work
) except -1 nogil:
    cdef Automaton a = finder.packed.view  # copies stay in registers
    cdef const uint32_t* table = finder.folding.table
    cdef uint32_t joining = finder.joining, traits, following, skipped
    cdef Py_ssize_t i, first = 0, length = text.length, reached = 0
    cdef bint plural = finder.folding.plural, after_blank
    cdef Cursor cursor
    cdef Walk walk
    cdef Found best
    while first < length:
        best.start = best.end = i = first
        traits = _traits_at(table, units, first, length)
        skipped = ATTACHES | (traits & joining)
        cursor, after_blank = at_root(&a), False
        if plural:
            i = finder.walk_plurals(text, buffers, &best)
        while i < length and not plural:
            following = _traits_at(table, units, i + 1, length)
            if (traits & HAS_NO_FORM) | (following & ATTACHES):
                walk = Walk(cursor, i, after_blank)
                if not finder.walk_cluster(text, &walk, buffers, &best):
                    break
                cursor, i, after_blank = walk.cursor, walk.place, walk.after_blank
                traits = _traits_at(table, units, i, length)
                continue
            if not (after_blank and traits & BLANK) and not step_ranked(&a, &cursor, traits & FORM):
                break
            i += 1
            if cursor.final & ((traits & following & joining) == 0):
                if not (joining and finder.has_signed_ending(text, i)):
                    best.end, best.key_id = i, cursor.rank
            traits, after_blank = following, traits & BLANK
        reached += i - first + 1
        if best.end > first:
            found.push_back(best)
            first = best.end
        else:
            first += 1
            while _traits_at(table, units, first, length) & skipped:
                first += 1
        if reached > SHORT_TEXT:
            count_work(work, reached // 8)
            reached = 0
    return 0


cdef inline uint32_t _point_at(const TextView* text, Py_ssize_t i) noexcept nogil:
    return text.at(i) if i < text.length else 0


cdef inline uint32_t _traits_at(const uint32_t* table, const unit_t* units, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    if i >= n:
        return 0
    if unit_t is uint32_t:
        if units[i] >= TABLED:
            return _traits_of(units[i])
    return table[units[i]]


cdef object _buffer(const void* data, size_t size):
    return PyByteArray_FromStringAndSize(<const char*>data, size)
