"""From a chunker's spans to phrases: whole brackets, the head, the start of the term, and the user's filters."""

from fastnp.automaton._packed cimport Cursor, accepts, start, step
from fastnp.linear._weights cimport MAX_TOKENS
from fastnp._base._characters cimport LOWER, SPACE, UPPER, Character, character, plain
from fastnp.engine.scan._rules cimport CALENDAR_UNIT, lists_of
from fastnp.engine._tokens cimport ALIEN, BARRIER, BRACKET, QUOTE, SIGN, USER, WORD, Token, classes

cdef enum:  # the roles of a tag
    NOUN = 1
    NUMERAL = 2
    PRONOUN = 4
    DETERMINER = 8
    CLASSIFIER = 16
    POSSESSIVE = 32
    LINK = 64  # after a noun, it begins what follows the head
    PARTICIPLE = 128

_ROLES = {
    "en": {
        NOUN: "NN NNS NNP NNPS FW ADD NOUN PROPN",
        NUMERAL: "CD NUM",
        PRONOUN: "PRP WP EX PRON",
        DETERMINER: "DT PDT PRP$ WP$ WDT DET",
        POSSESSIVE: "POS",
        LINK: "IN TO WDT WP WP$ WRB PRP DT MD VB VBD VBP VBZ , : -LRB- ( ADP AUX SCONJ",
        PARTICIPLE: "VBG VBN RB",
    },
    "zh": {
        NOUN: "NN NNP SFN FW ADD NOUN PROPN",
        NUMERAL: "CD NUM",
        PRONOUN: "PRP PRD WP PRON",
        DETERMINER: "DT DET",
        CLASSIFIER: "NNB",
        POSSESSIVE: "DEC",
    },
}


cdef class Finisher:
    """`tags` are by label. One that is neither Penn's, GSD's nor UD's has no role, and `noun` is a noun whatever."""

    def __cinit__(
        self, str language, tags, str noun, *, bint maximal, Py_ssize_t min_length, Py_ssize_t max_length,
        bint pronouns, Packed stop_words,
    ):
        for label, tag in enumerate(tags):
            roles = sum([role for role, names in _ROLES[language].items() if tag in names.split()])
            self.roles[<uint8_t>label] = roles | (NOUN if tag == noun else 0)
        self.chinese, self.maximal, self.pronouns = language == "zh", maximal, pronouns
        self.min_length, self.max_length, self.stop_words = min_length, max_length, stop_words

    cdef int finish(
        self, const TextView* text, const Sentence* sentence, const vector[Span]& spans, vector[Row]* rows
    ) except -1 nogil:
        cdef bint plain_sentence = not (sentence.flags & BRACKET or sentence.kinds & (1 << ALIEN | 1 << BARRIER))
        cdef int floor = 0, ceiling
        cdef size_t k
        for k in range(spans.size()):
            if plain_sentence:
                _emit(self, text, sentence, spans[k].start, spans[k].end, rows)
            else:
                ceiling = spans[k + 1].start if k + 1 < spans.size() else sentence.count
                floor = _emit_balanced(self, text, sentence, spans[k], floor, ceiling, rows)
        return 0


cdef inline uint8_t _role(Finisher self, const Token* token) noexcept nogil:
    return self.roles[token.label]


cdef int _emit_balanced(
    Finisher self, const TextView* text, const Sentence* sentence, Span span, int floor, int ceiling, vector[Row]* rows
) except -1 nogil:
    """Take in a bracket's other half where it stands next to the span, within floor:ceiling. Otherwise cut the span
    at the bracket, as at any barrier. Return where the span now ends."""
    cdef const Token* tokens = &sentence.tokens[0]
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
        _emit(self, text, sentence, first, end, rows)
        return end
    cuts[count] = end
    for i in range(count + 1):
        _emit_piece(self, text, sentence, cuts[i - 1] + 1 if i else first, cuts[i], rows)
    return end


cdef int _emit_piece(
    Finisher self, const TextView* text, const Sentence* sentence, int first, int end, vector[Row]* rows
) except -1 nogil:
    """What is left beside a cut is a phrase only if it has a noun."""
    cdef const Token* tokens = &sentence.tokens[0]
    cdef int i
    while first < end and tokens[first].kind == SIGN and not tokens[first].bracket:
        first += 1
    while first < end and not tokens[end - 1].bracket and not _role(self, tokens + end - 1) & (NOUN | NUMERAL):
        end -= 1
    for i in range(first, end):
        if _role(self, tokens + i) & NOUN:
            return _emit(self, text, sentence, first, end, rows)
    return 0


cdef inline int _emit(
    Finisher self, const TextView* text, const Sentence* sentence, int first, int end, vector[Row]* rows
) except -1 nogil:
    cdef const Token* tokens = &sentence.tokens[0]
    cdef int head, term
    cdef int64_t origin
    if _role(self, tokens + first) & POSSESSIVE and not self.chinese:  # CoNLL-2000 opens a phrase with it
        first += 1
    if not self.min_length <= end - first <= self.max_length or (end - first == 1 and tokens[first].kind == SIGN):
        return 0
    if self.chinese:
        head, term = _chinese_head(self, tokens, first, end), _chinese_term(self, tokens, first, end)
    else:
        head, term = _english_head(self, tokens, first, end), _english_term(self, sentence, first, end)
    if term == end and not self.pronouns:
        return 0
    if self.stop_words is not None and _is_stopped(self, text, tokens, term if term < end else first, end):
        return 0
    origin = tokens[first].start
    rows.push_back(Row(
        origin, tokens[end - 1].end, tokens[head].start - origin, tokens[head].end - origin,
        (tokens[term].start if term < end else tokens[end - 1].end) - origin,
    ))
    return 0


