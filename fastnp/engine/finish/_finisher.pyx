"""From a chunker's spans to phrases: whole brackets, the head, the start of the term, and the user's filters."""

cimport cython

from fastnp.engine._analysis cimport NounPhrase, Sentence, has_kind, roles_of
from fastnp.engine._language cimport NOMINAL, NUMERAL, POSSESSIVE, Text
from fastnp.engine._tokens cimport ALIEN, BARRIER, BRACKET, SIGN, Token
from fastnp.engine.chunking._core cimport Span
from fastnp.engine.finish._filters cimport is_stopped
from fastnp.engine.finish._heads cimport head_of_phrase
from fastnp.engine.finish._terms cimport term_of_phrase
from fastnp.linear._weights cimport MAX_TOKENS


@cython.final
cdef class Finisher:
    def __cinit__(
        self, *, bint maximal, Py_ssize_t min_length, Py_ssize_t max_length, bint pronouns, Packed stop_words
    ):
        self.maximal, self.pronouns = maximal, pronouns
        self.min_length, self.max_length, self.stop_words = min_length, max_length, stop_words

    cdef int finish(self, Analysis* block) except -1 nogil:
        cdef const Span* spans = block.spans.items
        cdef Sentence* sentence
        cdef bint is_plain
        cdef int s, k, floor, ceiling
        for s in range(block.count):
            sentence, floor = block.sentences + s, 0
            is_plain = not (sentence.flags & BRACKET or has_kind(sentence, ALIEN) or has_kind(sentence, BARRIER))
            sentence.first_phrase = block.phrases.size
            for k in range(sentence.first_span, sentence.stop_span):
                if is_plain:
                    _emit(self, block, sentence, spans[k].start, spans[k].end)
                else:
                    ceiling = spans[k + 1].start if k + 1 < sentence.stop_span else sentence.count
                    floor = _emit_balanced(self, block, sentence, spans[k], floor, ceiling)
            sentence.stop_phrase = block.phrases.size
        return 0


cdef int _emit_balanced(
    Finisher self, Analysis* block, const Sentence* sentence, Span span, int floor, int ceiling
) except -1 nogil:
    """Take in a bracket's other half where it stands next to the span, within floor:ceiling. Otherwise cut the span
    at the bracket, as at any barrier. Return where the span now ends."""
    cdef const Token* tokens = sentence.tokens
    cdef int cuts[MAX_TOKENS + 1]  # the first `certain` are cuts, and the rest are brackets that are still open
    cdef int i, first = span.start, end = span.end, count = 0, certain = 0
    for i in range(span.start, span.end):
        if tokens[i].bracket < 0 and count > certain and tokens[cuts[count - 1]].bracket == -tokens[i].bracket:
            count -= 1
        elif tokens[i].bracket < 0 and count == 0 and first > floor and tokens[first - 1].bracket == -tokens[i].bracket:
            first -= 1
        elif tokens[i].bracket or tokens[i].kind >= ALIEN:
            cuts[count] = i
            count += 1
            certain = certain if tokens[i].bracket > 0 and tokens[i].kind < ALIEN else count
    while count > certain and end < ceiling and tokens[end].bracket == -tokens[cuts[count - 1]].bracket:
        count, end = count - 1, end + 1
    if count == 0:
        _emit(self, block, sentence, first, end)
        return end
    cuts[count] = end
    for i in range(count + 1):
        _emit_piece(self, block, sentence, cuts[i - 1] + 1 if i else first, cuts[i])
    return end


cdef int _emit_piece(Finisher self, Analysis* block, const Sentence* sentence, int first, int end) except -1 nogil:
    """What is left beside a cut is a phrase only if it has a noun."""
    cdef const Text* text = &block.text
    cdef const Token* tokens = sentence.tokens
    cdef int i
    while first < end and tokens[first].kind == SIGN and not tokens[first].bracket:
        first += 1
    while first < end and not tokens[end - 1].bracket and not roles_of(text, tokens + end - 1) & (NOMINAL | NUMERAL):
        end -= 1
    for i in range(first, end):
        if roles_of(text, tokens + i) & NOMINAL:
            return _emit(self, block, sentence, first, end)
    return 0


cdef inline int _emit(Finisher self, Analysis* block, const Sentence* sentence, int first, int end) except -1 nogil:
    cdef const Text* text = &block.text
    cdef const Token* tokens = sentence.tokens
    cdef int term
    if roles_of(text, tokens + first) & POSSESSIVE:  # CoNLL-2000 opens a phrase with it
        first += 1
    if not self.min_length <= end - first <= self.max_length or (end - first == 1 and tokens[first].kind == SIGN):
        return 0
    term = term_of_phrase(text, sentence, first, end, self.maximal)
    if term == end and not self.pronouns:
        return 0
    if self.stop_words is None or not is_stopped(
        &self.stop_words.view, block, tokens, term if term < end else first, end
    ):
        block.phrases.push(NounPhrase(first, end, head_of_phrase(text, tokens, first, end, self.maximal), term))
    return 0
