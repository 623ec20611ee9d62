"""The partial parser of Algorithm 2: from each right end in turn, grow constituents leftwards by reduction rules.

Every stage of growth that the rules allow is kept in a chart, where a later right end can take it whole. The reading
whose rules and edges are the most probable wins. A constituent's length is limited, so time is linear in the sentence.
"""

cimport cython
from libc.math cimport INFINITY
from libcpp.algorithm cimport reverse

from fastnp.chunk.maximal._groups cimport SEPARATED, Group, crosses, index_groups
from fastnp.chunk.maximal._treebank cimport BOTH, LEFT, MIDDLE, RIGHT

cdef enum:
    LONGEST = 96  # words of a constituent

cdef float STRAY_WORD = -20  # the worst fit of a word outside every constituent, so that any sentence has a reading


@cython.final
cdef class Reducer:
    """`table` is a GrowthTable. A growth or constituent whose shortfall is over `beam` is dropped."""

    def __init__(self, table, float beam):
        cdef const float[:, ::1] scores = table.scores
        cdef const int32_t[:, ::1] targets = table.targets
        cdef Py_ssize_t state, symbol
        self.symbol_of_tag, self.shares, self.root, self.beam = table.symbol_of_tag, table.shares, table.root, beam
        for state, label in enumerate(table.labels):
            self.states.push_back(State(label, self.shares.at(label), scores[state, self.shares.size()]))
            for symbol in range(<Py_ssize_t>self.shares.size()):
                self.steps.push_back(Step(scores[state, symbol], targets[state, symbol]))
        self.seeds.resize(self.shares.size())
        for state, symbol in table.seeds:
            self.seeds.at(symbol).push_back(_steps(self, state)[symbol])

    def read(self, vector[uint16_t] tags, fits, groups):
        """Return the phrases of a sentence whose edges and groups are given, as four scores a word and as spans."""
        cdef Chart chart
        cdef Groups indexed
        cdef Fit fit
        cdef vector[Span] spans
        for tag, scores in zip(tags, fits, strict=True):
            self.symbol_of_tag.at(tag)
            fit.of = scores
            chart.fits.push_back(fit)
        for start, end in groups:
            if not 0 <= start < end <= tags.size():
                raise ValueError(f"the group ({start}, {end}) is not in the sentence")
            indexed.found.push_back(Group(start, end, SEPARATED))
        index_groups(&indexed, tags.size())
        self.parse(tags.data(), &indexed, &chart, &spans)
        return [(span.start, span.end) for span in spans]

    cdef int parse(self, const uint16_t* tags, const Groups* groups, Chart* chart, vector[Span]* spans) except -1 nogil:
        cdef Py_ssize_t end, length = chart.fits.size()
        cdef const float* fit
        cdef float alone
        chart.constituents.clear()
        chart.growths.clear()
        chart.ending.assign(length + 2, 0)
        chart.outlooks.assign(length + 1, 0)
        if <Py_ssize_t>chart.growing.size() <= length:
            chart.growing.resize(length + 1)
            chart.complete.resize(length + 1)
        for end in range(length + 1):
            chart.growing[end].clear()
            chart.complete[end].clear()
        for end in range(1, length + 1):
            fit = &chart.fits[end - 1].of[0]
            alone = self.shares[self.symbol_of_tag[tags[end - 1]]] + max(fit[0], fit[1], fit[2], fit[3], STRAY_WORD)
            chart.outlooks[end] = chart.outlooks[end - 1] + alone
            if max(fit[<int>RIGHT], fit[<int>BOTH]) > -INFINITY:
                _grow_from(self, tags, groups, chart, end)
            chart.ending[end + 1] = chart.constituents.size()
        _grow_sentence(self, tags, chart)
        return _outermost(chart, spans)

    cdef double shortfall(self, const Chart* chart, const Constituent* constituent) noexcept nogil:
        cdef double best = chart.outlooks[constituent.end] - chart.outlooks[constituent.start]
        return best - constituent.score - self.shares[constituent.label]


