"""A listed word shows in the segmenter's features, leans the tagger towards a noun, and stays in one phrase."""

cimport cython
from libc.stdint cimport int16_t, uint16_t, uint32_t
from libc.string cimport memset

from fastnp._base._characters cimport HAN, SPACE, UPPER, Character, character, plain
from fastnp._base._native cimport extend, mix
from fastnp._base._normaliser cimport SINGULAR_ROOM, simplified, singularise
from fastnp.automaton._packed cimport Cursor, start, step, step_ranked
from fastnp.engine._analysis cimport BLOCK_SENTENCES, BLOCK_TOKENS, Sentence, roles_of, sheet_of
from fastnp.engine._language cimport (
    ADJECTIVE, ADVERB, ATTRIBUTIVE, CLASSIFIER, CONJUNCTION, DETERMINER, MODIFIER, NOMINAL, NOUN, NUMERAL, OPENER,
    PREPOSITION, PRONOUN, VERB, Text,
)
from fastnp.engine._tagger cimport MAX_LABELS, READING_COLUMN, TAG_COLUMN
from fastnp.engine._tokens cimport (
    ALIEN, HANZI, SIGN, SPACED, TERMINAL, USER, Token, appended, head_of, last_character, shape_of
)
from fastnp.engine.chunking._core cimport Span
from fastnp.engine.words._dictionary cimport (
    LONGEST_WORD, SHORT_WORD, Dictionary, cost_of, found_word, length_of, rank_of
)
from fastnp.engine.words._joining cimport MOST_JOINED, hint_of, known_length
from fastnp.linear._spans cimport BEGIN, END, SINGLE, closes, opens
from fastnp.linear._weights cimport MAX_TOKENS, MAX_WIDTH, STRIDE, Sheet, Weights, column

include "matching.pxi"
include "segmenting.pxi"
include "tagging.pxi"


@cython.final
cdef class Evidence:
    """For a language without spaces, `pipeline` is its container, and `entries` are its dictionary's and the terms'."""

    def __cinit__(self, Terms terms not None, Tagger tagger not None, pipeline=None, entries=None):
        self.terms, self.tagger = terms, tagger
        if max(terms.labels.base) > tagger.labels:
            raise ValueError("a term's label does not exist")
        if pipeline is not None:
            self.finder = _finder_with(terms, pipeline, entries)

    cdef void weigh(self, Analysis* block) noexcept nogil:
        cdef Settled settled
        cdef bint changed = False
        cdef int s
        settled.count = 0
        if self.finder is not None:
            for s in range(block.count):
                changed |= _join_terms(<_Amended>self.finder.dictionary, &block.text, block.sentences + s, &settled)
            if changed:
                self.tagger.tag(block)
        _lean(self, block, &settled)
        for s in range(settled.count):
            settled.tokens[s].flags &= ~USER
        for s in range(block.count if self.finder is not None else 0):
            memset(sheet_of(block, block.sentences + s).places, SINGLE, block.sentences[s].count)

    cdef void hold(self, Analysis* block) noexcept nogil:
        cdef Span* spans = block.spans.items
        cdef Sentence* sentence
        cdef int s, k, first, total = 0
        cdef uint8_t is_held[MAX_TOKENS + 1]  # whether a token belongs with the one before it
        cdef Span span
        for s in range(block.count):
            sentence, first = block.sentences + s, total
            _find_held(self.terms, &block.text, sentence, is_held)
            for k in range(sentence.first_span, sentence.stop_span):
                span = spans[k]
                while is_held[span.start]:
                    span.start -= 1
                while is_held[span.end]:
                    span.end += 1
                if total > first and span.start < spans[total - 1].end:
                    spans[total - 1].end = span.end
                else:
                    spans[total] = span
                    total += 1
            sentence.first_span, sentence.stop_span = first, total
        block.spans.size = total


cdef void _find_held(Terms terms, const Text* text, const Sentence* sentence, uint8_t* is_held) noexcept nogil:
    cdef Match found[LONGEST_WORD]
    cdef int i = 0, k
    memset(is_held, False, sentence.count + 1)
    # In a language without spaces, the terms that were not joined have been turned down, unless they have spaces.
    while i < sentence.count:
        if roles_of(text, sentence.tokens + i) & PRONOUN:  # what follows is a verb, whatever its tag: "we water plants"
            i += 2
            continue
        for k in range(_matches(terms, text, sentence, i, found) - 1, -1, -1):
            if found[k].is_spaced and _may_be_term(terms, text, sentence.tokens + i, found + k):
                if _is_nominal_run(text, sentence.tokens + i, found[k].length):
                    memset(is_held + i + 1, True, found[k].length - 1)
                    i += found[k].length - 1
                    break
        i += 1


cdef inline bint _is_nominal_run(const Text* text, const Token* tokens, int length) noexcept nogil:
    cdef int i
    for i in range(length):
        if roles_of(text, tokens + i) & VERB:
            return False
    return roles_of(text, tokens + length - 1) & (NOMINAL | NUMERAL)
