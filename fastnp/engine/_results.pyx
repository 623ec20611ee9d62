"""`Phrase` and `Token`, and making them from rows. A phrase makes its head and term only when they are read."""

cimport cython
from cpython.list cimport PyList_New, PyList_SET_ITEM
from cpython.ref cimport Py_INCREF
from cpython.unicode cimport PyUnicode_FromKindAndData, PyUnicode_Substring

from fastnp._base._native cimport TextView
from fastnp._base._normaliser cimport term_form
from fastnp._base._texts cimport checked_view
from fastnp.engine._rows cimport PHRASE_ROWS, TOKEN_ROWS, Marks

from fastnp._base._normaliser import term_key


@cython.final
@cython.no_gc
@cython.freelist(64)
cdef class Phrase:
    """A noun phrase: `text` is `source[start:end]`, `head` its main word, and `term` the form to show and to index.

    `key` is `term_key(term)`, under which its spellings agree, and `lang` the language that it was read as.
    """

    cdef readonly str text, lang
    cdef readonly Py_ssize_t start, end
    cdef str wording  # what `marks` count in: `text` without markup, and without a conjunct that it skips
    cdef Marks marks
    cdef str made_head, made_term  # None until they are asked for

    def __init__(
        self, str text not None, Py_ssize_t start, Py_ssize_t end, str head not None, str term not None,
        str lang not None="",
    ):
        if self.text is not None:
            raise TypeError("a Phrase cannot be changed")
        self.text, self.start, self.end, self.made_head, self.made_term, self.lang = text, start, end, head, term, lang

    @property
    def head(self):
        if self.made_head is None:
            self.made_head = self.wording[self.marks.head_start : self.marks.head_end]
        return self.made_head

    @property
    def term(self):
        if self.made_term is None:
            self.made_term = term_form(self.wording[self.marks.term_start :])
        return self.made_term

    @property
    def key(self):
        return term_key(self.wording[self.marks.term_start :] if self.made_term is None else self.made_term)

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


cpdef list results_of(Rows rows, Py_ssize_t i, text):
    rows.check(i, checked_view(text, "text").length)
    cdef Py_ssize_t row, first = rows.indptr.items[i], count = rows.indptr.items[i + 1] - first
    cdef list results = PyList_New(count)
    for row in range(first, first + count):
        item = PyUnicode_Substring(text, rows.start.items[row], rows.end.items[row])
        if rows.noun == PHRASE_ROWS:
            item = _phrase(rows, row, <str>item)
        elif rows.noun == TOKEN_ROWS:
            item = _token(rows, row, <str>item)
        Py_INCREF(item)
        PyList_SET_ITEM(results, row - first, item)
    return results


cdef inline Phrase _phrase(Rows rows, Py_ssize_t row, str text):
    cdef Phrase phrase = Phrase.__new__(Phrase)
    cdef TextView wording
    phrase.text, phrase.start, phrase.end = text, rows.start.items[row], rows.end.items[row]
    phrase.marks, phrase.wording = rows.marks.items[row], text
    phrase.lang = rows.names[phrase.marks.language]
    if phrase.marks.is_reworded:
        wording = rows.wording(NULL, row)
        phrase.wording = PyUnicode_FromKindAndData(wording.width, wording.data, wording.length)
    return phrase


cdef inline Token _token(Rows rows, Py_ssize_t row, str text):
    cdef Token token = Token.__new__(Token)
    token.text, token.start, token.end = text, rows.start.items[row], rows.end.items[row]
    token.tag = rows.names[rows.taggings.items[row].tag]
    return token
