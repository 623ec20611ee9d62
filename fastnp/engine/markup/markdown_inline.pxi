# The text of one Markdown block: escapes, code spans, emphasis, line breaks and HTML.


cdef int read_inline(Reader* r, Py_ssize_t i, Py_ssize_t end, bint is_html=False, bint is_quoted=False) except -1 nogil:
    """Read source[i:end] as a block. If it `is_quoted`, its later lines may begin with ">"."""
    cdef Py_ssize_t outer_end = r.end
    cdef Py_UCS4 c
    cdef int mark
    if r.resume:
        return 0
    r.end, r.reach = end, r.source.length if is_html else end
    while i < end:
        i = copy_prose(r, i)
        if i == end:
            break
        c = at(r, i)
        if c in u" \t\n\r":
            i = _read_line_break(r, i, is_quoted)
        elif c in u"*_~=":
            i = _read_emphasis(r, i)
        elif c == u"`":
            i = _read_code_span(r, i)
        elif c == u"[":
            i = read_opening_bracket(r, i)
        elif c == u"]":
            i = read_closing_bracket(r, i)
        elif c == u"<":
            i = _read_inline_angle(r, i, is_html)
        elif c == u"&":
            i = read_entity(r, i, not is_html)
        elif c == u"\\":
            i = _read_escape(r, i)
        elif c == u"{":
            i = read_brace(r, i)
        elif c == u"$":
            i = read_dollar(r, i)
        elif c == u":":
            i = read_colon(r, i)
        else:
            i = read_prose_stop(r, i)
    for mark in range(EMPHASIS_MARKS):
        r.plain.openers[mark].clear()
    r.plain.brackets.clear()
    r.end, r.code_piece = outer_end, NOWHERE
    return add(r, BREAK)


cdef Py_ssize_t _read_line_break(Reader* r, Py_ssize_t i, bint is_quoted) except -1 nogil:
    i = skip_blanks(r, i)
    if at(r, i) not in u"\n\r":
        add(r, GAP)
        return i
    add(r, BREAK if has(r, i - 2, b"  ") else WRAP)
    return skip_margin(r, i, is_quoted)


cdef Py_ssize_t skip_margin(const Reader* r, Py_ssize_t i, bint is_quoted) noexcept nogil:
    """Where the text of a block's later line begins."""
    i = skip_white(r, i)
    while is_quoted and at(r, i) == u">":
        i = skip_blanks(r, i + 1)
    return i


cdef Py_ssize_t _read_escape(Reader* r, Py_ssize_t i) except -1 nogil:
    cdef Py_UCS4 c = at(r, i + 1)
    cdef Py_ssize_t end = bracketed_formula_end(r, i) if c in u"([" else NOWHERE
    if end != NOWHERE:
        return replace(r, i, end, SUBSTITUTE)
    if c in u"\n\r" and i + 1 < r.end:
        add(r, BREAK)
        return i + 1
    if u"!" <= c <= u"~" and not is_alphanumeric(c):
        return replace(r, i, i + 2, c)
    return copy(r, i, i + 1)


cdef Py_ssize_t _read_code_span(Reader* r, Py_ssize_t start) except -1 nogil:
    cdef Py_ssize_t first = skip_repeats(r, start), ticks = first - start, i = first, end
    if ticks > LONGEST_TICKS or (r.absent_before[<int>TICKS_END] >= r.end and r.last_ticks[ticks] < first):
        return copy(r, start, first)
    while True:
        i = find(r, i, u"`")
        if i == r.end:
            r.absent_before[<int>TICKS_END] = r.end
            return copy(r, start, first)
        end = skip_repeats(r, i)
        if end - i == ticks:
            break
        if end - i <= LONGEST_TICKS:
            r.last_ticks[end - i] = max(r.last_ticks[end - i], i)
        i = end
    if i - first > 2 and is_white(at(r, first)) and is_white(at(r, i - 1)):
        first, i = first + 1, i - 1
    open_code(r)
    read_literally(r, first, i)
    close_code(r, end)
    return end


