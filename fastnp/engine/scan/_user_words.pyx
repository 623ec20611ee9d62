"""Finds users' words in the text, before any model sees it."""

from libc.stdint cimport uint32_t

from fastnp._base._characters cimport HAN, MARK, NEWLINE, SPACE, Character, character, is_look_alike, narrow, plain
from fastnp.automaton._packed cimport Cursor, accepts, start, step_ranked
from fastnp.engine._language cimport peek
from fastnp.engine._tokens cimport ABBREVIATION, ALIEN, SIGN, USER, WORD, describe
from fastnp.engine.scan._atoms cimport read_atom


cdef enum:  # what a walk folds; CASE folds the width too
    AS_WRITTEN, WIDTH, CASE


cdef struct Match:
    Py_ssize_t end
    uint32_t rank


def straightened(word):
    """Return `word` with plain apostrophes and hyphens, which match any in a text."""
    cdef Py_UCS4 point
    cdef str letters = "".join([word])  # a subclass's characters
    for point in letters:
        if is_look_alike(point, character(point)):
            letters = letters.replace(point, chr(character(point).folded))
    return letters


cdef class WordMatcher:
    """A word matches in any width, and a lower-case one in any case. A space in it matches any white space."""

    def __cinit__(self, Packed words not None, Sieve sieve not None, const uint16_t[::1] tags not None, int tag_count):
        cdef Py_ssize_t i
        if tags.shape[0] not in (0, words.view.count) or tag_count < 1:
            raise ValueError("there must be one tag for each word, or none")
        for i in range(tags.shape[0]):
            if tags[i] >= tag_count:
                raise ValueError("a word's tag does not exist")
        self.words, self.sieve, self.tags, self.tag_count = words, sieve, tags, tag_count

    cdef void match(self, const Text* text, Token* token) noexcept nogil:
        cdef Match best = Match(token.start, 0)
        if not self.sieve.may_begin(text, token.start):
            return
        cdef int foldable = _walk(self, text, token, AS_WRITTEN, &best)
        if foldable & WIDTH:
            foldable |= _walk(self, text, token, WIDTH, &best)
        if foldable & CASE:
            _walk(self, text, token, CASE, &best)
        if best.end == token.start:
            return
        describe(text, token.start, best.end, token)
        if token.kind == SIGN or token.kind == ALIEN:
            token.kind = WORD
        token.flags = USER
        token.user_tag = self.tags[best.rank] if self.tags.shape[0] else 0


cdef inline int _walk(
    WordMatcher matcher, const Text* text, const Token* first, int fold, Match* best
) noexcept nogil:
    """Keep in `best` any longer match. Return the folds that would change a character that was read."""
    cdef Cursor cursor = start(&matcher.words.view)
    cdef Token atom = first[0]  # the last one that begins before i
    cdef Py_ssize_t i = first.start
    cdef int foldable = 0
    cdef uint32_t point
    cdef Character c
    while i < text.length:
        point = text.at(i)
        c = text.alphabet.at(point)
        i += 1
        if c.kind >= SPACE:
            point, i = 32, _gap_end(text, i - 1)
            if i < 0:
                break
        elif c.kind != HAN and plain(point, c) != point:
            foldable |= CASE | WIDTH * (narrow(point, c) != point)
            point = plain(point, c) if fold == CASE else narrow(point, c) if fold == WIDTH else point
        if not step_ranked(&matcher.words.view, &cursor, point):
            break
        if accepts(&matcher.words.view, &cursor) and i > best.end and c.kind < SPACE:
            if _may_end(text, i, &atom):
                best[0] = Match(i, cursor.rank)
    return foldable


cdef inline Py_ssize_t _gap_end(const Text* text, Py_ssize_t i) noexcept nogil:
    """The end of the white space at i, or -1 if it parts paragraphs or table cells."""
    cdef int lines = 0
    while i < text.length and peek(text, i).kind >= SPACE:
        lines += peek(text, i).kind == NEWLINE and not (text.at(i) == u"\n" and text.at(i - 1) == u"\r")
        if lines > 1 or text.at(i) == u"\t":
            return -1
        i += 1
    return i


cdef inline bint _may_end(const Text* text, Py_ssize_t end, Token* atom) noexcept nogil:
    """Whether a word may end at `end` without cutting a Latin word or a number. Moves `atom` up to there."""
    cdef Py_ssize_t i
    cdef Py_UCS4 after = peek(text, end).folded
    while atom.end < end:
        i = atom.end
        while peek(text, i).kind >= SPACE:
            i += 1
        read_atom(text, i, peek(text, i), atom)
    if atom.end == end or (atom.kind == SIGN and peek(text, end).kind != MARK):
        return True
    if after == u"'":
        return atom.end == end + 2 and peek(text, end + 1).folded == u"s"
    return atom.flags & ABBREVIATION and atom.end == end + 1
