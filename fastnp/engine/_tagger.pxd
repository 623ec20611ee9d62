cimport cython
from libc.stdint cimport uint8_t, uint16_t, uint32_t

from fastnp.engine._analysis cimport Analysis
from fastnp.linear._perfect_hash cimport PerfectHash
from fastnp.linear._weights cimport MAX_COLUMNS, Sheet, Templates, WeightTable


cdef enum:  # the columns of a sentence of words, in the order of COLUMNS
    WORD_COLUMN
    TAG_COLUMN  # a label plus one
    SHAPE_COLUMN, READING_COLUMN, HINT_COLUMN, SUFFIX_COLUMNS
    PREFIX_COLUMNS = SUFFIX_COLUMNS + 4
    TRAIT_COLUMNS = PREFIX_COLUMNS + 2  # written only by a lexicon that has traits
    TAGGER_COLUMNS = TRAIT_COLUMNS + 4
    CASE_COLUMN = MAX_COLUMNS - 1  # which of the lexicon's readings the word takes; no template reads it

cdef enum:  # those that only the review reads, in the order of REVIEW_COLUMNS; a chunker's take their place
    RIVAL_COLUMN = TAGGER_COLUMNS  # of a word under review: the next best tag, and above it by how much that lost
    BEFORE_COLUMN, JUST_BEFORE_COLUMN, AFTER_COLUMN, JUST_AFTER_COLUMN  # outlines of four events, and of two
    OPENING_COLUMN  # of the nominals before the word
    VERB_BEFORE_COLUMN, VERB_AFTER_COLUMN  # the word of the nearest verb behind, and the tag of that ahead
    CLAUSES_COLUMN  # on each side, whether there is a finite verb, a conjunction and a word that opens a clause
    ENDING_COLUMN  # the sentence's last word, if it is a sign

cdef enum:  # what a word's case tells
    SMALL, CAPITAL, NOTHING

cdef enum:
    MAX_LABELS = 255


cdef packed struct Entry:
    uint16_t check  # the low bits of the word's key
    # For each case: a label plus one, where the word is sure to have it; else a hash, above MAX_LABELS, of the labels
    # that it has been seen with; or 0.
    uint16_t readings[3]
    uint16_t traits[4]  # an entry ends before these in a lexicon that has none


cdef class Lexicon:
    cdef PerfectHash hash
    cdef const char* entries
    cdef size_t entry_size
    cdef bint vectors
    cdef readonly tuple columns  # their names; those that it does not write have none
    cdef object buffers  # owns what the above borrow

    # Write the block's columns, but for the tags.
    cdef void describe_words(self, Analysis* block) noexcept nogil


@cython.final
cdef class Precedents:
    cdef Templates templates
    cdef const uint32_t* entries
    cdef int bits, labels
    cdef object buffers  # owns the entries

    # Tag those of the listed tokens that have a precedent, strike them off the list, and return how many are left.
    cdef int settle(self, Sheet sheet, uint16_t* doubtful, int count) noexcept nogil


# What the review knows of a sentence, whose tag and rival columns the first pass has written.
@cython.final
cdef class Clauses:
    cdef uint8_t parts[MAX_LABELS + 1]  # by the value in the tag column
    cdef uint32_t lanes, doubt

    # List the tokens to review, return their number, and clear the others' rivals.
    cdef int choose(self, Sheet sheet, int count, uint16_t* chosen) noexcept nogil
    # Write token i's cells in the other columns of the review.
    cdef void describe(self, Sheet sheet, int count, int i) noexcept nogil


cdef class Tagger:
    cdef readonly Lexicon lexicon
    cdef WeightTable table
    cdef readonly int labels
    cdef Precedents precedents  # or None
    cdef Clauses clauses  # None, as is the next, in a tagger of one pass
    cdef WeightTable review

    # The first pass. It writes only the sheet, and the rival column only if asked.
    cdef void guess(self, Analysis* block, bint with_rivals) noexcept nogil

    # Label the tokens, and leave their columns in the sheet. Users' words, aliens and barriers come labelled.
    cdef void tag(self, Analysis* block) noexcept nogil
