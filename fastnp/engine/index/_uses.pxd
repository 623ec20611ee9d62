# What each token of a sentence is good for in an entry of the index.
from libc.stdint cimport uint8_t, uint32_t

from fastnp._base._characters cimport DIGIT, UPPER
from fastnp.engine._analysis cimport Sentence, roles_of
from fastnp.engine._language cimport (
    ADVERB, ATTRIBUTIVE, CLASSIFIER, CONJUNCTION, DETERMINER, NOMINAL, NUMERAL, OPENER, POSSESSIVE, PREPOSITION,
    PRONOUN, Listed, Text,
)
from fastnp.engine._tokens cimport (
    ADDRESS, NUMBER, SIGN, SPACED, USER, WORD, Token, first_class, has_class, is_all, only_character
)
from fastnp.engine.finish._terms cimport is_acronym

cdef enum:  # the indexer's lists
    STOP_WORD = 1
    COMPOUND_LINK = 2  # "of"
    ACTION_ENDING = 4  # the last three letters of a noun such as "storage"
    LIST_CLOSER = 8  # "etc." and 等

cdef enum:  # uses
    INSIDE = 1  # it may stand inside an entry; no entry crosses any other token, but for a tie or a joint
    OPENS = 2
    CLOSES = 4
    CONTENT = 8  # an entry needs such a word
    JOINT = 16  # a conjunction, or the comma of a list
    TIE = 32  # "of", or a possessive

cdef enum:
    FUNCTION_ROLES = DETERMINER | PRONOUN | PREPOSITION | CONJUNCTION | OPENER | POSSESSIVE | ATTRIBUTIVE


cdef struct WordTable:
    const Listed* slots
    uint32_t size  # a power of two


cdef inline uint32_t slot_in(WordTable table, uint32_t key) noexcept nogil:
    cdef uint32_t slot = key & (table.size - 1)
    while table.slots[slot].lists and table.slots[slot].key != key:
        slot = (slot + 1) & (table.size - 1)
    return slot


cdef inline uint32_t listed_in(WordTable table, uint32_t key) noexcept nogil:
    return table.slots[slot_in(table, key)].lists


cdef inline uint8_t use_of(WordTable table, const Text* text, const Sentence* sentence, int i) noexcept nogil:
    cdef const Token* token = sentence.tokens + i
    cdef uint32_t roles = roles_of(text, token), lists
    if token.kind >= SIGN or token.kind == ADDRESS:
        return use_of_sign(sentence, i, roles)
    if token.flags & USER and roles & NOMINAL:
        return INSIDE | OPENS | CLOSES | CONTENT
    lists = listed_in(table, token.key)
    if is_all(token, UPPER) and token.end - token.start > 1 and is_acronym(text, sentence, token):
        if not roles & (DETERMINER | ADVERB | CONJUNCTION):  # "IT" and "WHO", but not "ALL" and "VERY"
            return INSIDE | OPENS | CLOSES | CONTENT
    if roles & FUNCTION_ROLES:
        if roles & (POSSESSIVE | ATTRIBUTIVE) or lists & COMPOUND_LINK:
            return TIE
        return JOINT if roles & CONJUNCTION else 0
    if token.kind == NUMBER or (roles & (NUMERAL | CLASSIFIER) and not is_model_number(token)):
        return INSIDE
    if lists & LIST_CLOSER:
        return 0
    if lists & STOP_WORD:  # "time series" begins with one, but "other series" does not
        return INSIDE | OPENS | CLOSES if roles & NOMINAL else INSIDE
    return INSIDE | OPENS | CONTENT | (CLOSES if roles & (NOMINAL | NUMERAL) else 0)


cdef inline bint is_model_number(const Token* token) noexcept nogil:
    """A tagger may call "5G" and "x86" numbers."""
    return token.kind == WORD and has_class(token, DIGIT) and (has_class(token, UPPER) or first_class(token) != DIGIT)


cdef inline uint8_t use_of_sign(const Sentence* sentence, int i, uint32_t roles) noexcept nogil:
    cdef const Token* token = sentence.tokens + i
    cdef Py_UCS4 sign = only_character(token)
    if token.kind != SIGN:
        return 0
    if roles & POSSESSIVE:
        return TIE
    if sign in u"/-+&·—_" and 0 < i < sentence.count - 1 and not (token.flags | (token + 1).flags) & SPACED:
        return INSIDE if sign != u"—" or token.end - token.start == 1 else 0  # "TCP/IP"
    return JOINT if sign in u",、&" else 0
