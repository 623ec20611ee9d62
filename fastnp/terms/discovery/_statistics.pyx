"""Counts over a segmented corpus: terms and their types, adjacent pairs, contexts and division points."""

from libc.math cimport INFINITY
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView
from fastnp._base._texts cimport view_of
from fastnp.terms.discovery._clauses cimport Clauses
from fastnp.terms._tables cimport PairTable, int32_array
from fastnp.terms.discovery._viterbi cimport INSIDE, OTHER, Arc, Lattice, Lexicon, is_numeral

import numpy as np


# The types of terms, and of the sentences that hold them (N-Sen, CA-Sen and OA-Sen in the paper).
cpdef enum Kind:
    NORMAL = 0
    OVER_SEGMENTED = 1
    OVER_COMBINED = 2
    WRONG = 3  # only validation gives this type


cdef inline int32_t count_terms(Clauses clauses, const int32_t[::1] tokens, size_t clause) noexcept nogil:
    cdef int32_t i, terms = 0
    for i in range(clauses.offsets[clause], clauses.offsets[clause + 1]):
        terms += tokens[i] != INSIDE
    return terms


def tally(Clauses clauses not None, const int32_t[::1] tokens, Py_ssize_t term_count, double low, double high):
    """EM-CLS: return each term's count, and for each term and Kind the number of such sentences that hold it.

    A sentence whose density, as a share of the corpus's, is below `low` is over-combined, above `high`
    over-segmented.
    """
    result = np.zeros((term_count, 5), np.int64)
    cdef int64_t[:, ::1] rows = result  # the three votes, the count, and the last clause seen plus one
    cdef double terms = 0, characters = 0, density
    cdef size_t clause
    cdef int32_t i, term, kind, length
    cdef int64_t weight
    with nogil:
        for clause in range(clauses.weights.size()):
            terms += clauses.weights[clause] * count_terms(clauses, tokens, clause)
            characters += clauses.weights[clause] * (clauses.offsets[clause + 1] - clauses.offsets[clause])
        for clause in range(clauses.weights.size()):
            weight, length = clauses.weights[clause], clauses.offsets[clause + 1] - clauses.offsets[clause]
            density = count_terms(clauses, tokens, clause) / <double>length / (terms / characters)
            kind = OVER_COMBINED if density < low else OVER_SEGMENTED if density > high else NORMAL
            for i in range(clauses.offsets[clause], clauses.offsets[clause + 1]):
                term = tokens[i]
                if term != INSIDE:
                    rows[term, 3] += weight
                    if rows[term, 4] != <int64_t>clause + 1:
                        rows[term, 4] = clause + 1
                        rows[term, kind] += weight
    return result[:, 3].copy(), result[:, :3]


cdef struct PairCount:
    int64_t left, right, count, clauses


def count_pairs(Clauses clauses not None, const int32_t[::1] tokens, const uint8_t[::1] usable):
    """Return a row (left, right, count, count in distinct clauses) for each pair of adjacent `usable` terms."""
    cdef PairTable table
    cdef vector[PairCount] pairs
    cdef size_t clause
    cdef int32_t i, previous, term, pair
    with nogil:
        for clause in range(clauses.weights.size()):
            previous = OTHER
            for i in range(clauses.offsets[clause], clauses.offsets[clause + 1]):
                term = tokens[i]
                if term == INSIDE:
                    continue
                if usable[previous] and usable[term]:
                    pair = table.intern(previous, term)
                    if pair == <int32_t>pairs.size():
                        pairs.push_back(PairCount(previous, term, 0, 0))
                    pairs[pair].count += clauses.weights[clause]
                    pairs[pair].clauses += 1
                previous = term
    if pairs.empty():
        return np.empty((0, 4), np.int64)
    return np.array(<int64_t[:pairs.size(), :4]><int64_t*>pairs.data())


