"""English tokens, as the Penn Treebank cuts them, except that hyphenated words stay whole."""

from libc.stdint cimport uint64_t

from fastnp.engine.scan._atoms cimport peek
from fastnp._base._characters cimport DIGIT, MARK, SPACE, UPPER
from fastnp.engine._tokens cimport (
    BRACKET, DIVISIBLE, FIRST_SHIFT, HANZI, QUOTE, SPACED, USER, WORD, Token, describe, key_of
)

cdef enum:
    EMPHASIS = 101  # Token.bracket


cdef void make_english_words(const TextView* text, Sentence* sentence) noexcept nogil:
    if sentence.kinds & 1 << HANZI:
        _join_han(sentence)
    if sentence.flags & DIVISIBLE:
        _cut_clitics(text, sentence)
    if sentence.flags & QUOTE:
        _turn_quotes(text, sentence)


cdef void _join_han(Sentence* sentence) noexcept nogil:
    """A run of Han in an English sentence is taken for a name that the tagger has never seen."""
    cdef int i, count = 0
    cdef bint joinable = False
    cdef Token token
    for i in range(sentence.count):
        token = sentence.tokens[i]
        if token.kind != HANZI or token.flags & USER:
            joinable = False
        elif joinable and not token.flags & SPACED:
            sentence.tokens[count - 1].end = token.end
            continue
        else:
            joinable = True
            token.kind, token.shape = WORD, UPPER << FIRST_SHIFT | 1 << UPPER
        sentence.tokens[count] = token
        count += 1
    sentence.count = count


cdef inline uint64_t _tail(Py_UCS4 a, Py_UCS4 b, Py_UCS4 c) noexcept nogil:
    return <uint64_t>a << 32 | <uint64_t>b << 16 | <uint64_t>c


cdef inline int _clitic_length(const Token* token) noexcept nogil:
    cdef uint64_t three = token.tail & 0xFFFFFFFFFFFFULL, two = token.tail & 0xFFFFFFFFULL
    if not token.flags & DIVISIBLE:
        return 0
    if token.tail & 0xFFFF == u"%":
        return 1
    if two == _tail(0, u"'", u"s") or two == _tail(0, u"'", u"d") or two == _tail(0, u"'", u"m"):
        return 2
    if three == _tail(u"'", u"r", u"e") or three == _tail(u"'", u"v", u"e") or three == _tail(u"'", u"l", u"l"):
        return 3
    return 3 if three == _tail(u"n", u"'", u"t") and token.end - token.start > 3 else 0


cdef void _cut_clitics(const TextView* text, Sentence* sentence) noexcept nogil:
    cdef int i, length, added = 0
    cdef Token token
    for i in range(sentence.count):
        added += _clitic_length(sentence.tokens + i) > 0
    i = sentence.count
    sentence.count += added
    while added:
        i -= 1
        token = sentence.tokens[i]
        length = _clitic_length(&token)
        if length:
            describe(text, token.end - length, token.end, sentence.tokens + i + added)
            sentence.tokens[i + added].flags = 0
            describe(text, token.start, token.end - length, &token)
            added -= 1
        sentence.tokens[i + added] = token


cdef void _turn_quotes(const TextView* text, Sentence* sentence) noexcept nogil:
    """Give straight quotes, and Markdown's emphasis, the keys of the curly quotes that they stand for."""
    cdef bint opens, closes, single_open = False
    cdef Token* token
    cdef Py_UCS4 sign
    cdef int i
    for i in range(sentence.count):
        token = sentence.tokens + i
        if not token.flags & QUOTE:
            continue
        sign = token.head & 0xFFFF
        opens = peek(text, token.end).kind < SPACE and peek(text, token.start - 1).kind > MARK and (
            i == 0 or token.flags & SPACED or peek(text, token.end).kind <= DIGIT
        )
        closes = not opens and i > 0 and not token.flags & SPACED
        if sign in u"*_" and not opens and (not closes or peek(text, token.end).kind <= DIGIT):
            token.flags &= ~QUOTE  # arithmetic
        elif sign == u"'" and token.end - token.start == 1 and not opens and not single_open:
            token.flags &= ~QUOTE  # perhaps a possessive: the tagger decides
        else:
            opens = sign == u"“" or (opens and sign != u"”")
            if sign in u"*_":  # a phrase holds both ends of an emphasis, or neither
                token.bracket = EMPHASIS if opens else -EMPHASIS
                sentence.flags |= BRACKET
            single_open = opens if sign == u"'" else single_open
            token.tail = token.head = ord("“") if opens else ord("”")
            token.key, token.shape = key_of(token.head), MARK << FIRST_SHIFT
