# The number with which a heading or a numbered paragraph begins.
from libc.stdint cimport uint32_t

from fastnp._base._characters cimport DIGIT, HAN, LOWER, NEWLINE, SPACE, UPPER, span_key
from fastnp.engine._language cimport MEASURE, STARTER, Text, lists_of, peek
from fastnp.engine.scan._stops cimport word_end

cdef enum:
    MOST_LEVELS = 6
    LONGEST_NUMBER = 8  # in Han or Roman numerals
    LONGEST_HEADING = 80  # characters


cdef inline Py_ssize_t section_number_end(const Text* text, Py_ssize_t start) noexcept nogil:
    """The end of "2.3", "A.1", "IV." or "第三章" at the start of a line, or 0."""
    cdef Py_ssize_t i = start
    if <Py_UCS4>peek(text, start).folded == u"第":
        i += 1
        while i - start <= LONGEST_NUMBER and <Py_UCS4>peek(text, i).folded in u"0〇零一二三四五六七八九十百千":
            i += 1
        if i == start + 1 or <Py_UCS4>peek(text, i).folded not in u"章节節条條编編篇卷课課讲講回部":
            return 0
        i += 1 + (<Py_UCS4>peek(text, i + 1).folded == u"分")
        return i if peek(text, i).kind == SPACE and i < text.length else 0
    while i - start < LONGEST_NUMBER and peek(text, i).kind == UPPER and <Py_UCS4>peek(text, i).folded in u"ivx":
        i += 1
    if i - start > 1:
        return i + 1 if peek(text, i).folded == u"." and is_heading(text, i + 1, 3) else 0
    return dotted_number_end(text, start)


cdef inline Py_ssize_t dotted_number_end(const Text* text, Py_ssize_t start) noexcept nogil:
    cdef Py_ssize_t i = start + 1 + (peek(text, start).kind == DIGIT == peek(text, start + 1).kind)
    cdef int levels = 1
    if peek(text, start).kind != UPPER and (peek(text, start).kind != DIGIT or text.at(start) == u"0"):
        return 0
    while levels < MOST_LEVELS and peek(text, i).folded == u"." and peek(text, i + 1).kind == DIGIT:
        if levels > 1 and text.at(i + 1) == u"0":  # a version or a network address
            return 0
        i, levels = i + 2 + (peek(text, i + 2).kind == DIGIT), levels + 1
    if levels == 1:
        return 0
    if peek(text, i).folded == u".":  # no quantity ends so
        i, levels = i + 1, levels + 1
    return i if is_heading(text, i, levels) else 0


cdef inline bint is_heading(const Text* text, Py_ssize_t i, int levels) noexcept nogil:
    """Whether a title follows a number that ends at i. One of two levels may be a quantity: "2.4 GHz", "1.5 万"."""
    cdef Py_ssize_t first = i
    cdef uint32_t lists
    while first - i < 4 and peek(text, first).kind == SPACE:
        first += 1
    if peek(text, first).kind == HAN:
        return not is_unit(text, first) and (levels > 2 or (first > i and is_title(text, first)))
    if first == i or peek(text, first).kind != UPPER:
        return False
    lists = lists_of(text, span_key(text, first, word_end(text, first)))
    if levels > 2 or lists & STARTER:
        return True
    # A unit's symbol is short, and mostly has a second capital.
    if lists & MEASURE or word_end(text, first) - first < (3 if peek(text, first + 1).kind == LOWER else 4):
        return False
    return is_title(text, first)


cdef inline bint is_title(const Text* text, Py_ssize_t first) noexcept nogil:
    """Whether the rest of the line is short, and no sentence."""
    cdef Py_UCS4 sign
    cdef Py_ssize_t i
    for i in range(first, first + LONGEST_HEADING):
        if i >= text.length or peek(text, i).kind == NEWLINE:
            return True
        sign = peek(text, i).folded
        if sign in u"。!" or (sign == u"." and peek(text, i + 1).kind >= SPACE):
            return False
    return False


cdef inline bint is_unit(const Text* text, Py_ssize_t i) noexcept nogil:
    cdef Py_UCS4 first = peek(text, i).folded, second = peek(text, i + 1).folded
    if first in u"万萬亿億千百米元块塊克斤吨噸升倍岁歲秒天寸亩畝度折版级級年匹":
        return True
    if first in u"公毫厘微纳納英美欧歐平立小分个個声聲":  # or the first character of a title's word
        return second in u"里斤顷頃升米克秒寸尺元方时時钟鐘月百道"
    return False
