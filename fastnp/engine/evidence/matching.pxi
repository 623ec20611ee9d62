# Finds the listed terms that whole tokens spell.

cdef enum:  # Terms.flags
    NOT_A_WORD = 1
    CAPITALISED = 2  # it is listed only with a capital, so "US" says nothing of "us"
    TAGGED_BY_USER = 4

cdef enum:
    LONGEST_PLURAL = 40  # characters

FLAGS = {"not a word": NOT_A_WORD, "capitalised": CAPITALISED, "tagged": TAGGED_BY_USER}


cdef struct Match:
    int length  # in tokens
    uint32_t rank
    bint is_spaced  # between two of them
    bint has_han


cdef inline uint32_t _fold(uint32_t point, Character c) noexcept nogil:
    return simplified(c.folded) if c.kind == HAN else point if c.kind >= SPACE else plain(point, c)


def folded(str text not None):
    """Return `text` as terms are matched: in any case, width and script. It keeps its length and its white space."""
    points = bytearray(text.encode("utf-32-le", "surrogatepass"))
    cdef uint32_t* point = <uint32_t*><char*>points
    cdef Py_ssize_t i
    for i in range(len(text)):
        point[i] = _fold(point[i], character(point[i]))
    return points.decode("utf-32-le", "surrogatepass")


@cython.final
cdef class Terms:
    def __cinit__(self, Packed words not None, flags, labels, bint is_general):
        if not 0 < len(flags) == len(labels) == words.view.count:
            raise ValueError("there must be flags and a label for each word")
        self.words, self.flags, self.labels, self.is_general = words, flags, labels, is_general


cdef int _matches(Terms terms, const Text* text, const Sentence* sentence, int first, Match* found) noexcept nogil:
    """List the terms that begin at token `first`, shortest first, and return their number. The last word of one may
    be in the plural. None holds a user's word, since those win, nor a barrier."""
    cdef Cursor before, cursor = start(&terms.words.view)
    cdef Match match = Match(0, 0, False, False)
    cdef bint has_capital = False, goes_on = True
    cdef const Token* token
    cdef Character c
    cdef Py_ssize_t i
    cdef int count = 0
    while goes_on and match.length < min(sentence.count - first, <int>LONGEST_WORD):
        token = sentence.tokens + first + match.length
        if token.flags & USER or token.kind >= ALIEN:
            break
        if match.length and token.flags & SPACED:
            match.is_spaced = True
            if not step_ranked(&terms.words.view, &cursor, ord(" ")):
                break
        before, i = cursor, token.start
        while goes_on and i < token.end:
            c = text.alphabet.at(text.at(i))
            has_capital |= c.kind == UPPER
            goes_on = step_ranked(&terms.words.view, &cursor, _fold(text.at(i), c))
            i += 1
        match.length += 1
        match.has_han |= token.kind == HANZI
        if goes_on and cursor.final:
            match.rank = cursor.rank
        elif i - token.start > 1 and last_character(token) == u"s" and _takes_singular(terms, text, token, &before):
            match.rank = before.rank
        else:
            continue
        found[count] = match
        count += has_capital or not terms.flags[match.rank] & CAPITALISED
    return count


cdef bint _takes_singular(Terms terms, const Text* text, const Token* token, Cursor* cursor) noexcept nogil:
    cdef uint32_t points[LONGEST_PLURAL + SINGULAR_ROOM]
    cdef Py_ssize_t i, length = token.end - token.start
    if length > LONGEST_PLURAL:
        return False
    for i in range(length):
        points[i] = _fold(text.at(token.start + i), text.alphabet.at(text.at(token.start + i)))
    for i in range(singularise(points, length)):
        if not step_ranked(&terms.words.view, cursor, points[i]):
            return False
    return cursor.final


# Tokens whose labels the tagger must keep. Until the block is done with, they pass for a user's words.
cdef struct Settled:
    Token* tokens[BLOCK_TOKENS + MAX_TOKENS]
    int count


cdef inline void _settle(Settled* settled, Token* token, int label) noexcept nogil:
    token.label, token.flags = label, token.flags | USER
    settled.tokens[settled.count] = token
    settled.count += 1
