# What is kept of an analysis once its blocks are gone: a row for each phrase, word or token, as offsets into the texts.
# Phrase objects, Arrow columns and the commands' output are all made from these, through `field`.
cimport cython
from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView
from fastnp.engine._analysis cimport Growable


cdef enum:  # what rows are of, in the order of NOUNS
    WORD_ROWS, TOKEN_ROWS, PHRASE_ROWS

cdef enum:  # the strings of a row, in the order of FIELDS
    TEXT_FIELD
    HEAD_FIELD, TERM_FIELD, KEY_FIELD, LANGUAGE_FIELD  # of phrases
    TAG_FIELD  # of tokens

cdef enum:  # Tagging.place
    OUTSIDE_PHRASES, IN_PHRASE, LAST_IN_PHRASE


cdef struct Marks:  # of a phrase
    # In characters of its wording, which is its text unless it is reworded:
    uint32_t head_start
    uint32_t head_end
    uint32_t term_start
    uint16_t language  # an index into `names`
    uint16_t is_reworded


# What a phrase says, where its text holds more: markup, or another conjunct.
cdef struct Wording:
    int64_t row
    int64_t first  # in `characters`
    int64_t length


cdef struct Tagging:  # of a token
    uint16_t tag  # an index into `names`
    uint8_t begins_sentence
    uint8_t place  # OUTSIDE_PHRASES unless phrases were asked for too


@cython.final
cdef class Rows:
    cdef int noun
    cdef tuple names  # of languages or of tags
    cdef vector[TextView] name_views
    # Text i has rows indptr[i]:indptr[i + 1], whose starts never go backwards. Users can write to these three columns,
    # so whatever reads a text by them calls `check` first.
    cdef Growable[int64_t] indptr, start, end
    # Each of these has an item for every row, or for none.
    cdef Growable[Marks] marks
    cdef Growable[Tagging] taggings
    cdef Growable[Wording] wordings  # by row
    cdef Growable[uint32_t] characters
    cdef readonly int64_t skipped_sentences, skipped_characters  # foreign ones, which have no rows

    cdef int clear(self) except -1 nogil
    # Raise unless the rows of text i lie inside a text of this length.
    cdef int check(self, Py_ssize_t i, Py_ssize_t length) except -1 nogil
    # The number of a field, which these rows must have.
    cdef int number_of(self, name) except -1
    cdef TextView wording(self, const TextView* text, Py_ssize_t row) noexcept nogil
    # Point `value` at one of a row's strings, which may lie in `scratch`.
    cdef int field(
        self, const TextView* text, Py_ssize_t row, int field, vector[uint32_t]* scratch, TextView* value
    ) except -1 nogil
