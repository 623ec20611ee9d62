# Odd ways to spell a word, which the everyday rules see through.
from libc.stdint cimport uint32_t

from fastnp.engine._language cimport Text, peek


cdef inline bint is_invisible(Py_UCS4 point) noexcept nogil:
    """A zero-width space, a byte order mark or a mark of direction."""
    return point in u"\u200b\ufeff\u200e\u200f\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069"


cdef inline Py_ssize_t apostrophe_end(const Text* text, Py_ssize_t i) noexcept nogil:
    """The end of a backtick or an HTML entity at i that may stand for an apostrophe; or else i."""
    if peek(text, i).folded == u"`":
        return i + 1
    if peek(text, i).folded != u"&":
        return i
    return max(
        max(literal_end(text, i, b"&#39;"), literal_end(text, i, b"&#039;"), literal_end(text, i, b"&#x27;")),
        max(literal_end(text, i, b"&#8217;"), literal_end(text, i, b"&apos;"), literal_end(text, i, b"&rsquo;")),
    )


cdef inline Py_ssize_t literal_end(const Text* text, Py_ssize_t start, const char* literal) noexcept nogil:
    """The end of `literal` if it stands at `start`; or else `start`."""
    cdef Py_ssize_t i = start
    while literal[i - start]:
        if i >= text.length or text.at(i) != <uint32_t>literal[i - start]:
            return start
        i += 1
    return i