cdef Py_ssize_t _read_emphasis(Reader* r, Py_ssize_t start) except -1 nogil:
    """Marks that pair up give nothing. CommonMark says which may; but beside Han any may, as its writers expect."""
    cdef Py_UCS4 sign = at(r, start)
    cdef Py_ssize_t end = skip_repeats(r, start), used
    cdef uint32_t before = at(r, start - 1), after = at(r, end)
    cdef bint opens = _flanks(after, before), closes = _flanks(before, after)
    cdef vector[int64_t]* openers = &r.plain.openers[0 if sign == u"*" else 1 if sign == u"_" else 2 + (sign == u"~")]
    cdef Piece* opener
    if sign in u"_=":  # not inside a word
        opens, closes = opens and character(before).kind > MARK, closes and character(after).kind > MARK
    if not (opens or closes) or (sign in u"~=" and end - start != 2):
        return copy(r, start, end)
    while closes and start < end and openers.size():
        opener = &r.plain.pieces[openers.back()]
        used = min(end - start, opener.end - opener.start)
        opener.end, start = opener.end - used, start + used
        if opener.start == opener.end:
            openers.pop_back()
    if opens and start < end:
        openers.push_back(piece_count(r))
        add(r, SIGNS, start, end)
        return end
    return copy(r, start, end)


cdef inline bint _flanks(uint32_t inner, uint32_t outer) noexcept nogil:
    """Whether marks between these two characters may be an edge of emphasis, with `inner` inside it."""
    cdef uint32_t kind = character(inner).kind
    if kind >= SPACE:
        return False
    return not PUNCTUATION <= kind <= EMOJI or character(outer).kind >= HAN or is_wide(inner)


cdef Py_ssize_t _read_inline_angle(Reader* r, Py_ssize_t i, bint is_html) except -1 nogil:
    cdef Py_ssize_t end = _autolink_end(r, i)
    cdef Tag tag
    if end != NOWHERE:
        add(r, BREAK)
        return end
    if has(r, i, b"<!--"):
        end = _hidden_end(r, i, NULL, is_html)
    elif at(r, i + 1) == u"?" or (at(r, i + 1) == u"!" and (is_letter(at(r, i + 2)) or has(r, i + 2, b"[CDATA["))):
        end = past(r, i, b">", ANGLE_END)
    elif begins_tag(r, i) and i >= r.no_tag_before:
        scan_name(r, i, &tag)
        if _has_plain_name(r, i, &tag):
            if scan_attributes(r, &tag, True):
                return _read_inline_tag(r, i, &tag, is_html)
            r.no_tag_before = tag.end
    return copy(r, i, i + 1) if end == NOWHERE else end


cdef Py_ssize_t _autolink_end(const Reader* r, Py_ssize_t start) noexcept nogil:
    cdef Py_ssize_t i = start + 1
    cdef bint is_address = False
    while at(r, i) > u" " and at(r, i) not in u"<>":
        is_address |= at(r, i) in u":@"
        i += 1
    return i + 1 if is_address and at(r, i) == u">" and is_alphanumeric(at(r, start + 1)) else NOWHERE


cdef bint _has_plain_name(const Reader* r, Py_ssize_t start, const Tag* tag) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(start + 1 + tag.closes, tag.name_end):
        if not is_alphanumeric(at(r, i)) and at(r, i) not in u"-:":
            return False
    return True


cdef inline bint is_component(const Reader* r, Py_ssize_t start, const Tag* tag) noexcept nogil:
    """Whether the tag is like MDX's <Tabs>, which is taken for a block."""
    start += 1 + tag.closes
    return not tag.roles and kind_at(r, start) == UPPER and kind_at(r, start + 1) == LOWER


cdef Py_ssize_t _read_inline_tag(Reader* r, Py_ssize_t start, const Tag* tag, bint is_html) except -1 nogil:
    mark_element(r, tag)
    if is_component(r, start, tag):
        add(r, BREAK)
    if tag.roles & (HIDES | RAW) and not tag.roles & TITLE and not tag.closes and not tag.is_empty:
        return max(tag.end, _hidden_end(r, tag.end, tag, is_html and not tag.roles & ANNOTATION))
    return tag.end


cdef Py_ssize_t _hidden_end(Reader* r, Py_ssize_t i, const Tag* tag, bint runs_on) noexcept nogil:
    """The end of the comment at i, or of the content of `tag`. One never closed `runs_on`, or else is NOWHERE."""
    cdef Py_ssize_t block_end = r.end, end = NOWHERE
    cdef int search = COMMENT_END if tag == NULL else END_TAGS + tag.number
    r.end = r.reach
    if r.absent_before[search] < r.reach:
        end = comment_end(r, i) if tag == NULL else find_end_tag(r, i, tag)
    r.end = block_end
    if end == NOWHERE or (tag != NULL and end == r.reach):
        r.absent_before[search] = max(r.absent_before[search], r.reach)
        end = r.reach if runs_on else NOWHERE
    if end > block_end:
        r.resume = end
    return end