cdef inline const Step* _steps(Reducer rules, int32_t state) noexcept nogil:
    return rules.steps.data() + state * rules.shares.size()


cdef inline float _least(Reducer rules, const Chart* chart, Py_ssize_t start, Py_ssize_t end) noexcept nogil:
    """What a score and its label's share must exceed to be kept. It rises as constituents with this end are found."""
    return chart.outlooks[end] - chart.outlooks[start] - rules.beam


cdef inline int _keep(vector[Growth]* kept, Growth growth) except -1 nogil:
    """Add it, unless one of its state is as good."""
    cdef Growth* others = kept.data()
    cdef Py_ssize_t i
    for i in range(<Py_ssize_t>kept.size()):
        if others[i].state == growth.state:
            if growth.score > others[i].score:
                others[i] = growth
            return 0
    kept.push_back(growth)
    return 0


cdef inline int _reach(
    Reducer rules, Chart* chart, Py_ssize_t start, Py_ssize_t end, Growth growth, float going_on, float stopping
) except -1 nogil:
    """A growth has come to `start`. It may go on or stop there, and its first word fits each differently."""
    cdef State state = rules.states[growth.state]
    cdef float least = _least(rules, chart, start, end) - state.share
    cdef float complete = growth.score + stopping + state.stop
    if complete > least:
        chart.leftmost = min(chart.leftmost, start)
        _keep(&chart.complete[start], Growth(state.label, complete, growth.taken, growth.rest))
    growth.score += going_on
    if growth.score > least:
        chart.leftmost = min(chart.leftmost, start)
        _keep(&chart.growing[start], growth)
    return 0


cdef int _grow_from(
    Reducer rules, const uint16_t* tags, const Groups* groups, Chart* chart, Py_ssize_t end
) except -1 nogil:
    cdef Py_ssize_t start, floor = max(end - LONGEST, groups.floors[end])
    cdef const float* fit = &chart.fits[end - 1].of[0]
    cdef Step seed
    chart.leftmost = end
    for seed in rules.seeds[rules.symbol_of_tag[tags[end - 1]]]:
        _reach(rules, chart, end - 1, end, Growth(seed.state, seed.score, WORD, -1), fit[<int>RIGHT], fit[<int>BOTH])
    start = end - 1
    while start >= chart.leftmost:
        if not chart.complete[start].empty() and not crosses(groups, start, end):
            _reduce(rules, chart, start, end)
        if start > floor and not chart.growing[start].empty():
            _take_neighbours(rules, rules.symbol_of_tag[tags[start - 1]], chart, start, end, floor)
        chart.growing[start].clear()
        chart.complete[start].clear()
        start -= 1
    return 0


cdef int _reduce(Reducer rules, Chart* chart, Py_ssize_t start, Py_ssize_t end) except -1 nogil:
    """Make constituents of the growths that are complete at `start`. Each may be the right end of a larger one."""
    cdef Growth whole
    cdef Step seed
    cdef int32_t number
    for whole in chart.complete[start]:
        chart.outlooks[end] = max(chart.outlooks[end], chart.outlooks[start] + whole.score + rules.shares[whole.state])
    for whole in chart.complete[start]:
        if whole.score + rules.shares[whole.state] <= _least(rules, chart, start, end):
            continue
        number = chart.constituents.size()
        chart.constituents.push_back(Constituent(start, end, whole.state, whole.score, whole.taken, whole.rest))
        for seed in rules.seeds[whole.state]:
            _reach(rules, chart, start, end, Growth(seed.state, whole.score + seed.score, number, -1), 0, -INFINITY)
    return 0


