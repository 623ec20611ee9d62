"""Averaged perceptrons with a margin and feature dropout.

All arithmetic is on integers and all chance comes from one seeded generator, so any machine trains the same
weights. A feature is a row number; row 0 stands for every feature that was left out, and stays zero.
"""

cimport cython
from libc.stdint cimport int8_t, int16_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memset
from libcpp.vector cimport vector

from fastnp._base._native cimport mix, prefetch, reduce
from fastnp.linear._perfect_hash cimport steer
from fastnp.linear._spans cimport ANYWHERE, OUTSIDE, PLACES, SPAN_LANES, SPAN_WIDTH, best_places
from fastnp.linear._weights cimport MAX_TEMPLATES, MAX_TOKENS, MAX_WIDTH

import numpy as np


@cython.final
cdef class Perceptron:
    """Weights for `features` rows of `lanes` each. `dropout` is the chance that an example goes without a feature."""

    cdef int32_t[:, ::1] weights
    cdef int64_t[:, ::1] delayed  # the sum of each change times the step of it, which yields the average at the end
    cdef int32_t moves[25]
    cdef int64_t delayed_moves[25]
    cdef int64_t step
    cdef int lanes, margin
    cdef uint32_t dropout, draws

    def __cinit__(self, Py_ssize_t features, int lanes, int margin, double dropout, uint32_t seed):
        self.weights = np.zeros((features, lanes), np.int32)
        self.delayed = np.zeros((features, lanes), np.int64)
        self.lanes = lanes
        self.margin = margin
        self.dropout = <uint32_t>(dropout * 2.0**32)
        self.step, self.draws = 1, mix(seed)

    def averages(self):
        """Return the averaged weights, and the averaged transition weights of a span model."""
        moves = np.array(self.moves) - np.array(self.delayed_moves) / self.step
        return np.asarray(self.weights) - np.asarray(self.delayed) / self.step, moves

    cdef inline uint32_t draw(self) noexcept nogil:
        self.draws += 1
        return mix(self.draws)

    cdef vector[int64_t] shuffled(self, int64_t count):
        cdef vector[int64_t] order
        cdef int64_t i, other
        order.resize(count)
        for i in range(count):
            other = reduce(self.draw(), i + 1)
            order[i] = order[other]
            order[other] = i
        return order

    cdef inline void fetch(self, const uint32_t* features, int count) noexcept nogil:
        cdef int t, lane
        for t in range(count):
            for lane in range(0, self.lanes + 15, 16):
                prefetch(&self.weights[features[t], min(lane, self.lanes - 1)])

    cdef inline void score(self, const uint32_t* features, int count, uint32_t* kept, int32_t* sums) noexcept nogil:
        cdef const int32_t* row
        cdef int t, lane, lanes = self.lanes
        memset(sums, 0, lanes * sizeof(int32_t))
        for t in range(count):
            kept[t] = features[t] * (self.draw() >= self.dropout)
        for t in range(count):
            row = &self.weights[kept[t], 0]
            for lane in range(lanes):
                sums[lane] += row[lane]

    cdef inline void correct(self, const uint32_t* kept, int count, int right, int wrong) noexcept nogil:
        cdef int t
        for t in range(count):
            if kept[t]:
                self.weights[kept[t], right] += 1
                self.weights[kept[t], wrong] -= 1
                self.delayed[kept[t], right] += self.step
                self.delayed[kept[t], wrong] -= self.step

    def learn_labels(self, const uint32_t[:, ::1] features, const int16_t[::1] answers, const int64_t[::1] lessons):
        """Make one pass over the tokens listed in `lessons`, each of which has one right label."""
        cdef uint32_t kept[MAX_TEMPLATES]
        cdef int32_t sums[MAX_WIDTH]
        cdef int count = features.shape[1], lane, best
        cdef int64_t k, token, last = lessons.shape[0] - 1
        cdef vector[int64_t] order = self.shuffled(lessons.shape[0])
        with nogil:
            for k in range(last + 1):
                order[k] = lessons[order[k]]
            for k in range(last + 1):
                token = order[min(k + 8, last)]
                prefetch(&features[token, 0])
                prefetch(&features[token, count - 1])
                prefetch(&answers[token])
                self.fetch(&features[order[min(k + 1, last)], 0], count)
                token = order[k]
                self.score(&features[token, 0], count, kept, sums)
                sums[answers[token]] -= self.margin
                best = 0
                for lane in range(self.lanes):
                    if sums[lane] > sums[best]:
                        best = lane
                if best != answers[token]:
                    self.correct(kept, count, answers[token], best)
                self.step += 1

    def learn_spans(
        self, const uint32_t[:, ::1] features, const uint8_t[::1] answers, const uint8_t[::1] allowed,
        const int64_t[::1] indptr, const int64_t[::1] lessons,
    ):
        """Make one pass over the sentences listed in `lessons`. None may be longer than MAX_TOKENS."""
        cdef int count = features.shape[1], size, i
        cdef vector[uint32_t] kept = vector[uint32_t](MAX_TOKENS * count + 1)
        cdef vector[int32_t] padded = vector[int32_t]((MAX_TOKENS + 2) * SPAN_WIDTH)
        cdef int32_t* rows = padded.data() + SPAN_WIDTH
        cdef uint8_t guesses[MAX_TOKENS]
        cdef int16_t trail[MAX_TOKENS]
        cdef int64_t lesson, first
        cdef vector[int64_t] order = self.shuffled(lessons.shape[0])
        with nogil:
            for lesson in order:
                first = indptr[lessons[lesson]]
                size = indptr[lessons[lesson] + 1] - first
                if size == 0:
                    continue
                for i in range(size):
                    self.fetch(&features[first + min(i + 2, size - 1), 0], count)
                    self.score(&features[first + i, 0], count, &kept[i * count], rows + i * SPAN_WIDTH)
                    rows[i * SPAN_WIDTH + PLACES + answers[first + i]] -= self.margin
                memset(rows + size * SPAN_WIDTH, 0, SPAN_WIDTH * sizeof(int32_t))
                best_places(<const int32_t*>rows, self.moves, &allowed[first], size, guesses, trail)
                self.correct_sentence(kept.data(), count, &answers[first], guesses, size)
                self.step += 1

    cdef void correct_sentence(
        self, const uint32_t* kept, int count, const uint8_t* right, const uint8_t* wrong, int size
    ) noexcept nogil:
        cdef int i, source, lane, right_move, wrong_move
        for i in range(size):
            if right[i] != wrong[i]:
                for source in range(max(i - 1, 0), min(i + 2, size)):
                    lane = (i - source + 1) * PLACES
                    self.correct(kept + source * count, count, lane + right[i], lane + wrong[i])
            right_move = (right[i - 1] if i else <uint8_t>OUTSIDE) * PLACES + right[i]
            wrong_move = (wrong[i - 1] if i else <uint8_t>OUTSIDE) * PLACES + wrong[i]
            self.moves[right_move] += 1
            self.moves[wrong_move] -= 1
            self.delayed_moves[right_move] += self.step
            self.delayed_moves[wrong_move] -= self.step


