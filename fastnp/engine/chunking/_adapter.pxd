from libc.stdint cimport int8_t, uint16_t, uint32_t
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView
from fastnp.engine.chunking._core cimport ChunkerCore, Scratch, Span
from fastnp.engine._tokens cimport Sentence


# How one of the tagger's labels is put to the chunker.
cdef struct Rendering:
    uint16_t tag  # of the word, or of its stem
    uint16_t other_tag  # of its affix, or of the parts before its last hyphen
    int8_t affix  # 1 to cut off the first character, -1 the last
    uint32_t word  # the key under which the chunker knows this sign, or 0


cdef class Adapter:
    cdef ChunkerCore core
    cdef vector[Rendering] renderings  # by label
    cdef int hyphen_tag  # -1 to leave hyphenated words whole
    cdef int to_tag  # -1 unless "to" always has one tag
    cdef uint32_t to_key

    # Append the chunker's phrases, as spans of the sentence's own tokens.
    cdef int find(
        self, const TextView* text, const Sentence* sentence, Scratch* scratch, vector[Span]* spans
    ) except -1 nogil
