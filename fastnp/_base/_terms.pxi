# The level TERM.

cdef extern from "tables/terms.inc" nogil:
    uint32_t term_entry(uint32_t point) noexcept

cdef enum:  # what a character is to a term
    SIMPLE  # has a form of one character, whatever its neighbours
    COMPLEX  # needs Unicode's full rules
    LINE_BREAK
    DECORATION  # what nobody types into a search: double quotes, trade marks and invisible characters
    STAR
    BACKTICK


cdef inline Character _in_term(uint32_t point) noexcept nogil:
    return _unpack(term_entry(point), point)


cdef inline bint _simple_term(const unit_t* text, Py_ssize_t length, uint32_t* out, bint* changed) noexcept nogil:
    """Write the term if it is `text` character for character, as nearly all are, and return whether it is."""
    cdef uint32_t entry, form, entries = 0, previous = c" "
    cdef bint is_loose = False
    cdef Py_ssize_t i
    for i in range(length):  # no branch, since capitals and spaces come at no regular place
        entry = term_entry(text[i])
        entries |= entry
        out[i] = form = entry ^ text[i]
        is_loose |= (form == c" ") & (previous == c" ")
        previous = form
    changed[0] = entries != 0
    return _unpack(entries, 0).kind == SIMPLE and not is_loose and previous != c" "


cdef int _term(TextView text, Points* scratch, TextView* form) except -1 nogil:
    cdef bint is_simple, changed = False, is_settled = True
    cdef uint32_t* out = _room(scratch, text.length)
    if text.width == 1:
        is_simple = _simple_term(<const uint8_t*>text.data, text.length, out, &changed)
    elif text.width == 2:
        is_simple = _simple_term(<const uint16_t*>text.data, text.length, out, &changed)
    else:
        is_simple = _simple_term(<const uint32_t*>text.data, text.length, out, &changed)
    if is_simple:
        form[0] = _view(out, text.length) if changed else text
        return 0
    form[0] = _view(out, _tidy(text, out, &is_settled))
    if not is_settled:
        scratch.resize(form.length)
        _settle_term(scratch)
        form[0] = _view(scratch.data(), scratch.size())
    return 0


cdef int _settle_term(Points* points) except -1 nogil:
    """Fold until nothing changes, which takes a few rounds at most: each step can give the others new work."""
    cdef Points before, spare
    cdef bint is_settled = False
    while not is_settled:
        before = points[0]
        _to_nfkc(points, &spare)
        _expand(fold_case, points, &spare)
        spare.resize(points.size())
        is_settled = True
        spare.resize(_tidy(_view(points.data(), points.size()), spare.data(), &is_settled))
        points.swap(spare)
        is_settled |= points[0] == before
    return 0


cdef Py_ssize_t _tidy(TextView text, uint32_t* out, bint* is_settled) noexcept nogil:
    """Fold what is simple to fold, and leave out decoration, wraps and spare white space. Return the length.

    Clear `is_settled` if the result may not be a term yet.
    """
    cdef Py_ssize_t i, length = 0
    cdef Character c
    cdef bint wrapped = False  # the last character written is a space that stands for a line break
    for i in range(text.length):
        c = _in_term(text.at(i))
        if c.folded == c" ":
            if length and out[length - 1] != c" ":
                out[length] = c" "
                length += 1
            wrapped |= c.kind == LINE_BREAK and length > 0
            continue
        if c.kind == DECORATION:
            continue
        if c.kind == BACKTICK:  # Markdown's, unless it is typed for an apostrophe
            if not (_is_latin(_beside(&text, i - 1)) and _is_latin(_beside(&text, i + 1))):
                continue
            c.folded = c"'"
        elif c.kind == STAR:  # two are Markdown's, and one may be part of a name
            if _beside(&text, i - 1) == c"*" or _beside(&text, i + 1) == c"*":
                continue
            if length and out[length - 1] == c"*":
                is_settled[0] = False
        elif c.kind == COMPLEX:
            is_settled[0] = False
        if wrapped:
            length -= out[length - 2] == c"-" or character(c.folded).kind == HAN == character(out[length - 2]).kind
        out[length] = c.folded
        length, wrapped = length + 1, False
    return length - (length > 0 and out[length - 1] == c" ")


cdef inline bint _is_latin(uint32_t point) noexcept nogil:
    return character(point).kind <= UPPER
