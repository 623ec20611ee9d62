"""Learned choice among the phrases that a method proposes: a semi-Markov conditional random field.

A candidate's score adds up the weights of its two edges, of the tokens that it covers, of its shape and of its
method's clues. A token outside every phrase scores nothing. Only candidates can become phrases.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport exp, fabs, log1p, sqrt
from libcpp.algorithm cimport is_sorted, reverse, sort

from fastnp._base._native cimport extend, prefetch
from fastnp.engine.chunking._core cimport Encoded, Span
from fastnp.chunk._features cimport (
    LANES, WINDOW_FEATURES, Keys, cell_of, key2, key3, key4, new_weights, row_mask, row_of, shuffle, window,
)

cdef enum:
    OPENS, CLOSES, COVERED, ALONE  # a row's lanes: the roles of a token in a candidate

cdef enum:
    SPAN_FEATURES = 13  # besides its clues
    SHAPE_REACH = 12  # tokens of a candidate that its shape describes
    MOST_ROWS = 1 << 18

cdef double STEP = 0.08  # of AdaGrad
cdef double DAMPING = 0.1  # keeps the first steps of a rare feature small
cdef double NEGLIGIBLE = 1e-3  # a gradient below this is not applied


cdef struct Lattice:
    const Keys* tokens
    vector[Keys] keys
    vector[Candidate] candidates  # by end, then start
    vector[uint32_t] cells  # where the weights of the tokens, and then of the candidates, are
    vector[double] scores  # of each candidate
    # LANES values for each token, and one more row. The COVERED lane is a sum over the tokens before.
    vector[double] roles
    vector[double] best
    vector[Py_ssize_t] chosen


cdef class Proposer(ChunkerCore):
    cdef int propose(self, const Tagged* sentence, Scratch* scratch, vector[Candidate]* found) except -1 nogil:
        with gil:
            raise NotImplementedError

    def candidates(self, Encoded sentences not None):
        """Return the spans proposed for each sentence."""
        cdef Scratch scratch
        cdef vector[Candidate] found
        cdef Tagged sentence
        result = []
        for i in range(sentences.count):
            sentence = sentences.sentence(i)
            found.clear()
            self.propose(&sentence, &scratch, &found)
            result.append(sorted([(span.start, span.end) for span in found]))
        return result


cdef bint _ends_sooner(const Candidate& a, const Candidate& b) noexcept nogil:
    return a.end < b.end or (a.end == b.end and a.start < b.start)


cdef void _describe(const Keys* tokens, const Candidate* span, uint32_t* hashes) noexcept nogil:
    cdef Keys before = tokens[span.start - 1], first = tokens[span.start]
    cdef Keys last = tokens[span.end - 1], after = tokens[span.end]
    cdef Py_ssize_t i, length = span.end - span.start
    cdef uint32_t shape = 0, outline = 0  # the sequences of tags and of families, each run taken once
    for i in range(span.start, span.start + min(length, SHAPE_REACH)):
        if i == span.start or tokens[i].tag != tokens[i - 1].tag:
            shape = extend(shape, tokens[i].tag)
        if i == span.start or tokens[i].family != tokens[i - 1].family:
            outline = extend(outline, tokens[i].family)
    hashes[0] = key2(40, shape, 0)
    hashes[1] = key2(41, outline, 0)
    hashes[2] = key2(42, outline, before.family)
    hashes[3] = key2(43, outline, after.family)
    hashes[4] = key2(44, min(length, SHAPE_REACH), 0)
    hashes[5] = key3(45, first.tag, last.tag, length == 1)
    hashes[6] = key2(46, before.family, after.family)
    hashes[7] = key4(47, before.family, first.family, last.family, after.family)
    hashes[8] = key2(48, before.word, after.word)
    hashes[9] = key2(49, before.word, last.word)
    hashes[10] = key2(50, before.word, last.family)
    hashes[11] = key2(51, first.word, last.family)
    hashes[12] = key2(52, first.family, last.word)
    for i in range(span.clue_count):
        hashes[SPAN_FEATURES + i] = key2(53, i, span.clues[i])


cdef int _score(Lattice* lattice, Py_ssize_t count, const float* weights, uint32_t mask) except -1 nogil:
    """Fill `roles` and `scores`. Span features take single weights from the same table as the tokens' rows.

    The table is larger than the caches, so the weights are all asked for before any is added.
    """
    cdef float row[LANES]
    cdef Py_ssize_t i, feature, lane, spans = lattice.candidates.size()
    cdef const Candidate* span
    cdef const float* weighed
    cdef double score, covering = 0
    lattice.roles.assign((count + 1) * LANES, 0)
    cdef double* roles = lattice.roles.data()
    cdef size_t room = count * WINDOW_FEATURES + spans * (SPAN_FEATURES + MOST_CLUES)
    if lattice.cells.size() < room:
        lattice.cells.resize(room)
    # Tokens outside every candidate need no score. First count the candidates over each, in the lane OPENS.
    for i in range(spans):
        roles[lattice.candidates[i].start * LANES + OPENS] += 1
        roles[lattice.candidates[i].end * LANES + OPENS] -= 1
    cdef uint32_t* cells = lattice.cells.data()
    for i in range(count):
        covering += roles[i * LANES + OPENS]
        roles[i * LANES + OPENS] = covering
        if covering > 0:
            window(lattice.tokens + i, cells)
            for feature in range(WINDOW_FEATURES):
                cells[feature] = row_of(cells[feature], mask)
                prefetch(weights + cells[feature])
            cells += <Py_ssize_t>WINDOW_FEATURES
    for i in range(spans):
        span = &lattice.candidates[i]
        _describe(lattice.tokens, span, cells)
        for feature in range(SPAN_FEATURES + span.clue_count):
            cells[feature] = cell_of(cells[feature], mask)
            prefetch(weights + cells[feature])
        cells += SPAN_FEATURES + span.clue_count

    cells = lattice.cells.data()
    for i in range(count):
        for lane in range(LANES):
            row[lane] = 0
        if roles[i * LANES + OPENS] > 0:
            for feature in range(WINDOW_FEATURES):
                weighed = weights + cells[feature]
                for lane in range(LANES):
                    row[lane] += weighed[lane]
            cells += <Py_ssize_t>WINDOW_FEATURES
        roles[i * LANES + OPENS], roles[i * LANES + CLOSES] = row[<int>OPENS], row[<int>CLOSES]
        roles[i * LANES + ALONE] = row[<int>ALONE]
        roles[(i + 1) * LANES + COVERED] = roles[i * LANES + COVERED] + row[<int>COVERED]

    lattice.scores.clear()
    for i in range(spans):
        span = &lattice.candidates[i]
        score = roles[span.start * LANES + OPENS] + roles[(span.end - 1) * LANES + CLOSES]
        score += roles[span.end * LANES + COVERED] - roles[span.start * LANES + COVERED]
        if span.end - span.start == 1:
            score += roles[span.start * LANES + ALONE]
        for feature in range(SPAN_FEATURES + span.clue_count):
            score += weights[cells[feature]]
        cells += SPAN_FEATURES + span.clue_count
        lattice.scores.push_back(score)
    return 0


cdef class ScoredCore(ChunkerCore):
    def __init__(self, Proposer proposer not None, tags, const float[::1] weights not None):
        row_mask(weights)
        self.proposer, self.features, self.weights = proposer, Features(tags), weights

    cdef int find(self, const Tagged* sentence, Scratch* scratch, vector[Span]* spans) except -1 nogil:
        cdef Lattice* lattice = scratch.get[Lattice]()
        lattice.candidates.clear()
        self.proposer.propose(sentence, scratch, &lattice.candidates)
        if not is_sorted(lattice.candidates.begin(), lattice.candidates.end(), _ends_sooner):
            sort(lattice.candidates.begin(), lattice.candidates.end(), _ends_sooner)
        lattice.tokens = self.features.read(sentence, &lattice.keys)
        _score(lattice, sentence.count, &self.weights[0], self.weights.shape[0] - LANES)

        cdef Py_ssize_t end, i = 0, count = lattice.candidates.size(), already = spans.size()
        cdef double total
        lattice.best.assign(sentence.count + 1, 0)
        lattice.chosen.assign(sentence.count + 1, -1)
        for end in range(1, sentence.count + 1):
            lattice.best[end] = lattice.best[end - 1]
            while i < count and lattice.candidates[i].end == end:
                total = lattice.best[lattice.candidates[i].start] + lattice.scores[i]
                if total > lattice.best[end]:
                    lattice.best[end], lattice.chosen[end] = total, i
                i += 1
        end = sentence.count
        while end > 0:
            i = lattice.chosen[end]
            if i >= 0:
                spans.push_back(Span(lattice.candidates[i].start, end))
            end = end - 1 if i < 0 else lattice.candidates[i].start
        reverse(spans.begin() + already, spans.end())
        return 0


cdef inline double _log_add(double a, double b) noexcept nogil:
    return max(a, b) + log1p(exp(-fabs(a - b)))


cdef class ScoreTrainer:
    """Fits the weights of a ScoredCore. Give it each sentence's candidates with `gather`, then call `fit`."""

    cdef Encoded corpus
    cdef Features features
    cdef vector[vector[Candidate]] candidates
    cdef float[::1] weights
    cdef vector[float] squares  # AdaGrad's sum of squared gradients, for each weight
    cdef Lattice lattice
    cdef vector[double] forward, backward, gradients

    def __init__(self, Encoded corpus not None, tags):
        self.corpus, self.features = corpus, Features(tags)
        self.candidates.resize(corpus.count)

    def gather(self, Proposer proposer not None, indices=None):
        """Take the candidates of the sentences at `indices` (by default all) from `proposer`."""
        cdef Scratch scratch
        cdef Tagged sentence
        cdef vector[Candidate]* found
        for i in range(self.corpus.count) if indices is None else indices:
            found, sentence = &self.candidates.at(i), self.corpus.sentence(i)
            found.clear()
            proposer.propose(&sentence, &scratch, found)
            sort(found.begin(), found.end(), _ends_sooner)
            PyErr_CheckSignals()

    def fit(self, int epochs, progress, Py_ssize_t most_rows=MOST_ROWS):
        """Return the weights, as an array of floats."""
        cdef vector[Py_ssize_t] order = range(self.corpus.count)
        cdef Py_ssize_t i
        weights = new_weights(self.corpus.tags.size(), most_rows)
        self.weights = weights
        self.squares.assign(len(weights), DAMPING)
        for epoch in range(epochs):
            shuffle(&order, epoch)
            for i in order:
                with nogil:
                    self.learn(i)
                PyErr_CheckSignals()
            progress("scoring", epoch + 1, epochs)
        return weights

    def effort(self):
        """Return each weight's sum of squared gradients in the last fit, as the bytes of floats."""
        return (<char*>self.squares.data())[:self.squares.size() * sizeof(float)]

    cdef int learn(self, Py_ssize_t index) except -1 nogil:
        """Take one step up the likelihood of those gold phrases that are among the candidates."""
        cdef Tagged sentence = self.corpus.sentence(index)
        cdef Lattice* lattice = &self.lattice
        cdef uint32_t mask = self.weights.shape[0] - LANES
        cdef uint32_t hashes[WINDOW_FEATURES + MOST_CLUES]
        lattice.candidates = self.candidates[index]
        lattice.tokens = self.features.read(&sentence, &lattice.keys)
        _score(lattice, sentence.count, &self.weights[0], mask)
        self.sum_paths(sentence.count)

        cdef const Span* gold = self.corpus.phrases.data() + self.corpus.phrase_starts[index]
        cdef const Span* gold_stop = self.corpus.phrases.data() + self.corpus.phrase_starts[index + 1]
        cdef const Candidate* span
        cdef Py_ssize_t i, feature, lane
        cdef double gradient, covering = 0
        self.gradients.assign((sentence.count + 1) * LANES, 0)
        cdef double* roles = self.gradients.data()
        for i in range(<Py_ssize_t>lattice.candidates.size()):
            span = &lattice.candidates[i]
            while gold < gold_stop and gold.end < span.end:
                gold += 1
            gradient = gold < gold_stop and gold.start == span.start and gold.end == span.end
            gradient -= exp(self.forward[span.start] + lattice.scores[i] + self.backward[span.end] - self.backward[0])
            if fabs(gradient) < NEGLIGIBLE:
                continue
            roles[span.start * LANES + OPENS] += gradient
            roles[(span.end - 1) * LANES + CLOSES] += gradient
            roles[span.start * LANES + COVERED] += gradient
            roles[span.end * LANES + COVERED] -= gradient
            if span.end - span.start == 1:
                roles[span.start * LANES + ALONE] += gradient
            _describe(lattice.tokens, span, hashes)
            for feature in range(SPAN_FEATURES + span.clue_count):
                self.step(cell_of(hashes[feature], mask), gradient)

        for i in range(sentence.count):
            covering += roles[i * LANES + COVERED]
            roles[i * LANES + COVERED] = covering
            window(lattice.tokens + i, hashes)
            for lane in range(LANES):
                if fabs(roles[i * LANES + lane]) >= NEGLIGIBLE:
                    for feature in range(WINDOW_FEATURES):
                        self.step(row_of(hashes[feature], mask) + lane, roles[i * LANES + lane])
        return 0

    cdef int sum_paths(self, Py_ssize_t length) except -1 nogil:
        """Set the log of the total weight of all choices before each position, and of all choices after it."""
        cdef const Candidate* spans = self.lattice.candidates.data()
        cdef const double* scores = self.lattice.scores.data()
        cdef Py_ssize_t end, start, i = 0, count = self.lattice.candidates.size()
        self.forward.assign(length + 1, 0)
        for end in range(1, length + 1):
            self.forward[end] = self.forward[end - 1]
            while i < count and spans[i].end == end:
                self.forward[end] = _log_add(self.forward[end], self.forward[spans[i].start] + scores[i])
                i += 1
        self.backward.assign(length + 1, -1e300)
        self.backward[length] = 0
        for end in range(length, 0, -1):
            self.backward[end - 1] = _log_add(self.backward[end - 1], self.backward[end])
            while i > 0 and spans[i - 1].end == end:
                i -= 1
                start = spans[i].start
                self.backward[start] = _log_add(self.backward[start], self.backward[end] + scores[i])
        return 0

    cdef inline void step(self, Py_ssize_t slot, double gradient) noexcept nogil:
        self.squares[slot] += gradient * gradient
        self.weights[slot] += STEP * gradient / sqrt(self.squares[slot])
