"""From a chunker's spans to phrases: whole brackets, the head, the start of the term, and the user's filters."""

cimport cython
from libc.stdint cimport uint32_t

from fastnp._base._characters cimport HAN, SPACE, UPPER
from fastnp._base._normaliser cimport KEY, TERM
from fastnp.engine._analysis cimport WHOLE, NounPhrase, Sentence, has_kind, roles_of
from fastnp.engine._language cimport (
    AFTER_COUNTERS, AFTER_DETERMINERS, ARTICLE, DETERMINER, LAST_NOUN, LAST_WORD, NOMINAL, NUMERAL, POSSESSIVE, PRONOUN,
    TRAILER, Language, Text, is_everyday, lists_of, peek,
)
from fastnp.engine._tokens cimport ALIEN, BARRIER, BRACKET, HANZI, QUOTE, SIGN, SPACED, TERMINAL, Token, is_all
from fastnp.engine.chunking._core cimport Span
from fastnp.engine.finish._filters cimport admits
from fastnp.engine.finish._heads cimport head_of_phrase
from fastnp.engine.finish._terms cimport term_of_phrase
from fastnp.linear._weights cimport MAX_TOKENS


@cython.final
cdef class Finisher:
    def __cinit__(
        self, *, bint maximal, bint verbatim, Py_ssize_t min_length, Py_ssize_t max_length, bint pronouns,
        Packed stop_words, bint stops_by_key,
    ):
        self.maximal, self.verbatim, self.stop_words = maximal, verbatim, stop_words
        self.limits = Limits(min_length, max_length, pronouns, NULL, KEY if stops_by_key else TERM)
        if stop_words is not None:
            self.limits.stop_words = &stop_words.view

    cdef int finish(self, Analysis* block) except -1 nogil:
        cdef const Span* spans = block.spans.items
        cdef Sentence* sentence
        cdef NounPhrase* phrase
        cdef bint is_plain, takes_short_cut = _takes_short_cut(self, block.text.language)
        cdef bint is_spaced = block.text.language.spaced
        cdef int s, k, floor, ceiling
        for s in range(block.count):
            sentence, floor = block.sentences + s, 0
            is_plain = not (sentence.flags & BRACKET or has_kind(sentence, ALIEN) or has_kind(sentence, BARRIER))
            sentence.first_phrase = block.phrases.size
            for k in range(sentence.first_span, sentence.stop_span):
                phrase = block.phrases.room(1)
                if takes_short_cut and (
                    _is_ordinary(&block.text, sentence.tokens, spans[k], is_plain, phrase) if is_spaced
                    else _is_bare(&block.text, sentence.tokens, spans[k], phrase)
                ):
                    block.phrases.size, floor = block.phrases.size + 1, spans[k].end
                elif self.verbatim or (is_plain and not _is_parted(&block.text, sentence, spans[k])):
                    _emit(self, block, sentence, spans[k].start, spans[k].end)
                else:
                    ceiling = spans[k + 1].start if k + 1 < sentence.stop_span else sentence.count
                    floor = _emit_balanced(self, block, sentence, spans[k], floor, ceiling)
            sentence.stop_phrase = block.phrases.size
        return 0


cdef inline bint _takes_short_cut(Finisher self, const Language* language) noexcept nogil:
    """Whether these are base phrases like English or Chinese ones, with no filters."""
    if self.maximal or self.verbatim or self.limits.stop_words != NULL or not self.limits.pronouns:
        return False
    if self.limits.min_length > 1 or self.limits.max_length < MAX_TOKENS:
        return False
    if language.spaced:
        return language.head == LAST_NOUN and language.term == AFTER_DETERMINERS
    return language.head == LAST_WORD and language.term == AFTER_COUNTERS


