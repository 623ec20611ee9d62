"""Words of a language with spaces: its atoms, with clitics cut off as treebanks do. Hyphenated words stay whole."""

from libc.stdint cimport uint32_t, uint64_t

from fastnp._base._characters cimport DIGIT, LOWER, MARK, PUNCTUATION, SPACE
from fastnp._base._native cimport extend, mix
from fastnp.engine._analysis cimport Sentence, has_kind
from fastnp.engine._language cimport ENCLITIC, PROCLITIC, Text, is_bare_contraction, is_everyday, lists_of, peek
from fastnp.engine._spellings cimport apostrophe_end
from fastnp.engine._tokens cimport (
    APOSTROPHE, BRACKET, DIVISIBLE, EMPHASIS, HANZI, QUOTE, SPACED, USER, Token, appended, character_from_end,
    describe, first_character, head_of, last_character, make_name, respell, shape_of,
)

cdef enum:  # in characters
    LONGEST_ENCLITIC = 3
    LONGEST_PROCLITIC = 8
    LONGEST_SPELLED = 10  # an enclitic whose apostrophe is an entity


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
            make_name(&token)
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
    if is_bare_contraction(text, token.key):
        i = token.end - _restore_enclitic(text, token, NULL)
        return i if i > token.start else 0
    for length in range(2, min(<Py_ssize_t>LONGEST_ENCLITIC + 1, token.end - token.start)):
        state = 0
        for distance in range(length - 1, -1, -1):
            state = extend(state, character_from_end(token, distance))
        if lists_of(text, mix(state)) & ENCLITIC:
            return max(token.end - length - _spelled_excess(text, token), token.start + 1)
    state = 0
    for i in range(token.start, min(token.start + LONGEST_PROCLITIC, token.end - 1)):
        state = extend(state, peek(text, i).folded)
        if peek(text, i).folded == u"'":
            return i + 1 if lists_of(text, mix(state)) & PROCLITIC else 0
    return 0


cdef inline Py_ssize_t _spelled_excess(const Text* text, const Token* token) noexcept nogil:
    """How much longer than one character the token's last apostrophe is."""
    cdef Py_ssize_t i
    if not is_everyday(text):
        return 0
    for i in range(token.end - 2, max(token.start, token.end - LONGEST_SPELLED), -1):
        if peek(text, i).folded == u"&" and i < apostrophe_end(text, i) < token.end:
            return apostrophe_end(text, i) - i - 1
    return 0


cdef int _restore_enclitic(const Text* text, const Token* bare, Token* enclitic) noexcept nogil:
    """Return how many letters of a contraction without its apostrophe are the enclitic, and spell that as it should
    be in `enclitic`, if there is one."""
    cdef uint32_t last = last_character(bare), before = character_from_end(bare, 1), apostrophe = ord("'")
    cdef uint32_t first = before, second = apostrophe, third = last  # as in n't
    if not lists_of(text, mix(extend(extend(extend(0, first), second), third))) & ENCLITIC:
        first, second = apostrophe, before  # as in 're
    cdef uint32_t key = mix(extend(extend(extend(0, first), second), third))
    cdef uint64_t tail = appended(appended(first, second), third)
    cdef int length = 2
    if not lists_of(text, key) & ENCLITIC:  # as in 's
        second, key, tail, length = last, mix(extend(extend(0, apostrophe), last)), appended(apostrophe, last), 1
    if enclitic != NULL:
        enclitic.key, enclitic.head, enclitic.tail = key, head_of(first, second), tail
        enclitic.shape = shape_of(PUNCTUATION, 1 << LOWER) if first == apostrophe else enclitic.shape | APOSTROPHE
    return length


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
            if is_bare_contraction(text, token.key):
                _restore_enclitic(text, &token, sentence.tokens + i + added)
            describe(text, token.start, cut, &token)
            sentence.kinds |= 1 << token.kind | 1 << sentence.tokens[i + added].kind  # "Привет's" has an alien now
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
