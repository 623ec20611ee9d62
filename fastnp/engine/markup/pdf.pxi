# Text taken from a PDF. Its lines are read first, and then joined, for that takes a look at the lines around.

cdef enum:
    CELL_GAP = 3  # so many spaces part two cells, unless a sentence seems to go on
    WIDE_GAP = 6  # and so many always
    LONGEST_PAGE_NUMBER = 16  # with its words and signs, as in "Page 3 of 12"
    MARGIN_LINES = 2  # at a page's head or foot
    REMEMBERED_MARGINS = 4 * MARGIN_LINES  # those of two pages, for left and right pages differ


cdef int read_pdf(Reader* r) except -1 nogil:
    cdef Py_ssize_t i = skip_white(r, at(r, 0) == 0xFEFF), number
    cdef bint begins_block = True
    cdef const Line* line
    cdef uint32_t gap
    r.plain.lines.clear()
    while i < r.end:
        i = _read_pdf_line(r, i)
    _drop_margins(r)
    for number in range(<Py_ssize_t>r.plain.lines.size() - 1):
        line = &r.plain.lines[number]
        if is_cut_word(r, line, line + 1):
            gap = mend_word(r, line, line + 1)
        elif not is_wrapped(r, number, begins_block):
            gap = BREAK
        else:  # a line may also end after a dash or a slash, with no space
            gap = NOTHING if at(r, line.end - 1) in u"/–—" and kind_at(r, line.end - 2) <= MARK else WRAP
        r.plain.pieces[line.gap_piece].kind, begins_block = gap, gap == BREAK
    return 0


cdef Py_ssize_t _read_pdf_line(Reader* r, Py_ssize_t i) except -1 nogil:
    """Read the line whose text begins at i, and return where the next one's does."""
    cdef Line line = Line(i, i, 0, piece_count(r), 0, NEXT_LINE)
    cdef Py_ssize_t end, breaks = 0
    while True:
        i = copy_prose(r, i)
        if not is_white(at(r, i)) and at(r, i) != u"\v":
            i = read_prose_stop(r, i)
            continue
        line.end, end = i - (at(r, i - 1) == u" "), skip_blanks(r, i)
        if at(r, end) in u"\n\v\f\r":
            break
        add(r, BREAK if _parts_cells(r, line.end, end) else GAP)
        i = end
    if piece_count(r) > line.first_piece and last_piece(r).kind == TEXT:
        last_piece(r).end = max(min(last_piece(r).end, line.end), last_piece(r).start)
    while i < r.end and (is_white(at(r, i)) or at(r, i) == u"\v"):
        breaks += at(r, i) == u"\n" or (at(r, i) == u"\r" and at(r, i + 1) != u"\n")
        line.distance = NEXT_PAGE if at(r, i) == u"\f" else max(line.distance, BLANK_LINE * (breaks > 1))
        i += 1
    line.columns, line.gap_piece = _columns(r, line.start, line.end), piece_count(r)
    add(r, BREAK)
    r.plain.lines.push_back(line)
    return i


cdef inline bint _parts_cells(const Reader* r, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    if end - start >= WIDE_GAP or at(r, end - 1) == u"\t" or kind_at(r, start - 1) == HAN == kind_at(r, end):
        return True
    return end - start >= CELL_GAP and kind_at(r, end) != LOWER


cdef Py_ssize_t _columns(const Reader* r, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    cdef Py_ssize_t columns = end - start, i
    if is_wide(at(r, start)) or is_wide(at(r, end - 1)) or is_wide(at(r, (start + end) // 2)):
        for i in range(start, end):
            columns += r.source.at(i) >= 0x3000
    return columns


cdef void _drop_margins(Reader* r) noexcept nogil:
    """Drop pages' numbers, and their running heads and feet but for the first of each, so that text runs on."""
    cdef vector[Line]* lines = &r.plain.lines
    cdef Py_ssize_t count = lines.size(), kept = 0, on_page = 0, page_end = 0, seen = 0, number, i
    cdef int64_t margins[REMEMBERED_MARGINS]
    cdef int64_t key
    cdef bint is_dropped
    cdef Line line
    memset(margins, 0, sizeof(margins))
    for number in range(count):
        line, is_dropped = lines[0][number], False
        if number == page_end:
            on_page, page_end = 0, number + 1
            while page_end < count and lines[0][page_end - 1].distance != NEXT_PAGE:
                page_end += 1
            if number == 0 and lines[0][page_end - 1].distance != NEXT_PAGE:
                return
        if on_page < MARGIN_LINES or page_end - number <= MARGIN_LINES:
            is_dropped = (on_page == 0 or number + 1 == page_end) and _is_page_number(r, &line)
            key = _margin_key(r, &line)
            for i in range(REMEMBERED_MARGINS):
                is_dropped |= key != 0 and margins[i] == key
            margins[seen % REMEMBERED_MARGINS], seen = key, seen + 1
        on_page += 1
        if not is_dropped:
            lines[0][kept], kept = line, kept + 1
            continue
        for i in range(line.first_piece, line.gap_piece + 1):
            r.plain.pieces[i].kind = NOTHING
        if kept:
            lines[0][kept - 1].distance = NEXT_PAGE
    lines.erase(lines.begin() + kept, lines.end())


cdef bint _is_page_number(const Reader* r, const Line* line) noexcept nogil:
    cdef Py_ssize_t i = line.start + 4 * (has(r, line.start, b"Page") or has(r, line.start, b"page"))
    cdef bint has_digit = False
    while i < line.end and (is_digit(at(r, i)) or at(r, i) in u" -–—/|[]第页頁共" or has(r, i, b"of ")):
        has_digit |= is_digit(at(r, i))
        i += 1 + (at(r, i) == u"o")
    return has_digit and i == line.end and line.end - line.start <= LONGEST_PAGE_NUMBER


cdef int64_t _margin_key(const Reader* r, const Line* line) noexcept nogil:
    """What a running head shares with its like, which is all but a number at either end; or 0 for a line of prose."""
    cdef Py_ssize_t start = line.start, end = line.end
    if kind_at(r, start) == LOWER or at(r, end - 1) in u".,-。，":
        return 0
    while start < end and is_digit(at(r, start)):
        start += 1
    while start < end and is_digit(at(r, end - 1)):
        end -= 1
    return label_key(r, start, end) if start < end else 0
