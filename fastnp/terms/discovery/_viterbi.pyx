"""Segmentation over a lexicon: forward maximum matching, and Viterbi with combination (C) and splitting (S).

A segmentation is an array of tokens with one item a character: the id of the term that starts there, or INSIDE.
"""

cimport cython
from libc.math cimport INFINITY

from fastnp._base._texts cimport view_of
from fastnp.automaton._packed cimport Automaton, Cursor, accepts, label_of, start, step, step_label_ranked, step_ranked
from fastnp.terms.discovery._clauses cimport Clauses
from fastnp._base._characters cimport DIGIT, MARK, character

import numpy as np

cdef enum:
    ZERO_WIDTH_JOINER = 0x200D


cdef inline int add_arc(Lattice* lattice, int32_t end, int32_t term) except -1 nogil:
    if lattice.glued.empty() or not lattice.glued[end]:
        lattice.arcs.push_back(Arc(end, term))
    return 0


cdef inline bint numeral_at(TextView text, Py_ssize_t i) noexcept nogil:
    return 0 <= i < text.length and is_numeral(text.at(i))


cdef inline int32_t number_end(TextView text, int32_t i) noexcept nogil:
    """Return the end of the string of numerals, such as 第五百二十八, that starts at i, or i."""
    cdef int32_t end = i + (text.at(i) == 0x7B2C)  # 第
    if not numeral_at(text, end) or end == i and numeral_at(text, i - 1):
        return i
    while numeral_at(text, end):
        end += 1
    return end


cdef int glue(TextView text, vector[uint8_t]* glued) except -1 nogil:
    """Mark the places inside Latin strings and decimal numbers, and before combining marks."""
    cdef Py_ssize_t i
    cdef uint32_t before, kind
    glued.assign(text.length + 1, False)
    for i in range(1, text.length):
        before, kind = character(text.at(i - 1)).kind, character(text.at(i)).kind
        if kind == MARK or kind < MARK and before <= MARK or text.at(i - 1) == ZERO_WIDTH_JOINER:
            glued[0][i] = True
        elif kind == DIGIT and text.at(i - 1) == c'.' and i >= 2 and character(text.at(i - 2)).kind == DIGIT:
            glued[0][i - 1] = glued[0][i] = True
    return 0


cdef inline void relax(Step* target, double score, int32_t origin, int32_t term) noexcept nogil:
    if score > target.score:
        target.score, target.start, target.term = score, origin, term


