"""Algorithm 2 of Zhou, Sun and Huang: reduce the predicted edges to constituents, and take the outermost NPs.

A word is a constituent's left edge exactly if it is the first part of its own, and likewise on the right. So the edges
say where a word may stand in a rule. A basic constituent (a left edge, middles, a right edge) is a rule of words
alone, and only a right edge starts a growth.
"""

from libc.math cimport INFINITY, logf
from libc.stdint cimport int32_t, uint8_t, uint32_t
from libcpp.vector cimport vector

from fastnp._base._native cimport extend
from fastnp.engine.chunking._core cimport Scratch, Span
from fastnp.chunk.maximal._edges cimport Analysis, Preprocessor
from fastnp.chunk._features cimport key2, key4
from fastnp.chunk.maximal._groups cimport Groups, crosses, index_groups
from fastnp.chunk.maximal._maximal cimport MaximalCore, grade
from fastnp.chunk.maximal._reducing cimport NOUN_PHRASE, WORD, Chart, Constituent, Reducer
from fastnp.chunk._scoring cimport CLUES, Candidate, candidate
from fastnp.chunk.maximal._surroundings cimport SURROUNDING_CLUES, Surroundings, surrounding_clues, survey
from fastnp.chunk.maximal._treebank cimport BOTH, LABELS, LEFT, RIGHT, Treebank

cdef double LEAST_EDGE = 0.01  # a word never has a place that is less probable than this


cdef struct Reading:
    Groups no_groups
    Surroundings surroundings
    vector[Span] phrases
    vector[Span] around  # for each word, the phrase that holds it; from -1 to -1 if none does


cdef class StructureCore(MaximalCore):
    cdef Reducer reducer
    cdef vector[uint8_t] verbs  # by tag

    def __init__(self, Preprocessor preprocessor, Reducer reducer not None, tags, Treebank answers=None):
        super().__init__(preprocessor, answers)
        self.reducer = reducer
        self.verbs = [tag.startswith("V") for tag in [*tags, ""]]  # so it is in every tag set that we know

    cdef int identify(self, const Analysis* analysis, Scratch* scratch, vector[Span]* spans) except -1 nogil:
        cdef Chart* chart = scratch.get[Chart]()
        _fit_edges(analysis, chart)
        return self.reducer.parse(analysis.tags, &analysis.groups, chart, spans)

    cdef int offer(self, const Analysis* analysis, Scratch* scratch, vector[Candidate]* found) except -1 nogil:
        """Offer every span that the rules reduce to a noun phrase. Whether it crosses a group is only a clue."""
        cdef Reading* reading = scratch.get[Reading]()
        cdef Chart* chart = scratch.get[Chart]()
        cdef Py_ssize_t i, end
        cdef Span phrase
        reading.phrases.clear()
        index_groups(&reading.no_groups, analysis.length)
        _fit_edges(analysis, chart)
        self.reducer.parse(analysis.tags, &reading.no_groups, chart, &reading.phrases)
        survey(analysis, self.verbs.data(), &reading.surroundings)
        reading.around.assign(analysis.length, Span(-1, -1))
        for phrase in reading.phrases:
            for i in range(phrase.start, phrase.end):
                reading.around[i] = phrase
        for end in range(1, analysis.length + 1):  # the longest first, which spares the scorer a sort
            for i in range(chart.ending[end + 1] - 1, chart.ending[end] - 1, -1):
                if chart.constituents[i].label == NOUN_PHRASE:
                    found.push_back(self.describe(analysis, chart, reading, &chart.constituents[i]))
        return 0

    cdef Candidate describe(
        self, const Analysis* analysis, const Chart* chart, const Reading* reading, const Constituent* phrase
    ) noexcept nogil:
        cdef Candidate result = candidate(phrase.start, phrase.end)
        cdef const double* first = &analysis.links[phrase.start].chances[0]
        cdef const double* last = &analysis.links[phrase.end - 1].chances[0]
        cdef Span left = reading.around[phrase.start], right = reading.around[phrase.end - 1]
        cdef bint alone = phrase.end - phrase.start == 1
        result.clues[0] = key4(
            0,
            (left.start >= 0) + (left.start == phrase.start),
            (right.start >= 0) + (right.end == phrase.end),
            left.start == right.start,
            crosses(&analysis.groups, phrase.start, phrase.end),
        )
        result.clues[1] = key2(0, grade(first[<int>BOTH] + (0 if alone else first[<int>LEFT])), alone)
        result.clues[2] = key2(0, grade(last[<int>BOTH] + (0 if alone else last[<int>RIGHT])), alone)
        result.clues[3] = <uint32_t>max(self.reducer.shortfall(chart, phrase), 0.0)
        result.clues[4] = _sequence(analysis, chart, phrase)
        result.clues[5] = key2(0, result.clues[4], analysis.tokens[phrase.start - 1].family)
        surrounding_clues(analysis, &reading.surroundings, phrase.start, phrase.end, &result.clues[<int>CLUES])
        result.clue_count += SURROUNDING_CLUES
        return result


cdef int _fit_edges(const Analysis* analysis, Chart* chart) except -1 nogil:
    cdef Py_ssize_t i
    cdef int label
    cdef double chance
    chart.fits.resize(analysis.length)
    for i in range(analysis.length):
        for label in range(LABELS):
            chance = analysis.links[i].chances[label]
            chart.fits[i].of[label] = logf(chance) if chance >= LEAST_EDGE else -INFINITY
    return 0


cdef uint32_t _sequence(const Analysis* analysis, const Chart* chart, const Constituent* whole) noexcept nogil:
    """A hash of the right side of the rule that made it."""
    cdef int32_t taken = whole.taken, rest = whole.rest
    cdef Py_ssize_t place = whole.start
    cdef uint32_t result = 0
    while True:
        if taken == WORD:
            result, place = extend(result, analysis.tokens[place].family), place + 1
        else:
            result = extend(result, chart.constituents[taken].label == NOUN_PHRASE)
            place = chart.constituents[taken].end
        if rest < 0:
            return result
        taken, rest = chart.growths[rest].taken, chart.growths[rest].rest
