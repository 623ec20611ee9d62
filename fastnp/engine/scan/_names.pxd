# Names with signs in them, and references that are no part of a word. Only the everyday rules know these.
from libc.stdint cimport uint32_t

from fastnp._base._characters cimport DIGIT, LOWER, MARK, SPACE, UPPER, span_key
from fastnp.engine._language cimport FUNCTION_WORD, Text, is_common, lists_of, peek
from fastnp.engine.scan._stops cimport word_end, word_start

cdef enum:  # in characters
    LONGEST_GROUP = 24
    LONGEST_UNIT = 2  # that takes a power or a bracket: "km²", "Ca(OH)"


cdef inline Py_ssize_t group_end(const Text* text, Py_ssize_t opening) noexcept nogil:
    """The end of a bracket at `opening` that holds a letter and no space, as in "(OH)"; or else `opening`."""
    cdef Py_ssize_t i = opening + 1
    cdef bint has_letter = False
    while i - opening < LONGEST_GROUP and (peek(text, i).kind <= DIGIT or <Py_UCS4>peek(text, i).folded in u"-+,"):
        has_letter |= peek(text, i).kind <= UPPER
        i += 1
    return i + 1 if has_letter and text.at(opening) == u"(" and peek(text, i).folded == u")" else opening


cdef inline Py_ssize_t inner_group_end(const Text* text, Py_ssize_t opening) noexcept nogil:
    """The same after a word, if the bracket belongs to it: "copper(II)" and "file(s)", but not "phone(black)"."""
    cdef Py_ssize_t i, start = word_start(text, opening), end = group_end(text, opening)
    cdef bint is_roman = True, is_hyphenated = False
    if end - opening <= 3 or opening - start <= LONGEST_UNIT or peek(text, end).kind == DIGIT:
        return end
    for i in range(opening + 1, end - 1):
        is_roman &= <Py_UCS4>peek(text, i).folded in u"ivx"
        is_hyphenated |= peek(text, i).folded == u"-"
    if is_roman or (is_hyphenated and peek(text, start).kind == LOWER):
        return end
    if peek(text, start).kind == peek(text, opening + 1).kind == LOWER:
        return opening if is_common(text, span_key(text, start, opening)) else end
    return opening


cdef inline Py_ssize_t opening_group_end(const Text* text, Py_ssize_t opening) noexcept nogil:
    """The same before a word: "(NH4)2SO4", "(S)-form" and "(re)write", but not "(a)The"."""
    cdef Py_ssize_t end = group_end(text, opening)
    cdef uint32_t after = peek(text, end).kind
    if end == opening or peek(text, opening - 1).kind <= MARK:
        return opening
    if after == DIGIT:
        return end if peek(text, opening + 1).kind == UPPER else opening
    if peek(text, end).folded == u"-":
        return end if peek(text, end + 1).kind <= DIGIT else opening
    return end if after == peek(text, opening + 1).kind == LOWER and 4 <= end - opening <= 7 else opening


cdef inline Py_ssize_t signed_name_start(const Text* text, Py_ssize_t sign) noexcept nogil:
    """Where the letters of ".NET", "-v" or "--force" begin, if one of them begins at `sign`; or else `sign`."""
    cdef Py_ssize_t first = sign + 1 + (peek(text, sign).folded == u"-" == peek(text, sign + 1).folded)
    cdef Py_ssize_t end = word_end(text, first)
    if peek(text, first).kind > UPPER:
        return sign
    if peek(text, sign - 1).kind < SPACE and <Py_UCS4>peek(text, sign - 1).folded not in u'("`“':
        if peek(text, sign).folded == u"-" or peek(text, first).kind != UPPER or peek(text, sign - 1).kind <= MARK:
            return sign
    if peek(text, first).kind == UPPER and peek(text, first + 1).kind == LOWER:  # "ended .The", or an author
        return sign
    if text.at(sign) == u"-" and first == sign + 1:  # a longer word follows a bullet or a dash more often
        if end - first == 2:
            return first if peek(text, first).kind == LOWER and not is_function_word(text, first, end) else sign
        return first if end - first == 1 else sign
    if text.at(sign) == u"." and peek(text, first).kind == LOWER and end - first > 3:
        if is_common(text, span_key(text, first, end)):  # "clean .staff were"
            return sign
    return first if <Py_UCS4>text.at(sign) in u".-" and not is_function_word(text, first, end) else sign


cdef inline bint is_function_word(const Text* text, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    return lists_of(text, span_key(text, start, end)) & FUNCTION_WORD


cdef inline Py_ssize_t raised_end(const Text* text, Py_ssize_t i) noexcept nogil:
    """The end of the raised digits from i on, with the commas and dashes between them."""
    while <Py_UCS4>peek(text, i).folded == u"¹":
        i += 1
        if <Py_UCS4>peek(text, i).folded in u",-—−˒" and <Py_UCS4>peek(text, i + 1).folded == u"¹":
            i += 1
    return i


cdef inline bint takes_power(const Text* text, Py_ssize_t end) noexcept nogil:
    """Whether raised digits at `end` are a power of what ends there, and no footnote."""
    return peek(text, end - 1).kind == DIGIT or end - word_start(text, end) <= LONGEST_UNIT


cdef inline Py_ssize_t citation_end(const Text* text, Py_ssize_t opening) noexcept nogil:
    """The end of "[12]" or "[3, 5-7]"; or else `opening`."""
    cdef Py_ssize_t i = opening + 1
    while i - opening < LONGEST_GROUP and <Py_UCS4>peek(text, i).folded in u"0,-— ":
        i += 1
    if peek(text, opening + 1).kind == peek(text, i - 1).kind == DIGIT and peek(text, i).folded == u"]":
        return i + 1
    return opening
