# The state of one reading, and the ways to look at the source.

ctypedef fused unit_t:
    uint8_t
    uint16_t
    uint32_t

cdef enum:
    MOST_ELEMENTS = 128  # that have a name in vocabulary.py
    LONGEST_TICKS = 16  # the most backticks around a code span
    SOFT_HYPHEN = 0xAD
    FIRST_LIGATURE = 0xFB00
    LIGATURES = 7
    CHUNK = 16  # characters that are looked at together
    NOWHERE = -1

cdef enum:  # what Markdown may search for in vain. Each element's end tag follows, by its number.
    COMMENT_END, ANGLE_END, MATH_END, TICKS_END
    DIRECTIVE_ENDS  # one for each kind of directive
    REGION_ENDS = DIRECTIVE_ENDS + 8
    END_TAGS = REGION_ENDS + 8

cdef enum:  # A character's entry in `stops`. The low bits say after what it ends a run, and the high ones what it is.
    AFTER_ANY = 1
    AFTER_SPACE = 2
    AFTER_W = 4
    IS_SHIFT = 4


cdef struct Reader:
    TextView source
    Py_ssize_t end  # of the stretch being read
    PlainText* plain
    const uint8_t* stops
    const vector[Name]* names
    Py_ssize_t code_piece  # the first piece of the open inline code, or NOWHERE
    Py_ssize_t no_address_before
    Py_ssize_t after_end_tag  # where the last one ended, or 0
    bint has_edges  # for edges.pxi to judge
    # For Markdown:
    Py_ssize_t reach  # how far a comment or a script may run, which is past `end` in a block of HTML
    Py_ssize_t resume  # where one that ran past `end` ended. Until the lines go on from there, no block is read.
    Py_ssize_t no_tag_before
    Py_ssize_t last_bracket  # where the last "[" or "]" stood
    Py_ssize_t absent_before[END_TAGS + MOST_ELEMENTS]  # how far each search has failed
    Py_ssize_t last_ticks[LONGEST_TICKS + 1]  # the last run of so many backticks that a search has seen


cdef void begin(
    Reader* r, const TextView* source, PlainText* plain, const uint8_t* stops, const vector[Name]* names
) noexcept nogil:
    memset(r, 0, sizeof(Reader))
    r.source, r.end, r.plain, r.stops, r.names, r.code_piece = source[0], source.length, plain, stops, names, NOWHERE
    plain.pieces.clear()


cdef void fill_stops(uint8_t* stops, bytes signs) noexcept:
    """Make runs of prose end at a syntax's `signs`, and at all that `read_prose_stop` reads."""
    cdef uint8_t sign
    memset(stops, AFTER_ANY << IS_SHIFT, STOP_SLOTS)
    for sign in signs + b"\t\n\f\r/@\xad":
        stops[sign] |= AFTER_ANY
    stops[STOP_SLOTS - 1] |= AFTER_ANY
    stops[ord(" ")] |= AFTER_SPACE | AFTER_SPACE << IS_SHIFT
    stops[ord("w")] |= AFTER_W << IS_SHIFT
    stops[ord(".")] |= AFTER_W


cdef inline Py_UCS4 at(const Reader* r, Py_ssize_t i) noexcept nogil:
    """The character at i. Before the source and past the stretch being read stand line breaks."""
    return r.source.at(i) if <size_t>i < <size_t>r.end else 10


cdef inline uint32_t kind_at(const Reader* r, Py_ssize_t i) noexcept nogil:
    return character(at(r, i)).kind


cdef inline bint is_letter(Py_UCS4 c) noexcept nogil:
    return (<uint32_t>c | 32) - 97u < 26u


cdef inline bint is_digit(Py_UCS4 c) noexcept nogil:
    return <uint32_t>c - 48u < 10u


cdef inline bint is_alphanumeric(Py_UCS4 c) noexcept nogil:
    return is_letter(c) or is_digit(c)


cdef inline bint is_white(Py_UCS4 c) noexcept nogil:
    return c in u" \t\n\f\r"


cdef inline bint is_wide(uint32_t point) noexcept nogil:
    """Whether it belongs to writing without spaces: Han, kana or their punctuation."""
    return point >= 0x3000 and (point < 0x3100 or 0xFF01 <= point <= 0xFF60 or character(point).kind == HAN)


cdef Py_ssize_t skip_white(const Reader* r, Py_ssize_t i) noexcept nogil:
    while i < r.end and is_white(at(r, i)):
        i += 1
    return i


cdef Py_ssize_t skip_blanks(const Reader* r, Py_ssize_t i) noexcept nogil:
    while at(r, i) in u" \t":
        i += 1
    return i


