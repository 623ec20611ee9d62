# What every stage reads and writes: a sentence as an array of tokens.
from libc.stdint cimport int8_t, uint8_t, uint16_t, uint32_t, uint64_t

from fastnp._base._native cimport TextView, extend, mix
from fastnp.linear._weights cimport MAX_TOKENS
from fastnp._base._characters cimport DIGIT, FOREIGN, HAN, LOWER, MARK, UPPER, Character, character


cdef enum:  # Token.kind
    WORD, NUMBER, ADDRESS, HANZI, SIGN
    # From here on, a token is never part of a phrase.
    ALIEN  # a word in a script that no model reads
    BARRIER  # an emoji, a control character, a bullet, a list marker or an HTML tag

cdef enum:  # Token.shape. Bits 0-4 are the classes of the characters after the first, and bits 5-8 the first's class.
    FIRST_SHIFT = 5
    HYPHENATED = 1 << 9
    DOTTED = 1 << 10
    APOSTROPHE = 1 << 11
    OTHER_SIGN = 1 << 12

cdef enum:  # Token.flags
    SPACED = 1  # white space stands before it
    USER = 2  # a user's word; `hint` is then the number of its tag
    ABBREVIATION = 4  # its full stop is part of it, and may end the sentence too
    TERMINAL = 8
    QUOTE = 16  # a quotation mark, or Markdown's emphasis
    DIVISIBLE = 32  # English cuts a clitic or a per cent sign off its end
    BRACKET = 64


cdef struct Token:
    Py_ssize_t start
    Py_ssize_t end
    uint64_t tail  # the last four folded characters, 16 bits each, the last lowest
    uint32_t key  # see span_key; a stage may give several spellings one key
    uint32_t head  # the first two folded characters, the first lowest
    uint16_t shape
    uint16_t hint  # what the segmenter's dictionary knows of it
    uint8_t kind
    uint8_t flags
    uint8_t label  # the tagger's answer
    int8_t bracket  # n for an opening bracket, -n for the one that closes it


cdef struct Sentence:
    int count
    uint32_t kinds  # a bit for each kind among the tokens
    uint32_t flags  # of all the tokens together
    Token tokens[MAX_TOKENS]


cdef inline uint32_t first_class(const Token* token) noexcept nogil:
    return token.shape >> FIRST_SHIFT & 15


cdef inline uint32_t classes(const Token* token) noexcept nogil:
    """A bit for each class of character in a word."""
    return token.shape & 31 | 1 << first_class(token)


cdef inline uint32_t key_of(uint32_t folded) noexcept nogil:
    """The key of a one-character token."""
    return mix(extend(0, folded))


cdef inline uint8_t word_kind(const Token* token) noexcept nogil:
    if classes(token) & (1 << LOWER | 1 << UPPER):
        return WORD
    if not classes(token) & 1 << FOREIGN:
        return NUMBER if classes(token) & 1 << DIGIT else SIGN
    # In science, a Greek letter or two stand among English words as words.
    if 0x370 <= token.head & 0xFFFF < 0x400 and (token.end - token.start == 1 or classes(token) & 1 << DIGIT):
        return WORD
    return ALIEN


cdef inline void describe(const TextView* text, Py_ssize_t start, Py_ssize_t end, Token* token) noexcept nogil:
    """Make `token` the word text[start:end], which is not empty. Its flags are left alone."""
    cdef uint32_t state = 0, shape = 0, head = 0
    cdef uint64_t tail = 0
    cdef Character c
    cdef Py_ssize_t i
    for i in range(start, end):
        c = character(text.at(i))
        state = extend(state, c.folded)
        tail = tail << 16 | c.folded & 0xFFFF
        if i - start < 2:
            head |= (c.folded & 0xFFFF) << 16 * (i - start)
        if i == start:
            shape = c.kind << FIRST_SHIFT
        elif c.kind <= MARK:
            shape |= 1 << c.kind
        elif c.kind != HAN:
            shape |= (
                HYPHENATED if c.folded == u"-" else DOTTED if c.folded == u"." else
                APOSTROPHE if c.folded == u"'" else OTHER_SIGN
            )
    token.start, token.end, token.key, token.head, token.tail, token.shape = start, end, mix(state), head, tail, shape
    token.hint = token.bracket = 0
    token.kind = HANZI if first_class(token) == HAN else word_kind(token)
