# What the start of a line of Markdown may be. Each function looks at i, with the reader's end at the line's end.

cdef enum:
    LONGEST_NUMBER = 9  # of a list item
    REGIONS = 6

# Lines that open a formula, code or a comment, and what closes each.
cdef const char* REGION_OPENERS[REGIONS]
cdef const char* REGION_CLOSERS[REGIONS]
REGION_OPENERS[:] = [b"$$\n", b"\\[\n", b"\\begin{", b"{% highlight", b"{% comment", b"{{< highlight"]
REGION_CLOSERS[:] = [b"$$", b"\\]", b"\\end{", b"endhighlight", b"endcomment", b"/highlight"]


cdef inline Py_ssize_t line_end(const Reader* r, Py_ssize_t i) noexcept nogil:
    return find_either(r, i, u"\n", u"\r")


cdef inline Py_ssize_t next_line(const Reader* r, Py_ssize_t end) noexcept nogil:
    """The start of the line after the one that ends at `end`. It may be past the source's end."""
    return end + 1 + (end + 1 < r.source.length and r.source.at(end) == 13 and r.source.at(end + 1) == 10)


cdef inline bint ends_line(const Reader* r, Py_ssize_t i) noexcept nogil:
    return at(r, skip_blanks(r, i)) in u"\n\r"


cdef Py_ssize_t front_matter_end(const Reader* r, Py_ssize_t start) noexcept nogil:
    """The end of the YAML or TOML with which the source begins, or `start`. The reader's end is the source's."""
    cdef bint is_yaml = has(r, start, b"---")
    if not (is_yaml or has(r, start, b"+++")) or not ends_line(r, start + 3):
        return start
    cdef Py_ssize_t i = skip_white(r, start + 3), key_end = i
    while kind_at(r, key_end) <= HAN or at(r, key_end) in u"_-. \"'":
        key_end += 1
    if is_yaml and at(r, key_end) != u":" and not has(r, start + 4, b"#") and not has(r, i, b"---"):
        return start  # a rule, with prose below it
    while i < r.end:
        if (has(r, i, b"---") or has(r, i, b"...") if is_yaml else has(r, i, b"+++")) and ends_line(r, i + 3):
            return i + 3
        i = next_line(r, line_end(r, i))
    return start


cdef bint is_rule(const Reader* r, Py_ssize_t i) noexcept nogil:
    cdef Py_UCS4 sign = at(r, i)
    cdef Py_ssize_t count = 0
    while sign in u"-*_" and at(r, i) == sign:
        i, count = skip_blanks(r, i + 1), count + 1
    return count >= 3 and i == r.end


cdef inline bint is_underline(const Reader* r, Py_ssize_t i) noexcept nogil:
    return at(r, i) in u"=-" and ends_line(r, skip_repeats(r, i))


cdef bint is_table_rule(const Reader* r, Py_ssize_t i) noexcept nogil:
    """Whether the line is like the "|---|:-:|" below a table's head."""
    cdef bint has_bar = False, has_dash = False
    while at(r, i) in u"|-: \t":
        has_bar, has_dash, i = has_bar or at(r, i) == u"|", has_dash or at(r, i) == u"-", i + 1
    return has_bar and has_dash and i == r.end


cdef Py_ssize_t item_marker_end(const Reader* r, Py_ssize_t start, bint in_paragraph) noexcept nogil:
    """The end of the marker of a list item or a definition, or NOWHERE. Only some may interrupt a paragraph."""
    cdef Py_ssize_t i = start
    while i - start < LONGEST_NUMBER and is_digit(at(r, i)):
        i += 1
    if not (at(r, i) in u"-+*:" if i == start else at(r, i) in u".)") or not is_white(at(r, i + 1)):
        return NOWHERE
    if in_paragraph and (ends_line(r, i + 1) or i > start + (at(r, start) == u"1")):
        return NOWHERE
    return i + 1


cdef Py_ssize_t footnote_marker_end(const Reader* r, Py_ssize_t i) noexcept nogil:
    i = label_end(r, i) if has(r, i, b"[^") else NOWHERE
    return i + 1 if at(r, i) == u":" else NOWHERE


cdef Py_ssize_t indented_box_marker_end(const Reader* r, Py_ssize_t i) noexcept nogil:
    """The end of the "!!!", "???" or "===" that opens a note or a tab whose text is indented below it; or NOWHERE."""
    if not (has(r, i, b"!!!") or has(r, i, b"???") or has(r, i, b"===")):
        return NOWHERE
    cdef Py_ssize_t end = i + 3 + (at(r, i + 3) in u"+!"), first = skip_blanks(r, end)
    return end if at(r, first) == u'"' or (at(r, i) != u"=" and is_letter(at(r, first))) else NOWHERE


