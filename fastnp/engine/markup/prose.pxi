# What prose holds in every syntax: white space, soft hyphens, ligatures and addresses.

cdef enum:
    LONGEST_HOST = 64  # also of a scheme or a mailbox

cdef const char* LIGATURE_LETTERS = b"ff fi fl ffifflst st "  # three for each


cdef inline Py_ssize_t copy_prose(Reader* r, Py_ssize_t i) except -1 nogil:
    """Copy up to the next character that needs thought, and return where it is."""
    return copy(r, i, next_stop(r, i))


cdef Py_ssize_t read_prose_stop(Reader* r, Py_ssize_t i) except -1 nogil:
    """Read the character at i, which is no markup. Like every `read_` function, return where to go on."""
    cdef Py_UCS4 c = at(r, i)
    cdef uint32_t ligature = <uint32_t>c - FIRST_LIGATURE, letter
    if is_white(c):
        return _read_white(r, i)
    if c in u"/@." and i >= r.no_address_before:
        return _read_address(r, i)
    if ligature < <uint32_t>LIGATURES:
        for letter in range(3 * ligature, 3 * ligature + 3):
            if LIGATURE_LETTERS[letter] != c" ":
                replace(r, i, i + 1, LIGATURE_LETTERS[letter])
        return i + 1
    return i + 1 if c == SOFT_HYPHEN else copy(r, i, i + 1)


cdef Py_ssize_t _read_white(Reader* r, Py_ssize_t i) except -1 nogil:
    cdef bint wraps = False
    while i < r.end and is_white(at(r, i)):
        wraps |= at(r, i) in u"\n\r"
        i += 1
    add(r, WRAP if wraps else GAP)
    return i


cdef Py_ssize_t _read_address(Reader* r, Py_ssize_t i) except -1 nogil:
    """The sign at i may be in "scheme://", "www.", "example.org/" or "name@example.org". Drop such an address whole."""
    cdef Piece* last = last_piece(r) if piece_count(r) else NULL
    cdef Py_UCS4 sign = at(r, i)
    cdef bint has_scheme = sign == u"/" and has(r, i - 1, b"://"), dotted = False
    cdef Py_ssize_t start = i - has_scheme, end = NOWHERE
    if last == NULL or last.kind != TEXT or last.end != i:
        return copy(r, i, i + 1)
    while start > max(last.start, i - LONGEST_HOST) and _is_in_name(at(r, start - 1), has_scheme):
        start -= 1
    while start < i and not is_alphanumeric(at(r, start)):
        start += 1
    for end in range(start, i):
        dotted |= at(r, end) == u"." and is_letter(at(r, end + 1))
    if start == i:
        end = NOWHERE
    elif sign == u"@":
        end = _host_end(r, i + 1)
    elif sign == u".":
        end = _path_end(r, i) if i - start == 3 and has(r, start, b"www") and kind_at(r, i + 1) <= DIGIT else NOWHERE
    elif has_scheme or (dotted and _is_host_and_path(r, start, i)):
        end = _path_end(r, i)
    else:
        end = NOWHERE
    if end <= i:
        return copy(r, i, i + 1)
    last.end = start
    add(r, BREAK)
    return end


cdef inline bint _is_in_name(Py_UCS4 c, bint of_scheme) noexcept nogil:
    return is_alphanumeric(c) or c == u"+" or (not of_scheme and c in u".-_")


cdef inline bint _is_host_and_path(const Reader* r, Py_ssize_t start, Py_ssize_t slash) noexcept nogil:
    """Neither "Node.js/React" nor "a.m./p.m." is."""
    return kind_at(r, start) != UPPER and kind_at(r, slash - 1) == LOWER and kind_at(r, slash + 1) <= DIGIT


cdef Py_ssize_t _host_end(Reader* r, Py_ssize_t i) noexcept nogil:
    cdef bint dotted = False
    while is_alphanumeric(at(r, i)) or (at(r, i) in u".-" and is_alphanumeric(at(r, i + 1))):
        dotted |= at(r, i) == u"." and is_letter(at(r, i + 1))
        i += 1
    return i if dotted else NOWHERE


cdef Py_ssize_t _path_end(Reader* r, Py_ssize_t i) noexcept nogil:
    """An address runs to white space, Han or an unopened bracket, and leaves out the punctuation at its end."""
    cdef Py_ssize_t end = i, depth = 0
    cdef Py_UCS4 c = at(r, i)
    while (u"!" <= c <= u"~" or character(c).kind <= MARK) and c not in u'<>"`|':
        depth += (c in u"([{") - (c in u")]}")
        if depth < 0:
            break
        i += 1
        if c not in u".,;:!?'*_~([{":
            end = i
        c = at(r, i)
    r.no_address_before = i
    return end
