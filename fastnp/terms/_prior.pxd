# How rare each word is in general English and Chinese. prior.py loads the table, and says what a rarity is.
from libc.stdint cimport uint8_t, uint16_t, uint32_t

from fastnp._base._characters cimport span_key
from fastnp.engine._language cimport Text, peek
from fastnp.engine._tokens cimport HYPHENATED, Token


# A view of the arrays of `general_language()`, which live as long as the process.
cdef struct Prior:
    const uint32_t* firsts
    const uint16_t* lows
    const uint8_t* steps
    float step
    float unlisted


cdef inline Prior load_prior() except *:
    from fastnp.terms import prior

    table = prior.general_language()
    cdef const char* firsts = table.firsts.obj
    cdef const char* lows = table.lows.obj
    cdef const char* steps = table.steps
    return Prior(<const uint32_t*>firsts, <const uint16_t*>lows, <const uint8_t*>steps, prior.STEP, prior.UNLISTED)


cdef inline float rarity_of_key(const Prior* prior, uint32_t key) noexcept nogil:
    """`key` is a `Token.key` or a `span_key`."""
    cdef uint32_t i, high = key >> 16
    for i in range(prior.firsts[high], prior.firsts[high + 1]):
        if prior.lows[i] == <uint16_t>key:
            return prior.steps[i] * prior.step
    return prior.unlisted


cdef inline float rarity_of(const Prior* prior, const Text* text, const Token* token) noexcept nogil:
    """A word with hyphens is as rare as its rarest part."""
    if not token.shape & HYPHENATED:
        return rarity_of_key(prior, token.key)
    cdef Py_ssize_t i, first = token.start
    cdef float rarity = 0
    for i in range(token.start, token.end + 1):
        if i == token.end or peek(text, i).folded == u"-":
            if i > first:
                rarity = max(rarity, rarity_of_key(prior, span_key(text, first, i)))
            first = i + 1
    return rarity
