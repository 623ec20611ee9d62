"""What the two algorithms for maximal phrases share."""

from libc.math cimport log

from fastnp.chunk.maximal._edges cimport correct
from fastnp.chunk.maximal._treebank cimport Gold


cdef class MaximalCore(Proposer):
    def __init__(self, Preprocessor preprocessor not None, Treebank answers=None):
        self.preprocessor, self.answers = preprocessor, answers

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

    cdef int identify(self, const Analysis* analysis, Scratch* scratch, vector[Span]* spans) except -1 nogil:
        with gil:
            raise NotImplementedError

    cdef int offer(self, const Analysis* analysis, Scratch* scratch, vector[Candidate]* found) except -1 nogil:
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