def best_spans(
    const int8_t[:, ::1] weights, const int32_t[::1] moves, const uint32_t[:, ::1] features, const int64_t[::1] indptr
):
    """Return each token's best place. `features` are rows of `weights`; no sentence may be longer than MAX_TOKENS."""
    result = np.empty(features.shape[0], np.uint8)
    cdef uint8_t[::1] places = result
    cdef vector[uint8_t] allowed = vector[uint8_t](MAX_TOKENS, ANYWHERE)
    cdef vector[int32_t] padded = vector[int32_t]((MAX_TOKENS + 2) * SPAN_WIDTH)
    cdef int32_t* rows = padded.data() + SPAN_WIDTH
    cdef const int8_t* row
    cdef int16_t trail[MAX_TOKENS]
    cdef Py_ssize_t sentence, first, size, i, t, lane
    with nogil:
        for sentence in range(indptr.shape[0] - 1):
            first, size = indptr[sentence], indptr[sentence + 1] - indptr[sentence]
            memset(rows, 0, (size + 1) * SPAN_WIDTH * sizeof(int32_t))
            for i in range(size):
                for t in range(features.shape[1]):
                    row = &weights[features[first + i, t], 0]
                    for lane in range(SPAN_WIDTH):
                        rows[i * SPAN_WIDTH + lane] += row[lane]
            best_places(<const int32_t*>rows, &moves[0], allowed.data(), size, &places[first], trail)
    return result


def number_features(uint32_t[:] keys, const uint32_t[::1] known, uint32_t first):
    """Replace each key, in place, by `first` plus its index in `known`, or by 0 if it is not there. first > 0."""
    cdef uint32_t size = 2 * known.shape[0] + 1, slot
    cdef vector[uint64_t] table = vector[uint64_t](size)  # key << 32 | number, or 0 for a free slot
    cdef Py_ssize_t i
    with nogil:
        for i in range(known.shape[0]):
            slot = reduce(mix(known[i]), size)
            while table[slot]:
                slot = slot + 1 if slot + 1 < size else 0
            table[slot] = <uint64_t>known[i] << 32 | <uint64_t>(first + i)
        for i in range(keys.shape[0]):
            slot = reduce(mix(keys[i]), size)
            while table[slot] and table[slot] >> 32 != keys[i]:
                slot = slot + 1 if slot + 1 < size else 0
            keys[i] = <uint32_t>table[slot]


def perfect_hash(keys):
    """Return (pilots, each key's slot, the number of slots) for distinct, well-mixed 32-bit keys."""
    bits = max(1, (len(keys) // 5).bit_length())
    size = len(keys) + len(keys) // 50 + 8
    buckets = keys >> (32 - bits)
    counts = np.bincount(buckets, minlength=2**bits)
    # The fullest buckets choose first, while most slots are free.
    order = np.lexsort((buckets, -counts[buckets]))
    pilots, slots = np.zeros(2**bits, np.uint16), np.zeros(len(keys), np.uint32)
    while not _find_pilots(keys[order], 32 - bits, size, pilots, slots):
        size += size // 20 + 1
    return pilots, slots[np.argsort(order)], size


cdef bint _find_pilots(
    const uint32_t[::1] keys, int shift, uint32_t size, uint16_t[::1] pilots, uint32_t[::1] slots
) except -1:
    cdef vector[uint8_t] taken = vector[uint8_t](size)
    cdef Py_ssize_t first = 0, placed, i
    cdef uint32_t pilot = 0
    while first < keys.shape[0]:
        placed = first
        while placed < keys.shape[0] and keys[placed] >> shift == keys[first] >> shift:
            slots[placed] = steer(keys[placed], pilot, size)
            if taken[slots[placed]]:
                for i in range(first, placed):
                    taken[slots[i]] = False
                pilot += 1
                if pilot > 0xFFFF:
                    return False
                break
            taken[slots[placed]] = True
            placed += 1
        else:
            pilots[keys[first] >> shift] = pilot
            first, pilot = placed, 0
    return True


LANES_OF_SPANS = SPAN_LANES