cdef inline bint _is_ordinary(
    const Text* text, const Token* tokens, Span span, bint is_plain, NounPhrase* phrase
) noexcept nogil:
    """Whether the span is one word, or ends with a noun and has at most one determiner. Then the rules would make
    `phrase` of it; but their branches would be mispredicted at nearly every span."""
    cdef const Token* first = tokens + span.start
    cdef const Token* last = tokens + span.end - 1
    cdef uint32_t roles = roles_of(text, first)
    cdef bint is_alone = first == last, has_determiner = roles & DETERMINER != 0
    cdef bint skips_first = has_determiner | is_alone & (roles & PRONOUN != 0)
    cdef const Token* after_determiner = first + (has_determiner & (not is_alone))
    cdef uint32_t odd = roles & POSSESSIVE | (first.kind == SIGN) | last.flags & TERMINAL
    cdef int i
    odd |= (not is_alone) & (roles_of(text, last) & NOMINAL == 0)
    odd |= roles_of(text, after_determiner) & DETERMINER | after_determiner.flags & QUOTE
    odd |= skips_first & is_all(first, UPPER)
    for i in range(span.start, span.start if is_plain else span.end):
        odd |= (tokens[i].bracket != 0) | (tokens[i].kind >= ALIEN)
    phrase[0] = NounPhrase(
        start=span.start, end=span.end, head=span.end - 1, term=span.start + skips_first, gap_start=span.end,
        gap_end=span.end, origin=WHOLE,
    )
    return not odd


cdef inline bint _is_bare(const Text* text, const Token* tokens, Span span, NounPhrase* phrase) noexcept nogil:
    """The same without spaces: whether the span is only words, set close, with no counter and no trailer."""
    cdef const Token* first = tokens + span.start
    cdef const Token* last = tokens + span.end - 1
    cdef uint32_t odd = roles_of(text, first) & (POSSESSIVE | PRONOUN | DETERMINER | NUMERAL) | _is_no_word(first)
    cdef int i
    odd |= (lists_of(text, first.key) | lists_of(text, last.key)) & (ARTICLE | TRAILER)
    # Most spans have at most three tokens, and these need no loop, whose end would be mispredicted.
    odd |= (_parts_words(last) | _parts_words(last - (last - first > 1))) & -<uint32_t>(last != first)
    for i in range(span.start + 1, span.end - 2):
        odd |= _parts_words(tokens + i)
    phrase[0] = NounPhrase(
        start=span.start, end=span.end, head=span.end - 1, term=span.start, gap_start=span.end, gap_end=span.end,
        origin=WHOLE,
    )
    return not odd


cdef inline uint32_t _is_no_word(const Token* token) noexcept nogil:
    return (token.kind >= SIGN) | (token.bracket != 0) | token.flags & TERMINAL


cdef inline uint32_t _parts_words(const Token* token) noexcept nogil:
    return _is_no_word(token) | token.flags & SPACED


cdef inline bint _follows_gap(const Text* text, const Token* token) noexcept nogil:
    """Whether one space parts the token from the Han before it. It stands for a comma, or parts the items of a list."""
    if not (token.flags & SPACED and token.kind == HANZI and peek(text, token.start - 1).kind == SPACE):
        return False
    return peek(text, token.start - 2).kind == HAN == peek(text, token.start).kind


cdef inline bint _is_parted(const Text* text, const Sentence* sentence, Span span) noexcept nogil:
    """Whether the everyday rules cut a span: at a gap between Han, or at a sign that ends a sentence."""
    cdef int i
    if not is_everyday(text):
        return False
    if not text.language.spaced:
        for i in range(span.start, span.end):
            if sentence.tokens[i].flags & TERMINAL or (i > span.start and _follows_gap(text, sentence.tokens + i)):
                return True
    return sentence.tokens[span.end - 1].flags & TERMINAL


