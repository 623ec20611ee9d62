"""`Phrase` and `Token`, and making them from rows. A phrase makes its head and term only when they are read."""

cimport cython
from cpython.list cimport PyList_New, PyList_SET_ITEM
from cpython.ref cimport Py_INCREF
from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData, PyUnicode_Substring
from libc.stdint cimport int64_t
from libcpp.vector cimport vector

from fastnp._base._texts cimport view_of
from fastnp._base._characters cimport DIGIT, HAN, NEWLINE, SPACE, character


@cython.freelist(64)
cdef class Phrase:
    """A noun phrase: `text` is `source[start:end]`, `head` its main word, and `term` the form to index."""

    def __init__(self, str text not None, Py_ssize_t start, Py_ssize_t end, str head not None, str term not None):
        if self.text is not None:
            raise TypeError("a Phrase cannot be changed")
        self.text, self.start, self.end, self.made_head, self.made_term = text, start, end, head, term

    @property
    def head(self):
        if self.made_head is None:
            self.made_head = self.text[self.head_start : self.head_end]
        return self.made_head

    @property
    def term(self):
        if self.made_term is None:
            self.made_term = fold_term(self.text[self.term_start :])
        return self.made_term

    def __reduce__(self):
        return Phrase, (self.text, self.start, self.end, self.head, self.term)

    def __eq__(self, other):
        return self.__reduce__() == other.__reduce__() if isinstance(other, Phrase) else NotImplemented

    def __hash__(self):
        return hash((self.text, self.start))

    def __repr__(self):
        return f"Phrase(text={self.text!r}, start={self.start}, end={self.end}, head={self.head!r}, term={self.term!r})"

    def __str__(self):
        return self.text


cdef class Token:
    """A word or a sign: `text` is `source[start:end]`, and `tag` its part of speech."""

    def __init__(self, str text not None, str tag not None, Py_ssize_t start, Py_ssize_t end):
        if self.text is not None:
            raise TypeError("a Token cannot be changed")
        self.text, self.tag, self.start, self.end = text, tag, start, end

    def __reduce__(self):
        return Token, (self.text, self.tag, self.start, self.end)

    def __eq__(self, other):
        return self.__reduce__() == other.__reduce__() if isinstance(other, Token) else NotImplemented

    def __hash__(self):
        return hash((self.text, self.start))

    def __repr__(self):
        return f"Token(text={self.text!r}, tag={self.tag!r}, start={self.start}, end={self.end})"

    def __str__(self):
        return self.text


cdef inline void _put(list items, Py_ssize_t i, object item) noexcept:
    Py_INCREF(item)
    PyList_SET_ITEM(items, i, item)


cdef list phrases_of(object text, const Row* rows, Py_ssize_t count):
    cdef list result = PyList_New(count)
    cdef Phrase phrase
    cdef Py_ssize_t i
    for i in range(count):
        phrase = Phrase.__new__(Phrase)
        phrase.text = PyUnicode_Substring(text, rows[i].start, rows[i].end)
        phrase.start, phrase.end = rows[i].start, rows[i].end
        phrase.head_start, phrase.head_end, phrase.term_start = rows[i].head_start, rows[i].head_end, rows[i].term_start
        _put(result, i, phrase)
    return result


cdef list words_of(object text, const Row* rows, Py_ssize_t count):
    cdef list result = PyList_New(count)
    cdef Py_ssize_t i
    for i in range(count):
        _put(result, i, PyUnicode_Substring(text, rows[i].start, rows[i].end))
    return result


cdef list tokens_of(object text, const Row* rows, Py_ssize_t count, tuple tags):
    cdef list result = PyList_New(count)
    cdef Token token
    cdef Py_ssize_t i
    for i in range(count):
        token = Token.__new__(Token)
        token.text = PyUnicode_Substring(text, rows[i].start, rows[i].end)
        token.tag, token.start, token.end = tags[rows[i].head_start], rows[i].start, rows[i].end
        _put(result, i, token)
    return result


def phrases_from(text, const int64_t[:] start, const int64_t[:] end, const uint32_t[:, :] details):
    """Return the phrases of `text` that these columns of a `Spans` describe."""
    cdef vector[Row] rows
    cdef Py_ssize_t i
    for i in range(min(start.shape[0], end.shape[0], details.shape[0]) if details.shape[1] == 3 else 0):
        rows.push_back(Row(start[i], end[i], details[i, 0], details[i, 1], details[i, 2]))
    return phrases_of(<str?>str(text), rows.data(), rows.size())


cdef Py_ssize_t fold_simply(const TextView* text, Py_ssize_t start, Py_ssize_t end, uint32_t* out) noexcept nogil:
    cdef bint is_hard = False
    cdef Py_ssize_t length = _tidy(text, start, end, out, &is_hard)
    return -1 if is_hard else length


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


cpdef str fold_term(str text):
    """Return `text` in NFKC, case-folded, without decoration, and with each run of white space as one space."""
    cdef uint32_t room[256]
    cdef vector[uint32_t] more_room
    cdef uint32_t* out = room
    cdef bint is_hard = False
    if text is None:
        raise TypeError("text must be a str, not None")
    cdef TextView view = view_of(text)
    if view.length > 256:
        more_room.resize(view.length)
        out = more_room.data()
    cdef Py_ssize_t length = _tidy(&view, 0, view.length, out, &is_hard)
    text = PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, out, length)
    if not is_hard:
        return text

    from unicodedata import normalize

    return " ".join(normalize("NFKC", text).casefold().split())
