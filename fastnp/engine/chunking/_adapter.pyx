"""Runs a user's chunker on the tagger's output, cut and spelled as the chunker's corpus was."""

from libc.stdint cimport int8_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from fastnp._base._characters cimport span_key, word_key
from fastnp.engine._analysis cimport Analysis, Chunking, Sentence
from fastnp.engine._language cimport Text, peek
from fastnp.engine._tokens cimport HANZI, HYPHENATED, SIGN, USER, WORD, Token
from fastnp.engine.chunking._core cimport ChunkerCore, Span, Tagged

cdef enum:
    LONGEST_DIVIDED = 100  # characters; a longer word is no compound


# How one of the tagger's labels is put to the chunker.
cdef struct Rendering:
    uint16_t tag  # of the word, or of its stem
    uint16_t other_tag  # of its affix, or of the parts before its last hyphen
    int8_t affix  # 1 to cut off the first character, -1 the last
    uint32_t word  # the key under which the chunker knows this sign, or 0


cdef struct FixedTag:
    uint32_t word
    uint16_t tag


cdef cppclass Pieces:
    vector[uint32_t] words
    vector[uint16_t] tags
    vector[int] owners  # the token that each piece is part of
    vector[Span] spans


cdef class Adapter(Chunking):
    """`renderings` has (tag, other_tag, affix, word) for each label, with tags as indices that `core` knows.

    `hyphen_tag` is -1 to leave hyphenated words whole. `fixed_tags` has the few words that always have one tag.
    """

    cdef ChunkerCore core
    cdef vector[Rendering] renderings
    cdef int hyphen_tag
    cdef vector[FixedTag] fixed_tags

    def __cinit__(self, ChunkerCore core not None, renderings, int hyphen_tag, fixed_tags):
        self.core, self.hyphen_tag = core, hyphen_tag
        for tag, other_tag, affix, word in renderings:
            self.renderings.push_back(Rendering(tag, other_tag, affix, word_key(word) if word else 0))
        for word, tag in fixed_tags.items():
            self.fixed_tags.push_back(FixedTag(word_key(word), tag))

    cdef int chunk(self, Analysis* block) except -1 nogil:
        cdef int s
        for s in range(block.count):
            block.sentences[s].first_span = block.spans.size
            if not block.sentences[s].is_foreign:
                _add_spans(self, block, block.sentences + s)
            block.sentences[s].stop_span = block.spans.size
        return 0


cdef int _add_spans(Adapter adapter, Analysis* block, const Sentence* sentence) except -1 nogil:
    cdef Pieces* pieces = block.scratch.get[Pieces]()
    cdef Tagged tagged
    cdef Span span
    cdef int i, reached = 0
    pieces.words.clear()
    pieces.tags.clear()
    pieces.owners.clear()
    pieces.spans.clear()
    for i in range(sentence.count):
        _render(adapter, &block.text, sentence.tokens + i, pieces)
        pieces.owners.resize(pieces.tags.size(), i)
    tagged = Tagged(pieces.words.data(), pieces.tags.data(), pieces.tags.size())
    adapter.core.find(&tagged, &block.scratch, &pieces.spans)
    for span in pieces.spans:
        # A phrase takes whole words, and a word goes to the first phrase that touches it.
        span = Span(max(pieces.owners[span.start], reached), pieces.owners[span.end - 1] + 1)
        if span.start < span.end:
            block.spans.push(span)
            reached = span.end
    return 0


cdef inline int _add(Pieces* pieces, uint32_t word, uint16_t tag) except -1 nogil:
    pieces.words.push_back(word)
    pieces.tags.push_back(tag)
    return 0


cdef int _render(Adapter adapter, const Text* text, const Token* token, Pieces* pieces) except -1 nogil:
    cdef Rendering how = adapter.renderings[token.label]
    cdef FixedTag fixed
    cdef Py_ssize_t i, start = token.start, end = token.end
    if token.kind == SIGN and how.word:
        return _add(pieces, how.word, how.tag)
    for fixed in adapter.fixed_tags:
        if token.key == fixed.word:
            return _add(pieces, token.key, fixed.tag)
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
            if peek(text, i).folded == u"-":
                _add(pieces, span_key(text, start, i), how.other_tag)
                _add(pieces, span_key(text, i, i + 1), adapter.hyphen_tag)
                start = i + 1
    return _add(pieces, span_key(text, start, end) if adapter.core.reads_words else 0, how.tag)
