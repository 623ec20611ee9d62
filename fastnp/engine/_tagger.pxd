from libc.stdint cimport uint8_t, uint16_t

from fastnp.engine._analysis cimport Analysis
from fastnp.linear._perfect_hash cimport PerfectHash
from fastnp.linear._weights cimport MAX_COLUMNS, WeightTable


cdef enum:  # the columns of a sentence of words, in the order of COLUMNS
    WORD_COLUMN
    TAG_COLUMN  # a label plus one
    SHAPE_COLUMN, READING_COLUMN, HINT_COLUMN, SUFFIX_COLUMNS
    PREFIX_COLUMNS = SUFFIX_COLUMNS + 4
    TAGGER_COLUMNS = PREFIX_COLUMNS + 2
    CASE_COLUMN = MAX_COLUMNS - 1  # which of the lexicon's readings the word takes; no template reads it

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

    # Write the block's columns, but for the tags.
    cdef void describe_words(self, Analysis* block) noexcept nogil


cdef class Tagger:
    cdef readonly Lexicon lexicon
    cdef WeightTable table
    cdef readonly int labels

    # Label the tokens, and leave their columns in the sheet. Users' words, aliens and barriers come labelled.
    cdef void tag(self, Analysis* block) noexcept nogil
