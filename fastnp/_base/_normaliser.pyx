"""The one normaliser. Its tables are committed, so that a form is the same under every version of Python."""

from cpython.unicode cimport PyUnicode_FromKindAndData
from libc.stdint cimport uint8_t, uint16_t, uint64_t
from libc.string cimport memset
from libcpp.algorithm cimport lower_bound

from fastnp._base._characters cimport HAN, MARK, UPPER, Character, character
from fastnp._base._texts cimport checked_view

from fastnp._base.arguments import at_least

ctypedef vector[uint32_t] Points

ctypedef fused unit_t:
    uint8_t
    uint16_t
    uint32_t

cdef enum:
    KIND_SHIFT = 24  # a table's entry is a kind above a form, which is kept as an XOR with the code point

include "_unicode.pxi"
include "_terms.pxi"
include "_plurals.pxi"
include "_keys.pxi"
include "_clusters.pxi"

TERM_KEY_VERSION = 1


cdef int normalise(
    const TextView* text, Py_ssize_t start, Py_ssize_t end, int level, vector[uint32_t]* scratch, TextView* form
) except -1 nogil:
    cdef TextView piece = text[0]
    piece.data, piece.length = <const char*>text.data + start * text.width, end - start
    return _key(piece, scratch, form) if level == KEY else _term(piece, scratch, form)


cpdef str term_form(text):
    """Return `text` in NFKC, case-folded, without decoration, and with each run of white space as one space.

    All apostrophes become ', all hyphens -, and radicals their ideographs. The term of a term is itself.
    """
    return _form(text, TERM)


def term_key(text, *, version=1):
    """Return the key under which to index or look up `text`: "Query Parameters" gives "query parameter".

    It ignores case, width, accents, apostrophes, hyphens, English plurals and possessives, and the two Chinese scripts.
    It depends on the string alone, and what a `version` gives never changes.
    """
    if (type(version) is not int or version != 1) and at_least("version", version, 1) > TERM_KEY_VERSION:
        raise ValueError(f"version must be at most {TERM_KEY_VERSION}, not {version}: upgrade fastnp for later keys")
    return _form(text, KEY)


def simplified_form(text):
    """Return `text` with each Chinese character as `simplified` gives it, so that no offset moves."""
    cdef TextView view = checked_view(text, "text")
    cdef Points points = Points(view.length)
    cdef Py_ssize_t i
    for i in range(view.length):
        points[i] = simplified(view.at(i))
    return PyUnicode_FromKindAndData(sizeof(uint32_t), points.data(), view.length)


cdef str _form(text, int level):
    cdef TextView form, view = checked_view(text, "text")
    cdef Points scratch
    normalise(&view, 0, view.length, level, &scratch, &form)
    return PyUnicode_FromKindAndData(form.width, form.data, form.length)


cdef inline Character _unpack(uint32_t entry, uint32_t point) noexcept nogil:
    return Character(entry >> KIND_SHIFT, _low_bits(entry, KIND_SHIFT) ^ point)


cdef inline uint32_t _low_bits(uint32_t word, int count) noexcept nogil:
    return word & ((1u << count) - 1)


cdef inline uint32_t* _room(Points* points, size_t length) except NULL nogil:
    if points.size() <= length:
        points.resize(length + 32)
    return points.data()


cdef inline TextView _view(const uint32_t* points, Py_ssize_t length) noexcept nogil:
    cdef TextView view
    view.data, view.length, view.width = points, length, sizeof(uint32_t)
    return view


cdef inline uint32_t _beside(const TextView* text, Py_ssize_t i) noexcept nogil:
    """Beyond either end of the text stand spaces."""
    return text.at(i) if 0 <= i < text.length else c" "
