# What joins two lines of a PDF's text: nothing, a hyphen, a space, or the edge of a block.

cdef enum:  # Line.distance
    NEXT_LINE, BLANK_LINE, NEXT_PAGE

cdef enum:
    NEIGHBOURS = 3  # the lines on each side that tell how wide the column is
    NARROWEST_COLUMN = 20
    LONGEST_WORD = 40
    SHORT_WORD = 4  # no longer than this, a word may be in lower case in a title


cdef inline bint is_hyphen(Py_UCS4 c) noexcept nogil:
    return c in u"-\u2010\u2011"


cdef bint is_cut_word(const Reader* r, const Line* line, const Line* following) noexcept nogil:
    """Whether the line ends with a hyphen in a word, or in a compound, that the next line finishes."""
    if not (is_hyphen(at(r, line.end - 1)) or at(r, line.end - 1) in u"\xad\x02¬\ufffe"):  # as extractors write it
        return False
    if line.distance != NEXT_LINE and kind_at(r, following.start) != LOWER:
        return False
    return kind_at(r, line.end - 2) <= MARK and kind_at(r, following.start) < MARK


cdef uint32_t mend_word(Reader* r, const Line* line, const Line* following) noexcept nogil:
    """Drop the line's last hyphen unless it is the word's own, and return the gap after it."""
    cdef Py_ssize_t hyphen = line.end - 1, start = hyphen, first = following.start, end = first
    cdef Piece* last = &r.plain.pieces[line.gap_piece - 1]
    while hyphen - start < LONGEST_WORD and kind_at(r, start - 1) <= MARK:
        start -= 1
    while end - first < LONGEST_WORD and kind_at(r, end) <= MARK:
        end += 1
    if is_hyphen(at(r, hyphen)) and _is_compound(r, start, hyphen, first, end):
        return GAP if _is_conjunction(r, first) else NOTHING  # "pre- and post-war"
    if last.kind == TEXT and last.start < last.end == line.end:
        last.end -= 1
    return NOTHING


cdef bint _is_compound(
    const Reader* r, Py_ssize_t start, Py_ssize_t hyphen, Py_ssize_t first, Py_ssize_t end
) noexcept nogil:
    """Whether source[start:hyphen] and source[first:end] are two words, and not the halves of one."""
    cdef uint32_t before = kind_at(r, hyphen - 1), after = kind_at(r, first)
    cdef uint64_t left = _word_key(r, WORD_KEY, start, hyphen)
    if before == DIGIT or after == DIGIT:
        return True
    if look_up(r, _word_key(r, left, first, end)).first & SOLID:
        return False
    if before != after and max(before, after) == UPPER:  # "non-Hodgkin", "DNA-binding"
        return True
    cdef uint32_t one = look_up(r, left).first, other = look_up(r, _word_key(r, WORD_KEY, first, end)).first
    if is_hyphen(at(r, start - 1)) or is_hyphen(at(r, end)) or _is_conjunction(r, first):  # "state-of-the-art"
        return one & (HALF | COMMON) and other & (HALF | COMMON)
    return one & other & HALF


cdef inline bint _is_conjunction(const Reader* r, Py_ssize_t i) noexcept nogil:
    return has(r, i, b"and ") or has(r, i, b"or ")


