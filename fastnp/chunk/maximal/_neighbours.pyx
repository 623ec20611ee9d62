"""Runs the structure chunkers that release 0.1.0 saved, which have hashed rates for neighbours in place of rules.

A unit is a basic constituent (a left edge, middles, a right edge) or a word outside one. Three kinds of rule were
counted in the trees: which tag sequences reduce to a noun phrase, which units end one, and which unit combines with
a phrase of which start and bracketing. A rule that was seldom seen leans on a coarser one.
"""

from libc.stdint cimport int32_t, uint32_t
from libcpp.vector cimport vector

from fastnp._base._native cimport extend
from fastnp.engine.chunking._core cimport Scratch, Span
from fastnp.chunk.maximal._edges cimport Analysis, Preprocessor
from fastnp.chunk._features cimport Keys, key2, key3, key4
from fastnp.chunk.maximal._groups cimport crosses
from fastnp.chunk.maximal._maximal cimport LONGEST_CANDIDATE, MaximalCore, absorb, grade
from fastnp.chunk._scoring cimport Candidate, candidate
from fastnp.chunk._tally cimport Tally
from fastnp.chunk.maximal._treebank cimport BOTH, LABELS, LEFT, MIDDLE, RIGHT, Treebank

# The kinds of rule. Saved models depend on these numbers.
cdef enum:
    REDUCES, ENDS, COMBINES

# A unit's form is its edge label if it is a word, and else one of these.
cdef enum:
    OTHER_PHRASE = LABELS
    NOUN_PHRASE

cdef enum:
    LONGEST_PHRASE = 256  # tokens at which growth stops, so that time stays linear

cdef double BACKOFF = 2  # trials that a coarser rule counts for
cdef double LEAST_EDGE = 0.01  # an edge less probable than this bounds no candidate
cdef double LEAST_GROWTH = 1e-4


# A rule's keys, from the coarsest to the finest.
cdef struct Context:
    uint32_t coarse
    uint32_t medium
    uint32_t fine


cdef struct Unit:
    int32_t start
    int32_t end
    uint32_t form


# What the rules know of a phrase as it grows.
cdef struct Growing:
    Py_ssize_t first  # its leftmost unit so far
    int unmatched  # its right edges that no left edge has matched yet
    uint32_t link  # the family of the leftmost such edge but its own end, as 的 is in "v np 的 n"; else 0


cdef struct Units:
    vector[Unit] all
    vector[Span] phrases
    vector[int32_t] chosen_starts  # for each token, the start of the phrase that `identify` ends with it