cdef int _emit_balanced(
    Finisher self, Analysis* block, const Sentence* sentence, Span span, int floor, int ceiling
) except -1 nogil:
    """Take in a bracket's other half where it stands next to the span, within floor:ceiling. Otherwise cut the span
    at the bracket, as at any barrier. Return where the span now ends."""
    cdef const Token* tokens = sentence.tokens
    cdef int cuts[MAX_TOKENS + 1]  # the first `certain` are cuts, and the rest are brackets that are still open
    cdef int i, first = span.start, end = span.end, count = 0, certain = 0
    cdef bint is_parted = _is_parted(&block.text, sentence, span)
    for i in range(span.start, span.end):
        if tokens[i].bracket < 0 and count > certain and tokens[cuts[count - 1]].bracket == -tokens[i].bracket:
            count -= 1
        elif tokens[i].bracket < 0 and count == 0 and first > floor and tokens[first - 1].bracket == -tokens[i].bracket:
            first -= 1
        elif tokens[i].bracket or tokens[i].kind >= ALIEN or (
            is_parted and tokens[i].flags & TERMINAL and count == certain
        ):
            cuts[count] = i
            count += 1
            certain = certain if tokens[i].bracket > 0 and tokens[i].kind < ALIEN else count
    while count > certain and end < ceiling and tokens[end].bracket == -tokens[cuts[count - 1]].bracket:
        count, end = count - 1, end + 1
    if count == 0 and not is_parted:
        _emit(self, block, sentence, first, end)
        return end
    cuts[count] = end
    for i in range(count + 1):
        _emit_items(self, block, sentence, cuts[i - 1] + 1 if i else first, cuts[i], is_parted)
    return end


cdef int _emit_items(
    Finisher self, Analysis* block, const Sentence* sentence, int first, int end, bint is_parted
) except -1 nogil:
    """Emit the pieces between gaps, where these lie outside brackets."""
    cdef int i, depth = 0
    for i in range(first, end if is_parted else first):
        if i > first and depth == 0 and _follows_gap(&block.text, sentence.tokens + i):
            _emit_piece(self, block, sentence, first, i)
            first = i
        depth += (sentence.tokens[i].bracket > 0) - (sentence.tokens[i].bracket < 0)
    return _emit_piece(self, block, sentence, first, end)


cdef int _emit_piece(Finisher self, Analysis* block, const Sentence* sentence, int first, int end) except -1 nogil:
    """What is left beside a cut is a phrase only if it has a noun."""
    cdef const Text* text = &block.text
    cdef const Token* tokens = sentence.tokens
    cdef uint32_t heads = NOMINAL | (PRONOUN if is_everyday(text) else 0)
    cdef int i
    while first < end and tokens[first].kind == SIGN and not tokens[first].bracket:
        first += 1
    while first < end and not tokens[end - 1].bracket and not roles_of(text, tokens + end - 1) & (heads | NUMERAL):
        end -= 1
    for i in range(first, end):
        if roles_of(text, tokens + i) & heads:
            return _emit(self, block, sentence, first, end)
    return 0


cdef inline int _emit(Finisher self, Analysis* block, const Sentence* sentence, int first, int end) except -1 nogil:
    cdef const Text* text = &block.text
    cdef const Token* tokens = sentence.tokens
    cdef NounPhrase phrase
    cdef int start = first
    if roles_of(text, tokens + first) & POSSESSIVE:  # CoNLL-2000 opens a phrase with it
        first += 1
    if self.verbatim:
        first = min(first, end - 1)
    elif end - first <= 1 and (first == end or _is_no_phrase(text, tokens + first)):
        return 0
    phrase = NounPhrase(
        start=start if self.verbatim else first,
        end=end,
        head=head_of_phrase(text, tokens, first, end, self.maximal),
        term=term_of_phrase(text, sentence, first, end, self.maximal),
        gap_start=end,
        gap_end=end,
        origin=WHOLE,
    )
    if admits(&self.limits, block, tokens, phrase):
        block.phrases.push(phrase)
    return 0


cdef inline bint _is_no_phrase(const Text* text, const Token* alone) noexcept nogil:
    """A sign, a bare article or a trailer."""
    if alone.kind == SIGN:
        return True
    if not is_everyday(text) or (text.language.spaced and not roles_of(text, alone) & DETERMINER):
        return False
    return lists_of(text, alone.key) & (ARTICLE | TRAILER)
