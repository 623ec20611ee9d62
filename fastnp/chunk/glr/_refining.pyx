"""Drops the rules of a left-branching grammar that do not raise F1 on a corpus.

Such a grammar is an automaton, so a sentence is read without a stack. The rules that extend a phrase with one last tag
share a trie, and so do those that start a phrase. A node is a rule, or the first part of some.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, int64_t, uint8_t
from libcpp.vector cimport vector

from fastnp.chunk._tally cimport PairTable
from fastnp.engine.chunking._core cimport Encoded, Span, Tagged

cdef enum:
    NONE = -1


cdef struct Node:
    int32_t parent
    int32_t rules  # the live ones that are it or go through it
    bint is_rule  # and live


cdef struct Score:
    int64_t right
    int64_t found


cdef class RuleRefiner:
    """A rule is (the last tag of the phrase that it extends, or -1; the tags that it adds).

    Only a phrase whose last tag is marked in `heads` can be extended, and such a tag only ever ends a rule.
    """

    cdef Encoded corpus
    cdef vector[uint8_t] heads
    cdef vector[Node] nodes  # first a root for each tag, then `start`, then those that `arcs` numbers
    cdef int32_t start
    cdef PairTable arcs  # (node, tag)
    cdef vector[int32_t] ends  # each rule's node
    cdef vector[vector[Py_ssize_t]] places  # for each node, the sentences in which it can be reached
    cdef vector[Score] scores  # of each sentence, under the live rules
    cdef Score total
    cdef bint backtracks

    def __init__(self, Encoded corpus not None, rules, heads):
        cdef int32_t node, child
        cdef Py_ssize_t index, i
        cdef Tagged sentence
        self.corpus, self.heads, self.start = corpus, heads, corpus.tag_count + 1
        self.heads.resize(self.start)
        self.nodes.assign(self.start + 1, Node(NONE, 0, False))
        for last, tags in rules:
            if not (-1 <= last < self.start and tags):
                raise ValueError("a rule needs a known tag before it, or none, and a tag to add")
            node = self.start if last < 0 else last
            for tag in tags:
                child = self.start + 1 + self.arcs.intern(node, tag)
                if child == <int32_t>self.nodes.size():
                    self.nodes.push_back(Node(node, 0, False))
                node = child
            self.ends.push_back(node)
            self.switch(node, True)
        self.places.resize(self.nodes.size())
        for index in range(corpus.count):
            sentence = corpus.sentence(index)
            for i in range(sentence.count):
                self.note_places(index, &sentence, i, self.start)
                self.note_places(index, &sentence, i + 1, sentence.tags[i])

    cdef inline int32_t step(self, int32_t node, int32_t tag) noexcept nogil:
        cdef int32_t arc = self.arcs.find(node, tag)
        return NONE if arc < 0 or not self.nodes[self.start + 1 + arc].rules else self.start + 1 + arc

    cdef int note_places(self, Py_ssize_t index, const Tagged* sentence, Py_ssize_t first, int32_t node) except -1:
        cdef Py_ssize_t i
        for i in range(first, sentence.count):
            node = self.step(node, sentence.tags[i])
            if node == NONE:
                break
            if self.places[node].empty() or self.places[node].back() != index:
                self.places[node].push_back(index)
        return 0

    cdef int32_t switch(self, int32_t node, bint live) noexcept nogil:
        """Return the highest node that this leaves without rules, or else `node`."""
        cdef int32_t emptied = node
        self.nodes[node].is_rule = live
        while node > self.start:
            self.nodes[node].rules += 1 if live else -1
            emptied = emptied if self.nodes[node].rules else node
            node = self.nodes[node].parent
        return emptied

    cdef Score score(self, Py_ssize_t index) noexcept nogil:
        """Take the longest phrase at the leftmost place. Without backtracking, a tag that was shifted is spent."""
        cdef Tagged sentence = self.corpus.sentence(index)
        cdef const Span* gold = self.corpus.phrases.data() + self.corpus.phrase_starts[index]
        cdef const Span* gold_stop = self.corpus.phrases.data() + self.corpus.phrase_starts[index + 1]
        cdef Score result = Score(0, 0)
        cdef Py_ssize_t read, end, reduced, first = 0
        cdef int32_t node
        while first < sentence.count:
            node, read, end, reduced = self.start, first, first, first
            while read < sentence.count:
                node = self.step(node, sentence.tags[read])
                if node == NONE:
                    break
                read += 1
                end = read if self.nodes[node].is_rule else end
                if end == read and self.heads[sentence.tags[read - 1]]:
                    node, reduced = sentence.tags[read - 1], read
            if not self.backtracks and end < read:
                end = reduced
            if end > first:
                while gold < gold_stop and gold.start < first:
                    gold += 1
                result.found += 1
                result.right += gold < gold_stop and gold.start == first and gold.end == end
            first = max(end if self.backtracks else read, first + 1)
        return result

    def scan(self, groups, *, bint backtracks):
        """Mask each group of rule numbers in turn, and drop it unless F1 falls. Return the numbers of the live rules.

        The rules of a group must be all those that have some first part, or be one rule.
        """
        cdef Py_ssize_t index
        cdef vector[int32_t] masked
        self.backtracks, self.total = backtracks, Score(0, 0)
        self.scores.clear()
        for index in range(self.corpus.count):
            self.scores.push_back(self.score(index))
            self.total.right += self.scores[index].right
            self.total.found += self.scores[index].found
        for group in groups:
            masked = [self.ends.at(rule) for rule in group if self.nodes[self.ends.at(rule)].is_rule]
            if not masked.empty():
                self.try_without(&masked)
            PyErr_CheckSignals()
        return [rule for rule in range(self.ends.size()) if self.nodes[self.ends[rule]].is_rule]

    cdef void try_without(self, vector[int32_t]* masked) noexcept nogil:
        cdef Score score, total = self.total
        cdef int64_t gold = self.corpus.phrases.size()
        cdef int32_t node, emptied = NONE
        cdef Py_ssize_t index
        for node in masked[0]:
            emptied = self.switch(node, False)  # the last is at or above all the others
        for index in self.places[emptied]:
            score = self.score(index)
            total.right += score.right - self.scores[index].right
            total.found += score.found - self.scores[index].found
        # F1 is 2 right / (found + gold); cross-multiplying keeps the comparison exact.
        if total.right * (self.total.found + gold) < self.total.right * (total.found + gold):
            for node in masked[0]:
                self.switch(node, True)
            return
        self.total = total
        for index in self.places[emptied]:
            self.scores[index] = self.score(index)
