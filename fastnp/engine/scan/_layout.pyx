"""What white space and the starts of lines say: paragraphs, table cells, list items and hard wraps.

Every look around is bounded, so that time is linear in the text.
"""

from fastnp._base._characters cimport DIGIT, HAN, LOWER, NEWLINE, SPACE, UPPER, Character, span_key
from fastnp.engine._language cimport CONNECTIVE, STARTER, TITLE, is_everyday, lists_of, peek
from fastnp.engine._spellings cimport is_invisible
from fastnp.engine._tokens cimport (
    ABBREVIATION, BARRIER, SIGN, WORD, first_class, has_class, has_later, only_character
)
from fastnp.engine.scan._sections cimport section_number_end

cdef enum:
    # The widths, in characters, at which people wrap text.
    NARROWEST_WRAP = 40
    WIDEST_WRAP = 100
    NARROWEST_HAN_WRAP = 12
    SHORTEST_CLAUSE = 5  # in Han
    LONGEST_LINE = 160  # of a table or a list, as far as it is read
    IDEOGRAPHIC_SPACE = 0x3000


cdef int skip_gap(const Text* text, Py_ssize_t* position, Py_ssize_t* line_start, bint invisibles) noexcept nogil:
    cdef Py_ssize_t i = position[0], lines = 0, hidden = 0
    cdef bint cell = False
    cdef Py_UCS4 point
    while i < text.length and (peek(text, i).kind >= SPACE or (invisibles and is_invisible(text.at(i)))):
        point = text.at(i)
        i += 1
        hidden += is_invisible(point)
        if text.alphabet.at(point).kind == NEWLINE:
            line_start[0] = i
            if point in u"\n\r\x85\u2028":
                lines += point != u"\r" or i == text.length or text.at(i) != u"\n"
            else:
                lines += 2
        cell |= point == u"\t"
        while i < text.length and text.at(i) == u" ":  # the rest of an indent needs none of that
            i += 1
    if hidden and hidden == i - position[0]:
        position[0] = i
        return NO_GAP
    cell |= lines == 0 and not hidden and _is_cell_edge(text, position[0], i, line_start[0])
    position[0] = i
    return PARAGRAPH_BREAK if cell or lines > 1 else LINE_BREAK if lines else SPACES


cdef bint _is_cell_edge(const Text* text, Py_ssize_t start, Py_ssize_t end, Py_ssize_t line_start) noexcept nogil:
    """Whether the spaces text[start:end] part two cells: between Han, or where a row beside has a wide gap too."""
    cdef Py_ssize_t line_end
    if peek(text, start - 1).kind == HAN == peek(text, end).kind:
        if end - start > 1 or text.at(start) == IDEOGRAPHIC_SPACE:
            return True
        return is_everyday(text) and (_has_clause(text, start - 1, -1) or _has_clause(text, end, 1))
    if end - start < 3:
        return False
    line_end = _line_end(text, end)
    if <Py_UCS4>peek(text, line_end - 1).folded in u",;" or peek(text, start - 1).folded == u",":
        return False
    if _has_wide_gap(text, _next_line(text, line_end), 1):
        return True
    return _has_wide_gap(text, _last_line_end(text, line_start), -1)


cdef inline bint _has_clause(const Text* text, Py_ssize_t i, int step) noexcept nogil:
    """Whether more Han stands together from i on than one word has. People type a space for a comma after that."""
    cdef int length
    for length in range(SHORTEST_CLAUSE):
        if peek(text, i + length * step).kind != HAN:
            return False
    return True


cdef Py_ssize_t _line_end(const Text* text, Py_ssize_t i) noexcept nogil:
    cdef Py_ssize_t stop = min(i + LONGEST_LINE, text.length)
    while i < stop and peek(text, i).kind != NEWLINE:
        i += 1
    return i


cdef inline Py_ssize_t _next_line(const Text* text, Py_ssize_t line_end) noexcept nogil:
    """The start of the next line, or the text's end if `line_end` is no line's end."""
    if peek(text, line_end).kind != NEWLINE:
        return text.length
    return line_end + 1 + (text.at(line_end) == u"\r" and peek(text, line_end + 1).kind == NEWLINE)


cdef inline Py_ssize_t _last_line_end(const Text* text, Py_ssize_t line_start) noexcept nogil:
    """The last character of the line before, or a negative number."""
    return line_start - 2 - (line_start > 1 and text.at(line_start - 2) == u"\r")


cdef bint _has_wide_gap(const Text* text, Py_ssize_t i, int step) noexcept nogil:
    """Whether the line has three spaces between two words, reading it from i."""
    cdef int spaces = -LONGEST_LINE
    for _ in range(LONGEST_LINE):
        if not 0 <= i < text.length or peek(text, i).kind == NEWLINE:
            break
        if peek(text, i).kind != SPACE and spaces >= 3:
            return True
        spaces = spaces + 1 if peek(text, i).kind == SPACE else 0
        i += step
    return False


cdef inline bint _begins_with_word(const Text* text, Py_ssize_t start) noexcept nogil:
    """Whether two letters, or one and a space, stand at `start` and are no Roman number. Most lines begin so."""
    cdef Character first = peek(text, start), second = peek(text, start + 1)
    if first.kind > UPPER or (second.kind > UPPER) & (second.kind != SPACE):
        return False
    return not (<Py_UCS4>second.folded in u"ivx" and <Py_UCS4>first.folded in u"ivx")


