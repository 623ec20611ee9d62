# What site generators add to a line of Markdown: attribute lists, template directives, formulas and emoji's names.

cdef enum:
    LONGEST_SHORT_NAME = 60  # of an emoji or a role
    DIRECTIVES = 6

# The signs after "{" that open each kind of directive, and those that close it.
cdef const char* DIRECTIVE_OPENERS[DIRECTIVES]
cdef const char* DIRECTIVE_CLOSERS[DIRECTIVES]
DIRECTIVE_OPENERS[:] = [b"{", b"%", b"# ", b"*", b"!", b"/*"]
DIRECTIVE_CLOSERS[:] = [b"}}", b"%}", b"#}", b"*}", b"!}", b"*/}"]


cdef Py_ssize_t read_brace(Reader* r, Py_ssize_t i) except -1 nogil:
    cdef Py_ssize_t end
    cdef int kind
    for kind in range(DIRECTIVES):
        if has(r, i + 1, DIRECTIVE_OPENERS[kind]):
            end = past(r, i + 2, DIRECTIVE_CLOSERS[kind], DIRECTIVE_ENDS + kind)
            if end == NOWHERE:
                break
            if kind == 0 and at(r, i + 2) not in u"<%":  # a variable, which stands for words
                return replace(r, i, end + (at(r, end) == u"}"), SUBSTITUTE)
            add(r, BREAK)
            return end
    end = _short_name_end(r, i + 1)
    if has(r, end, b"}`"):  # a role, as in {term}`name`
        return end + 1
    end = attributes_end(r, i)
    return copy(r, i, i + 1) if end == NOWHERE else end


cdef Py_ssize_t attributes_end(const Reader* r, Py_ssize_t start) noexcept nogil:
    """The end of an attribute list, such as {#name .class}, {: .class} or {width=50%}; or NOWHERE."""
    cdef Py_ssize_t i = skip_blanks(r, start + 1), name_end = _short_name_end(r, i)
    if not (at(r, i) == u":" or (at(r, i) in u"#." and kind_at(r, i + 1) <= HAN) or at(r, name_end) == u"="):
        return NOWHERE
    i = find_either(r, i, u"{", u"}")
    return i + 1 if at(r, i) == u"}" else NOWHERE


cdef Py_ssize_t _short_name_end(const Reader* r, Py_ssize_t start) noexcept nogil:
    cdef Py_ssize_t i = start
    while i - start < LONGEST_SHORT_NAME and (is_alphanumeric(at(r, i)) or at(r, i) in u"_-+"):
        i += 1
    return i


cdef Py_ssize_t read_colon(Reader* r, Py_ssize_t i) except -1 nogil:
    """An emoji's or an icon's name, as in :smile:, is an image."""
    if kind_at(r, i - 1) <= MARK or at(r, i - 1) == u":" or not (kind_at(r, i + 1) == LOWER or at(r, i + 1) == u"+"):
        return copy(r, i, i + 1)
    cdef Py_ssize_t end = _short_name_end(r, i + 1)
    if at(r, end) != u":" or kind_at(r, end + 1) <= MARK or at(r, end + 1) == u"/":
        return copy(r, i, i + 1)
    return replace(r, i, end + 1, SUBSTITUTE)


cdef Py_ssize_t read_dollar(Reader* r, Py_ssize_t i) except -1 nogil:
    """A formula between dollar signs hugs them both, which two prices do not."""
    cdef Py_ssize_t end
    if at(r, i + 1) == u"$":
        end = NOWHERE if at(r, i + 2) == u"$" else past(r, i + 2, b"$$", MATH_END)
        return copy(r, i, skip_repeats(r, i)) if end == NOWHERE else replace(r, i, end, SUBSTITUTE)
    if kind_at(r, i - 1) <= MARK or is_white(at(r, i + 1)):
        return copy(r, i, i + 1)
    end = find(r, i + 1, u"$")
    if end == r.end or is_white(at(r, end - 1)) or at(r, end - 1) == u"\\" or kind_at(r, end + 1) <= DIGIT:
        return copy(r, i, i + 1)
    if is_digit(at(r, i + 1)) and skip_word(r, i) < end and not _looks_like_tex(r, i + 1, end):
        return copy(r, i, i + 1)
    return replace(r, i, end + 1, SUBSTITUTE)


cdef Py_ssize_t skip_word(const Reader* r, Py_ssize_t i) noexcept nogil:
    """The next white space, Han character or dollar sign after i."""
    i += 1
    while not is_white(at(r, i)) and not is_wide(at(r, i)) and at(r, i) != u"$":
        i += 1
    return i


cdef Py_ssize_t bracketed_formula_end(const Reader* r, Py_ssize_t start) noexcept nogil:
    r"""The end of the \(formula\) or \[formula\] at `start`; or NOWHERE if those are only escaped brackets."""
    cdef Py_UCS4 opener = at(r, start + 1), closer = u")" if opener == u"(" else u"]"
    cdef Py_ssize_t i = find(r, start + 2, u"\\")
    while i < r.end and at(r, i + 1) != opener and at(r, i + 1) != closer:
        i = find(r, i + 1, u"\\")
    return i + 2 if at(r, i + 1) == closer and _looks_like_tex(r, start + 2, i) else NOWHERE


cdef bint _looks_like_tex(const Reader* r, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(start, end):
        if at(r, i) == u"\\" and is_letter(at(r, i + 1)):
            return True
        if at(r, i) in u"^_{" and at(r, i - 1) != u"\\":
            return True
    return False