cdef Context _reduction(const Keys* tokens, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    cdef uint32_t families = 0, tags = 0
    cdef Py_ssize_t i
    for i in range(start, end):
        families, tags = extend(families, tokens[i].family), extend(tags, tokens[i].tag)
    return Context(
        key3(REDUCES, 0, tokens[start].family, tokens[end - 1].family),
        key2(REDUCES, 1, families),
        key2(REDUCES, 2, tags),
    )


cdef Context _ending(const Keys* tokens, Unit unit) noexcept nogil:
    cdef Keys last = tokens[unit.end - 1], after = tokens[unit.end]
    return Context(
        key3(ENDS, 0, unit.form, last.family),
        key4(ENDS, 1, unit.form, last.family, after.family),
        key4(ENDS, 2, unit.form, last.tag, after.tag),
    )


cdef Context _combination(const Keys* tokens, const Unit* units, Growing phrase) noexcept nogil:
    cdef Unit left = units[phrase.first - 1], right = units[phrase.first]
    cdef Keys last = tokens[left.end - 1], first = tokens[right.start]
    cdef uint32_t forms = 64 * min(phrase.unmatched, 2) + 8 * left.form + right.form
    cdef uint32_t state = extend(forms, phrase.link)
    return Context(
        key3(COMBINES, 0, forms, last.family),
        key4(COMBINES, 1, state, last.family, first.family),
        key4(COMBINES, 2, state, last.tag, first.tag),
    )


cdef inline Growing _seed(const Unit* units, Py_ssize_t last) noexcept nogil:
    return Growing(last, units[last].form == RIGHT, 0)


cdef inline void _grow(const Keys* tokens, const Unit* units, Growing* phrase) noexcept nogil:
    phrase.first -= 1
    if units[phrase.first].form == RIGHT:
        phrase.unmatched += 1
        phrase.link = tokens[units[phrase.first].start].family
    elif units[phrase.first].form == LEFT:
        phrase.unmatched = max(phrase.unmatched - 1, 0)
        phrase.link = phrase.link if phrase.unmatched else 0


cdef class NeighbourCore(MaximalCore):
    cdef Tally rules

    def __init__(self, Preprocessor preprocessor, Tally rules not None, Treebank answers=None):
        super().__init__(preprocessor, answers)
        self.rules = rules

    cdef double rate(self, Context context) noexcept nogil:
        cdef double coarse = self.rules.rate(context.coarse, 0.3, 1)
        return self.rules.rate(context.fine, self.rules.rate(context.medium, coarse, BACKOFF), BACKOFF)

    cdef int combine_basic(self, const Analysis* analysis, vector[Unit]* units) except -1 nogil:
        cdef Py_ssize_t last, start = 0
        cdef uint32_t form
        units.clear()
        while start < analysis.length:
            form, last = analysis.labels[start], start + 1
            while form == LEFT and last < analysis.length and analysis.labels[last] == MIDDLE:
                last += 1
            if form == LEFT and last < analysis.length and analysis.labels[last] == RIGHT:
                form = NOUN_PHRASE if self.rate(_reduction(analysis.tokens, start, last + 1)) > 0.5 else OTHER_PHRASE
            else:
                last = start
            units.push_back(Unit(start, last + 1, form))
            start = last + 1
        return 0

    cdef inline double growth(self, const Analysis* analysis, const Unit* units, Growing phrase) noexcept nogil:
        """The probability that the phrase takes in the unit on its left."""
        return self.rate(_combination(analysis.tokens, units, phrase)) if phrase.first else 0

    cdef int identify(self, const Analysis* analysis, Scratch* scratch, vector[Span]* spans) except -1 nogil:
        cdef Units* found = scratch.get[Units]()
        self.combine_basic(analysis, &found.all)
        cdef const Unit* units = found.all.data()
        cdef Py_ssize_t last, end, reach, start, top, bottom = spans.size()
        cdef Growing phrase
        for last in range(<Py_ssize_t>found.all.size()):
            if self.rate(_ending(analysis.tokens, units[last])) <= 0.5:
                continue
            # `spans` is the stack of noun phrases. One that the new phrase reaches is taken whole.
            phrase, end, start, top = _seed(units, last), units[last].end, -1, spans.size()
            while True:
                reach = units[phrase.first].start
                if top > bottom and reach == spans[0][top - 1].start:
                    top -= 1
                if top == bottom or reach >= spans[0][top - 1].end:
                    start = start if crosses(&analysis.groups, reach, end) else reach
                    if reach <= analysis.groups.floors[end] or self.growth(analysis, units, phrase) <= 0.5:
                        break
                if end - reach > LONGEST_PHRASE:
                    break
                _grow(analysis.tokens, units, &phrase)
            if start >= 0:
                absorb(spans, bottom, start, end)
        return 0

    cdef int offer(self, const Analysis* analysis, Scratch* scratch, vector[Candidate]* found) except -1 nogil:
        """Offer each stage of the growth from each word that may be a right edge."""
        cdef Units* units = scratch.get[Units]()
        cdef Py_ssize_t k, last
        cdef Span phrase
        units.phrases.clear()
        self.identify(analysis, scratch, &units.phrases)
        units.chosen_starts.assign(analysis.length, -1)
        for phrase in units.phrases:
            units.chosen_starts[phrase.end - 1] = phrase.start
            if phrase.end - phrase.start > LONGEST_CANDIDATE:
                found.push_back(candidate(phrase.start, phrase.end))
        for k in range(<Py_ssize_t>units.all.size()):
            for last in range(units.all[k].start, units.all[k].end):
                self.offer_stages(analysis, units, k, last, found)
        return 0

    cdef int offer_stages(
        self, const Analysis* analysis, const Units* units, Py_ssize_t k, Py_ssize_t last, vector[Candidate]* found
    ) except -1 nogil:
        """Grow from token `last`, in unit k, for as long as the rules give the phrase a chance."""
        cdef double right = analysis.links[last].chances[<int>RIGHT] + analysis.links[last].chances[<int>BOTH]
        if right < LEAST_EDGE:
            return 0
        cdef double ending = self.rate(_ending(analysis.tokens, units.all[k])) if units.all[k].end == last + 1 else 0
        cdef double left, goes_on, grown = 1, depth = 0
        cdef Growing phrase = _seed(units.all.data(), k)
        cdef const double* chances
        cdef Py_ssize_t start
        cdef Candidate stage
        for start in range(last, max(last - LONGEST_CANDIDATE, -1), -1):
            if start < units.all[phrase.first].start:
                _grow(analysis.tokens, units.all.data(), &phrase)
            goes_on = self.growth(analysis, units.all.data(), phrase) if start == units.all[phrase.first].start else 1
            chances = &analysis.links[start].chances[0]
            left = chances[<int>BOTH] + (chances[<int>LEFT] if start < last else 0)
            depth += chances[<int>LEFT] - chances[<int>RIGHT]
            if left >= LEAST_EDGE:
                stage = candidate(start, last + 1)
                stage.clues[0] = 2 * (units.chosen_starts[last] == start) + crosses(&analysis.groups, start, last + 1)
                stage.clues[1] = key2(0, grade(left), start == last)
                stage.clues[2] = key2(0, grade(right), start == last)
                stage.clues[3] = grade(grown * (1 - goes_on))
                stage.clues[4] = grade(ending)
                stage.clues[5] = <uint32_t>(min(max(depth, -3.0), 3.0) + 3.5)
                found.push_back(stage)
            grown *= goes_on
            if grown < LEAST_GROWTH:
                break
        return 0
