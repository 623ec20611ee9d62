# One long text in pieces, which threads read at the same time with exactly the result of one reading.
#
# A piece has the sentences whose scan begins inside it. All that one sentence hands on to the next is a Progress, so a
# piece is right if it began with the Progress at which the piece before it ended. While that is unknown it guesses,
# by scanning from a little way back, and nearly always falls into step. A wrong guess costs only a second reading.
#
# The foreign detector's mood can last through pages that it is not asked about, as in Chinese, so it cannot be guessed.
# A piece therefore follows each other mood that it might have begun in, until that joins its own or judges otherwise.

cdef enum:
    RUN_UP_SHARE = 64  # the way back is this part of a piece
    SEARCHED_AT_ONCE = 64
    MOODS = 2 * DEEPEST_MOOD + 1

cdef enum:  # what has become of another mood, besides a mood
    JOINED = MOODS
    PARTED

ctypedef fused unit_t:
    uint8_t
    uint16_t
    uint32_t


@cython.final
cdef class _LongText:
    """What the pieces share. Only `settled` changes, and only under the GIL."""

    cdef Engine engine
    cdef tuple request
    cdef Texts texts  # own `source`, unless `decoded` does
    cdef vector[uint32_t] decoded
    cdef PlainText plain
    cdef TextView source, view  # as it was given, and as it is read
    cdef Progress settled  # where the pieces that are known to be right end


@cython.final
cdef class Piece:
    cdef _LongText text
    cdef Py_ssize_t start, stop
    cdef Progress entry, exit  # of its last reading
    cdef int other_moods[MOODS]  # by the mood at entry, from the lowest

    @property
    def is_first(self):
        return self.start == 0

    def rows(self):
        """Read the piece, on any thread."""
        cdef Engine engine = self.text.engine
        cdef Workspace work = engine.take_for(self.text.request)
        cdef Progress at = self.text.settled
        cdef int k
        with nogil:
            if at.place.position < self.start:
                self.guess(&at, work.block.tokens, work.reader.depth)
            self.entry, work.block.source = at, self.text.source
            for k in range(MOODS):
                self.other_moods[k] = JOINED if k - DEEPEST_MOOD == at.mood else k - DEEPEST_MOOD
            at.other_moods = self.other_moods
            if engine.markup is not None:
                work.lender, work.block.plain = &self.text.plain, &work.plain
                _begin_borrowing(work, at.place.position)
            engine.run_plain(&self.text.view, work, work.reader, &at, self.stop)
            at.other_moods = NULL
            work.lender = NULL
            self.exit = at
        return engine.packed_from(work)

    def settle(self, rows):
        """Return the piece's true rows: `rows`, which it gave, unless it guessed wrong. Call this for each in order."""
        cdef Progress* settled = &self.text.settled
        cdef int k = settled.mood + DEEPEST_MOOD
        if not _are_alike(&self.entry.place, &settled.place) or self.other_moods[k] == PARTED:
            rows = self.rows()
        settled[0] = self.exit
        if self.other_moods[k] < JOINED:
            settled.mood = self.other_moods[k]
        return rows

    cdef void guess(self, Progress* at, Token* tokens, int depth) noexcept nogil:
        """Move `at`, which is right for some earlier place, to where the piece probably begins."""
        cdef const TextView* view = &self.text.view
        cdef Text text = text_in(&(<Route>self.text.engine.routes[0]).profile.language, view)
        cdef Py_ssize_t position = self.start - (self.stop - self.start) // RUN_UP_SHARE
        cdef Sentence sentence
        if position > at.place.position:
            at[0] = _progress_at(position, _line_start(&text, &at.place, position), at.mood, depth)
        sentence.tokens = tokens
        while at.place.position < self.start:
            self.text.engine.scan(view, &text, at, NULL, depth, &sentence)


cdef list _pieces_of(Engine engine, Texts texts, Py_ssize_t i, Py_ssize_t size, tuple request):
    cdef _LongText text = _LongText()
    cdef Piece piece
    cdef list pieces = []
    text.engine, text.texts, text.request = engine, texts, request
    text.settled = _progress_at(0, 0, 0, engine.reader_of(request[0], request[1]).depth)
    with nogil:
        texts.read(i, &text.source, &text.decoded)
        text.view = text.source
        if engine.markup is not None:
            engine.markup.read(&text.source, &text.plain)
            text.view = text.plain.view
    for start in range(0, max(text.view.length, 1), size):
        piece = Piece()
        piece.text, piece.start, piece.stop = text, start, min(start + size, text.view.length)
        pieces.append(piece)
    return pieces


cdef inline bint _are_alike(const Place* one, const Place* other) noexcept nogil:
    return one.position == other.position and one.line_start == other.line_start


cdef void _follow_other_moods(ForeignDetector detector, const Sentence* judged, Progress* at) noexcept nogil:
    cdef int* moods = at.other_moods
    cdef int k
    at.other_moods = NULL
    for k in range(MOODS):
        if moods[k] >= JOINED:
            continue
        if (detector.is_foreign(judged, moods + k) != 0) != (judged.is_foreign != 0):
            moods[k] = PARTED
        elif moods[k] == at.mood:
            moods[k] = JOINED
        else:
            at.other_moods = moods


cdef Py_ssize_t _line_start(const Text* text, const Place* known, Py_ssize_t i) noexcept nogil:
    """Of the line that holds i, given an earlier place."""
    cdef Py_ssize_t first
    while i > known.position:
        first = max(i - SEARCHED_AT_ONCE, known.position)
        if text.width == 1 and not _may_end_line(<const uint8_t*>text.data, first, i):
            i = first
        elif text.width == 2 and not _may_end_line(<const uint16_t*>text.data, first, i):
            i = first
        elif text.width == 4 and not _may_end_line(<const uint32_t*>text.data, first, i):
            i = first
        while i > first:
            if peek(text, i - 1).kind == NEWLINE:
                return i
            i -= 1
    return known.line_start


cdef inline bint _may_end_line(const unit_t* units, Py_ssize_t first, Py_ssize_t stop) noexcept nogil:
    """A sieve that compiles to vector code, for a text that is all one line."""
    cdef unit_t found = 0
    cdef Py_ssize_t i
    for i in range(first, stop):
        found |= (units[i] < c" ") | (units[i] == 0x85) | (<uint32_t>units[i] - 0x2028 < 2u)
    return found != 0


# A map back to the source remembers its last answer, so threads cannot share one. Each copies the runs that it needs.

cdef void _begin_borrowing(Workspace work, Py_ssize_t position) noexcept nogil:
    cdef size_t middle, first = 0, stop = work.lender.runs.size()
    while stop - first > 1:
        middle = (first + stop) // 2
        first, stop = (middle, stop) if work.lender.runs[middle].first <= position else (first, middle)
    work.plain.runs.clear()
    work.plain.view, work.plain.cursor, work.next_run = work.lender.view, 0, first


cdef int _borrow_runs(Workspace work, Py_ssize_t end) except -1 nogil:
    """Up to the first that begins at `end` or later."""
    while work.next_run < work.lender.runs.size() and (work.plain.runs.empty() or work.plain.runs.back().first < end):
        work.plain.runs.push_back(work.lender.runs[work.next_run])
        work.next_run += 1
    return 0