cdef int _take_neighbours(
    Reducer rules, int32_t word, Chart* chart, Py_ssize_t start, Py_ssize_t end, Py_ssize_t floor
) except -1 nogil:
    """Let each growth at `start` take the word on its left, and each constituent that ends there."""
    cdef Growth growth, longer
    cdef Step step
    cdef const Step* steps
    cdef const float* fit = &chart.fits[start - 1].of[0]
    cdef const Constituent* neighbours = chart.constituents.data()
    cdef const double* outlooks = chart.outlooks.data()
    cdef int32_t number, rest, first = chart.ending[start], stop = chart.ending[start + 1]
    cdef double least
    while stop > first and neighbours[stop - 1].start < floor:
        stop -= 1
    for growth in chart.growing[start]:
        least = outlooks[end] - rules.beam - rules.states[growth.state].share
        if outlooks[start] + growth.score <= least:
            continue
        rest, steps = chart.growths.size(), _steps(rules, growth.state)
        chart.growths.push_back(growth)
        longer = Growth(steps[word].state, growth.score + steps[word].score, WORD, rest)
        _reach(rules, chart, start - 1, end, longer, fit[<int>MIDDLE], fit[<int>LEFT])
        for number in range(first, stop):
            step = steps[neighbours[number].label]
            longer = Growth(step.state, growth.score + step.score + neighbours[number].score, number, rest)
            if outlooks[neighbours[number].start] + longer.score > least:
                _reach(rules, chart, neighbours[number].start, end, longer, 0, 0)
    return 0


cdef inline int _add_piece(Reducer rules, Chart* chart, Py_ssize_t start, Growth sentence) except -1 nogil:
    chart.leads[start] = max(chart.leads[start], sentence.score)
    return _keep(&chart.growing[start], sentence) if sentence.score >= chart.leads[start] - rules.beam else 0


cdef int _grow_sentence(Reducer rules, const uint16_t* tags, Chart* chart) except -1 nogil:
    """Grow the sentence itself from its end, over any words and constituents. Its best parts are left `waiting`."""
    cdef Py_ssize_t start, length = chart.fits.size()
    cdef Growth growth, longer, best = Growth(rules.root, -INFINITY, WORD, -1)
    cdef Step step
    cdef const Step* steps
    cdef const Constituent* piece
    cdef int32_t number, rest
    cdef float stray
    chart.leads.assign(length + 1, -INFINITY)
    _add_piece(rules, chart, length, Growth(rules.root, 0, WORD, -1))
    for start in range(length, 0, -1):
        stray = max(chart.fits[start - 1].of[<int>MIDDLE], STRAY_WORD)
        for growth in chart.growing[start]:
            if growth.score < chart.leads[start] - rules.beam:
                continue
            rest, steps = chart.growths.size(), _steps(rules, growth.state)
            chart.growths.push_back(growth)
            step = steps[rules.symbol_of_tag[tags[start - 1]]]
            _add_piece(rules, chart, start - 1, Growth(step.state, growth.score + step.score + stray, WORD, rest))
            for number in range(chart.ending[start], chart.ending[start + 1]):
                piece = &chart.constituents[number]
                step = steps[piece.label]
                longer = Growth(step.state, growth.score + step.score + piece.score, number, rest)
                _add_piece(rules, chart, piece.start, longer)
    for growth in chart.growing[0]:
        growth.score += rules.states[growth.state].stop
        if growth.score > best.score:
            best = growth
    chart.waiting.clear()
    return _await_parts(chart, best.taken, best.rest)


cdef int _await_parts(Chart* chart, int32_t taken, int32_t rest) except -1 nogil:
    while True:
        if taken != WORD:
            chart.waiting.push_back(taken)
        if rest < 0:
            return 0
        taken, rest = chart.growths[rest].taken, chart.growths[rest].rest


cdef int _outermost(Chart* chart, vector[Span]* spans) except -1 nogil:
    """Append the noun phrases that are `waiting`, or inside the other constituents there."""
    cdef Constituent found
    cdef Py_ssize_t already = spans.size()
    while not chart.waiting.empty():
        found = chart.constituents[chart.waiting.back()]
        chart.waiting.pop_back()
        if found.label == NOUN_PHRASE:
            spans.push_back(Span(found.start, found.end))
        else:
            _await_parts(chart, found.taken, found.rest)
    reverse(spans.begin() + already, spans.end())
    return 0
