"""Algorithm 1 of Zhou, Sun and Huang: keep the constituent edges that are likely a noun phrase's, and pair them."""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, uint32_t
from libcpp.vector cimport vector

from fastnp.engine.chunking._core cimport Scratch, Span, Tagged
from fastnp.chunk.maximal._edges cimport Analysis, Preprocessor
from fastnp.chunk._features cimport Keys, key3, key4
from fastnp.chunk.maximal._groups cimport crosses
from fastnp.chunk.maximal._maximal cimport LONGEST_CANDIDATE, MaximalCore, absorb
from fastnp.chunk._scoring cimport Candidate, candidate
from fastnp.chunk._tally cimport Tally
from fastnp.chunk.maximal._treebank cimport LEFT, RIGHT, Gold, Treebank


cdef struct Pairing:
    vector[int32_t] opened  # the stack of left edges


cdef inline (uint32_t, uint32_t) _contexts(const Analysis* analysis, Py_ssize_t i, int side) noexcept nogil:
    """The tags on both sides of an edge, and their families for a pair that training never saw."""
    cdef const Keys* before = analysis.tokens + i - (side == LEFT)
    return (
        key4(0, side, analysis.labels[i], before[0].tag, before[1].tag),
        key4(1, side, analysis.labels[i], before[0].family, before[1].family),
    )


cdef class BoundaryCore(MaximalCore):
    cdef Tally rules
    cdef double alpha, beta

    def __init__(
        self, Preprocessor preprocessor, Tally rules not None, Treebank answers=None, *, double alpha, double beta
    ):
        super().__init__(preprocessor, answers)
        self.rules, self.alpha, self.beta = rules, alpha, beta

    def learn(self, Treebank treebank not None, indices):
        """Add what the sentences at `indices` show to the rules."""
        cdef Scratch scratch
        cdef Tagged sentence
        cdef Gold gold
        for i in indices:
            index = range(treebank.corpus.count)[i]
            sentence, gold = treebank.corpus.sentence(index), treebank.gold(index)
            self.count(self.analysed(&sentence, &scratch), &gold)
            PyErr_CheckSignals()

    cdef double chance(self, const Analysis* analysis, Py_ssize_t i, int side) noexcept nogil:
        """The probability that a maximal phrase has its edge on this side of token i."""
        cdef uint32_t by_tags, by_families
        if not analysis.labels[i] & side:
            return 0
        by_tags, by_families = _contexts(analysis, i, side)
        return self.rules.rate(by_tags, self.rules.rate(by_families, 0, 0), 0)

    cdef int identify(self, const Analysis* analysis, Scratch* scratch, vector[Span]* spans) except -1 nogil:
        cdef Pairing* pairing = scratch.get[Pairing]()
        cdef Py_ssize_t i, first = spans.size()
        pairing.opened.clear()
        for i in range(analysis.length):
            if self.chance(analysis, i, LEFT) > self.alpha:
                pairing.opened.push_back(i)
            if self.chance(analysis, i, RIGHT) <= self.beta:
                continue
            # It closes the latest left edge, and what was formed since. With none open, it extends the last phrase.
            if not pairing.opened.empty() and not crosses(&analysis.groups, pairing.opened.back(), i + 1):
                absorb(spans, first, pairing.opened.back(), i + 1)
                pairing.opened.pop_back()
            elif <Py_ssize_t>spans.size() > first and not crosses(&analysis.groups, spans.back().start, i + 1):
                absorb(spans, first, spans.back().start, i + 1)
        return 0

    cdef int offer(self, const Analysis* analysis, Scratch* scratch, vector[Candidate]* found) except -1 nogil:
        """Offer every pair of the edges that pass the thresholds."""
        cdef Pairing* pairing = scratch.get[Pairing]()
        cdef Py_ssize_t i, k, start, passed
        cdef Candidate pair
        pairing.opened.clear()
        for i in range(analysis.length):
            if self.chance(analysis, i, LEFT) > self.alpha:
                pairing.opened.push_back(i)
            if self.chance(analysis, i, RIGHT) <= self.beta:
                continue
            for k in range(<Py_ssize_t>pairing.opened.size() - 1, -1, -1):
                start = pairing.opened[k]
                if i - start >= LONGEST_CANDIDATE:
                    break
                pair = candidate(start, i + 1)
                pair.clues[0] = crosses(&analysis.groups, start, i + 1)
                passed = pairing.opened.size() - k
                pair.clues[1] = key3(0, analysis.labels[start], analysis.labels[i], min(passed, 5))
                found.push_back(pair)
        return 0

    cdef int count(self, const Analysis* analysis, const Gold* gold) except -1 nogil:
        cdef Py_ssize_t i
        cdef int side
        cdef uint32_t by_tags, by_families
        cdef bint is_edge
        for i in range(analysis.length):
            for side in range(LEFT, RIGHT + 1):
                if analysis.labels[i] & side:
                    is_edge = gold.phrases[i].start == i if side == LEFT else gold.phrases[i].end == i + 1
                    by_tags, by_families = _contexts(analysis, i, side)
                    self.rules.count(by_tags, is_edge)
                    self.rules.count(by_families, is_edge)
        return 0
