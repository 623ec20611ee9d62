"""The one normaliser."""

from cpython.unicode cimport PyUnicode_FromKindAndData

from fastnp._base._characters cimport DIGIT, HAN, NEWLINE, SPACE, character
from fastnp._base._texts cimport checked_view


cdef int normalise(
    const TextView* text, Py_ssize_t start, Py_ssize_t end, int level, vector[uint32_t]* scratch, TextView* form
) except -1 nogil:
    cdef bint is_hard = False
    if scratch.size() <= <size_t>(end - start):
        scratch.resize(2 * (end - start) + 64)
    form.length = _tidy(text, start, end, scratch.data(), &is_hard)
    if is_hard:
        with gil:
            form.length = _fold_fully(scratch, form.length)
    form.data, form.width = scratch.data(), 4
    return 0


cdef Py_ssize_t _fold_fully(vector[uint32_t]* points, Py_ssize_t length) except -1:
    from unicodedata import normalize

    cdef Py_UCS4 point
    cdef str folded = " ".join(normalize("NFKC", PyUnicode_FromKindAndData(4, points.data(), length)).casefold().split())
    points.clear()
    for point in folded:
        points.push_back(point)
    return points.size()


cdef inline Py_ssize_t _tidy(
    const TextView* text, Py_ssize_t start, Py_ssize_t end, uint32_t* out, bint* is_hard
) noexcept nogil:
    """Fold what is simple to fold, and leave out what nobody types into a search: quotes, emphasis and wraps."""
    cdef Py_ssize_t i, length = 0
    cdef uint32_t point, kind
    cdef bint wrapped = False  # the last character written is a space that stands for a line break
    for i in range(start, end):
        point = text.at(i)
        if 0xFF01 <= point <= 0xFF5E:
            point -= 0xFEE0
        kind = character(point).kind
        if kind >= SPACE:
            if length and out[length - 1] != 32:
                out[length] = 32
                length += 1
            wrapped |= kind == NEWLINE and length > 0
            continue
        if kind > DIGIT and _is_decoration(text, i, start, end, point):
            continue
        if point < 128:
            point += 32 * (65 <= point <= 90)
        elif not (0x4E00 <= point <= 0x9FFF or 0x3001 <= point <= 0x3011 or <Py_UCS4>point in u"‘’–—·"):
            is_hard[0] = True
        if wrapped:
            length -= out[length - 2] == u"-" or kind == HAN == character(out[length - 2]).kind
        out[length] = point
        length, wrapped = length + 1, False
    return length - (length > 0 and out[length - 1] == 32)


cdef inline bint _is_decoration(
    const TextView* text, Py_ssize_t i, Py_ssize_t start, Py_ssize_t end, Py_UCS4 point
) noexcept nogil:
    if point == u"*":  # one star may be part of a name
        return (i > start and text.at(i - 1) == u"*") or (i + 1 < end and text.at(i + 1) == u"*")
    return point in u'"“”「」`™®©\xad\u200b\u2060\ufeff'


cpdef str term_form(text):
    """Return `text` in NFKC, case-folded, without decoration, and with each run of white space as one space."""
    cdef TextView form, view = checked_view(text, "text")
    cdef vector[uint32_t] scratch
    normalise(&view, 0, view.length, TERM, &scratch, &form)
    return PyUnicode_FromKindAndData(form.width, form.data, form.length)