cdef Py_ssize_t skip_repeats(const Reader* r, Py_ssize_t i) noexcept nogil:
    """The end of the run of the sign at i."""
    cdef Py_UCS4 sign = at(r, i)
    while i < r.end and at(r, i) == sign:
        i += 1
    return i


cdef bint has(const Reader* r, Py_ssize_t i, const char* text) noexcept nogil:
    """Whether `text` stands at i."""
    while text[0] and <uint32_t>at(r, i) == <uint32_t>text[0]:
        i, text = i + 1, text + 1
    return text[0] == 0


cdef Py_ssize_t next_stop(const Reader* r, Py_ssize_t i) noexcept nogil:
    """The end of the run of prose that begins at i."""
    if r.source.width == 1:
        return _next_stop(<const uint8_t*>r.source.data, i, r.end, r.stops)
    if r.source.width == 2:
        return _next_stop(<const uint16_t*>r.source.data, i, r.end, r.stops)
    return _next_stop(<const uint32_t*>r.source.data, i, r.end, r.stops)


cdef inline Py_ssize_t _next_stop(
    const unit_t* units, Py_ssize_t i, Py_ssize_t end, const uint8_t* stops
) noexcept nogil:
    cdef uint8_t doubtful[CHUNK]
    cdef uint64_t flags  # a byte for each character, the first lowest
    cdef Py_ssize_t j, half
    if i == 0 < end:
        if _stop_entry(stops, units[0]) & AFTER_ANY:
            return 0
        i = 1
    while i + CHUNK <= end:
        for j in range(CHUNK):  # a loop that compilers vectorise
            doubtful[j] = not _is_plain(units[i + j - 1], units[i + j])
        for half in range(0, CHUNK, 8):
            memcpy(&flags, doubtful + half, 8)
            while flags:
                j = i + half + lowest_bit(flags) // 8
                if _is_stop(stops, units[j - 1], units[j]):
                    return j
                flags &= flags - 1
        i += CHUNK
    while i < end and not _is_stop(stops, units[i - 1], units[i]):
        i += 1
    return i


cdef inline uint8_t _is_plain(unit_t before, unit_t c) noexcept nogil:
    """True of most characters of prose, and of no stop."""
    return (
        (<unit_t>((c | 32) - c"a") < 26) | (<unit_t>(c - c"0") < 10) | (c == c",")
        | ((c == c" ") & (before != c" ")) | ((c == c".") & (before != c"w"))
        | ((c > <unit_t>SOFT_HYPHEN) & (<uint16_t>(c - FIRST_LIGATURE) >= LIGATURES))
    )


cdef inline uint32_t _stop_entry(const uint8_t* stops, uint32_t point) noexcept nogil:
    return stops[min(point, 256u) + (point - FIRST_LIGATURE < <uint32_t>LIGATURES)]


cdef inline bint _is_stop(const uint8_t* stops, uint32_t before, uint32_t point) noexcept nogil:
    return _stop_entry(stops, point) & _stop_entry(stops, before) >> IS_SHIFT


cdef Py_ssize_t find_either(const Reader* r, Py_ssize_t i, Py_UCS4 one, Py_UCS4 other) noexcept nogil:
    """The first of two ASCII characters from i on, or the end."""
    if r.source.width == 1:
        return _find_either(<const uint8_t*>r.source.data, i, r.end, one, other)
    if r.source.width == 2:
        return _find_either(<const uint16_t*>r.source.data, i, r.end, one, other)
    return _find_either(<const uint32_t*>r.source.data, i, r.end, one, other)


cdef inline Py_ssize_t _find_either(
    const unit_t* units, Py_ssize_t i, Py_ssize_t end, uint8_t one, uint8_t other
) noexcept nogil:
    cdef unit_t found
    cdef Py_ssize_t j
    while i + CHUNK <= end:  # a loop that compilers vectorise
        found = 0
        for j in range(CHUNK):
            found |= (units[i + j] == one) | (units[i + j] == other)
        if found:
            break
        i += CHUNK
    while i < end and units[i] != one and units[i] != other:
        i += 1
    return min(i, end)


cdef inline Py_ssize_t find(const Reader* r, Py_ssize_t i, Py_UCS4 sign) noexcept nogil:
    return find_either(r, i, sign, sign)


cdef Py_ssize_t past(Reader* r, Py_ssize_t i, const char* closer, int search) noexcept nogil:
    """The end of the next `closer`, or NOWHERE. Calls that name the same `search` must come in the source's order."""
    if r.absent_before[search] >= r.end:
        return NOWHERE
    while True:
        i = find(r, i, closer[0])
        if i == r.end:
            r.absent_before[search] = r.end
            return NOWHERE
        if has(r, i, closer):
            return i + strlen(closer)
        i += 1
