# The rules that find where a phrase's term begins, or give `end` for a pronoun. A profile chooses one.
from libc.stdint cimport uint32_t

from fastnp._base._characters cimport LOWER, UPPER
from fastnp.engine._analysis cimport Sentence, roles_of
from fastnp.engine._language cimport (
    AFTER_COUNTERS, ATTRIBUTIVE, CALENDAR_UNIT, CLASSIFIER, DEGREE_UNIT, DEMONSTRATIVE, DETERMINER, GRADE_NUMERAL,
    GRADE_UNIT, GRADED_NOUN, LETTER_WORD, NOMINAL, NUMERAL, ORDINAL_PREFIX, PRONOUN, STRESSED_INITIAL, TRAILER, Text,
    is_everyday, lists_of,
)
from fastnp.engine._tokens cimport QUOTE, USER, WORD, Token, first_character, has_class, is_all, key_of
from fastnp.engine.finish._heads cimport only_links


cdef inline int term_of_phrase(
    const Text* text, const Sentence* sentence, int first, int end, bint maximal
) noexcept nogil:
    if text.language.term == AFTER_COUNTERS:
        return after_counters(text, sentence.tokens, first, end)
    return after_determiners(text, sentence, first, end, maximal)


cdef inline uint32_t lists_of_initial(const Text* text, const Token* token) noexcept nogil:
    return lists_of(text, key_of(first_character(token)))


cdef inline int after_determiners(
    const Text* text, const Sentence* sentence, int first, int end, bint maximal
) noexcept nogil:
    cdef const Token* tokens = sentence.tokens
    cdef int i, term
    while True:
        term = first
        if end - first == 1 and acts_as(text, sentence, tokens + first, PRONOUN):
            return end
        while term < end and acts_as(text, sentence, tokens + term, DETERMINER):
            term += 1
        if term + 1 < end and tokens[term].flags & QUOTE:  # a quote that closes outside the phrase is left out
            for i in range(term + 1, end):
                if tokens[i].flags & QUOTE:
                    return term
            return term + 1
        if not (maximal and first < term < end and only_links(roles_of(text, tokens + term))):
            return term
        if term + 1 == end:
            return first
        first = term + 1  # "all of the money"


cdef inline bint acts_as(const Text* text, const Sentence* sentence, const Token* token, uint32_t role) noexcept nogil:
    return roles_of(text, token) & role and not (is_all(token, UPPER) and is_acronym(text, sentence, token))


cdef inline bint is_acronym(const Text* text, const Sentence* sentence, const Token* capitals) noexcept nogil:
    """Whatever the tagger says, "WHO" and "IT" among small letters are no pronouns, and "T" is no determiner."""
    cdef int i
    if capitals.end - capitals.start == 1:
        return not lists_of_initial(text, capitals) & LETTER_WORD
    for i in range(sentence.count):
        if has_class(sentence.tokens + i, LOWER) and sentence.tokens[i].kind == WORD:
            return not lists_of_initial(text, capitals) & STRESSED_INITIAL  # "THE" and "THIS"
    return False


cdef inline int after_counters(const Text* text, const Token* tokens, int first, int end) noexcept nogil:
    """Past pronouns, determiners, and numerals with their classifiers."""
    cdef int term = first, after
    cdef uint32_t roles, next_roles
    while term < end and not tokens[term].flags & USER:
        roles, after = roles_of(text, tokens + term), term + 1
        next_roles = roles_of(text, tokens + after) if after < end else 0
        if term == first and after < end and is_everyday(text) and lists_of(text, tokens[term].key) & TRAILER:
            pass  # it closes a list that stands before the phrase
        elif roles & NUMERAL:
            if not next_roles & CLASSIFIER or lists_of_initial(text, tokens + term) & ORDINAL_PREFIX:
                break
            if lists_of(text, tokens[after].key) & CALENDAR_UNIT or after + 1 == end:
                break
            if names_a_kind(text, tokens, term, end):
                break
            after += 1
        elif roles & DETERMINER:
            after += next_roles & CLASSIFIER != 0
            if after == end and not lists_of_initial(text, tokens + term) & DEMONSTRATIVE:
                break
        elif not roles & PRONOUN and not (roles & ATTRIBUTIVE and term > first):
            break
        elif after < end and not next_roles & (NOMINAL | ATTRIBUTIVE | PRONOUN | DETERMINER | NUMERAL):
            if roles & PRONOUN:  # the subject of a clause, or one of a list
                break
        term = after
    return term


cdef inline bint names_a_kind(const Text* text, const Token* tokens, int numeral, int end) noexcept nogil:
    """Whether a numeral and its classifier, with a word after them, belong to the term: 二次函数, but not 两台电脑."""
    cdef int noun = numeral + 2
    if lists_of(text, tokens[numeral].key) & GRADE_NUMERAL or lists_of(text, tokens[numeral + 1].key) & GRADE_UNIT:
        return True
    if not lists_of(text, tokens[numeral + 1].key) & DEGREE_UNIT:
        return False
    if noun + 2 < end and roles_of(text, tokens + noun) & NUMERAL:  # 一元二次方程
        noun += 2
    return lists_of(text, tokens[noun].key) & GRADED_NOUN
