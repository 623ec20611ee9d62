"""Runs a user's chunker on the tagger's output, cut and spelled as the chunker's corpus was."""

from fastnp.engine.chunking._core cimport Tagged
from fastnp._base._characters cimport character, span_key, word_key
from fastnp.engine._tokens cimport HANZI, HYPHENATED, SIGN, USER, WORD, Token

cdef enum:
    LONGEST_DIVIDED = 100  # characters; a longer word is no compound


cdef cppclass Pieces:
    vector[uint32_t] words
    vector[uint16_t] tags
    vector[int] owners  # the token that each piece is part of
    vector[Span] spans


cdef class Adapter:
    """`renderings` has (tag, other_tag, affix, word) for each label, with tags as indices that `core` knows."""

    def __cinit__(self, ChunkerCore core not None, renderings, int hyphen_tag, int to_tag):
        self.core, self.hyphen_tag, self.to_tag, self.to_key = core, hyphen_tag, to_tag, word_key("to")
        for tag, other_tag, affix, word in renderings:
            self.renderings.push_back(Rendering(tag, other_tag, affix, word_key(word) if word else 0))

    cdef int find(
        self, const TextView* text, const Sentence* sentence, Scratch* scratch, vector[Span]* spans
    ) except -1 nogil:
        cdef Pieces* pieces = scratch.get[Pieces]()
        cdef Tagged tagged
        cdef Span span
        cdef int i, reached = 0
        pieces.words.clear()
        pieces.tags.clear()
        pieces.owners.clear()
        pieces.spans.clear()
        for i in range(sentence.count):
            _render(self, text, sentence.tokens + i, pieces)
            pieces.owners.resize(pieces.tags.size(), i)
        tagged = Tagged(pieces.words.data(), pieces.tags.data(), pieces.tags.size())
        self.core.find(&tagged, scratch, &pieces.spans)
        for span in pieces.spans:
            # A phrase takes whole words, and a word goes to the first phrase that touches it.
            span = Span(max(pieces.owners[span.start], reached), pieces.owners[span.end - 1] + 1)
            if span.start < span.end:
                spans.push_back(span)
                reached = span.end
        return 0


cdef inline int _add(Pieces* pieces, uint32_t word, uint16_t tag) except -1 nogil:
    pieces.words.push_back(word)
    pieces.tags.push_back(tag)
    return 0


cdef int _render(Adapter adapter, const TextView* text, const Token* token, Pieces* pieces) except -1 nogil:
    cdef Rendering how = adapter.renderings[token.label]
    cdef Py_ssize_t i, start = token.start, end = token.end
    if token.kind == SIGN and how.word:
        return _add(pieces, how.word, how.tag)
    if token.key == adapter.to_key and adapter.to_tag >= 0:
        return _add(pieces, token.key, adapter.to_tag)
    if token.flags & USER or not 1 < end - start <= LONGEST_DIVIDED:
        pass
    elif token.kind == HANZI and how.affix < 0:
        _add(pieces, span_key(text, start, end - 1), how.tag)
        return _add(pieces, span_key(text, end - 1, end), how.other_tag)
    elif token.kind == HANZI and how.affix > 0:
        _add(pieces, span_key(text, start, start + 1), how.other_tag)
        start += 1
    elif token.kind == WORD and token.shape & HYPHENATED and adapter.hyphen_tag >= 0:
        for i in range(start + 1, end - 1):
            if character(text.at(i)).folded == u"-":
                _add(pieces, span_key(text, start, i), how.other_tag)
                _add(pieces, span_key(text, i, i + 1), adapter.hyphen_tag)
                start = i + 1
    return _add(pieces, span_key(text, start, end) if adapter.core.reads_words else 0, how.tag)
