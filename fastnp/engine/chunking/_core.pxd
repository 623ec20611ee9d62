from libc.stdint cimport int32_t, uint16_t, uint32_t
from libcpp.vector cimport vector


# One sentence, of fewer than 2**31 tokens.
cdef struct Tagged:
    const uint32_t* words  # word_key of each word; may be NULL for a core that does not read words
    const uint16_t* tags  # indices into the chunker's tags; len(tags) is any other tag, and nothing is greater
    Py_ssize_t count


# Half-open, in tokens from the start of the sentence.
cdef struct Span:
    int32_t start
    int32_t end


cdef extern from "scratch.hpp" namespace "fastnp" nogil:
    # Declare one for each call or thread and pass it to every `find`, of any core. `scratch.get[T]()` is the
    # core's own struct T, zeroed at first and then as the last sentence (perhaps another core's) left it.
    cdef cppclass Scratch:
        T* get[T]() except +


# Immutable once built, so any number of threads may call it.
cdef class ChunkerCore:
    cdef readonly bint reads_words

    # Append the sentence's phrases to `spans`: in order, disjoint, none empty. The sentence may be empty.
    cdef int find(self, const Tagged* sentence, Scratch* scratch, vector[Span]* spans) except -1 nogil


# Many sentences as integers, with their gold phrases if they are for training.
cdef class Encoded:
    cdef readonly Py_ssize_t count
    cdef readonly Py_ssize_t tag_count  # known tags, which is also the index of the unknown one
    cdef readonly bint has_words
    cdef vector[uint32_t] words
    cdef vector[uint16_t] tags
    cdef vector[Py_ssize_t] starts  # sentence i is tokens starts[i]:starts[i + 1]
    cdef vector[Span] phrases
    cdef vector[Py_ssize_t] phrase_starts  # its phrases are phrases[phrase_starts[i]:phrase_starts[i + 1]]

    cdef Tagged sentence(self, Py_ssize_t i) noexcept nogil
