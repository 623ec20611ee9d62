# Markdown's blocks, line by line as CommonMark finds them. Markdown is also read inside a block of HTML.

cdef enum:
    DEEPEST_NESTING = 32  # of quotations and lists. Deeper markers are text.
    CODE_INDENT = 4
    TAB_STOP = 4
    QUOTATION = 0

cdef enum:  # the kinds of block that go on from line to line
    NO_LEAF, PARAGRAPH, TABLE_ROWS, FENCED_CODE, MODULE_CODE


cdef struct Blocks:
    int depth
    Py_ssize_t indents[DEEPEST_NESTING]  # of each open container's text, or QUOTATION
    int leaf
    # Of a paragraph:
    Py_ssize_t start, end, last_line
    bint is_html
    # Of fenced code:
    Py_UCS4 fence
    Py_ssize_t fence_length
    Py_ssize_t note_length  # of the fence around a note, or 0


cdef struct Margin:  # how far a line's markers have been read
    Py_ssize_t position  # never at a blank
    Py_ssize_t column  # of `position`
    Py_ssize_t base  # the column at which the innermost container's text begins
    int depth  # how many of the open containers the line is in


cdef int read_markdown(Reader* r) except -1 nogil:
    cdef Blocks blocks
    cdef Py_ssize_t i = front_matter_end(r, at(r, 0) == 0xFEFF), length = r.end, end
    blocks.depth, blocks.leaf, blocks.note_length = 0, NO_LEAF, 0
    r.plain.references.clear()
    r.plain.labels.clear()
    while True:  # one more blank line closes the last block
        r.end = length
        r.end = line_end(r, i)
        end = _read_line(r, &blocks, min(i, length))
        if i >= length:
            break
        if r.resume:  # a comment or a script in the block before has run over this line
            r.end = length
            end = blocks.end = line_end(r, r.resume)
            blocks.leaf, blocks.start, blocks.last_line, blocks.is_html = PARAGRAPH, r.resume, r.resume, True
            r.resume = 0
        i = next_line(r, end)
    return resolve_references(r)


cdef Py_ssize_t _read_line(Reader* r, Blocks* blocks, Py_ssize_t start) except -1 nogil:
    """Return the end of the last line read."""
    cdef Margin margin = Margin(start, 0, 0, 0)
    _advance(r, &margin, start)
    while margin.depth < blocks.depth and _continues(r, &margin, blocks.indents[margin.depth]):
        margin.depth += 1
    if blocks.leaf == FENCED_CODE and margin.depth == blocks.depth:
        if margin.column - margin.base < CODE_INDENT and _closes_fence(r, blocks, margin.position):
            blocks.leaf = NO_LEAF
        return r.end
    if blocks.leaf == MODULE_CODE and margin.position < r.end:
        return r.end
    if blocks.leaf != PARAGRAPH and margin.depth < blocks.depth:
        _close(r, blocks, &margin)
    while _open_container(r, blocks, &margin):
        pass
    if margin.position == r.end or (margin.column - margin.base >= CODE_INDENT and blocks.leaf != PARAGRAPH):
        _close(r, blocks, &margin)
        return r.end
    cdef Py_ssize_t end = NOWHERE
    if margin.column - margin.base < CODE_INDENT:
        end = _read_marked_line(r, blocks, &margin)
    if end == NOWHERE:
        _read_text_line(r, blocks, &margin)
    return max(end, r.end)


cdef void _advance(const Reader* r, Margin* margin, Py_ssize_t i) noexcept nogil:
    """Move past a marker that ends at i, and the blanks after it."""
    margin.column += i - margin.position
    while at(r, i) in u" \t":
        margin.column += TAB_STOP - margin.column % TAB_STOP if at(r, i) == u"\t" else 1
        i += 1
    margin.position = i


cdef bint _continues(const Reader* r, Margin* margin, Py_ssize_t indent) noexcept nogil:
    """Whether the line is in the container with this indent. If so, move into it."""
    if indent != QUOTATION:
        if margin.position < r.end and margin.column - margin.base < indent:
            return False
        margin.base += indent
        return True
    if at(r, margin.position) != u">" or margin.column - margin.base >= CODE_INDENT:
        return False
    margin.base = margin.column + 1 + (at(r, margin.position + 1) in u" \t")
    _advance(r, margin, margin.position + 1)
    return True


cdef inline bint _closes_fence(const Reader* r, const Blocks* blocks, Py_ssize_t i) noexcept nogil:
    if at(r, i) != blocks.fence:
        return False
    return skip_repeats(r, i) - i >= blocks.fence_length and ends_line(r, skip_repeats(r, i))


cdef int _close(Reader* r, Blocks* blocks, const Margin* margin) except -1 nogil:
    """End the open block, and the containers that the line is not in."""
    if blocks.leaf == PARAGRAPH:
        read_inline(r, blocks.start, blocks.end, blocks.is_html, _is_quoted(blocks))
    blocks.leaf, blocks.depth = NO_LEAF, margin.depth
    return 0


cdef bint _is_quoted(const Blocks* blocks) noexcept nogil:
    cdef int i
    for i in range(blocks.depth):
        if blocks.indents[i] == QUOTATION:
            return True
    return False


