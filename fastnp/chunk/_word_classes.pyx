"""Gives listed words a finer tag before a core sees them."""

from libc.stdint cimport int32_t, uint16_t
from libcpp.vector cimport vector

from fastnp.chunk._scoring cimport Candidate, Proposer
from fastnp.chunk._tally cimport PairTable
from fastnp.engine.chunking._core cimport ChunkerCore, Encoded, Scratch, Span, Tagged


cdef struct Retagged:
    vector[uint16_t] tags


cdef class ClassingCore(Proposer):
    """`members` maps (word key, tag) to a class. Tags and classes are both indices that `core` knows."""

    cdef ChunkerCore core
    cdef Proposer proposer  # the same core, or None if it cannot propose
    cdef PairTable numbers
    cdef vector[uint16_t] classes  # by a member's number

    def __init__(self, ChunkerCore core not None, dict members not None):
        self.core = core
        self.proposer = core if isinstance(core, Proposer) else None
        for (word, tag), finer in members.items():
            self.numbers.intern(word, tag)
            self.classes.push_back(finer)

    cdef Tagged classed(self, const Tagged* sentence, uint16_t* tags) noexcept nogil:
        cdef Py_ssize_t i
        cdef int32_t number
        for i in range(sentence.count):
            number = self.numbers.find(sentence.words[i], sentence.tags[i])
            tags[i] = sentence.tags[i] if number < 0 else self.classes[number]
        return Tagged(sentence.words, tags, sentence.count)

    cdef int find(self, const Tagged* sentence, Scratch* scratch, vector[Span]* spans) except -1 nogil:
        cdef Retagged* room = scratch.get[Retagged]()
        room.tags.resize(sentence.count)
        cdef Tagged classed = self.classed(sentence, room.tags.data())
        return self.core.find(&classed, scratch, spans)

    cdef int propose(self, const Tagged* sentence, Scratch* scratch, vector[Candidate]* found) except -1 nogil:
        if self.proposer is None:
            with gil:
                raise NotImplementedError
        cdef Retagged* room = scratch.get[Retagged]()
        room.tags.resize(sentence.count)
        cdef Tagged classed = self.classed(sentence, room.tags.data())
        return self.proposer.propose(&classed, scratch, found)

    def retag(self, Encoded sentences not None):
        """Put the classes into the sentences themselves, for a caller that goes to the inner core."""
        cdef Tagged whole = Tagged(sentences.words.data(), sentences.tags.data(), sentences.tags.size())
        if not sentences.has_words:
            raise ValueError("this core needs sentences encoded with their words")
        self.classed(&whole, sentences.tags.data())
