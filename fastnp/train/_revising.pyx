"""The cores of adaptation: what a pipeline saw and answered on some texts, and a model that learns to correct it."""

cimport cython
from libc.math cimport exp
from libc.stdint cimport int64_t, uint8_t, uint32_t
from libcpp.vector cimport vector

from fastnp.engine._analysis cimport PHRASES_FOUND, Analysis, Growable, Reader, Sentence, sheet_of
from fastnp.engine.chunking._phrase_model cimport PhraseModel
from fastnp.linear._spans cimport ANYWHERE, OUTSIDE, PLACES, SPAN_LANES, closes, opens
from fastnp.linear._weights cimport MAX_TOKENS, Sheet, Templates

import numpy as np

cdef enum:  # the fields of a token in a transcript
    TEXT, START, END, BEGINS_SENTENCE, ALLOWED, DRAFTED, FIELDS

cdef double LEAST_SCORE = -25  # below a token's best place, so that no path's weight underflows
cdef double LEAST_STEP = 1e-3  # of a gradient that is worth following


@cython.final
cdef class Transcript(Reader):
    """Notes the tokens that `chunker` was shown, its answers, and the keys of `templates` over its `columns`."""

    cdef PhraseModel chunker
    cdef Templates templates
    cdef int64_t text
    cdef Growable[int64_t] fields
    cdef Growable[uint32_t] keys

    def __cinit__(self, PhraseModel chunker not None, templates):
        self.chunker, self.templates, self.depth = chunker, Templates(templates, chunker.columns), PHRASES_FOUND

    cdef int read(self, Analysis* block) except -1 nogil:
        cdef const Sentence* sentence
        cdef Sheet sheet
        cdef int64_t* row
        cdef int s, i
        for s in range(block.count):
            sentence = block.sentences + s
            if sentence.is_foreign:
                continue
            sheet = sheet_of(block, sentence)
            self.chunker.context.describe(sheet, sentence.count, self.templates.columns_read)
            self.chunker.note_draft(sheet, sentence.count)
            self.templates.write_keys(sheet, sentence.count, self.keys.add(sentence.count * self.templates.count))
            for i in range(sentence.count):
                row = self.fields.add(FIELDS)
                row[TEXT], row[START], row[END] = self.text, sentence.tokens[i].start, sentence.tokens[i].end
                row[BEGINS_SENTENCE], row[ALLOWED], row[DRAFTED] = i == 0, sheet.allowed[i], sheet.places[i]
        return 0

    cdef int end_text(self) except -1 nogil:
        self.text += 1
        return 0

    def arrays(self):
        """Return each token's keys; and the tokens' texts, starts, ends, first-ness, allowed places and answers."""
        keys = (<char*>self.keys.items)[: self.keys.size * sizeof(uint32_t)]
        fields = (<char*>self.fields.items)[: self.fields.size * sizeof(int64_t)]
        return (
            np.frombuffer(keys, np.uint32).reshape(-1, self.templates.count),
            np.frombuffer(fields, np.int64).reshape(-1, FIELDS).T.copy(),
        )


cdef struct Lattice:
    double gains[MAX_TOKENS][PLACES]  # the exponentials of the scores
    double steps[PLACES][PLACES]  # those of the moves; 0 for one that spells no span
    double forward[MAX_TOKENS][PLACES]
    # The gradient of the likelihood.
    double by_place[MAX_TOKENS][PLACES]
    double by_move[PLACES][PLACES]