cdef bint _open_container(Reader* r, Blocks* blocks, Margin* margin) except -1 nogil:
    """Move into the quotation, list item, footnote or note that begins here, if one does."""
    cdef Py_ssize_t i = margin.position, base = margin.base, end, column
    cdef bint in_paragraph = blocks.leaf == PARAGRAPH and margin.depth == blocks.depth
    if is_letter(at(r, i)) or margin.column - base >= CODE_INDENT or margin.depth == DEEPEST_NESTING:
        return False
    if at(r, i) == u">":
        if in_paragraph and blocks.is_html and at(r, blocks.end - 1) != u">":  # the end of a tag of several lines
            return False
        _close(r, blocks, margin)
        _continues(r, margin, QUOTATION)
        end = label_end(r, margin.position) if has(r, margin.position, b"[!") else NOWHERE  # as in [!NOTE]
        if end != NOWHERE and at(r, end) in u" \n+-":
            read_inline(r, end + (at(r, end) in u"+-"), r.end)
            margin.position = r.end
        return _push(blocks, margin, QUOTATION)
    end = item_marker_end(r, i, in_paragraph and not blocks.is_html)
    if end != NOWHERE and not is_rule(r, i):
        _close(r, blocks, margin)
        column = margin.column + end - i
        _advance(r, margin, end)
        margin.base = column + 1 if margin.position == r.end or margin.column - column > CODE_INDENT else margin.column
        i = margin.position
        if has(r, i, b"[ ] ") or has(r, i, b"[x] ") or has(r, i, b"[X] "):
            margin.position = skip_blanks(r, i + 3)
        return _push(blocks, margin, margin.base - base)
    end = max(footnote_marker_end(r, i), indented_box_marker_end(r, i))
    if end == NOWHERE:
        return False
    _close(r, blocks, margin)
    if at(r, i) != u"[":
        read_box_title(r, end)
        end = r.end
    margin.position, margin.base = skip_blanks(r, end), margin.column
    return _push(blocks, margin, margin.column - base + CODE_INDENT)


cdef inline bint _push(Blocks* blocks, Margin* margin, Py_ssize_t indent) noexcept nogil:
    blocks.indents[margin.depth] = indent
    blocks.depth = margin.depth = margin.depth + 1
    return True


cdef Py_ssize_t _read_marked_line(Reader* r, Blocks* blocks, const Margin* margin) except -2 nogil:
    """Read a line that is not running text, and return the end of the last line read; or else NOWHERE."""
    cdef Py_ssize_t i = margin.position, end
    cdef Py_UCS4 sign = at(r, i)
    cdef bint in_paragraph = blocks.leaf == PARAGRAPH and margin.depth == blocks.depth
    if sign in u"ie" and blocks.leaf == NO_LEAF and blocks.depth == 0 and is_module_line(r, i):
        blocks.leaf = MODULE_CODE
        return r.end
    if sign not in u"#`~:/|-=*_[$\\{":
        return NOWHERE
    end = skip_repeats(r, i)
    if sign == u"#" and end - i <= 6 and is_white(at(r, end)):
        _close(r, blocks, margin)
        read_inline(r, skip_blanks(r, end), _heading_end(r, end))
    elif sign in u":/" and end - i >= 3:
        _close(r, blocks, margin)
        read_box_title(r, end)
    elif fence_end(r, i) != NOWHERE:
        _close(r, blocks, margin)
        _open_fence(r, blocks, i, end)
    elif is_rule(r, i) or (in_paragraph and is_underline(r, i)) or is_directive_line(r, i):
        _close(r, blocks, margin)
    elif in_paragraph and is_table_rule(r, i):
        end, blocks.end = blocks.end, max(blocks.start, blocks.last_line - 1)
        _close(r, blocks, margin)
        _read_row(r, blocks.last_line, end)
        blocks.leaf = TABLE_ROWS
    elif region_kind(r, i) != NOWHERE:
        _close(r, blocks, margin)
        return NOWHERE if r.resume else region_end(r, i)
    else:
        end = read_definition(r, i, _is_quoted(blocks)) if sign == u"[" else NOWHERE
        if end != NOWHERE:
            _close(r, blocks, margin)
        return end
    return r.end


cdef int _open_fence(Reader* r, Blocks* blocks, Py_ssize_t start, Py_ssize_t end) except -1 nogil:
    if blocks.note_length and end - start >= blocks.note_length and ends_line(r, end):
        blocks.note_length = 0
    elif is_fenced_note(r, end):
        blocks.note_length = end - start
        read_inline(r, find(r, end, u"}") + 1, r.end)
    else:
        blocks.leaf, blocks.fence, blocks.fence_length = FENCED_CODE, at(r, start), end - start
    return 0


cdef Py_ssize_t _heading_end(const Reader* r, Py_ssize_t start) noexcept nogil:
    """Where a heading's text ends, before any closing marks."""
    cdef Py_ssize_t end = r.end, i
    while end > start and is_white(at(r, end - 1)):
        end -= 1
    i = end
    while i > start and at(r, i - 1) == u"#":
        i -= 1
    return i if is_white(at(r, i - 1)) else end


cdef int _read_text_line(Reader* r, Blocks* blocks, const Margin* margin) except -1 nogil:
    cdef Py_ssize_t i = margin.position
    cdef Tag tag
    if blocks.leaf == TABLE_ROWS:
        return _read_row(r, i, r.end)
    if blocks.leaf != PARAGRAPH:
        _close(r, blocks, margin)
        blocks.leaf, blocks.start, blocks.is_html = PARAGRAPH, i, False
    blocks.last_line, blocks.end = i, r.end
    if at(r, i) == u"<":
        scan_name(r, i, &tag)
        blocks.is_html |= tag.roles & PARTS != 0 or is_component(r, i, &tag) or has(r, i, b"<!--")
    return 0


cdef int _read_row(Reader* r, Py_ssize_t start, Py_ssize_t end) except -1 nogil:
    cdef Py_ssize_t outer_end = r.end, i = start
    r.end = end
    while start < end:
        i = find(r, i, u"|")
        if i == end or at(r, i - 1) != u"\\":
            read_inline(r, start, i)
            start = i + 1
        i += 1
    r.end = outer_end
    return 0
