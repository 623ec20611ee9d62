"""`Phrase` and `Token`, and making them from rows. A phrase makes its strings only when they are read."""

cimport cython
from cpython.list cimport PyList_New, PyList_SET_ITEM
from cpython.object cimport PyObject
from cpython.pyport cimport PY_SSIZE_T_MAX
from cpython.ref cimport Py_INCREF
from cpython.unicode cimport PyUnicode_FromKindAndData, PyUnicode_Substring
from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView, prefetch
from fastnp._base._normaliser cimport KEY, TERM, normalise
from fastnp._base._short_ascii cimport SHORT_ASCII, copy_few, copy_short_ascii, end_of, fold_short_ascii
from fastnp._base._texts cimport checked_view, view_of
from fastnp.engine._rows cimport PHRASE_ROWS, TOKEN_ROWS, WORD_ROWS, Marks


cdef extern from "Python.h":
    str PyUnicode_New(Py_ssize_t length, Py_UCS4 largest)
    void* PyUnicode_DATA(object text)

cdef enum:
    LARGEST_ASCII = 127
    KEPT_SCRATCH = 1 << 12

# The normaliser's. It is used under the GIL, and holds nothing between two calls.
cdef vector[uint32_t] _scratch


@cython.final
@cython.no_gc
cdef class Phrase:
    """A noun phrase: `text` is `source[start:end]`, `head` its main word, and `term` the form to show and to index.

    `key` is `term_key(term)`, under which its spellings agree, and `lang` the language that it was read as.
    """

    cdef readonly str lang
    cdef readonly Py_ssize_t start, end
    # `marks` count in its wording: `text` without markup, and without a conjunct that it skips. Most wordings are the
    # text itself, in a few ASCII `letters`, and `wording` is then None. A phrase never keeps its source alive.
    cdef str wording
    cdef uint8_t letters[SHORT_ASCII + 1]  # the last stays 0
    cdef Marks marks
    cdef str made_text, made_head, made_term  # None until they are asked for

    def __init__(
        self, str text not None, Py_ssize_t start, Py_ssize_t end, str head not None, str term not None,
        str lang not None="",
    ):
        if self.lang is not None:
            raise TypeError("a Phrase cannot be changed")
        self.start, self.end, self.lang = start, end, lang
        self.made_text, self.made_head, self.made_term = text, head, term

    @property
    def text(self):
        if self.made_text is None:
            self.made_text = self.part(0, self.end - self.start)
        return self.made_text

    @property
    def head(self):
        if self.made_head is None:
            self.made_head = self.part(self.marks.head_start, self.marks.head_end)
        return self.made_head

    @property
    def term(self):
        if self.made_term is None:
            self.made_term = self.normal_form(TERM) if self.wording is not None else self.term_of_letters()
        return self.made_term

    @property
    def key(self):
        if self.made_term is None:
            return self.normal_form(KEY)
        return _normal_form(view_of(self.made_term), KEY, self.made_term)

    cdef inline TextView view(self, Py_ssize_t start, Py_ssize_t end) noexcept:
        """A part of the wording, which a user may have shortened."""
        cdef TextView whole
        if self.wording is None:
            whole.data, whole.length, whole.width = self.letters, self.end - self.start, 1
        else:
            whole = view_of(self.wording)
        return whole.part(min(start, whole.length), min(end, whole.length))

    cdef inline str part(self, Py_ssize_t start, Py_ssize_t end):
        if self.wording is not None:
            return PyUnicode_Substring(self.wording, start, end)
        cdef TextView part = self.view(start, end)
        return _ascii(<const uint8_t*>part.data, part.length)

    cdef inline str normal_form(self, int level):
        return _normal_form(self.view(self.marks.term_start, PY_SSIZE_T_MAX), level, self.wording)

    cdef inline str term_of_letters(self):
        cdef uint8_t folded[SHORT_ASCII]
        cdef Py_ssize_t first = self.marks.term_start, length = self.end - self.start
        if first >= length:
            return ""
        if fold_short_ascii(self.letters, length, folded) and self.letters[first] != c" ":
            return _ascii(folded + first, length - first)
        return self.normal_form(TERM)

    def __reduce__(self):
        return Phrase, (*self.identity(), self.lang)

    cdef tuple identity(self):
        return self.text, self.start, self.end, self.head, self.term

    def __eq__(self, other):
        return self.identity() == (<Phrase>other).identity() if isinstance(other, Phrase) else NotImplemented

    def __hash__(self):
        return hash((self.text, self.start))

    def __repr__(self):
        return f"Phrase(text={self.text!r}, start={self.start}, end={self.end}, head={self.head!r}, term={self.term!r})"

    def __str__(self):
        return self.text


