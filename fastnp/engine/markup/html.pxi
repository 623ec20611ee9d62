# HTML. No tree is built: a stack of open elements is enough to tell where one that hides its text ends.

cdef enum:
    ROLES_SHIFT = 8  # an entry of PlainText.elements has the element's number below its roles


cdef struct Outline:
    Py_ssize_t open[MOST_ELEMENTS]  # how many of each element
    Py_ssize_t tables, drawings, islands  # and how many with these roles
    Py_ssize_t hidden_depth  # the place in the stack of the outermost element that hides its text, or NOWHERE
    Py_ssize_t hidden_piece  # the first piece inside it


cdef int read_html(Reader* r) except -1 nogil:
    cdef Outline outline
    cdef Py_ssize_t i = _read_text(r, at(r, 0) == 0xFEFF)
    memset(&outline, 0, sizeof(Outline))
    outline.hidden_depth = NOWHERE
    r.plain.elements.clear()
    while i < r.end:
        i = _read_text(r, _read_angle(r, &outline, i))
    while r.plain.elements.size():
        _pop_element(r, &outline)
    return 0


cdef Py_ssize_t _read_text(Reader* r, Py_ssize_t i) except -1 nogil:
    """Read up to the next "<"."""
    while True:
        i = copy_prose(r, i)
        if i == r.end or at(r, i) == u"<":
            return i
        i = read_entity(r, i, False) if at(r, i) == u"&" else read_prose_stop(r, i)


cdef Py_ssize_t _read_angle(Reader* r, Outline* outline, Py_ssize_t i) except -1 nogil:
    cdef Tag tag
    if begins_tag(r, i):
        scan_name(r, i, &tag)
        if at(r, tag.name_end) == u"<":
            while not is_white(at(r, tag.name_end)) and at(r, tag.name_end) not in u"/>":
                tag.name_end += 1
        if not scan_attributes(r, &tag, False):
            return r.end
        if tag.roles & ~(LINK | RAISED):
            return _read_element(r, outline, &tag)
        mark_element(r, &tag)
        return tag.end
    if has(r, i, b"<!--"):
        i = comment_end(r, i)
        return r.end if i == NOWHERE else i
    if at(r, i + 1) in u"!?" or (at(r, i + 1) == u"/" and i + 2 < r.end):  # a doctype, or what passes for a comment
        return min(find(r, i + 2, u">") + 1, r.end)
    return copy(r, i, i + 1)


cdef Py_ssize_t _read_element(Reader* r, Outline* outline, const Tag* tag) except -1 nogil:
    cdef bint in_drawing = outline.drawings > outline.islands
    if tag.roles & RAW and in_drawing:  # where <title> and <style> are elements like any other
        return tag.end
    _close_implied(r, outline, tag)
    if tag.closes and outline.open[tag.number]:
        while _pop_element(r, outline) != tag.number:
            pass
    mark_element(r, tag)
    if tag.closes:
        return tag.end
    if tag.roles & RAW:
        return _read_raw_text(r, tag)
    if tag.roles & CONTAINS and not (tag.is_empty and (in_drawing or tag.roles & DRAWING)):
        if tag.roles & HIDES and outline.hidden_depth == NOWHERE:
            outline.hidden_depth, outline.hidden_piece = r.plain.elements.size(), piece_count(r)
            add(r, NOTHING)
        r.plain.elements.push_back(tag.roles << ROLES_SHIFT | tag.number)
        _count_element(outline, tag.roles, tag.number, 1)
    return tag.end


cdef int mark_element(Reader* r, const Tag* tag) except -1 nogil:
    """Add what a tag itself gives."""
    if tag.roles & PARTS:
        if not tag.roles & IN_LINE:
            r.code_piece = NOWHERE
        return add(r, BREAK)
    if tag.closes:
        r.after_end_tag = tag.end
    elif 0 < tag.start == r.after_end_tag and not tag.roles & RAISED:
        add_edge(r, SEAM)
    if tag.roles & LINK:
        return add_edge(r, LINK_END if tag.closes else LINK_START)
    if tag.roles & RAISED:
        return add_edge(r, RAISED_END if tag.closes else RAISED_START)
    if tag.roles & CODE:
        return close_code(r, tag.end) if tag.closes else open_code(r)
    return 0


cdef int _close_implied(Reader* r, Outline* outline, const Tag* tag) except -1 nogil:
    """Close the elements whose end tags were left out before this one."""
    if tag.roles & CELL and outline.tables:
        while not _innermost_roles(r) & TABLE:
            _pop_element(r, outline)
    elif tag.roles & ANNOTATION and not tag.closes and _innermost_roles(r) & ANNOTATION:
        _pop_element(r, outline)
    elif tag.roles & PARTS and not tag.roles & DRAWING and not tag.closes:
        while _innermost_roles(r) & DRAWING:
            _pop_element(r, outline)
    return 0


cdef inline uint32_t _innermost_roles(const Reader* r) noexcept nogil:
    return r.plain.elements.back() >> ROLES_SHIFT if r.plain.elements.size() else 0


cdef Py_ssize_t _pop_element(Reader* r, Outline* outline) except -1 nogil:
    """Close the innermost element, and return its number."""
    cdef uint32_t roles = _innermost_roles(r), number = r.plain.elements.back() - (roles << ROLES_SHIFT)
    r.plain.elements.pop_back()
    _count_element(outline, roles, number, -1)
    if <Py_ssize_t>r.plain.elements.size() == outline.hidden_depth:
        outline.hidden_depth = NOWHERE
        take_back(r, min(outline.hidden_piece, piece_count(r)))
    return number


cdef inline void _count_element(Outline* outline, uint32_t roles, uint32_t number, int change) noexcept nogil:
    outline.open[number] += change
    outline.tables += change * (roles & TABLE != 0)
    outline.drawings += change * (roles & DRAWING != 0)
    outline.islands += change * (roles & ISLAND != 0)


cdef Py_ssize_t _read_raw_text(Reader* r, const Tag* tag) except -1 nogil:
    """Of the elements in which "<" begins no tag, only the title is read."""
    cdef Py_ssize_t i = tag.end, end = find_end_tag(r, i, tag)
    if tag.roles & TITLE:
        r.end = end
        i = _read_text(r, i)
        while i < end:
            i = _read_text(r, copy(r, i, i + 1))
        r.end = r.source.length
    return end