@cython.final
cdef class Learner:
    """A conditional random field over a span model's places, taught by gradient descent.

    A place's score is `trust` times that of an earlier model, plus the rows of the token's `features` and of its
    neighbours'. Row 0 stays zero. The right answer is a set of places for each token, so it may be partly unknown.
    """

    cdef const uint32_t[:, ::1] features
    cdef const float[:, ::1] earlier
    cdef const uint8_t[::1] allowed, right
    cdef const int64_t[::1] indptr
    cdef float[:, ::1] weights
    cdef double[:, ::1] moves
    cdef readonly double trust
    cdef vector[Lattice] lattice

    def __cinit__(self, features, earlier, allowed, right, indptr, weights, moves, double trust):
        """`weights` and `moves` are changed in place. Some path must keep to `right`, and it to `allowed`."""
        sizes = np.diff(indptr)
        if not len(features) == len(earlier) == len(allowed) == len(right) == indptr[len(sizes)] or indptr[0]:
            raise ValueError("there must be a row for each token")
        if (earlier.shape[1], weights.shape[1], moves.shape) != (PLACES, SPAN_LANES, (PLACES, PLACES)):
            raise ValueError("there must be a score for each place")
        if features.max(initial=0) >= len(weights) or ((sizes < 1) | (sizes > MAX_TOKENS)).any():
            raise ValueError("a feature or a sentence is out of range")
        self.features, self.earlier, self.allowed, self.right, self.indptr = features, earlier, allowed, right, indptr
        self.weights, self.moves, self.trust = weights, moves, trust
        self.lattice.resize(1)

    def learn(self, const int64_t[::1] sentences, const float[::1] rates, double move_rate, double trust_rate):
        """Take a step for each of the sentences, in order. `rates` has one for each column of `features`."""
        cdef Lattice* lattice = self.lattice.data()
        cdef int64_t first
        cdef Py_ssize_t k
        cdef int count
        if rates.shape[0] != self.features.shape[1]:
            raise ValueError("there must be a rate for each template")
        for k in range(sentences.shape[0]):
            if not 0 <= sentences[k] < self.indptr.shape[0] - 1:
                raise IndexError("sentence index out of range")
        with nogil:
            for k in range(sentences.shape[0]):
                first = self.indptr[sentences[k]]
                count = self.indptr[sentences[k] + 1] - first
                self.score(first, count, lattice)
                _add_expectations(lattice, &self.right[first], count, 1)
                _add_expectations(lattice, &self.allowed[first], count, -1)
                self.follow(first, count, lattice, &rates[0], move_rate, trust_rate)

    cdef void score(self, int64_t first, int count, Lattice* lattice) noexcept nogil:
        """Fill in the gains and the steps, and clear the gradient."""
        cdef const float* row
        cdef double* scores
        cdef double best
        cdef int i, t, source, a, b
        for i in range(count):
            scores = lattice.gains[i]
            for a in range(PLACES):
                scores[a], lattice.by_place[i][a] = self.trust * self.earlier[first + i, a], 0
            for source in range(max(i - 1, 0), min(i + 2, count)):
                for t in range(self.features.shape[1]):
                    row = &self.weights[self.features[first + source, t], (i - source + 1) * PLACES]
                    for a in range(PLACES):
                        scores[a] += row[a]
            best = max(scores[0], scores[1], scores[2], scores[3], scores[4])
            for a in range(PLACES):
                scores[a] = exp(max(scores[a] - best, LEAST_SCORE))
        for a in range(PLACES):
            for b in range(PLACES):
                lattice.steps[a][b] = exp(self.moves[a, b]) * (_ends_outside(a) == _begins_outside(b))
                lattice.by_move[a][b] = 0

    cdef void follow(
        self, int64_t first, int count, const Lattice* lattice, const float* rates, double move_rate, double trust_rate
    ) noexcept nogil:
        cdef const double* slope
        cdef float* row
        cdef double by_trust = 0
        cdef int i, t, source, a, b
        for i in range(count):
            slope = lattice.by_place[i]
            if max(slope[0], slope[1], slope[2], slope[3], slope[4]) < LEAST_STEP:
                continue
            for a in range(PLACES):
                by_trust += slope[a] * self.earlier[first + i, a]
            for source in range(max(i - 1, 0), min(i + 2, count)):
                for t in range(self.features.shape[1]):
                    if self.features[first + source, t]:
                        row = &self.weights[self.features[first + source, t], (i - source + 1) * PLACES]
                        for a in range(PLACES):
                            row[a] += rates[t] * slope[a]
        self.trust = max(0, self.trust + trust_rate * by_trust)
        for a in range(PLACES):
            for b in range(PLACES):
                self.moves[a, b] += move_rate * lattice.by_move[a][b]


cdef inline bint _ends_outside(int place) noexcept nogil:
    return closes(place) or place == OUTSIDE


cdef inline bint _begins_outside(int place) noexcept nogil:
    return opens(place) or place == OUTSIDE


cdef inline void _normalise(double* shares) noexcept nogil:
    cdef double total = shares[0] + shares[1] + shares[2] + shares[3] + shares[4]
    cdef int a
    for a in range(PLACES):
        shares[a] = shares[a] / total if total > 0 else 0


cdef void _add_expectations(Lattice* lattice, const uint8_t* allowed, int count, int sign) noexcept nogil:
    """Add to the gradient how often each place and move occurs on the paths that keep to `allowed`."""
    cdef double start[PLACES]
    cdef double shares[PLACES]  # of the places of the token in hand, given the whole sentence
    cdef double shares_before[PLACES]
    cdef double sources[PLACES]
    cdef const double* before = start
    cdef int i, a, b
    for a in range(PLACES):
        start[a] = a == OUTSIDE
    for i in range(count):
        for b in range(PLACES):
            shares[b] = 0
            for a in range(PLACES):
                shares[b] += before[a] * lattice.steps[a][b]
            lattice.forward[i][b] = shares[b] * lattice.gains[i][b] * (allowed[i] >> b & 1)
        _normalise(lattice.forward[i])
        before = lattice.forward[i]
    for b in range(PLACES):
        shares[b] = before[b] * _ends_outside(b)
    _normalise(shares)
    for i in range(count - 1, -1, -1):
        before = &lattice.forward[i - 1][0] if i else &start[0]
        for a in range(PLACES):
            shares_before[a] = 0
        for b in range(PLACES):
            lattice.by_place[i][b] += sign * shares[b]
            for a in range(PLACES):
                sources[a] = before[a] * lattice.steps[a][b]
            _normalise(sources)
            for a in range(PLACES):
                lattice.by_move[a][b] += sign * shares[b] * sources[a]
                shares_before[a] += shares[b] * sources[a]
        for a in range(PLACES):
            shares[a] = shares_before[a]


ANY_PLACE = ANYWHERE
