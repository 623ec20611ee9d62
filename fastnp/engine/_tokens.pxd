# A token, and the accessors of its packed fields.
from libc.stdint cimport int8_t, uint8_t, uint16_t, uint32_t, uint64_t

from fastnp._base._characters cimport DIGIT, FOREIGN, HAN, LOWER, MARK, PUNCTUATION, UPPER, Character
from fastnp._base._native cimport extend, mix
from fastnp.engine._language cimport Text, is_everyday, peek
from fastnp.engine._spellings cimport apostrophe_end, is_invisible


cdef enum:  # Token.kind
    WORD, NUMBER, ADDRESS, HANZI, SIGN
    # From here on, a token is never part of a phrase.
    ALIEN  # a word in a script that the language does not have
    BARRIER  # an emoji, a control character, a bullet, a list marker or an HTML tag

cdef enum:  # Token.shape, as saved models know it
    LATER_CLASSES = 0b11111  # a bit for each class, up to MARK, among the characters after the first
    FIRST_SHIFT = 5  # above them, the class of the first
    FIRST_CLASS = 0b1111 << FIRST_SHIFT
    HYPHENATED = 1 << 9
    DOTTED = 1 << 10
    APOSTROPHE = 1 << 11
    OTHER_SIGN = 1 << 12

cdef enum:  # Token.flags
    SPACED = 1  # white space stands before it
    USER = 2  # a user's word
    ABBREVIATION = 4  # its full stop is part of it, and may end the sentence too
    TERMINAL = 8
    QUOTE = 16  # a quotation mark, or Markdown's emphasis
    DIVISIBLE = 32  # a clitic or a per cent sign may be cut off it
    BRACKET = 64
    USER_NOUN = 128  # a user's word that must lie in a phrase

cdef enum:  # Token.bracket; Han's brackets follow CURLY
    ROUND = 1
    SQUARE = 2
    CURLY = 3
    QUOTATION = 100
    EMPHASIS = 101

cdef enum:  # a folded character in Token.head and Token.tail
    UNIT_BITS = 16
    UNIT = 0xFFFF
    FIRST_GREEK = 0x370
    AFTER_GREEK = 0x400


cdef struct Token:
    Py_ssize_t start
    Py_ssize_t end
    uint64_t tail  # the last four folded characters, the last lowest
    uint32_t key  # see span_key; a stage may give several spellings one key
    uint32_t head  # the first two folded characters, the first lowest
    uint16_t shape
    uint8_t kind
    uint8_t label  # the tagger's answer
    uint16_t hint  # what the segmenter's dictionary knows of it
    uint8_t joined  # how many atoms the segmenter made it of, up to a limit; 0 if it did not make it
    int8_t bracket  # n for an opening bracket, -n for the one that closes it
    uint8_t flags
    uint16_t user_tag  # the number of a user's word's tag; set only for such a word


cdef inline uint32_t unit_of(uint32_t folded) noexcept nogil:
    return folded & UNIT


cdef inline uint64_t appended(uint64_t tail, uint32_t folded) noexcept nogil:
    return tail << UNIT_BITS | unit_of(folded)


cdef inline uint32_t head_of(uint32_t first, uint32_t second) noexcept nogil:
    return unit_of(first) | second << UNIT_BITS


cdef inline Py_UCS4 first_character(const Token* token) noexcept nogil:
    return unit_of(token.head)


cdef inline Py_UCS4 last_character(const Token* token) noexcept nogil:
    return unit_of(token.tail)


cdef inline Py_UCS4 character_from_end(const Token* token, int distance) noexcept nogil:
    """The last character is at distance 0, and the farthest at 3."""
    return unit_of(token.tail >> UNIT_BITS * distance)


cdef inline Py_UCS4 only_character(const Token* token) noexcept nogil:
    """The folded character of a token that has one. For a longer token this equals none below U+10000."""
    return token.head


cdef inline uint16_t shape_of(uint32_t first, uint32_t later) noexcept nogil:
    return first << FIRST_SHIFT | later


cdef inline uint32_t first_class(const Token* token) noexcept nogil:
    return (token.shape & FIRST_CLASS) >> FIRST_SHIFT


cdef inline bint has_later(const Token* token, int character_class) noexcept nogil:
    """Whether a character after the first is of this class, which is at most MARK."""
    return token.shape >> character_class & 1


cdef inline uint32_t classes(const Token* token) noexcept nogil:
    """A bit for each class of character in a word."""
    return token.shape & LATER_CLASSES | 1 << first_class(token)


cdef inline bint has_class(const Token* token, int character_class) noexcept nogil:
    return classes(token) >> character_class & 1


cdef inline bint is_all(const Token* token, int character_class) noexcept nogil:
    return classes(token) == 1u << character_class


cdef inline uint32_t key_of(uint32_t folded) noexcept nogil:
    """The key of a one-character token."""
    return mix(extend(0, folded))


cdef inline void respell(Token* token, Py_UCS4 sign) noexcept nogil:
    """Let the models take the token for this sign."""
    token.tail = token.head = <uint32_t>sign
    token.key = key_of(sign)


cdef inline void make_name(Token* token) noexcept nogil:
    """Let the models take the token for an acronym."""
    token.kind, token.shape = WORD, shape_of(UPPER, 1 << UPPER)


cdef inline uint8_t word_kind(const Token* token) noexcept nogil:
    if classes(token) & (1 << LOWER | 1 << UPPER):
        return WORD
    if not has_class(token, FOREIGN):
        return NUMBER if has_class(token, DIGIT) else SIGN
    # In science, a Greek letter or two stand among Latin words as words.
    if FIRST_GREEK <= unit_of(token.head) < AFTER_GREEK and (token.end - token.start == 1 or has_class(token, DIGIT)):
        return WORD
    return ALIEN


cdef inline void describe(const Text* text, Py_ssize_t start, Py_ssize_t end, Token* token) noexcept nogil:
    """Make `token` the word text[start:end], which is not empty. Its flags are left alone."""
    cdef Character c = peek(text, start)
    cdef uint32_t state = extend(0, c.folded), shape = shape_of(c.kind, 0)
    cdef uint32_t head = head_of(c.folded, peek(text, start + 1).folded if end - start > 1 else 0)
    cdef uint64_t tail = unit_of(c.folded)
    cdef Py_ssize_t i = start + 1
    while i < end:
        c = text.alphabet.at(text.at(i))
        i += 1
        if c.kind > HAN and is_everyday(text):
            if is_invisible(c.folded):
                continue
            if i - 1 < apostrophe_end(text, i - 1) < end:
                i, c = apostrophe_end(text, i - 1), Character(PUNCTUATION, ord("'"))
        state, tail = extend(state, c.folded), appended(tail, c.folded)
        if c.kind <= MARK:
            shape |= 1 << c.kind
        elif c.kind != HAN:
            shape |= (
                HYPHENATED if c.folded == u"-" else DOTTED if c.folded == u"." else
                APOSTROPHE if c.folded == u"'" else OTHER_SIGN
            )
    token.start, token.end, token.key, token.head, token.tail, token.shape = start, end, mix(state), head, tail, shape
    token.hint = token.joined = token.bracket = 0
    token.kind = HANZI if first_class(token) == HAN else word_kind(token)
