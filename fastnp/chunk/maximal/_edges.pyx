"""Preprocessing for the maximal chunkers: constituent groups, then each word's edge label.

The labels are the sequence most probable under a linear-chain conditional random field.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport exp, fabs, sqrt

from fastnp._base._native cimport prefetch
from fastnp.engine.chunking._core cimport Encoded
from fastnp.chunk._features cimport WINDOW_FEATURES, key2, key3, new_weights, row_mask, row_of, shuffle, window
from fastnp.chunk.maximal._groups cimport Group, find_groups, index_groups
from fastnp.chunk.maximal._treebank cimport MIDDLE, Node, Treebank

cdef enum:
    FEATURES = WINDOW_FEATURES + 4
    MOST_ROWS = 1 << 17

cdef double STEP = 0.1  # of AdaGrad
cdef double DAMPING = 0.1
cdef double NEGLIGIBLE = 1e-3
cdef double LEAST_LOG_ODDS = -60  # keeps every path possible, so that no sum is 0


cdef void _describe(const Analysis* analysis, Py_ssize_t i, uint32_t* hashes) noexcept nogil:
    cdef const Keys* token = analysis.tokens + i
    cdef uint32_t mark = analysis.groups.marks[i]
    cdef uint32_t after = analysis.groups.marks[i + 1] if i + 1 < analysis.length else 0
    cdef Py_ssize_t floor = analysis.groups.floors[i], ceiling = analysis.groups.ceilings[i + 1]
    window(token, hashes)
    hashes += <Py_ssize_t>WINDOW_FEATURES
    hashes[0] = key2(60, mark, token.family)
    hashes[1] = key3(61, analysis.groups.marks[i - 1] if i else 0, mark, after)
    hashes[2] = key3(62, token.family, analysis.tokens[ceiling - 1].family, min(ceiling - i, 4))
    hashes[3] = key3(63, token.family, analysis.tokens[floor].family, min(i - floor, 4))


cdef inline uint32_t _transition(const Keys* token, int before) noexcept nogil:
    return key2(64, before, token.family)


cdef inline void _normalise(double* values) noexcept nogil:
    cdef double scale = 1 / (values[0] + values[1] + values[2] + values[3])
    cdef int label
    for label in range(LABELS):
        values[label] *= scale


cdef int _weigh(Analysis* analysis, const float* weights, uint32_t mask) except -1 nogil:
    """Fill `links`, but for `best_before`. The label before the sentence counts as MIDDLE."""
    cdef uint32_t* rows
    cdef const float* row
    cdef float own[LABELS]
    cdef Py_ssize_t i, feature
    cdef int before, label
    cdef const float* transitions
    cdef double most
    cdef Link* link
    analysis.links.resize(analysis.length)
    if <Py_ssize_t>analysis.rows.size() < analysis.length * FEATURES:
        analysis.rows.resize(analysis.length * FEATURES)
    for i in range(analysis.length):
        rows = &analysis.rows[i * FEATURES]
        _describe(analysis, i, rows)
        for feature in range(FEATURES):
            rows[feature] = row_of(rows[feature], mask)
            prefetch(weights + rows[feature])
    for i in range(analysis.length):
        link, rows = &analysis.links[i], &analysis.rows[i * FEATURES]
        for label in range(LABELS):
            own[label] = link.forward[label] = 0
        for feature in range(FEATURES):
            row = weights + rows[feature]
            for label in range(LABELS):
                own[label] += row[label]
        most = -1e300
        for before in range(LABELS):
            transitions = weights + row_of(_transition(analysis.tokens + i, before), mask)
            for label in range(LABELS):
                link.odds[before][label] = own[label] + transitions[label]
                most = max(most, link.odds[before][label])
        for before in range(LABELS):
            for label in range(LABELS):
                link.odds[before][label] = exp(<float>max(link.odds[before][label] - most, LEAST_LOG_ODDS))
                link.forward[label] += _reaching(analysis, i, before) * link.odds[before][label]
        _normalise(link.forward)
    for i in range(analysis.length - 1, -1, -1):
        link = &analysis.links[i]
        for before in range(LABELS):
            link.backward[before] = i + 1 == analysis.length
            if i + 1 < analysis.length:
                for label in range(LABELS):
                    link.backward[before] += link[1].odds[before][label] * link[1].backward[label]
            link.chances[before] = link.forward[before] * link.backward[before]
        _normalise(link.backward)
        _normalise(link.chances)
    return 0


cdef inline double _reaching(const Analysis* analysis, Py_ssize_t i, int before) noexcept nogil:
    return analysis.links[i - 1].forward[before] if i else before == MIDDLE


cdef int _choose_labels(Analysis* analysis) except -1 nogil:
    cdef double best[LABELS]
    cdef double following[LABELS]
    cdef Py_ssize_t i
    cdef int before, label, last = 0
    cdef Link* link
    for label in range(LABELS):
        best[label] = label == MIDDLE
    for i in range(analysis.length):
        link = &analysis.links[i]
        for label in range(LABELS):
            following[label] = -1
            for before in range(LABELS):
                if best[before] * link.odds[before][label] > following[label]:
                    following[label], link.best_before[label] = best[before] * link.odds[before][label], before
        _normalise(following)
        best = following
    for label in range(LABELS):
        last = label if best[label] > best[last] else last
    analysis.labels.resize(analysis.length)
    for i in range(analysis.length - 1, -1, -1):
        analysis.labels[i] = last
        last = analysis.links[i].best_before[last]
    return 0


cdef int _read(Features features, Tally group_counts, const Tagged* sentence, Analysis* analysis) except -1 nogil:
    analysis.tokens, analysis.length = features.read(sentence, &analysis.keys), sentence.count
    analysis.tags = sentence.tags
    return find_groups(group_counts, analysis.tokens, sentence.count, &analysis.groups)


@cython.final
cdef class Preprocessor:
    def __init__(self, Features features not None, Tally group_counts not None, const float[::1] weights not None):
        self.features, self.group_counts, self.weights, self.mask = features, group_counts, weights, row_mask(weights)

    cdef int analyse(self, const Tagged* sentence, Analysis* analysis) except -1 nogil:
        _read(self.features, self.group_counts, sentence, analysis)
        _weigh(analysis, &self.weights[0], self.mask)
        return _choose_labels(analysis)

    def predict(self, Encoded sentences not None):
        """Return the labels of the first sentence, and its groups as (start, end, kind)."""
        cdef Analysis analysis
        if not sentences.count or not sentences.has_words:
            raise ValueError("expected a sentence encoded with its words")
        cdef Tagged sentence = sentences.sentence(0)
        self.analyse(&sentence, &analysis)
        return list(analysis.labels), [(group.start, group.end, group.kind) for group in analysis.groups.found]


cdef int correct(Analysis* analysis, const Gold* gold) except -1 nogil:
    cdef Py_ssize_t i, kept = 0
    cdef int label
    cdef Group group
    cdef Node node
    for i in range(analysis.length):
        analysis.labels[i] = gold.labels[i]
        for label in range(LABELS):
            analysis.links[i].chances[label] = label == gold.labels[i]
    for group in analysis.groups.found:
        for i in range(gold.node_count):
            node = gold.nodes[i]
            if node.start < group.start < node.end < group.end or group.start < node.start < group.end < node.end:
                break
        else:
            analysis.groups.found[kept] = group
            kept += 1
    analysis.groups.found.resize(kept)
    return index_groups(&analysis.groups, analysis.length)


def learn_edges(Treebank treebank not None, Features features not None, Tally group_counts not None, indices, epochs):
    """Return the weights that the sentences at `indices` teach."""
    cdef vector[Py_ssize_t] order = [range(treebank.corpus.count)[i] for i in indices]
    result = new_weights(treebank.corpus.tags.size(), MOST_ROWS)
    cdef float[::1] weights = result
    cdef uint32_t mask = row_mask(weights)
    cdef vector[float] squares = vector[float](weights.shape[0], DAMPING)
    cdef Analysis analysis
    cdef Tagged sentence
    cdef Py_ssize_t index
    for epoch in range(epochs):
        shuffle(&order, epoch)
        for index in order:
            with nogil:
                sentence = treebank.corpus.sentence(index)
                _read(features, group_counts, &sentence, &analysis)
                _weigh(&analysis, &weights[0], mask)
                _climb(&analysis, treebank.gold(index).labels, &weights[0], squares.data(), mask)
            PyErr_CheckSignals()
    return result


cdef void _climb(
    const Analysis* analysis, const uint8_t* gold, float* weights, float* squares, uint32_t mask
) noexcept nogil:
    """Take one step up the likelihood of the gold labels."""
    cdef Py_ssize_t i, feature
    cdef int before, label
    cdef double gradient, into
    cdef const Link* link
    for i in range(analysis.length):
        link = &analysis.links[i]
        for label in range(LABELS):
            gradient = (label == gold[i]) - link.chances[label]
            if fabs(gradient) >= NEGLIGIBLE:
                for feature in range(FEATURES):
                    _step(weights, squares, analysis.rows[i * FEATURES + feature] + label, gradient)
            into = 0
            for before in range(LABELS):
                into += _reaching(analysis, i, before) * link.odds[before][label]
            for before in range(LABELS):
                gradient = label == gold[i] and before == (gold[i - 1] if i else MIDDLE)
                gradient -= link.chances[label] * _reaching(analysis, i, before) * link.odds[before][label] / into
                if fabs(gradient) >= NEGLIGIBLE:
                    _step(weights, squares, row_of(_transition(analysis.tokens + i, before), mask) + label, gradient)


cdef inline void _step(float* weights, float* squares, Py_ssize_t slot, double gradient) noexcept nogil:
    squares[slot] += gradient * gradient
    weights[slot] += STEP * gradient / sqrt(squares[slot])
