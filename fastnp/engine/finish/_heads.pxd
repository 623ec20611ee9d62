# The rules that find a phrase's head among tokens[first:end]. A profile chooses one.
from libc.stdint cimport uint32_t

from fastnp.engine._analysis cimport roles_of
from fastnp.engine._language cimport (
    DETERMINER, LAST_NOUN, LAST_WORD, LINK, NOMINAL, NUMERAL, POSSESSIVE, PRONOUN, TRAILER, TRAILING, Text, lists_of
)
from fastnp.engine._tokens cimport ROUND, SIGN, Token


cdef inline int head_of_phrase(const Text* text, const Token* tokens, int first, int end, bint maximal) noexcept nogil:
    if text.language.head == LAST_NOUN:
        if not maximal and roles_of(text, tokens + end - 1) & NOMINAL:
            return end - 1
        return last_noun(text, tokens, first, end, maximal)
    if text.language.head == LAST_WORD:
        return last_word(text, tokens, first, end)
    return first_noun(text, tokens, first, end)


cdef inline bint only_links(uint32_t roles) noexcept nogil:
    """Whether a word links, as a preposition does, and could not begin a phrase."""
    return roles & (LINK | NOMINAL | PRONOUN | DETERMINER) == LINK


cdef inline int last_noun(const Text* text, const Token* tokens, int first, int end, bint maximal) noexcept nogil:
    """The last noun before anything that follows the head, or else the last word before it."""
    cdef int i, noun = -1, last = first
    cdef bint found = False
    cdef uint32_t roles
    for i in range(first, end):
        roles = roles_of(text, tokens + i)
        if maximal and i > first and roles & LINK and (found or (only_links(roles) and tokens[i].kind != SIGN)):
            if found or roles_of(text, tokens + i - 1) & DETERMINER:  # "some of them", but "more than ten"
                break
        if found and roles & TRAILING and (i + 1 == end or not roles_of(text, tokens + i + 1) & NOMINAL):
            break
        found = roles & (NOMINAL | NUMERAL | PRONOUN) or (found and tokens[i].kind == SIGN and not roles & POSSESSIVE)
        noun = i if roles & NOMINAL else -1 if roles & POSSESSIVE else noun
        last = i if tokens[i].kind != SIGN else last
    return noun if noun >= 0 else last


cdef inline int first_noun(const Text* text, const Token* tokens, int first, int end) noexcept nogil:
    """The first noun, or else the last word."""
    cdef int i
    for i in range(first, end):
        if roles_of(text, tokens + i) & NOMINAL:
            return i
    return last_word(text, tokens, first, end)


cdef inline int last_word(const Text* text, const Token* tokens, int first, int end) noexcept nogil:
    """The last word, but for an aside in round brackets, and for a trailer such as 等."""
    cdef int i, depth = 0
    for i in range(end - 1, first, -1):
        depth += (tokens[i].bracket == -ROUND) - (tokens[i].bracket == ROUND)
        if depth == 0 and tokens[i].kind != SIGN and not lists_of(text, tokens[i].key) & TRAILER:
            return i
    return first + (tokens[first].kind == SIGN and first + 1 < end)