cdef uint64_t _word_key(const Reader* r, uint64_t key, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    cdef uint32_t ligature, letter
    cdef Py_ssize_t i
    for i in range(start, end):
        ligature = <uint32_t>at(r, i) - FIRST_LIGATURE
        if ligature >= <uint32_t>LIGATURES:
            key = key_with(key, character(at(r, i)).folded)
            continue
        for letter in range(3 * ligature, 3 * ligature + 3):
            if LIGATURE_LETTERS[letter] != c" ":
                key = key_with(key, LIGATURE_LETTERS[letter])
    return key


cdef bint is_wrapped(const Reader* r, Py_ssize_t number, bint begins_block) noexcept nogil:
    """Whether the text of a line goes on in the next. Above all, that is so if the next word would not have fitted."""
    cdef const Line* line = &r.plain.lines[number]
    cdef const Line* following = line + 1
    cdef Py_UCS4 last = character(at(r, line.end - 1)).folded
    cdef bint goes_on = kind_at(r, following.start) == LOWER
    cdef Py_ssize_t width = _column_width(r, number), needed = line.columns + 1 + _first_word_columns(r, following)
    cdef bint is_full = needed >= NARROWEST_COLUMN and 5 * needed > 4 * width
    if _begins_item(r, following.start, is_full and last not in u".:;。"):
        return False
    if line.distance == BLANK_LINE:  # some extractors put one after every line
        return goes_on and is_full and not begins_block and last not in u".:!?"
    if last in u",、":
        return True
    if goes_on:
        return is_full or line.columns >= NARROWEST_COLUMN or _ends_sentence(r, following)
    if not is_full:  # type of uneven widths may still have filled the line
        if character(last).kind > HAN or line.columns < NARROWEST_COLUMN or 5 * needed < 3 * width:
            return False
        if is_wide(last):
            return not (begins_block and _is_like_title(r, line))
        return not (begins_block or _is_like_title(r, line))
    if begins_block and _begins_sentence(r, following):
        return False
    # A heading may be nearly as wide as the column, or have no column beside it.
    return not begins_block or (needed > width and 4 * line.columns <= 5 * width) or not _is_like_title(r, line)


cdef Py_ssize_t _column_width(const Reader* r, Py_ssize_t number) noexcept nogil:
    """That of the widest line near by; or of the second widest, if the widest spans several columns."""
    cdef Py_ssize_t widest = 0, second = 0, i, columns
    for i in range(max(number - NEIGHBOURS, 0), min(number + NEIGHBOURS + 1, <Py_ssize_t>r.plain.lines.size())):
        columns = r.plain.lines[i].columns if i != number else 0
        widest, second = max(widest, columns), max(second, min(widest, columns))
    return second if 2 * widest > 3 * second and second >= 2 * NARROWEST_COLUMN else widest


cdef Py_ssize_t _first_word_columns(const Reader* r, const Line* line) noexcept nogil:
    cdef Py_ssize_t i = line.start
    while i - line.start < LONGEST_WORD and not is_white(at(r, i)) and not is_wide(at(r, i)):
        i += 1
    return max(i - line.start, 2)


cdef bint _begins_sentence(const Reader* r, const Line* line) noexcept nogil:
    """Whether the line begins with a word such as "The" or "We"."""
    cdef Py_ssize_t end = line.start + 1
    while end - line.start < LONGEST_WORD and kind_at(r, end) == LOWER:
        end += 1
    if at(r, end) not in u" ," or end == line.start + 1:  # "I" and "A" tell nothing
        return False
    return look_up(r, _word_key(r, WORD_KEY, line.start, end)).first & STARTER


cdef inline bint _ends_sentence(const Reader* r, const Line* line) noexcept nogil:
    return at(r, line.end - 1) in u".!?" or line.columns >= NARROWEST_COLUMN


cdef bint _begins_item(const Reader* r, Py_ssize_t start, bint in_sentence) noexcept nogil:
    """Whether a bullet or a number begins the line. In a sentence, a dash or a number may have been wrapped there."""
    cdef Py_UCS4 sign = at(r, start)
    cdef Py_ssize_t first = start + (sign in u"(（["), i = first
    if sign in u"•‣⁃" or 0x25A0 <= sign <= 0x25FF or 0xF000 <= sign <= 0xF0FF:  # the last are symbol fonts' bullets
        return True
    if in_sentence:
        return False
    if sign in u"-–*·":
        return at(r, start + 1) == u" "
    while i - first < 3 and <Py_UCS4>character(at(r, i)).folded in u"0一二三四五六七八九十":
        i += 1
    i += i == first and is_letter(at(r, i)) and at(r, i + 1) == u")"
    return i > first and at(r, i) in u".)）]、" and (at(r, i + 1) == u" " or is_wide(at(r, i + 1)))


cdef bint _is_like_title(const Reader* r, const Line* line) noexcept nogil:
    """Whether the line has no long word in lower case, no short one at its end, and no Chinese stop."""
    cdef Py_ssize_t i, small = 0  # the length so far of a word in lower case
    for i in range(line.start, line.end):
        if kind_at(r, i) == LOWER and (small or at(r, i - 1) == u" "):
            small += 1
        else:
            small = 0
        if small > SHORT_WORD or at(r, i) in u"，。；":
            return False
    return small == 0