cdef Py_ssize_t end_of_marker(const Text* text, Py_ssize_t start) noexcept nogil:
    """The end of the list marker or heading mark with which a line begins, as in "- ", "## ", "2. " or "（一）"; or 0."""
    cdef Py_UCS4 sign = peek(text, start).folded
    cdef Py_ssize_t first = start + (sign == u"("), i = first
    if _begins_with_word(text, start):
        return 0
    if sign in u"-*+#>—·":
        while i - start < 6 and peek(text, i).folded == sign:
            i += 1
        if peek(text, i + 1).folded == u"[" and peek(text, i + 3).folded == u"]" and peek(text, i + 4).kind == SPACE:
            i += 4 * (peek(text, i).kind == SPACE)  # a check box
        return i if peek(text, i).kind == SPACE else 0
    if is_everyday(text) and section_number_end(text, start):
        return section_number_end(text, start)
    if peek(text, start).kind <= UPPER and _listed_letter_end(text, start):
        return _letter_marker_end(text, start)
    while i - first < 3 and <Py_UCS4>peek(text, i).folded in u"0一二三四五六七八九十":
        i += 1
    if i == first and peek(text, i).kind == LOWER and peek(text, i + 1).folded == u")":
        i += 1
    sign = peek(text, i).folded
    if i == first or not (sign == u")" or (first == start and sign in u".、")):
        return 0
    if sign == u"、" and <Py_UCS4>peek(text, i + 1).folded in u"0一二三四五六七八九十":  # 一、二年级
        return 0
    return i + 1 if peek(text, i + 1).kind == SPACE or peek(text, i + 1).kind == HAN else 0


cdef bint is_wrap(const Text* text, Py_ssize_t line_start, const Token* tokens, int count) noexcept nogil:
    """Whether the one line break before tokens[count] only wraps a sentence, and parts no heading or list items."""
    cdef const Token* last = tokens + count - 1
    cdef const Token* following = tokens + count
    cdef Py_ssize_t width = last.end - line_start
    cdef int i = count - 1, words = 0, connectives = 0, small_words = 0
    if following.kind == BARRIER or text.at(line_start) == u"#" or end_of_marker(text, following.start):
        return False
    if first_class(last) == HAN or first_class(following) == HAN:
        return NARROWEST_HAN_WRAP <= width <= WIDEST_WRAP and _has_han_stop(text, line_start, last.end)
    if following.kind == SIGN and following.end - following.start > 2:  # an underline or a code fence
        return False
    if first_class(following) == LOWER and NARROWEST_WRAP <= width <= 2 * WIDEST_WRAP:
        return True
    if only_character(last) == u",":
        return True
    if lists_of(text, last.key) & CONNECTIVE and not has_later(last, UPPER) and count > 1:
        return True
    if first_class(following) == LOWER and width >= NARROWEST_WRAP:
        return False
    while i >= 0 and tokens[i].start >= line_start:
        words += tokens[i].kind == WORD
        if lists_of(text, tokens[i].key) & CONNECTIVE:
            connectives += 1
        else:
            small_words += tokens[i].kind == WORD and first_class(tokens + i) == LOWER
        i -= 1
    if first_class(following) == LOWER:
        if not (connectives or i >= 0 or (words > 1 and small_words and first_class(tokens) == UPPER)):
            return False
        return not _is_plain_list(text, following.start)
    if last.flags & ABBREVIATION and lists_of(text, span_key(text, last.start, last.end - 1)) & TITLE:
        return True
    if not NARROWEST_WRAP <= width <= WIDEST_WRAP:
        return False
    if has_later(following, LOWER) and lists_of(text, following.key) & STARTER:
        return False
    # A long line is prose unless it is all a title. Capitals throughout tell nothing.
    if small_words or tokens[0].start > line_start + 4:
        return True
    return not has_class(last, LOWER) and not has_class(following, LOWER)


cdef bint _has_han_stop(const Text* text, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(start, end):
        if <Py_UCS4>text.at(i) in u"，。":
            return True
    return False


cdef bint _is_plain_list(const Text* text, Py_ssize_t i) noexcept nogil:
    """Whether two or more short lines follow from i on, with no stop in the next few."""
    cdef Py_ssize_t j, end
    cdef int lines = 0
    while lines < 8:
        end = _line_end(text, i)
        if end == i:
            break
        if end - i >= NARROWEST_WRAP:
            return False
        for j in range(i, end):
            if <Py_UCS4>peek(text, j).folded in u".!?" and peek(text, j + 1).kind > DIGIT:
                return False
        lines, i = lines + 1, _next_line(text, end)
    return lines > 1


cdef inline Py_ssize_t _letter_marker_end(const Text* text, Py_ssize_t start) noexcept nogil:
    """The end of "B." or "ii." before a space, or 0."""
    cdef Py_ssize_t i = start + 1
    while i - start < 4 and <Py_UCS4>peek(text, i).folded in u"ivx" and <Py_UCS4>peek(text, start).folded in u"ivx":
        i += 1
    if peek(text, start).kind > UPPER or <Py_UCS4>peek(text, i).folded not in u".)" or peek(text, i + 1).kind != SPACE:
        return 0
    return i + 1


cdef Py_ssize_t _listed_letter_end(const Text* text, Py_ssize_t start) noexcept nogil:
    """A letter is a marker, and no initial, only if the next or the last line begins with one too."""
    cdef Py_ssize_t end = _letter_marker_end(text, start), i = _last_line_end(text, start)
    if end == 0 or _letter_marker_end(text, _next_line(text, _line_end(text, end))):
        return end
    while i >= max(0, start - LONGEST_LINE) and peek(text, i).kind != NEWLINE:
        i -= 1
    return end if start > 1 and _letter_marker_end(text, max(i + 1, 0)) else 0
