# The draft: pieces in the source's order. Until it is rendered, a reader may change or take back any of them.

cdef enum:  # Piece.kind. Of gaps that meet, the last named here wins.
    NOTHING
    GAP  # a space
    WRAP  # a space, but nothing between two Han characters
    BREAK  # the edge of a block
    TEXT  # copied. Its only white space is single spaces.
    SIGNS  # copied too, but may yet prove to be markup, and so never merged with its neighbours
    CHARACTER

cdef enum:
    # Stands for a formula or an expression. To the scanner it is a barrier: the sentence goes on, but no phrase does.
    SUBSTITUTE = 0x1A


cdef inline Py_ssize_t piece_count(const Reader* r) noexcept nogil:
    return r.plain.pieces.size()


cdef inline Piece* last_piece(const Reader* r) noexcept nogil:
    return r.plain.pieces.data() + r.plain.pieces.size() - 1


cdef int add(Reader* r, uint32_t kind, Py_ssize_t start=0, Py_ssize_t end=0, uint32_t point=0) except -1 nogil:
    r.plain.pieces.push_back(Piece(start, end, kind, point))
    return 0


cdef Py_ssize_t copy(Reader* r, Py_ssize_t start, Py_ssize_t end) except -1 nogil:
    """Add source[start:end] as it is, and return `end`."""
    if piece_count(r) and last_piece(r).end == start and last_piece(r).kind == TEXT:
        last_piece(r).end = end
    elif start < end:
        add(r, TEXT, start, end)
    return end


cdef Py_ssize_t replace(Reader* r, Py_ssize_t start, Py_ssize_t end, uint32_t point) except -1 nogil:
    """Add the character for which source[start:end] stands, and return `end`."""
    if is_white(point):
        add(r, GAP)
    elif point != SOFT_HYPHEN:
        add(r, CHARACTER, start, end, point)
    return end


cdef void take_back(Reader* r, Py_ssize_t first) noexcept nogil:
    """Drop the pieces from `first` on, and all that points to them."""
    cdef PlainText* plain = r.plain
    cdef int mark
    plain.pieces.erase(plain.pieces.begin() + first, plain.pieces.end())
    for mark in range(EMPHASIS_MARKS):
        _drop_from(&plain.openers[mark], first)
    _drop_from(&plain.brackets, first)
    while plain.references.size() and plain.references[plain.references.size() - 2] >= first:
        plain.references.erase(plain.references.end() - 3, plain.references.end())
    if r.code_piece > first:
        r.code_piece = NOWHERE


cdef inline void _drop_from(vector[int64_t]* pieces, Py_ssize_t first) noexcept nogil:
    while pieces.size() and pieces.back() >= first:
        pieces.pop_back()


cdef int open_code(Reader* r) except -1 nogil:
    r.code_piece = piece_count(r)
    return add(r, NOTHING)  # so that the code is not merged with the text before it


cdef int close_code(Reader* r, Py_ssize_t end) except -1 nogil:
    """Inline code is read if it is a name or a few words, less any "()". Anything else gives a SUBSTITUTE."""
    cdef Py_ssize_t first = r.code_piece, start = end - 1, i
    cdef Piece* last = last_piece(r) if first != NOWHERE else NULL
    if first == NOWHERE:
        return 0
    r.code_piece = NOWHERE
    if last.kind == TEXT and last.end - last.start > 2 and has(r, last.end - 2, b"()"):
        last.end -= 2
    if _is_words(r, first):
        return 0
    for i in range(piece_count(r) - 1, first, -1):
        if r.plain.pieces[i].kind >= TEXT:
            start = r.plain.pieces[i].start
    take_back(r, first)
    return add(r, CHARACTER, start, end, SUBSTITUTE)


cdef bint _is_words(const Reader* r, Py_ssize_t first) noexcept nogil:
    """Whether the pieces from `first` on hold words, with only such signs as stand in or after a word of prose.

    A name may also begin with signs, as "__init__", ".gitignore", "@property" and "$PATH" do.
    """
    cdef const Piece* piece
    cdef Py_ssize_t i, j
    cdef Py_UCS4 point
    cdef bint in_word = False, in_prefix = False
    for i in range(first, piece_count(r)):
        piece = &r.plain.pieces[i]
        if piece.kind == BREAK or (in_prefix and (piece.kind == GAP or piece.kind == WRAP)):
            return False
        in_word &= piece.kind != GAP and piece.kind != WRAP
        for j in range(piece.start, piece.start + 1 if piece.kind == CHARACTER else piece.end):
            point = piece.point if piece.kind == CHARACTER else r.source.at(j)
            if character(point).kind <= HAN or (character(point).kind >= SPACE and not in_prefix):
                in_word, in_prefix = character(point).kind <= HAN, False
            elif not in_word and (point == u"_" or (point in u".@$" and not in_prefix)):
                in_prefix = True
            elif not in_word or point not in u"_.-'’+#,，。、":
                return False
    return not in_prefix