def count_contexts(
    Lexicon lexicon not None,
    Clauses clauses not None,
    const int32_t[::1] tokens,
    const uint8_t[::1] word_starts,
    const uint8_t[::1] wanted,
    bint repeats,
):
    """Count the occurrences of the `wanted` terms that agree with the segmentation `tokens`.

    Such an occurrence is a run of whole tokens, or lies inside one token and between `word_starts`.
    Return each term's count, its longest clause (or -1), and a row (term, side, neighbour, count) for each of its
    contexts. Side 0 is the left. A neighbour is a code point, `0` for any numeral, or 0 at the edge of a clause.
    Without `repeats`, contexts are counted in distinct clauses, so a repeated line gives its words no new neighbours.
    """
    count_array, example_array = np.zeros(wanted.shape[0], np.int64), np.full(wanted.shape[0], -1, np.int32)
    cdef int64_t[::1] counts = count_array
    cdef int32_t[::1] examples = example_array
    cdef vector[int32_t] rows, longest
    cdef PairTable table
    cdef Lattice lattice
    cdef TextView text
    cdef Arc arc
    cdef size_t clause
    cdef int32_t i, a, side, place, offset, row, token_end = 0
    cdef bint whole
    cdef uint32_t neighbour
    with nogil:
        longest.resize(wanted.shape[0])
        for clause in range(clauses.weights.size()):
            text, offset = clauses.view(clause), clauses.offsets[clause]
            lexicon.fill(text, &lattice)
            for i in range(text.length):
                whole = tokens[offset + i] != INSIDE
                if whole:
                    token_end = i + 1
                    while token_end < text.length and tokens[offset + token_end] == INSIDE:
                        token_end += 1
                elif not word_starts[offset + i]:
                    continue
                for a in range(lattice.first[i], lattice.first[i + 1]):
                    arc = lattice.arcs[a]
                    if not wanted[arc.term] or arc.end < token_end and not word_starts[offset + arc.end]:
                        continue
                    if arc.end > token_end and (
                        not whole or arc.end < text.length and tokens[offset + arc.end] == INSIDE
                    ):
                        continue
                    counts[arc.term] += clauses.weights[clause]
                    if text.length > longest[arc.term]:
                        longest[arc.term], examples[arc.term] = text.length, clause
                    for side in range(2):
                        place = arc.end if side else i - 1
                        neighbour = text.at(place) if 0 <= place < text.length else 0
                        if is_numeral(neighbour):
                            neighbour = c'0'
                        row = table.intern(arc.term, 2 * neighbour + side)
                        if 4 * <size_t>row == rows.size():
                            rows.push_back(arc.term)
                            rows.push_back(side)
                            rows.push_back(neighbour)
                            rows.push_back(0)
                        rows[4 * <size_t>row + 3] += clauses.weights[clause] if repeats else 1
    return count_array, example_array, int32_array(rows).reshape(-1, 4)


cdef struct Pieces:
    double log_p
    int32_t count, first, last


cdef int best_pieces(
    Lexicon lexicon, const Lattice* lattice, int32_t begin, int32_t end, vector[Pieces]* best
) except -1 nogil:
    """Leave in best[end] the likeliest segmentation of [begin, end), without the arc that spans the whole word."""
    cdef int32_t i, a, length = lattice.first.size() - 1
    cdef Arc arc
    cdef Pieces here
    best.assign(length + 1, Pieces(-INFINITY, 0, OTHER, OTHER))
    best[0][begin].log_p = 0
    for i in range(begin, end):
        for a in range(lattice.first[i], lattice.first[i + 1]):
            arc, here = lattice.arcs[a], best[0][i]
            if arc.end <= end and arc.end - i < length:
                here.log_p += lexicon.entries[arc.term].log_p
                if here.log_p > best[0][arc.end].log_p:
                    here.count += 1
                    here.first, here.last = here.first if i > begin else arc.term, arc.term
                    best[0][arc.end] = here
    return 0


cdef double part_log_p(
    Lexicon lexicon, const Lattice* lattice, int32_t begin, int32_t end, vector[Pieces]* best
) except? 1 nogil:
    """The probability of a part as a term; if it is none, back off to the product of its likeliest pieces."""
    cdef int32_t a
    for a in range(lattice.first[begin], lattice.first[begin + 1]):
        if lattice.arcs[a].end == end:
            return lexicon.entries[lattice.arcs[a].term].log_p
    best_pieces(lexicon, lattice, begin, end, best)
    return best[0][end].log_p


def divide(Lexicon lexicon not None, list words):
    """Find the division points of words of two or more characters.

    Return, for each, the log of the product of its parts' probabilities, and a row: the place of its weakest
    division, and the number, the first and the last of its likeliest pieces.
    """
    log_array, row_array = np.empty(len(words)), np.empty((len(words), 4), np.int32)
    cdef double[::1] log_parts = log_array
    cdef int32_t[:, ::1] rows = row_array
    cdef Lattice lattice
    cdef vector[Pieces] best
    cdef int32_t i, a, n, left, right
    cdef double at_left, at_right
    cdef Py_ssize_t k
    for k, word in enumerate(words):
        lexicon.fill(view_of(<str?>word), &lattice)
        # word[:left] and word[right:] are the maximal left and right substrings that are terms.
        n = len(word)
        left, right = 1, n - 1
        for i in range(n):
            for a in range(lattice.first[i], lattice.first[i + 1]):
                if i == 0 and lattice.arcs[a].end < n:
                    left = max(left, lattice.arcs[a].end)
                elif i > 0 and lattice.arcs[a].end == n:
                    right = min(right, i)
        at_left = part_log_p(lexicon, &lattice, 0, left, &best) + part_log_p(lexicon, &lattice, left, n, &best)
        at_right = part_log_p(lexicon, &lattice, 0, right, &best) + part_log_p(lexicon, &lattice, right, n, &best)
        log_parts[k] = max(at_left, at_right)
        if left < right:
            log_parts[k] = (
                part_log_p(lexicon, &lattice, 0, left, &best)
                + part_log_p(lexicon, &lattice, left, right, &best)
                + part_log_p(lexicon, &lattice, right, n, &best)
            )
        best_pieces(lexicon, &lattice, 0, n, &best)
        rows[k, 0] = left if at_left >= at_right else right
        rows[k, 1], rows[k, 2], rows[k, 3] = best[n].count, best[n].first, best[n].last
    return log_array, row_array
