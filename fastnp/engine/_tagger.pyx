"""The part-of-speech tagger: greedy, left to right, and run only on words that may be ambiguous."""

cimport cython
from libc.stdint cimport uint64_t
from libc.string cimport memset

from fastnp._base._characters cimport LOWER, UPPER, span_key
from fastnp._base._native cimport prefetch
from fastnp.engine._analysis cimport BLOCK_SENTENCES, Sentence, lay_out, sheet_of
from fastnp.engine._language cimport Text, peek
from fastnp.engine._tokens cimport (
    ALIEN, FIRST_CLASS, FIRST_SHIFT, HYPHENATED, SIGN, UNIT_BITS, USER, WORD, Token, classes, first_character,
    first_class, last_character, only_character,
)
from fastnp.linear._perfect_hash cimport slot_of
from fastnp.linear._weights cimport (
    MAX_TEMPLATES, MAX_TOKENS, REACH, SHEET_TOKENS, STRIDE, Template, Weights, clear_margins, column, feature_key
)


cdef extern from "label_kernel.hpp" namespace "fastnp" nogil:
    enum:
        RIVAL_BITS

    void decide_labels(
        const Weights& w, const uint32_t* columns, const uint16_t* tokens, int count, uint32_t* decided,
        uint32_t* rivals,
    ) noexcept
    void locate_rows(const Weights& w, const uint32_t* token, uint32_t* places) noexcept
    uint32_t best_label(const Weights& w, const uint32_t* places) noexcept

TRAITS = ("leaning", "habit", "cluster", "branch")  # train/traits.py explains them
COLUMNS = (
    "word", "tag", "shape", "reading", "hint", "suffix1", "suffix2", "suffix3", "suffix4", "prefix1", "prefix2", *TRAITS
)
LABEL_LIMIT = MAX_LABELS

include "_lexicon.pxi"
include "_precedents.pxi"
include "_review.pxi"


cdef class Tagger:
    """Its model chooses among the first `lanes` of the labels. Only the lexicon and the rules give the others.

    A section `review` holds the model of a second pass, with the `parts`, `lanes` and `doubt` of its Clauses.
    A section `precedents` settles some words before the model.
    """

    def __cinit__(self, Lexicon lexicon not None, container, int labels):
        lanes = container.field("lanes", int)
        container.require(0 < labels <= MAX_LABELS, f"it has {labels} tags, not 1 to {MAX_LABELS}")
        container.require(0 < lanes <= labels, "its tagger has a wrong number of lanes")
        self.lexicon, self.labels = lexicon, labels
        self.table = WeightTable(container, lanes, lexicon.columns, "tag")
        if "precedents" in container:
            self.precedents = Precedents(container.child("precedents", "precedents"), labels, lexicon.columns)
        if "review" in container:
            review = container.child("review", "weights")
            lanes = review.field("lanes", int)
            review.require(0 < lanes <= labels, "its review has a wrong number of lanes")
            self.review = WeightTable(review, lanes, lexicon.columns + REVIEW_COLUMNS)
            self.clauses = _stored_clauses(review, labels, lanes)

    cdef void tag(self, Analysis* block) noexcept nogil:
        cdef Sentence sentence
        cdef const uint32_t* tags
        cdef int s, i
        self.guess(block, self.review is not None)
        if self.review is not None:
            _review_block(self.clauses, self.review.view, block)
        for s in range(block.count):
            sentence = block.sentences[s]
            tags = column(sheet_of(block, &sentence), TAG_COLUMN)
            for i in range(sentence.count):
                sentence.tokens[i].label = tags[i] - 1

    cdef void guess(self, Analysis* block, bint with_rivals) noexcept nogil:
        cdef Sheet sheet
        cdef uint16_t doubtful[SHEET_TOKENS]
        cdef Sentence sentence
        cdef const Token* token
        cdef uint32_t reading
        cdef Py_ssize_t s, at, end = 0, count = 0
        self.lexicon.describe_words(block)
        sheet = sheet_of(block, block.sentences)
        cdef uint32_t* tags = column(sheet, TAG_COLUMN)
        cdef uint32_t* readings = column(sheet, READING_COLUMN)
        cdef uint32_t* rivals = column(sheet, RIVAL_COLUMN) if with_rivals else NULL
        for s in range(block.count):
            sentence = block.sentences[s]
            token, end = sentence.tokens, sentence.column + sentence.count
            for at in range(sentence.column, end):
                if token.flags & USER or token.kind >= ALIEN:
                    readings[at] = token.label + 1
                tags[at] = reading = readings[at]
                doubtful[count] = at
                count += reading > MAX_LABELS
                token += 1
        if self.precedents is not None:
            count = self.precedents.settle(sheet, doubtful, count)
        if with_rivals:
            memset(rivals - REACH, 0, (end + 2 * REACH) * sizeof(uint32_t))
        decide_labels(self.table.view, sheet.cells, doubtful, count, tags, rivals)