cdef int read_box_title(Reader* r, Py_ssize_t i) except -1 nogil:
    """After a note's marker come its type and perhaps a title: "quoted", [in brackets], after a bar, or bare."""
    cdef Py_ssize_t end = r.end
    cdef bint is_bare = at(r, i - 1) == u":"
    i = skip_blanks(r, i)
    if at(r, i) == u"{":  # the type, as MyST writes it, or only attributes
        i = min(find(r, i, u"}") + 1, end)
    while is_alphanumeric(at(r, i)) or at(r, i) in u"-_" or (at(r, i) == u" " and not is_bare):
        i += 1
    i = skip_blanks(r, i)
    while end > i and is_white(at(r, end - 1)):
        end -= 1
    if at(r, i) in u'"[':
        end -= at(r, end - 1) in u'"]'
    return read_inline(r, i + (at(r, i) in u'"[|'), end)


cdef Py_ssize_t fence_end(const Reader* r, Py_ssize_t start) noexcept nogil:
    """The end of the marks that open fenced code, or NOWHERE."""
    cdef Py_ssize_t end = skip_repeats(r, start) if at(r, start) in u"`~" else start
    return end if end - start >= 3 and (at(r, start) == u"~" or find(r, end, u"`") == r.end) else NOWHERE


cdef bint is_fenced_note(const Reader* r, Py_ssize_t i) noexcept nogil:
    """Whether what follows a fence's marks names one of MyST's boxes of prose."""
    return at(r, i) == u"{" and (
        has(r, i, b"{note}") or has(r, i, b"{tip}") or has(r, i, b"{warning}") or has(r, i, b"{important}")
        or has(r, i, b"{caution}") or has(r, i, b"{hint}") or has(r, i, b"{seealso}") or has(r, i, b"{admonition}")
    )


cdef bint is_directive_line(const Reader* r, Py_ssize_t i) noexcept nogil:
    """Whether the line is an inclusion, a table of contents, or the definition of an abbreviation."""
    if has(r, i, b"*["):
        return at(r, label_end(r, i + 1)) == u":"
    return has(r, i, b"--8<--") or has(r, i, b"[TOC]\n") or has(r, i, b"[[toc]]\n") or has(r, i, b"[[_TOC_]]\n")


cdef bint is_module_line(const Reader* r, Py_ssize_t i) noexcept nogil:
    """Whether the line begins MDX's imports or exports."""
    if has(r, i, b"import "):
        return at(r, i + 7) in u"{*" or at(r, r.end - 1 - (at(r, r.end - 1) == u";")) in u"\"'"
    return has(r, i, b"export const ") or has(r, i, b"export default ") or has(r, i, b"export function ")


cdef int region_kind(const Reader* r, Py_ssize_t i) noexcept nogil:
    cdef int kind
    for kind in range(REGIONS):
        if has(r, i, REGION_OPENERS[kind]):
            return kind
    return NOWHERE


cdef Py_ssize_t region_end(Reader* r, Py_ssize_t i) noexcept nogil:
    """The end of the last line of the formula, code or comment that this line opens; or NOWHERE if it has none."""
    cdef Py_ssize_t first_line_end = r.end, end
    cdef int kind = region_kind(r, i)
    r.end = r.source.length
    end = past(r, i + 2, REGION_CLOSERS[kind], REGION_ENDS + kind)
    end = end if end == NOWHERE else line_end(r, end)
    r.end = first_line_end
    return end


cdef Py_ssize_t read_definition(Reader* r, Py_ssize_t start, bint is_quoted) except -2 nogil:
    """Note the label of a link's definition, and return the end of its last line; or NOWHERE if this is none."""
    cdef Py_ssize_t label = label_end(r, start), first_line_end = r.end, i, end
    if label <= start + 2 or at(r, label) != u":":
        return NOWHERE
    i = skip_blanks(r, label + 1)
    if i == r.end:
        i = _move_to_next_line(r, is_quoted)
    end = i
    if at(r, i) == u"<" or has(r, i, b"{{"):
        end = find(r, i, u">" if at(r, i) == u"<" else u"}")
    while not is_white(at(r, end)):
        end += 1
    if end > i and ends_line(r, end):
        end = r.end
        end = r.end if _is_title(r, _move_to_next_line(r, is_quoted)) else end
    else:
        end = r.end if end > i and _is_title(r, skip_blanks(r, end)) else NOWHERE
    if end != NOWHERE:
        r.plain.labels.push_back(label_key(r, start + 1, label - 1))
    r.end = first_line_end
    return end


cdef Py_ssize_t _move_to_next_line(Reader* r, bint is_quoted) noexcept nogil:
    """Move the reader's end to the next line's, and return where that line's text begins."""
    cdef Py_ssize_t i = min(next_line(r, r.end), r.source.length)
    r.end = r.source.length
    r.end = line_end(r, i)
    return skip_margin(r, i, is_quoted)


cdef bint _is_title(const Reader* r, Py_ssize_t i) noexcept nogil:
    if at(r, i) not in u"\"'(":
        return False
    i = title_end(r, i)
    return at(r, i - 1) in u"\"')" and ends_line(r, i)