@cython.final
@cython.no_gc
cdef class Token:
    """A word or a sign: `text` is `source[start:end]`, and `tag` its part of speech."""

    cdef readonly str text, tag
    cdef readonly Py_ssize_t start, end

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


include "_words.pxi"


cpdef list results_of(Rows rows, Py_ssize_t i, text):
    cdef TextView view = checked_view(text, "text")
    rows.check(i, view.length)
    cdef Py_ssize_t row, first = rows.indptr.items[i], count = rows.indptr.items[i + 1] - first
    if rows.noun == WORD_ROWS and view.width == sizeof(uint16_t):
        return _wide_words(text, rows.start.items + first, rows.end.items + first, count)
    cdef list results = PyList_New(count)
    for row in range(first, first + count):
        if rows.noun == PHRASE_ROWS:
            item = _phrase(rows, row, text, &view)
        else:
            item = PyUnicode_Substring(text, rows.start.items[row], rows.end.items[row])
            if rows.noun == TOKEN_ROWS:
                item = _token(rows, row, <str>item)
        _put(results, row - first, item)
    return results


cdef inline Phrase _phrase(Rows rows, Py_ssize_t row, source, const TextView* view):
    cdef Phrase phrase = Phrase.__new__(Phrase)
    cdef TextView wording
    phrase.start, phrase.end, phrase.marks = rows.start.items[row], rows.end.items[row], rows.marks.items[row]
    phrase.lang = <str>rows.names[phrase.marks.language]
    if phrase.marks.is_reworded:
        wording = rows.wording(NULL, row)
        phrase.made_text = PyUnicode_Substring(source, phrase.start, phrase.end)
        phrase.wording = PyUnicode_FromKindAndData(wording.width, wording.data, wording.length)
    elif not copy_short_ascii(view.part(phrase.start, phrase.end), end_of(view), phrase.letters):
        phrase.made_text = phrase.wording = PyUnicode_Substring(source, phrase.start, phrase.end)
    return phrase


cdef inline str _ascii(const uint8_t* letters, Py_ssize_t length):
    cdef str made = PyUnicode_New(length, LARGEST_ASCII)
    copy_few(<uint8_t*>PyUnicode_DATA(made), letters, length)
    return made


cdef str _normal_form(TextView text, int level, str whole):
    """`text` lies in `whole`, if that is not None; which is itself returned where it is the answer."""
    cdef vector[uint32_t] own
    cdef uint8_t letters[SHORT_ASCII]
    cdef TextView form
    normalise(&text, 0, text.length, level, &_scratch if text.length < KEPT_SCRATCH else &own, &form)
    if whole is not None and form.data == text.data and form.length == len(whole):
        return whole
    if form.data == _scratch.data() and copy_short_ascii(form, _scratch.data() + _scratch.size(), letters):
        return _ascii(letters, form.length)
    return PyUnicode_FromKindAndData(form.width, form.data, form.length)


cdef inline Token _token(Rows rows, Py_ssize_t row, str text):
    cdef Token token = Token.__new__(Token)
    token.text, token.start, token.end = text, rows.start.items[row], rows.end.items[row]
    token.tag = rows.names[rows.taggings.items[row].tag]
    return token
