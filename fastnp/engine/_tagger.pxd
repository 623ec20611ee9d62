from libc.stdint cimport uint8_t, uint16_t

from fastnp._base._native cimport TextView
from fastnp.linear._perfect_hash cimport PerfectHash
from fastnp.linear._weights cimport Sheet, WeightTable
from fastnp.engine._tokens cimport Sentence


cdef enum:  # the columns of a sentence of words, in the order of COLUMNS
    WORD_COLUMN
    TAG_COLUMN  # a label plus one
    SHAPE_COLUMN, READING_COLUMN, HINT_COLUMN, SUFFIX_COLUMNS
    PREFIX_COLUMNS = SUFFIX_COLUMNS + 4
    TAGGER_COLUMNS = PREFIX_COLUMNS + 2

cdef enum:  # what a word's case tells
    SMALL, CAPITAL, NOTHING

cdef enum:
    MAX_LABELS = 255


cdef packed struct Entry:
    uint16_t check  # the low bits of the word's key
    # For each case: a label plus one, where the word is sure to have it; else a hash, above MAX_LABELS, of the labels
    # that it has been seen with; or 0.
    uint16_t readings[3]


cdef class Lexicon:
    cdef PerfectHash hash
    cdef const Entry* entries
    cdef object buffers  # owns what the above borrow
    cdef bint cased  # whether the language is written with capitals

    # Write every column but the tags, and each token's case in `sheet.labels`.
    cdef void describe_words(self, const TextView* text, const Sentence* sentence, Sheet* sheet) noexcept nogil


cdef class Tagger:
    cdef readonly Lexicon lexicon
    cdef WeightTable table
    cdef readonly int labels

    # Label the tokens, and leave their columns in the sheet. Users' words, aliens and barriers come labelled.
    cdef void tag(self, const TextView* text, Sentence* sentence, Sheet* sheet) noexcept nogil
