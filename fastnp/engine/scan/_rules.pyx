"""The lists of rules.py as a table of word keys, filled once at import."""

from fastnp._base._characters cimport word_key

from fastnp.engine.scan import rules

cdef enum:
    SLOTS = 2048  # a power of two, several times the number of words

cdef uint32_t keys[SLOTS]
cdef uint32_t memberships[SLOTS]  # 0 in a free slot


cdef inline uint32_t _slot(uint32_t key) noexcept nogil:
    cdef uint32_t slot = key % SLOTS
    while memberships[slot] and keys[slot] != key:
        slot = (slot + 1) % SLOTS
    return slot


cdef uint32_t lists_of(uint32_t key) noexcept nogil:
    return memberships[_slot(key)]


cdef _enter(str words, uint32_t bits):
    for word in words.split():
        slot = _slot(word_key(word))
        keys[slot] = word_key(word)
        memberships[slot] |= bits


_enter(rules.TITLES, TITLE | SHORTENED)
_enter(rules.ABBREVIATIONS, SHORTENED)
_enter(rules.BEFORE_NUMBERS, BEFORE_NUMBER)
_enter(rules.STARTERS, STARTER)
_enter(rules.CONNECTIVES, CONNECTIVE)
_enter(rules.CALENDAR_UNITS, CALENDAR_UNIT)
