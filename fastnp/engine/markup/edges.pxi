# Inline elements are read through, except where a page's style sets them apart: footnote marks, and menus' items.
# The readers note the edges of such elements in the draft, and these passes judge them by the text around.

cdef enum:  # the `point` of a piece that gives NOTHING
    LINK_START = 1
    LINK_END, RAISED_START, RAISED_END
    SEAM  # a start tag directly after an end tag

cdef enum:
    LONGEST_MARK = 24  # characters, as in "[citation needed]"
    LONGEST_LETTER_MARK = 3  # as in "iv"
    LONGEST_SYMBOL = 2  # that takes an exponent, such as "km" or "10"
    LONGEST_BASE = 12  # no word of vocabulary.BASES is longer
    NEAR_PIECES = 48  # how far from an edge its text is sought


cdef struct Snippet:
    uint32_t points[LONGEST_MARK + 1]
    int length


cdef inline int add_edge(Reader* r, uint32_t edge) except -1 nogil:
    if r.code_piece != NOWHERE:
        return 0
    r.has_edges = True
    return add(r, NOTHING, 0, 0, edge)


cdef inline void make_edge(Reader* r, Py_ssize_t piece, uint32_t edge) noexcept nogil:
    r.plain.pieces[piece].kind, r.plain.pieces[piece].point, r.has_edges = NOTHING, edge, True


cdef void judge_edges(Reader* r) noexcept nogil:
    cdef Py_ssize_t i, link = NOWHERE, raised = NOWHERE, block = NOWHERE, links = 0
    cdef Piece* pieces = r.plain.pieces.data()
    cdef bint in_link = False, began_in_link = False  # a link may hold a block's edge, such as an icon
    cdef uint32_t edge
    for i in range(piece_count(r) if r.has_edges else 0):
        edge = _edge(pieces + i)
        if edge == SEAM and _is_between_items(r, i):
            pieces[i].kind = BREAK
        if pieces[i].kind == BREAK:
            if links > 1:
                _part_links(r, block + 1, i, began_in_link)
            began_in_link = in_link
            block, links, link, raised = i, in_link, NOWHERE, NOWHERE
        elif edge == LINK_START:
            link, links, in_link = i, links + 1, True
        elif edge == RAISED_START:
            raised = i
        elif edge == LINK_END:
            if link != NOWHERE:
                _drop_footnote_mark(r, link, i, False)
            link, in_link = NOWHERE, False
        elif edge == RAISED_END and raised != NOWHERE:
            _drop_footnote_mark(r, raised, i, True)
            raised = NOWHERE
    if links > 1:
        _part_links(r, block + 1, piece_count(r), began_in_link)


cdef inline uint32_t _edge(const Piece* piece) noexcept nogil:
    return piece.point if piece.kind == NOTHING else 0


cdef inline Py_ssize_t _length(const Piece* piece) noexcept nogil:
    """How many characters it gives, where any gap is one space."""
    return piece.end - piece.start if piece.kind == TEXT or piece.kind == SIGNS else piece.kind != NOTHING


cdef inline uint32_t _point(const Reader* r, const Piece* piece, Py_ssize_t i) noexcept nogil:
    return 32 if piece.kind < TEXT else piece.point if piece.kind == CHARACTER else r.source.at(piece.start + i)


cdef void _read_near(const Reader* r, Py_ssize_t edge, int step, int most, Snippet* text) noexcept nogil:
    """The `most` characters after an edge, or with a `step` of -1 before it, nearest first. Spaces fill them up."""
    cdef const Piece* piece
    cdef Py_ssize_t distance, i, length
    text.length = 0
    for distance in range(1, min(<Py_ssize_t>NEAR_PIECES, piece_count(r) - edge if step > 0 else edge + 1)):
        piece = &r.plain.pieces[edge + step * distance]
        length = _length(piece)
        for i in range(min(length, most - text.length)):
            text.points[text.length] = _point(r, piece, i if step > 0 else length - 1 - i)
            text.length += 1
        if text.length == most:
            return
    for i in range(text.length, most):
        text.points[i] = 32


cdef bint _is_between_items(const Reader* r, Py_ssize_t seam) noexcept nogil:
    """Whether a word ends at the seam and a capital follows, as in "<span>Home</span><span>Products</span>"."""
    cdef Snippet text
    _read_near(r, seam, 1, 1, &text)
    if character(text.points[0]).kind != UPPER:
        return False
    _read_near(r, seam, -1, 2, &text)
    return character(text.points[0]).kind == LOWER and _is_cased(text.points[1])


cdef inline bint _is_cased(uint32_t point) noexcept nogil:
    return character(point).kind == LOWER or character(point).kind == UPPER