@cython.final
cdef class Lexicon:
    """One round's terms and their probabilities. The caller vouches for every id.

    `index` holds the terms' strings, and `term_of_key` their ids in its order. `pairs` has a row (left, right,
    joined) for each combination on offer, with log P(right | left) in `pair_log_p`. `splits` has a row (term,
    length of left, left, right) for each term to be split. `dictionary` adds words of the class UNSEEN_WORD.
    """

    def __cinit__(
        self,
        index,
        const int32_t[::1] term_of_key,
        const float[::1] log_p,
        const float[::1] log_backoff,
        const int32_t[:, ::1] pairs,
        const float[::1] pair_log_p,
        const int32_t[:, ::1] splits,
        dictionary=None,
    ):
        cdef Py_ssize_t i
        self.index = index._snapshot()
        self.dictionary = None if dictionary is None else dictionary._snapshot()
        self.term_of_key, self.splits = term_of_key, splits
        for i in range(log_p.shape[0]):
            self.entries.push_back(Entry(log_p[i], log_backoff[i], -1, False, False))
        for i in range(splits.shape[0]):
            self.entries[splits[i, 0]].split = i
        for i in range(pairs.shape[0]):
            if self.pairs.intern(pairs[i, 0], pairs[i, 1]) == <int32_t>self.pair_terms.size():
                self.pair_terms.push_back(pairs[i, 2])
                self.pair_log_p.push_back(pair_log_p[i])
                self.entries[pairs[i, 0]].opens = self.entries[pairs[i, 1]].closes = True

    cdef int fill(self, TextView text, Lattice* lattice) except -1 nogil:
        """List the terms in `text`. Each place gets an arc to the next allowed place, so a path always exists."""
        cdef const Automaton* index = &self.index.view
        cdef Cursor cursor
        cdef int32_t i, end, term, length = text.length
        cdef bint covered
        lattice.arcs.clear()
        lattice.first.resize(length + 1)
        lattice.labels.resize(length)
        for i in range(length):
            lattice.labels[i] = label_of(index, text.at(i))
        for i in range(length):
            lattice.first[i] = lattice.arcs.size()
            if not lattice.glued.empty() and lattice.glued[i]:
                continue
            end = number_end(text, i)
            if end > i + 1:
                add_arc(lattice, end, NUMBER)
            cursor, end, covered = start(index), i, False
            while end < length and step_label_ranked(index, &cursor, lattice.labels[end]):
                end += 1
                if accepts(index, &cursor):
                    term = self.term_of_key[cursor.rank]
                    if self.entries[term].log_p > -INFINITY:
                        add_arc(lattice, end, term)
                        covered |= end == i + 1
            if self.dictionary is not None:
                cursor, end = start(&self.dictionary.view), i
                while end < length and step(&self.dictionary.view, &cursor, text.at(end)):
                    end += 1
                    if accepts(&self.dictionary.view, &cursor):
                        add_arc(lattice, end, UNSEEN_WORD)
            end = i + 1
            while not lattice.glued.empty() and lattice.glued[end]:
                end += 1
            if end > i + 1 or not covered:
                add_arc(lattice, end, NUMBER if character(text.at(i)).kind == DIGIT else OTHER)
        lattice.first[length] = lattice.arcs.size()
        return 0

    cdef int best_path(self, const Lattice* lattice, vector[Step]* steps, int32_t* tokens) except -1 nogil:
        """Viterbi-C/S: write the likeliest segmentation to `tokens`."""
        cdef int32_t i, a, b, pair, row, length = lattice.first.size() - 1
        cdef const Entry* entry
        cdef Arc arc, second
        cdef double score
        steps.assign(length + 1, Step(-INFINITY, 0, OTHER))
        cdef Step* best = steps.data()
        best[0].score = 0
        for i in range(length):
            tokens[i] = INSIDE
            for a in range(lattice.first[i], lattice.first[i + 1]):
                arc = lattice.arcs[a]
                entry = &self.entries[arc.term]
                if entry.split >= 0:
                    # Viterbi-S: the term stands for its two parts. A negative id says so until the path is read.
                    score = self.entries[self.splits[entry.split, 2]].log_p
                    score += self.entries[self.splits[entry.split, 3]].log_p
                    relax(&best[arc.end], best[i].score + score, i, -1 - entry.split)
                    continue
                score = best[i].score + entry.log_p
                if arc.end == length or not entry.opens:
                    relax(&best[arc.end], score, i, arc.term)
                    continue
                # Viterbi-C: the next term either combines with this one, or is reached by backing off.
                relax(&best[arc.end], score + entry.log_backoff, i, arc.term)
                for b in range(lattice.first[arc.end], lattice.first[arc.end + 1]):
                    second = lattice.arcs[b]
                    if self.entries[second.term].closes:
                        pair = self.pairs.find(arc.term, second.term)
                        if pair >= 0:
                            relax(&best[second.end], score + self.pair_log_p[pair], i, self.pair_terms[pair])
        i = length
        while i > 0:
            a, i = best[i].term, best[i].start
            tokens[i] = a
            if a < 0:
                row = -1 - a
                tokens[i], tokens[i + self.splits[row, 1]] = self.splits[row, 2], self.splits[row, 3]
        return 0

    def segment(self, Clauses clauses not None, int32_t[::1] tokens, Py_ssize_t first, Py_ssize_t stop):
        """Segment clauses [first, stop) in place, and return the number of characters whose token changed."""
        cdef Lattice lattice
        cdef vector[Step] steps
        cdef vector[int32_t] path
        cdef Py_ssize_t clause, i, changed = 0
        cdef int32_t* old
        with nogil:
            for clause in range(first, stop):
                self.fill(clauses.view(clause), &lattice)
                path.resize(lattice.labels.size())
                self.best_path(&lattice, &steps, path.data())
                old = &tokens[clauses.offsets[clause]]
                for i in range(<Py_ssize_t>path.size()):
                    changed += old[i] != path[i]
                    old[i] = path[i]
        return changed

    def match_forward(self, Clauses clauses not None, int32_t[::1] tokens, Py_ssize_t first, Py_ssize_t stop):
        """Segment clauses [first, stop) by forward maximum matching. `tokens` must be all INSIDE."""
        cdef Lattice lattice
        cdef Py_ssize_t clause
        cdef int32_t i, a
        cdef Arc longest
        with nogil:
            for clause in range(first, stop):
                self.fill(clauses.view(clause), &lattice)
                i = 0
                while i < <int32_t>lattice.labels.size():
                    longest = lattice.arcs[lattice.first[i]]
                    for a in range(lattice.first[i] + 1, lattice.first[i + 1]):
                        if lattice.arcs[a].end > longest.end:
                            longest = lattice.arcs[a]
                    tokens[clauses.offsets[clause] + i] = longest.term
                    i = longest.end

    def cut(self, list chunks):
        """Return the words of the strings `chunks`, which may hold any characters."""
        cdef Lattice lattice
        cdef vector[Step] steps
        cdef vector[int32_t] tokens
        cdef TextView text
        cdef Py_ssize_t i, begin
        words = []
        for chunk in chunks:
            text = view_of(<str?>chunk)
            with nogil:
                glue(text, &lattice.glued)
                self.fill(text, &lattice)
                tokens.resize(text.length)
                self.best_path(&lattice, &steps, tokens.data())
            begin = 0
            for i in range(1, text.length + 1):
                if i == text.length or tokens[i] != INSIDE:
                    words.append(chunk[begin:i])
                    begin = i
        return words


def occurring_keys(dictionary, Clauses clauses not None):
    """Return the key ids of the words of a MinimalDFA that stand anywhere in the clauses."""
    cdef Packed packed = dictionary._snapshot()
    found = np.zeros(packed.view.count, np.uint8)
    cdef uint8_t[::1] seen = found
    cdef Cursor cursor
    cdef size_t clause
    cdef int32_t i, end, stop
    with nogil:
        for clause in range(clauses.weights.size()):
            stop = clauses.offsets[clause + 1]
            for i in range(clauses.offsets[clause], stop):
                cursor, end = start(&packed.view), i
                while end < stop and step_ranked(&packed.view, &cursor, clauses.chars[end]):
                    end += 1
                    if accepts(&packed.view, &cursor):
                        seen[cursor.rank] = True
    return np.flatnonzero(found)
