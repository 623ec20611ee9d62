"""Words of a language with spaces: its atoms, with clitics cut off as treebanks do. Hyphenated words stay whole."""

from libc.stdint cimport uint32_t

from fastnp._base._characters cimport DIGIT, MARK, SPACE, UPPER
from fastnp._base._native cimport extend, mix
from fastnp.engine._analysis cimport Sentence, has_kind
from fastnp.engine._language cimport ENCLITIC, PROCLITIC, Text, lists_of, peek
from fastnp.engine._tokens cimport (
    BRACKET, DIVISIBLE, EMPHASIS, HANZI, QUOTE, SPACED, USER, WORD, Token, character_from_end, describe,
    first_character, last_character, respell, shape_of,
)

cdef enum:  # in characters
    LONGEST_ENCLITIC = 3
    LONGEST_PROCLITIC = 8


cdef void split_atoms(Analysis* block) noexcept nogil:
    cdef Sentence* sentence
    cdef int s
    for s in range(block.count):
        sentence = block.sentences + s
        if has_kind(sentence, HANZI):
            _join_han(sentence)
        if sentence.flags & DIVISIBLE:
            _cut_clitics(&block.text, sentence)
        if sentence.flags & QUOTE:
            _turn_quotes(&block.text, sentence)


cdef void _join_han(Sentence* sentence) noexcept nogil:
    """A run of Han among spaced words is taken for a name that the tagger has never seen."""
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
            token.kind, token.shape = WORD, shape_of(UPPER, 1 << UPPER)
        sentence.tokens[count] = token
        count += 1
    sentence.count = count


cdef Py_ssize_t _cut_in(const Text* text, const Token* token) noexcept nogil:
    """Where the token is cut in two, or 0."""
    cdef uint32_t state
    cdef Py_ssize_t i
    cdef int length, distance
    if last_character(token) == u"%":
        return token.end - 1
    for length in range(2, min(<Py_ssize_t>LONGEST_ENCLITIC + 1, token.end - token.start)):
        state = 0
        for distance in range(length - 1, -1, -1):
            state = extend(state, character_from_end(token, distance))
        if lists_of(text, mix(state)) & ENCLITIC:
            return token.end - length
    state = 0
    for i in range(token.start, min(token.start + LONGEST_PROCLITIC, token.end - 1)):
        state = extend(state, peek(text, i).folded)
        if peek(text, i).folded == u"'":
            return i + 1 if lists_of(text, mix(state)) & PROCLITIC else 0
    return 0


cdef void _cut_clitics(const Text* text, Sentence* sentence) noexcept nogil:
    cdef int i, added = 0
    cdef Py_ssize_t cut
    cdef Token token
    for i in range(sentence.count):
        if sentence.tokens[i].flags & DIVISIBLE:
            added += _cut_in(text, sentence.tokens + i) > 0
    i = sentence.count
    sentence.count += added
    while added:
        i -= 1
        token = sentence.tokens[i]
        cut = _cut_in(text, &token) if token.flags & DIVISIBLE else 0
        if cut:
            describe(text, cut, token.end, sentence.tokens + i + added)
            sentence.tokens[i + added].flags = 0
            describe(text, token.start, cut, &token)
            added -= 1
        sentence.tokens[i + added] = token


cdef void _turn_quotes(const Text* text, Sentence* sentence) noexcept nogil:
    """Give straight quotes, and Markdown's emphasis, the keys of the curly quotes that they stand for."""
    cdef bint opens, closes, single_open = False
    cdef Token* token
    cdef Py_UCS4 sign
    cdef int i
    for i in range(sentence.count):
        token = sentence.tokens + i
        if not token.flags & QUOTE:
            continue
        sign = first_character(token)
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
            respell(token, u"“" if opens else u"”")
            token.shape = shape_of(MARK, 0)