cdef void _part_links(Reader* r, Py_ssize_t first, Py_ssize_t stop, bint in_link) noexcept nogil:
    """Part the links of a block that holds nothing else, and any two that touch. In Han prose, links touch anyway."""
    cdef Piece* pieces = r.plain.pieces.data()
    cdef Py_ssize_t i, length, last_prose = _last_prose(r, first, stop, in_link), start = NOWHERE
    cdef uint32_t before = 32, after
    cdef bint follows_link = False
    for i in range(first, stop):
        length = _length(pieces + i)
        if _edge(pieces + i) == LINK_START:
            in_link, start = True, i
        elif _edge(pieces + i) == LINK_END:
            in_link, start = False, NOWHERE
        elif _is_shown(r, pieces + i):
            after = _point(r, pieces + i, 0)
            if start != NOWHERE and follows_link and (last_prose == NOWHERE or (
                before != 32 and after != 32 and not (last_prose > i and is_wide(before) and is_wide(after))
            )):
                pieces[start].kind = BREAK
            follows_link, start = in_link, NOWHERE
        if length:
            before = _point(r, pieces + i, length - 1)


cdef Py_ssize_t _last_prose(const Reader* r, Py_ssize_t first, Py_ssize_t stop, bint in_link) noexcept nogil:
    """The block's last piece of text outside a link, or NOWHERE."""
    cdef Py_ssize_t i, last = NOWHERE
    for i in range(first, stop):
        if LINK_START <= _edge(&r.plain.pieces[i]) <= LINK_END:
            in_link = _edge(&r.plain.pieces[i]) == LINK_START
        elif not in_link and _is_shown(r, &r.plain.pieces[i]):
            last = i
    return last


cdef inline bint _is_shown(const Reader* r, const Piece* piece) noexcept nogil:
    return _length(piece) > 1 or (_length(piece) == 1 and _point(r, piece, 0) != 32)


cdef void _drop_footnote_mark(Reader* r, Py_ssize_t start, Py_ssize_t end, bint is_raised) noexcept nogil:
    """Drop the text between the edges of a link or a superscript, if it is a footnote's mark."""
    cdef Piece* pieces = r.plain.pieces.data()
    cdef bint is_linked = start > 0 and _edge(pieces + start - 1) == LINK_START
    cdef Py_ssize_t i, length = 0, last = start
    cdef Snippet text
    for i in range(start + 1, end):
        length += _length(pieces + i)
        is_linked |= _edge(pieces + i) == LINK_START
    if not 0 < length <= LONGEST_MARK:
        return
    _read_near(r, start, 1, length, &text)
    if not (
        (is_raised and _is_raised_mark(&text, is_linked))
        or (_is_numbering(&text) and (_ends_prose(r, start, &text) or (is_raised and _begins_note(r, start, end))))
    ):
        return
    for i in range(start + 1, end):
        if _length(pieces + i):
            make_edge(r, i, 0)
            last = i
    _read_near(r, end, 1, 1, &text)
    if _is_cased(text.points[0]) and not _is_superscript_next(r, end):
        pieces[last].kind = GAP


cdef bint _is_superscript_next(const Reader* r, Py_ssize_t edge) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(edge + 1, min(edge + NEAR_PIECES, piece_count(r))):
        if _length(&r.plain.pieces[i]) or _edge(&r.plain.pieces[i]) == RAISED_START:
            return _edge(&r.plain.pieces[i]) == RAISED_START
    return False


cdef bint _is_raised_mark(const Snippet* text, bint is_linked) noexcept nogil:
    """Whether a superscript is no part of a word, wherever it stands: "[a]", "TM", or a short link."""
    if text.points[0] == c"[" and text.points[text.length - 1] == c"]":
        return True
    if text.length == 2 and text.points[0] == c"T" and text.points[1] == c"M":
        return True
    return is_linked and (text.length <= LONGEST_LETTER_MARK or _is_numbering(text))


cdef bint _is_numbering(const Snippet* text) noexcept nogil:
    """As "1", "[2]", "3, 5-7" or a dagger is, but not "-1"."""
    cdef int i
    for i in range(text.length):
        if not (is_digit(text.points[i]) or <Py_UCS4>text.points[i] in u"[],*†‡§"):
            if not (0 < i < text.length - 1 and <Py_UCS4>text.points[i] in u" -–"):
                return False
    return True


cdef bint _ends_prose(const Reader* r, Py_ssize_t edge, const Snippet* number) noexcept nogil:
    """Whether a clause's punctuation stands before the edge, or a word of which the number is no exponent."""
    cdef Snippet text
    cdef uint64_t key = BASE_KEY
    cdef int length = 0, i
    _read_near(r, edge, -1, LONGEST_BASE + 1, &text)
    if <Py_UCS4>text.points[0] in u".,;:!?\"”’。，；：！？》":
        return True
    if character(text.points[0]).kind == HAN:
        length = 1
    else:
        while length <= LONGEST_BASE and (
            is_digit(text.points[length]) if is_digit(text.points[0]) else _is_cased(text.points[length])
        ):
            length += 1
        if length <= LONGEST_SYMBOL:
            return False
    for i in range(length - 1, -1, -1):
        key = key_with(key, text.points[i])
    return not (number.length == 1 and <Py_UCS4>number.points[0] in u"23" and look_up(r, key).key)


cdef bint _begins_note(const Reader* r, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    """Whether a superscript stands at the front of a word. Before a chemical symbol it names an isotope."""
    cdef Snippet text
    _read_near(r, start, -1, 1, &text)
    if text.points[0] != 32:
        return False
    _read_near(r, end, 1, 3, &text)
    return _is_cased(text.points[0]) and character(text.points[1]).kind == LOWER == character(text.points[2]).kind
