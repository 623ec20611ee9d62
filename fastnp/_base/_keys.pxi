# The level KEY, in version 1. People store keys: what this gives, for any text, must never change.

cdef extern from "tables/keys.inc" nogil:
    uint32_t key_entry(uint32_t point) noexcept
    int unaccent(uint32_t point, uint32_t* out) noexcept
    const uint32_t NEIGHBOURS_COUNT
    const uint64_t NEIGHBOURS[]  # pairs, of which one character is DOUBTFUL
    const uint32_t RESPELLINGS[]  # of that character, in each pair

cdef enum:  # what a character is to a key; up to GAP, that is all there is to know of it
    LETTER  # or digit
    IDEOGRAPH
    DOUBTFUL  # an ideograph whose spelling depends on its neighbours
    SYMBOL
    GAP  # white space, hyphens and most punctuation
    SIGN  # punctuation that may be part of a name or number
    UNSETTLED  # a letter that is not SIMPLE to a term, or that becomes two
    APOSTROPHE
    DROPPED  # accents, and what is invisible


cdef inline Character _in_key(uint32_t point) noexcept nogil:
    return _unpack(key_entry(point), point)


cdef int _key(TextView text, Points* scratch, TextView* form) except -1 nogil:
    cdef uint32_t* out = _room(scratch, 2 * text.length + SINGULAR_ROOM)
    cdef Py_ssize_t length
    if text.width == 1:
        length = _join_words(<const uint8_t*>text.data, text.length, out, False)
    elif text.width == 2:
        length = _join_words(<const uint16_t*>text.data, text.length, out, False)
    else:
        length = _join_words(<const uint32_t*>text.data, text.length, out, False)
    if length < 0:
        length = _settle_key(text, scratch)
    form[0] = _view(scratch.data(), length)
    return 0


cdef Py_ssize_t _settle_key(TextView text, Points* key) except -1 nogil:
    """Make the key of the key until nothing changes, which takes a few rounds at most. Return its length."""
    cdef Points before, letters, spare
    cdef TextView term
    cdef Py_ssize_t length
    while True:
        _term(text, &spare, &term)
        length = _keep_letters(term, _room(&letters, 2 * term.length))
        length = _settle_signs(_view(letters.data(), length), _room(&spare, length))
        key.resize(_join_words(spare.data(), length, _room(key, 2 * length + SINGULAR_ROOM), True))
        if key[0] == before:
            return key.size()
        before = key[0]
        text = _view(before.data(), before.size())


cdef Py_ssize_t _join_words(const unit_t* text, Py_ssize_t size, uint32_t* out, bint is_prepared) noexcept nogil:
    """Write singular words with a space for each gap, but for those beside an ideograph. Return the length.

    Return -1 if the text has what is beyond GAP, unless it has been through `_keep_letters` and `_settle_signs`.
    """
    cdef Py_ssize_t first, i = 0, length = 0
    cdef Character c
    cdef bint is_ideograph, after_gap = False, takes_space = False, has_doubts = False
    while i < size:
        c = _in_key(text[i])
        i += 1
        if c.kind >= GAP:
            if c.kind == GAP:
                after_gap = True
                continue
            if not is_prepared:
                return -1
        is_ideograph = c.kind == IDEOGRAPH or c.kind == DOUBTFUL
        has_doubts |= c.kind == DOUBTFUL
        out[length] = c" "
        first = length + (after_gap & takes_space & (not is_ideograph))
        out[first] = c.folded
        length, after_gap, takes_space = first + 1, False, not is_ideograph
        if c.kind == LETTER:
            while i < size:
                c = _in_key(text[i])
                if c.kind != LETTER:
                    break
                out[length] = c.folded
                length, i = length + 1, i + 1
            if not (is_prepared and (c.folded == c"." or (first and out[first - 1] == c"."))):  # as in settings.py
                length = singularise(out, length)
    if has_doubts:
        _respell(out, length)
    return length


cdef void _respell(uint32_t* points, Py_ssize_t length) noexcept nogil:
    cdef Py_ssize_t i, place
    for i in range(length):
        if _in_key(points[i]).kind == DOUBTFUL:
            place = _place_of_pair(NEIGHBOURS, NEIGHBOURS_COUNT, points[i - 1], points[i]) if i else -1
            if place < 0 and i + 1 < length:
                place = _place_of_pair(NEIGHBOURS, NEIGHBOURS_COUNT, points[i], points[i + 1])
            if place >= 0:
                points[i] = RESPELLINGS[place]


cdef Py_ssize_t _keep_letters(TextView term, uint32_t* out) noexcept nogil:
    """Leave out accents, apostrophes and possessive endings, and write one space for each gap. Return the length."""
    cdef Py_ssize_t i = 0, length = 0
    cdef Character c
    cdef uint32_t last
    while i < term.length:
        c, last = _in_key(term.at(i)), out[length - 1] if length else c" "
        i += 1
        if c.kind == APOSTROPHE:
            # The s of "the 1990's" stays, as it does in "the 1990s".
            i += _beside(&term, i) == c"s" and not _is_letter(_beside(&term, i + 1)) and last != c" " and last != c"0"
        elif c.kind != DROPPED and not (c.kind == GAP and last == c" "):
            length += unaccent(c.folded, out + length)
    return length


cdef Py_ssize_t _settle_signs(TextView text, uint32_t* out) noexcept nogil:
    """Keep each sign that is part of a name or number, and write a space for the others. Return the length."""
    cdef Py_ssize_t i, length = 0
    cdef uint32_t point
    for i in range(text.length):
        point = text.at(i)
        if point == c" " and (_beside(&text, i - 1) == c"&" or _beside(&text, i + 1) == c"&"):
            continue
        if point == c"." and 0 < _letters_from(&text, i, -1) <= 2 and _letters_from(&text, i, 1) == 1:
            continue  # U.S.A., Ph.D.
        out[length] = c" " if _in_key(point).kind == SIGN and not _is_in_name(&text, i) else point
        length += 1
    return length


cdef bint _is_in_name(const TextView* text, Py_ssize_t i) noexcept nogil:
    cdef uint32_t sign = text.at(i), before = _beside(text, i - 1), after = _beside(text, i + 1)
    if sign == c".":  # node.js, .NET, 3.14
        return _is_letter(after) and before != c"."
    if sign == c"#" or sign == c"*":  # C#, A*
        return _letters_from(text, i, -1) == 1
    if sign == c"@":
        return _is_letter(before) and _is_letter(after)
    if sign == c"&":
        before, after = _beside(text, i - 1 - (before == c" ")), _beside(text, i + 1 + (after == c" "))
        return _in_key(before).kind < GAP and _in_key(after).kind < GAP
    if sign == c"/" and _letters_from(text, i, -1) == 1 == _letters_from(text, i, 1):  # I/O
        return True
    return _label(before) == DIGIT_LABEL == _label(after)  # 1,000 and 10:30 and 24/7


cdef int _letters_from(const TextView* text, Py_ssize_t i, int step) noexcept nogil:
    """The length of the word beside text[i] if it is one or two of a to z, and otherwise 0."""
    cdef int count = 0
    while count < 2 and _label(_beside(text, i + step * (count + 1))) < DIGIT_LABEL:
        count += 1
    return 0 if _is_letter(_beside(text, i + step * (count + 1))) else count


cdef inline bint _is_letter(uint32_t point) noexcept nogil:
    cdef uint32_t kind = _in_key(point).kind
    return kind == LETTER or kind == UNSETTLED