cdef inline int _english_head(Finisher self, const Token* tokens, int first, int end) noexcept nogil:
    """The last noun before anything that follows the head, or else the last word before it."""
    cdef int i, noun = -1, last = first
    cdef bint found = False
    cdef uint8_t role
    if not self.maximal and _role(self, tokens + end - 1) & NOUN:
        return end - 1
    for i in range(first, end):
        role = _role(self, tokens + i)
        if self.maximal and i > first and role & LINK and (found or (role == LINK and tokens[i].kind != SIGN)):
            if found or _role(self, tokens + i - 1) & DETERMINER:  # "some of them", but "more than ten"
                break
        if found and role & PARTICIPLE and (i + 1 == end or not _role(self, tokens + i + 1) & NOUN):
            break
        found = role & (NOUN | NUMERAL | PRONOUN) != 0 or (found and tokens[i].kind == SIGN and not role & POSSESSIVE)
        noun = i if role & NOUN else -1 if role & POSSESSIVE else noun
        last = i if tokens[i].kind != SIGN else last
    return noun if noun >= 0 else last


cdef inline int _english_term(Finisher self, const Sentence* sentence, int first, int end) noexcept nogil:
    cdef const Token* tokens = &sentence.tokens[0]
    cdef int i, term = first
    if end - first == 1 and _role(self, tokens + first) & PRONOUN and not _is_acronym(sentence, tokens + first):
        return end
    while term < end and _role(self, tokens + term) & DETERMINER and not _is_acronym(sentence, tokens + term):
        term += 1
    if term + 1 < end and tokens[term].flags & QUOTE:  # a quote that closes outside the phrase is left out
        for i in range(term + 1, end):
            if tokens[i].flags & QUOTE:
                return term
        return term + 1
    if self.maximal and first < term < end and _role(self, tokens + term) == LINK:  # "all of the money"
        return _english_term(self, sentence, term + 1, end) if term + 1 < end else first
    return term


cdef inline bint _is_acronym(const Sentence* sentence, const Token* token) noexcept nogil:
    """Whatever the tagger says, "WHO" and "IT" among small letters are no pronouns, and "T" is no determiner."""
    cdef int i
    if classes(token) != 1 << UPPER:
        return False
    if token.end - token.start == 1:
        return <Py_UCS4>token.head not in u"aiu"
    for i in range(sentence.count):
        if classes(sentence.tokens + i) & 1 << LOWER and sentence.tokens[i].kind == WORD:
            return token.head & 0xFFFF != u"t"  # but "THE" and "THIS" are only stressed
    return False


cdef inline int _chinese_head(Finisher self, const Token* tokens, int first, int end) noexcept nogil:
    """The last word, but for an aside in round brackets, and for 等."""
    cdef int i, depth = 0
    for i in range(end - 1, first, -1):
        depth += (tokens[i].bracket == -1) - (tokens[i].bracket == 1)
        if depth == 0 and tokens[i].kind != SIGN and tokens[i].tail != ord("等"):
            return i
    return first + (tokens[first].kind == SIGN and first + 1 < end)


cdef inline int _chinese_term(Finisher self, const Token* tokens, int first, int end) noexcept nogil:
    cdef int term = first, after
    cdef uint8_t role
    while term < end and not tokens[term].flags & USER:
        role, after = _role(self, tokens + term), term + 1
        if role & NUMERAL:
            if after == end or not _role(self, tokens + after) & CLASSIFIER or tokens[term].head & 0xFFFF == ord("第"):
                break
            if lists_of(tokens[after].key) & CALENDAR_UNIT or after + 1 == end:
                break
            after += 1
        elif role & DETERMINER:
            after += after < end and _role(self, tokens + after) & CLASSIFIER != 0
            if after == end and <Py_UCS4>(tokens[term].head & 0xFFFF) not in u"这那哪该此其":
                break
        elif not role & PRONOUN and not (role & POSSESSIVE and term > first):
            break
        elif after < end and not _role(self, tokens + after) & (NOUN | POSSESSIVE | PRONOUN | DETERMINER | NUMERAL):
            if role & PRONOUN:  # the subject of a clause, or one of a list
                break
        term = after
    return term


cdef bint _is_stopped(Finisher self, const TextView* text, const Token* tokens, int first, int end) noexcept nogil:
    """Whether tokens first:end are one stop word together, or each a stop word."""
    cdef int i
    if _is_stop_word(self, text, tokens[first].start, tokens[end - 1].end):
        return True
    for i in range(first, end):
        if not _is_stop_word(self, text, tokens[i].start, tokens[i].end):
            return False
    return True


cdef bint _is_stop_word(Finisher self, const TextView* text, Py_ssize_t first, Py_ssize_t end) noexcept nogil:
    cdef Cursor cursor = start(&self.stop_words.view)
    cdef bint spaced = False
    cdef Character c
    cdef Py_ssize_t i
    for i in range(first, end):
        c = character(text.at(i))
        if not (spaced and c.kind >= SPACE) and not step(&self.stop_words.view, &cursor, plain(text.at(i), c)):
            return False
        spaced = c.kind >= SPACE
    return accepts(&self.stop_words.view, &cursor)
