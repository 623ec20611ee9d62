# HTML's tags, comments, raw text and entities, as the HTML standard's tokeniser finds them.

cdef enum:
    LONGEST_ENTITY = 32
    LONGEST_BARE_ENTITY = 6  # of those that need no semicolon
    PAST_UNICODE = 0x110000
    REPLACEMENT = 0xFFFD


cdef struct Tag:
    uint64_t key  # of its name
    uint32_t roles
    uint32_t number  # 0 for an element without roles
    bint closes
    bint is_empty  # it ends with "/>"
    Py_ssize_t start
    Py_ssize_t name_end
    Py_ssize_t end  # or how far the search for it went


cdef inline bint begins_tag(const Reader* r, Py_ssize_t i) noexcept nogil:
    return is_letter(at(r, i + 1 + (at(r, i + 1) == u"/")))


cdef void scan_name(const Reader* r, Py_ssize_t i, Tag* tag) noexcept nogil:
    """Find out the element of the tag whose "<" is at i."""
    cdef uint64_t key = ELEMENT_KEY
    tag.start, tag.closes = i, at(r, i + 1) == u"/"
    i += 1 + tag.closes
    cdef Py_UCS4 c = at(r, i)
    while not is_white(c) and c not in u"/><":
        key = key_with(key, <uint32_t>c | 32 * is_letter(c))
        i += 1
        c = at(r, i)
    cdef Name name = look_up(r, 0 if c == u"<" else key)  # no element that we know has "<" in its name
    tag.key, tag.roles, tag.number, tag.name_end = name.key, name.first, name.second, i


cdef bint scan_attributes(const Reader* r, Tag* tag, bint strict) noexcept nogil:
    """Find the tag's end, and return whether it has one. Markdown is `strict`, for there "<" is often just a sign."""
    cdef Py_ssize_t i = tag.name_end
    cdef bint named = False  # an attribute's name awaits its value
    cdef Py_UCS4 c
    tag.is_empty = False
    while i < r.end:
        c = at(r, i)
        i += 1
        if c == u">":
            tag.end = i
            return True
        tag.is_empty = c == u"/"
        if c == u"=" and named:
            i, named = _value_end(r, skip_white(r, i), strict), False
        elif c == u"/":
            named = False
        elif not is_white(c):
            if strict and not (is_alphanumeric(c) or c in u"_:.-@#"):
                tag.end = i - 1
                return False
            named = True
    tag.end = r.end
    return False


cdef Py_ssize_t _value_end(const Reader* r, Py_ssize_t i, bint strict) noexcept nogil:
    cdef Py_ssize_t depth = 0  # of the braces around a value in MDX
    if at(r, i) in u"\"'":
        return find(r, i + 1, at(r, i)) + 1
    while i < r.end and (depth > 0 or not (is_white(at(r, i)) or at(r, i) == u">")):
        if strict:
            depth += (at(r, i) == u"{") - (at(r, i) == u"}")
        i += 1
    return i


cdef Py_ssize_t comment_end(const Reader* r, Py_ssize_t start) noexcept nogil:
    """The end of the comment whose "<!--" is at `start`, or NOWHERE."""
    cdef Py_ssize_t i = find(r, start + 4, u">")
    while i < r.end:
        if has(r, i - 2, b"--") or (i >= start + 7 and has(r, i - 3, b"--!")):
            return i + 1
        i = find(r, i + 1, u">")
    return NOWHERE


cdef Py_ssize_t find_end_tag(const Reader* r, Py_ssize_t i, const Tag* opening) noexcept nogil:
    """Where the end tag of a raw text stands, or the end. A comment in a script may hold a whole script."""
    cdef bint in_comment = False, in_inner_script = False
    cdef Tag tag
    while True:
        i = find_either(r, i, u"<", u">" if in_comment else u"<")
        if i == r.end:
            return i
        if at(r, i) == u">":
            if has(r, i - 2, b"--"):
                in_comment = in_inner_script = False
        elif opening.roles & SCRIPT and has(r, i, b"<!--"):
            in_comment = True
        elif in_comment or at(r, i + 1) == u"/":
            scan_name(r, i, &tag)
            if tag.key == opening.key and tag.name_end < r.end:
                if tag.closes and not in_inner_script:
                    return i
                in_inner_script = not tag.closes
        i += 1


cdef Py_ssize_t read_entity(Reader* r, Py_ssize_t start, bint strict) except -1 nogil:
    """Read what begins with "&". Unless `strict`, a number and the oldest names need no semicolon."""
    cdef Py_ssize_t i = start + 1
    cdef uint64_t keys[LONGEST_ENTITY + 1]  # of the name's first so many characters
    cdef int length = 0
    cdef Name name
    if at(r, i) == u"#":
        return _read_numbered_entity(r, start, strict)
    keys[0] = ENTITY_KEY
    while length < LONGEST_ENTITY and is_alphanumeric(at(r, i + length)):
        keys[length + 1] = key_with(keys[length], at(r, i + length))
        length += 1
    name = look_up(r, key_with(keys[length], ord(";")))
    if name.key and at(r, i + length) == u";":
        replace(r, start, i + length + 1, name.first)
        return replace(r, start, i + length + 1, name.second) if name.second else i + length + 1
    for length in range(0 if strict else min(length, <int>LONGEST_BARE_ENTITY), 1, -1):
        name = look_up(r, keys[length])
        if name.key:
            return replace(r, start, i + length, name.first)
    return copy(r, start, i)


cdef Py_ssize_t _read_numbered_entity(Reader* r, Py_ssize_t start, bint strict) except -1 nogil:
    cdef uint32_t base = 16 if at(r, start + 2) in u"xX" else 10, point = 0, digit
    cdef Py_ssize_t first = start + 2 + (base == 16), i = first
    while is_alphanumeric(at(r, i)):
        digit = <uint32_t>at(r, i) - 48 if is_digit(at(r, i)) else (<uint32_t>at(r, i) | 32) - 87
        if digit >= base:
            break
        point, i = min(point * base + digit, <uint32_t>PAST_UNICODE), i + 1
    if i == first or (strict and at(r, i) != u";"):
        return copy(r, start, start + 1)
    if point == 0 or point == PAST_UNICODE or 0xD800 <= point <= 0xDFFF:
        point = REPLACEMENT
    return replace(r, start, i + (at(r, i) == u";"), look_up(r, key_with(NUMBER_KEY, point)).first or point)
