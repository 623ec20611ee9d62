"""Tag patterns in a MinimalDFA: leftmost-longest matching, and refining.

A pattern's key has one character for each tag, whose code point is the tag's index.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t
from libcpp.algorithm cimport reverse
from libcpp.vector cimport vector

from fastnp.automaton._packed cimport Automaton, Cursor, Packed, accepts, label_of, start, step_label, step_ranked
from fastnp.engine.chunking._core cimport ChunkerCore, Encoded, Scratch, Span, Tagged


cdef class AcyclicCore(ChunkerCore):
    cdef Packed packed
    cdef vector[uint32_t] labels  # the automaton's label of each tag

    def __init__(self, dfa, Py_ssize_t tag_count):
        self.reads_words = False
        self.packed = dfa._snapshot()
        for tag in range(tag_count + 1):
            self.labels.push_back(label_of(&self.packed.view, tag))

    cdef int find(self, const Tagged* sentence, Scratch* scratch, vector[Span]* spans) except -1 nogil:
        cdef Automaton automaton = self.packed.view
        cdef const uint32_t* labels = self.labels.data()
        cdef Cursor cursor
        cdef Py_ssize_t i, end, first = 0
        while first < sentence.count:
            cursor, i, end = start(&automaton), first, first
            while i < sentence.count and step_label(&automaton, &cursor, labels[sentence.tags[i]]):
                i += 1
                end = i if accepts(&automaton, &cursor) else end
            if end > first:
                spans.push_back(Span(first, end))
            first = max(end, first + 1)
        return 0


cdef struct Match:
    uint32_t pattern  # its key_id
    int32_t length
    bint gold


cdef struct Score:
    int64_t right
    int64_t found


cdef class Refiner:
    """Drops the patterns that lower F1 on a corpus.

    A tag whose index is marked in `repeats` matches a whole run of itself, or any first part of one.
    """

    cdef Encoded corpus
    cdef vector[Match] matches  # those that start at token t are match_starts[t]:match_starts[t + 1], longest first
    cdef vector[Py_ssize_t] match_starts
    cdef vector[vector[Py_ssize_t]] places  # for each pattern, the sentences in which it can match
    cdef vector[uint8_t] live
    cdef vector[Score] scores  # of each sentence, under the live patterns
    cdef Score total

    def __init__(self, Encoded corpus not None, dfa, const uint8_t[::1] repeats not None):
        cdef Packed packed = dfa._snapshot()
        cdef Py_ssize_t index
        if repeats.shape[0] <= corpus.tag_count:
            raise ValueError("repeats needs an entry for each tag, and for the unknown one")
        self.corpus = corpus
        self.places.resize(packed.view.count)
        self.live.assign(packed.view.count, True)
        self.match_starts.push_back(0)
        for index in range(corpus.count):
            self.add_matches(index, &packed.view, &repeats[0])
            self.scores.push_back(self.score(index))
            self.total.right += self.scores[index].right
            self.total.found += self.scores[index].found

    cdef int add_matches(self, Py_ssize_t index, const Automaton* automaton, const uint8_t* repeats) except -1:
        cdef Tagged sentence = self.corpus.sentence(index)
        cdef const Span* gold = self.corpus.phrases.data() + self.corpus.phrase_starts[index]
        cdef const Span* gold_stop = self.corpus.phrases.data() + self.corpus.phrase_starts[index + 1]
        cdef Py_ssize_t first, i, gold_end
        cdef Cursor cursor
        for first in range(sentence.count):
            gold_end = 0
            if gold < gold_stop and gold.start == first:
                gold_end = gold.end
                gold += 1
            cursor = start(automaton)
            for i in range(first, sentence.count):
                if not (i > first and sentence.tags[i] == sentence.tags[i - 1] and repeats[sentence.tags[i]]):
                    if not step_ranked(automaton, &cursor, sentence.tags[i]):
                        break
                if accepts(automaton, &cursor):
                    self.matches.push_back(Match(cursor.rank, i + 1 - first, i + 1 == gold_end))
                    if self.places[cursor.rank].empty() or self.places[cursor.rank].back() != index:
                        self.places[cursor.rank].push_back(index)
            reverse(self.matches.begin() + self.match_starts.back(), self.matches.end())
            self.match_starts.push_back(self.matches.size())
        return 0

    cdef Score score(self, Py_ssize_t index) noexcept nogil:
        cdef Score result = Score(0, 0)
        cdef Py_ssize_t i, length, token = self.corpus.starts[index]
        while token < self.corpus.starts[index + 1]:
            length = 1
            for i in range(self.match_starts[token], self.match_starts[token + 1]):
                if self.live[self.matches[i].pattern]:
                    result.found += 1
                    result.right += self.matches[i].gold
                    length = self.matches[i].length
                    break
            token += length
        return result

    def scan(self, order, *, bint everywhere=False):
        """Mask each key_id of `order` in turn, and drop it if F1 rises. Return those that stay, in that order.

        `everywhere` rescores the whole corpus each time, as the paper does. The result is the same.
        """
        cdef vector[Py_ssize_t] every_sentence = range(self.corpus.count if everywhere else 0)
        cdef size_t pattern
        kept = []
        for pattern in order:
            if self.live.at(pattern):
                self.try_without(pattern, &every_sentence if everywhere else &self.places[pattern])
            if self.live[pattern]:
                kept.append(pattern)
            PyErr_CheckSignals()
        return kept

    cdef void try_without(self, size_t pattern, vector[Py_ssize_t]* sentences) noexcept nogil:
        cdef Score masked, total = self.total
        cdef int64_t gold = self.corpus.phrases.size()
        cdef Py_ssize_t index
        self.live[pattern] = False
        for index in sentences[0]:
            masked = self.score(index)
            total.right += masked.right - self.scores[index].right
            total.found += masked.found - self.scores[index].found
        # F1 is 2 right / (found + gold); cross-multiplying keeps the comparison exact.
        if total.right * (self.total.found + gold) <= self.total.right * (total.found + gold):
            self.live[pattern] = True
            return
        self.total = total
        for index in self.places[pattern]:
            self.scores[index] = self.score(index)


def phrase_keys(Encoded corpus not None, const uint8_t[::1] repeats not None):
    """Return the keys of the gold phrases, in order of first appearance. A run of a tag in `repeats` counts once."""
    cdef Py_ssize_t index, phrase, i
    cdef Tagged sentence
    cdef Span span
    if repeats.shape[0] <= corpus.tag_count:
        raise ValueError("repeats needs an entry for each tag, and for the unknown one")
    keys = {}
    for index in range(corpus.count):
        sentence = corpus.sentence(index)
        for phrase in range(corpus.phrase_starts[index], corpus.phrase_starts[index + 1]):
            span = corpus.phrases[phrase]
            keys["".join([
                chr(sentence.tags[i]) for i in range(span.start, span.end)
                if i == span.start or sentence.tags[i] != sentence.tags[i - 1] or not repeats[sentence.tags[i]]
            ])] = None
    return list(keys)


def repeating_tags(Encoded corpus not None):
    """Mark the tags whose adjacent pairs lie inside one gold phrase more often than not."""
    cdef vector[Py_ssize_t] balance = vector[Py_ssize_t](corpus.tag_count + 1)
    cdef Py_ssize_t index, phrase, i
    cdef Tagged sentence
    for index in range(corpus.count):
        sentence = corpus.sentence(index)
        for i in range(1, sentence.count):
            balance[sentence.tags[i]] -= sentence.tags[i] == sentence.tags[i - 1]
        for phrase in range(corpus.phrase_starts[index], corpus.phrase_starts[index + 1]):
            for i in range(corpus.phrases[phrase].start + 1, corpus.phrases[phrase].end):
                balance[sentence.tags[i]] += 2 * (sentence.tags[i] == sentence.tags[i - 1])
    return bytes([value > 0 for value in balance])
