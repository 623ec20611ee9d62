# Markdown's links, images and footnote marks. A link gives its text, and the others nothing.

cdef enum:
    DEEPEST_PARENTHESES = 8  # in a link's target
    LONGEST_LABEL = 999


cdef Py_ssize_t read_opening_bracket(Reader* r, Py_ssize_t i) except -1 nogil:
    cdef Py_ssize_t end = label_end(r, i + 1) if at(r, i + 1) == u"[" else NOWHERE
    if end != NOWHERE and at(r, end) == u"]" and at(r, end + 1) not in u"([" and kind_at(r, i - 1) > MARK:
        return _read_wiki_link(r, i, end + 1)
    end = label_end(r, i) if at(r, i + 1) == u"^" else NOWHERE
    if end != NOWHERE and at(r, end) != u"(":
        return end
    r.plain.brackets.push_back(piece_count(r))
    r.last_bracket = i
    add(r, SIGNS, i, i + 1)
    return i + 1


cdef Py_ssize_t _read_wiki_link(Reader* r, Py_ssize_t start, Py_ssize_t end) except -1 nogil:
    """[[Page]] or [[Page|text]]. With "!" before it, it embeds a file."""
    cdef Py_ssize_t i = end - 2
    if _take_exclamation_mark(r, start):
        add(r, BREAK)
        return end
    while i > start + 2 and at(r, i - 1) != u"|":
        i -= 1
    add_edge(r, LINK_START)
    read_literally(r, i, end - 2)
    add_edge(r, LINK_END)
    return end


cdef int read_literally(Reader* r, Py_ssize_t i, Py_ssize_t end) except -1 nogil:
    """Read source[i:end] as prose without markup."""
    cdef Py_ssize_t outer_end = r.end
    r.end = end
    i = copy_prose(r, i)
    while i < end:
        i = copy_prose(r, read_prose_stop(r, i))
    r.end = outer_end
    return 0


cdef bint _take_exclamation_mark(Reader* r, Py_ssize_t bracket) noexcept nogil:
    """If the last piece ends with the "!" that makes an image of the bracket, drop that."""
    if not _is_image(r, piece_count(r), bracket):
        return False
    last_piece(r).end -= 1
    return True


cdef inline bint _is_image(const Reader* r, Py_ssize_t piece, Py_ssize_t bracket) noexcept nogil:
    if piece == 0 or at(r, bracket - 1) != u"!" or at(r, bracket - 2) == u"\\":
        return False
    return r.plain.pieces[piece - 1].kind == TEXT and r.plain.pieces[piece - 1].end == bracket


cdef Py_ssize_t read_closing_bracket(Reader* r, Py_ssize_t i) except -1 nogil:
    if r.plain.brackets.empty():
        return copy(r, i, i + 1)
    cdef Py_ssize_t opener = r.plain.brackets.back(), start = r.plain.pieces[opener].start, label = start
    cdef Py_ssize_t end = _target_end(r, i + 1) if at(r, i + 1) == u"(" else NOWHERE
    cdef bint is_label = r.last_bracket == start, is_link = end != NOWHERE
    r.plain.brackets.pop_back()
    r.last_bracket = i
    if not is_link and at(r, i + 1) == u"[" and at(r, i + 2) != u"^":
        end = label_end(r, i + 1)
        if end != NOWHERE and at(r, end) == u"(":  # that is the next link's text
            end = NOWHERE
        # Sites define labels in other files too. But "table[i][j]" and "[1][2]" need a definition here.
        is_link = end != NOWHERE and kind_at(r, start - 1) > MARK and not is_digit(at(r, start + 1))
        if end > i + 3:
            label, is_label = i + 1, True
    if not is_link and end == NOWHERE and at(r, i + 1) == u"{":  # a span with attributes
        is_link = attributes_end(r, i + 1) != NOWHERE
    end = max(end, i + 1)
    if _is_image(r, opener, start):
        take_back(r, opener)
        _take_exclamation_mark(r, start)
        add(r, BREAK)
    elif is_link:
        make_edge(r, opener, LINK_START)
        add_edge(r, LINK_END)
    else:
        if is_label:
            r.plain.references.push_back(opener)
            r.plain.references.push_back(piece_count(r))
            r.plain.references.push_back(label_key(r, label + 1, i if label == start else end - 1))
        if not _is_one_line(r, i, end):
            end = i + 1
        add(r, SIGNS, i, end)
    return end


cdef bint _is_one_line(const Reader* r, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    """Whether source[start:end] may be copied as it is."""
    cdef Py_ssize_t i
    for i in range(start, end):
        if at(r, i) in u"\t\n\f\r" or has(r, i, b"  "):
            return False
    return True


cdef Py_ssize_t label_end(const Reader* r, Py_ssize_t start) noexcept nogil:
    """The end of the "[label]" at `start`, which holds no other bracket; or NOWHERE."""
    cdef Py_ssize_t i = start + 1
    while i < min(r.end, start + LONGEST_LABEL) and at(r, i) not in u"[]":
        i += 1 + (at(r, i) == u"\\")
    return i + 1 if at(r, i) == u"]" else NOWHERE


cdef int64_t label_key(const Reader* r, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    """Labels match whatever their case and white space."""
    cdef uint64_t key = WORD_KEY
    cdef Py_ssize_t i
    for i in range(start, end):
        if not is_white(at(r, i)):
            key = key_with(key, at(r, i) if is_digit(at(r, i)) else character(at(r, i)).folded)
    return key >> 1


cdef Py_ssize_t _target_end(const Reader* r, Py_ssize_t start) noexcept nogil:
    """The end of the (target "title") at `start`, or NOWHERE. A target may hold spaces, as templates' do."""
    cdef Py_ssize_t i = skip_white(r, start + 1), end
    cdef int depth = 1
    cdef Py_UCS4 c
    if at(r, i) == u"<":
        end = find_either(r, i + 1, u"<", u">")
        i = end + 1 if at(r, end) == u">" else i
    while i < r.end and depth <= DEEPEST_PARENTHESES:
        c = at(r, i)
        if c in u"\"'" and depth == 1 and is_white(at(r, i - 1)):
            end = skip_white(r, title_end(r, i))
            if at(r, end) == u")":
                return end + 1
        depth += (c == u"(") - (c == u")")
        i += 1 + (c == u"\\")
        if depth == 0:
            return i
    return NOWHERE


cdef Py_ssize_t title_end(const Reader* r, Py_ssize_t start) noexcept nogil:
    """The end of the title whose quotation mark or parenthesis is at `start`; or the end of the stretch."""
    cdef Py_UCS4 closer = u")" if at(r, start) == u"(" else at(r, start)
    cdef Py_ssize_t i = find_either(r, start + 1, closer, u"\\")
    while at(r, i) == u"\\":
        i = find_either(r, i + 2, closer, u"\\")
    return min(i + 1, r.end)


cdef int resolve_references(Reader* r) except -1 nogil:
    """Now that all definitions are known, drop the brackets of the links that have one."""
    cdef PlainText* plain = r.plain
    cdef size_t i
    sort(plain.labels.begin(), plain.labels.end())
    for i in range(0, plain.references.size(), 3):
        if binary_search(plain.labels.begin(), plain.labels.end(), plain.references[i + 2]):
            make_edge(r, plain.references[i], LINK_START)
            make_edge(r, plain.references[i + 1], LINK_END)
    return 0
