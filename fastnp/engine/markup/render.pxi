# From the draft to the plain text and its map, and through the map back to the source.

cdef enum:
    NEAR_RUNS = 8  # how many to step through, before a binary search


cdef int render(const TextView* source, PlainText* plain) except -1 nogil:
    cdef Py_ssize_t length = 0, start, end
    cdef uint32_t gap = NOTHING, first
    cdef const Piece* piece
    cdef size_t i
    _make_room(source, plain)
    for i in range(plain.pieces.size()):
        piece = &plain.pieces[i]
        start, end = piece.start, piece.end
        if piece.kind < TEXT:
            gap = max(gap, piece.kind)
            continue
        if piece.kind != CHARACTER:
            if start < end and source.at(start) == 32:
                start, gap = start + 1, max(gap, <uint32_t>GAP)
            if start >= end:
                continue
            end -= source.at(end - 1) == 32
        first = piece.point if piece.kind == CHARACTER else source.at(start)
        if gap and length:
            length = _put_gap(&plain.view, length, gap, first)
        if piece.kind == CHARACTER:
            _put(&plain.view, length, first)
        else:
            _put_copy(&plain.view, length, source, start, end)
        plain.runs.push_back(Run(length, 1 if piece.kind == CHARACTER else end - start, start, end))
        length += plain.runs.back().length
        gap = GAP if end < piece.end else NOTHING
    plain.view.length = length
    return 0


cdef int _make_room(const TextView* source, PlainText* plain) except -1 nogil:
    """The plain text is as wide as the source, unless an entity needs more."""
    cdef size_t most = 0, i
    cdef uint32_t points = 0
    for i in range(plain.pieces.size()):
        most += plain.pieces[i].end - plain.pieces[i].start + 2
        points |= plain.pieces[i].point
    plain.view.width = max(source.width, 4 if points > 0xFFFF else 2 if points > 0xFF else 1)
    most = most * plain.view.width // sizeof(uint32_t) + 1
    if plain.storage.size() < most:
        plain.storage.resize(most)
    plain.view.data, plain.cursor = plain.storage.data(), 0
    plain.runs.clear()
    return 0


cdef inline void _put(TextView* view, Py_ssize_t i, uint32_t point) noexcept nogil:
    if view.width == 1:
        (<uint8_t*>view.data)[i] = point
    elif view.width == 2:
        (<uint16_t*>view.data)[i] = point
    else:
        (<uint32_t*>view.data)[i] = point


cdef inline void _put_copy(
    TextView* view, Py_ssize_t first, const TextView* source, Py_ssize_t start, Py_ssize_t end
) noexcept nogil:
    cdef Py_ssize_t i, width = view.width
    if width == source.width:
        memcpy(<char*>view.data + first * width, <const char*>source.data + start * width, (end - start) * width)
    elif width == 2:  # as for "&mdash;" in ASCII, which is common enough for a loop of its own
        for i in range(end - start):
            (<uint16_t*>view.data)[first + i] = (<const uint8_t*>source.data)[start + i]
    else:
        for i in range(end - start):
            (<uint32_t*>view.data)[first + i] = source.at(start + i)


cdef inline Py_ssize_t _put_gap(TextView* view, Py_ssize_t length, uint32_t gap, uint32_t following) noexcept nogil:
    if gap == BREAK:
        _put(view, length, 10)
        _put(view, length + 1, 10)
        return length + 2
    if gap == WRAP and is_wide(following) and is_wide(view.at(length - 1)):
        return length
    _put(view, length, 32)
    return length + 1


cdef void to_source(PlainText* plain, int64_t* start, int64_t* end) noexcept nogil:
    # White space between two runs stands for all the source between them.
    plain.cursor = _run_at(plain, plain.cursor, start[0])
    cdef const Run* run = &plain.runs[plain.cursor]
    cdef int64_t offset = start[0] - run.first
    start[0] = run.start + offset if offset < run.length else run.end
    run = &plain.runs[_run_at(plain, plain.cursor, end[0] - 1)]
    offset = end[0] - run.first
    end[0] = run.start + offset if offset < run.length else run.end if offset == run.length else run[1].start


cdef inline size_t _run_at(const PlainText* plain, size_t near, int64_t position) noexcept nogil:
    """The last run that begins at or before `position`."""
    cdef size_t low = 0, high = plain.runs.size(), middle
    if plain.runs[near].first <= position:
        for low in range(near, near + NEAR_RUNS):
            if low + 1 == high or plain.runs[low + 1].first > position:
                return low
    while high - low > 1:
        middle = (low + high) // 2
        if plain.runs[middle].first <= position:
            low = middle
        else:
            high = middle
    return low
