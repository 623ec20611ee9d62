"""What the two algorithms for maximal phrases share."""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport log

from fastnp.chunk.maximal._edges cimport correct


cdef class MaximalCore(Proposer):
    def __init__(self, Preprocessor preprocessor not None, Tally rules not None, Treebank answers=None):
        self.preprocessor, self.rules, self.answers = preprocessor, rules, answers

    cdef const Analysis* analysed(self, const Tagged* sentence, Scratch* scratch) except NULL nogil:
        cdef Analysis* analysis = scratch.get[Analysis]()
        cdef Gold gold
        self.preprocessor.analyse(sentence, analysis)
        if self.answers is not None:
            if self.answers.corpus.count != 1 or self.answers.corpus.starts[1] != sentence.count:
                with gil:
                    raise ValueError("the given tree is not this sentence's")
            gold = self.answers.gold(0)
            correct(analysis, &gold)
        return analysis

    cdef int find(self, const Tagged* sentence, Scratch* scratch, vector[Span]* spans) except -1 nogil:
        return self.identify(self.analysed(sentence, scratch), scratch, spans)

    cdef int propose(self, const Tagged* sentence, Scratch* scratch, vector[Candidate]* found) except -1 nogil:
        return self.offer(self.analysed(sentence, scratch), scratch, found)

    def learn(self, Treebank treebank not None, indices):
        """Add what the sentences at `indices` show to the rules."""
        cdef Scratch scratch
        cdef Tagged sentence
        cdef Gold gold
        for i in indices:
            index = range(treebank.corpus.count)[i]
            sentence, gold = treebank.corpus.sentence(index), treebank.gold(index)
            self.count(self.analysed(&sentence, &scratch), &gold, &scratch)
            PyErr_CheckSignals()

    cdef int identify(self, const Analysis* analysis, Scratch* scratch, vector[Span]* spans) except -1 nogil:
        with gil:
            raise NotImplementedError

    cdef int offer(self, const Analysis* analysis, Scratch* scratch, vector[Candidate]* found) except -1 nogil:
        with gil:
            raise NotImplementedError

    cdef int count(self, const Analysis* analysis, const Gold* gold, Scratch* scratch) except -1 nogil:
        with gil:
            raise NotImplementedError


cdef unsigned int grade(double probability) noexcept nogil:
    probability = min(max(probability, 0.001), 0.999)
    return <unsigned int>(8 + log(probability / (1 - probability)))


cdef int absorb(vector[Span]* spans, Py_ssize_t first, Py_ssize_t start, Py_ssize_t end) except -1 nogil:
    while <Py_ssize_t>spans.size() > first and spans.back().end > start:
        start = min(start, spans.back().start)
        spans.pop_back()
    spans.push_back(Span(start, end))
    return 0
