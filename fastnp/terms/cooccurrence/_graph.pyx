"""The co-occurrence graph over numbered words: triple sets, their intersection, and the longest-path search.

Words are numbered by position through the whole document. All triples of one path have the same length, so a
triple is stored as the position of its first word, and a triple set as an increasing list of positions.
"""

import numpy as np

cimport cython
from libc.stdint cimport INT32_MAX, int32_t, uint8_t
from libcpp.pair cimport pair
from libcpp.queue cimport priority_queue
from libcpp.vector cimport vector

from fastnp.terms._tables cimport PairTable, int32_array


cdef extern from "sorted_join.hpp" namespace "fastnp" nogil:
    cdef struct SortedList:
        const int32_t* items
        size_t size
    size_t sorted_join(SortedList left, SortedList right, int32_t shift, int32_t* out, bint avx2) noexcept
    bint use_avx2() noexcept


cpdef enum Role:
    OTHER = 0
    MODIFIER = 1
    NOUN = 2


# Occurrences of paths of one length, by position. Equal names, in [0, name_count), mean equal words.
cdef cppclass Paths:
    vector[int32_t] positions
    vector[int32_t] names
    int32_t name_count


# The same occurrences by name: path i has the triples positions[first[i]:first[i + 1]].
cdef cppclass TripleSets:
    vector[int32_t] first
    vector[int32_t] positions


cdef int group(const Paths* paths, TripleSets* sets) except -1 nogil:
    cdef size_t i
    cdef int32_t name
    sets.first.assign(paths.name_count + 2, 0)
    sets.positions.resize(paths.positions.size())
    for i in range(paths.names.size()):
        sets.first[paths.names[i] + 2] += 1
    for name in range(paths.name_count):
        sets.first[name + 2] += sets.first[name + 1]
    for i in range(paths.names.size()):
        name = paths.names[i]
        sets.positions[sets.first[name + 1]] = paths.positions[i]
        sets.first[name + 1] += 1
    return 0


cdef int reduce_paths(Paths* paths, int32_t threshold) except -1 nogil:
    """The paper's reduction: drop each path that has fewer than `threshold` triples."""
    cdef vector[int32_t] sizes
    cdef size_t i, kept = 0
    sizes.resize(paths.name_count)
    for i in range(paths.names.size()):
        sizes[paths.names[i]] += 1
    for i in range(paths.names.size()):
        paths.positions[kept], paths.names[kept] = paths.positions[i], paths.names[i]
        kept += sizes[paths.names[i]] >= threshold
    paths.positions.resize(kept)
    paths.names.resize(kept)
    return 0


cdef int intersect_all(const Paths* parts, int32_t shift, Paths* joined) except -1 nogil:
    """Intersect, in one pass, each path's triples with those of every path that starts `shift` words later.

    Each stretch of a frequent path is frequent, so all positions between the two must be in `parts` too.
    """
    cdef PairTable names
    cdef Py_ssize_t i
    joined.positions.clear()
    joined.names.clear()
    for i in range(<Py_ssize_t>parts.positions.size() - shift):
        if parts.positions[i + shift] == parts.positions[i] + shift:
            joined.positions.push_back(parts.positions[i])
            joined.names.push_back(names.intern(parts.names[i], parts.names[i + shift]))
    joined.name_count = names.size()
    return 0


@cython.final
@cython.internal
cdef class Search:
    """Takes the longest path, deletes it, and repeats.

    Level k holds the frequent paths of 2**k edges. A longer path, of fewer than 2**(k + 1) edges, is the
    intersection of its first and last such stretch. Deletion never lengthens a path, so the lengths are visited
    once, downwards, and all paths of one length are taken from one queue.

    A level is kept for the way down only if it is at most half the last one kept, so memory stays linear. The others
    come of long repeats, which are deleted early, so making them again costs little.
    """

    cdef const uint8_t* roles
    cdef int32_t threshold
    cdef Py_ssize_t limit
    cdef vector[uint8_t] deleted  # by the position of an edge's first word
    cdef vector[Paths] kept
    cdef vector[int32_t] kept_spans  # the number of edges in each kept level's paths
    cdef Paths level, paths
    cdef TripleSets sets
    cdef vector[int32_t] lengths, counts, starts  # the result

    cdef int run(self, const Paths* edges, int32_t fewest_edges) except -1 nogil:
        cdef int32_t span = INT32_MAX, most, length
        self.kept.push_back(edges[0])
        self.kept_spans.push_back(1)
        while span and <Py_ssize_t>self.lengths.size() != self.limit:
            span = self.climb(span)
            most = span + (span - 1)
            while <Py_ssize_t>self.lengths.size() != self.limit:
                most = min(most, span - 1 + self.drop_deleted(&self.level, span))
                length = self.longest(&self.level, span, max(span, fewest_edges), most)
                if length == 0:
                    break
                self.take_all(length)
                most = length - 1
            span //= 2
        return 0

    cdef int32_t climb(self, int32_t most) except -1 nogil:
        """Make `level` the highest that can hold a path and whose span is at most `most`. Return that span."""
        while self.kept_spans.back() > most:
            self.kept.pop_back()
            self.kept_spans.pop_back()
        cdef int32_t span = self.kept_spans.back()
        self.drop_deleted(&self.kept.back(), span)
        reduce_paths(&self.kept.back(), self.threshold)
        self.level = self.kept.back()
        while span <= most // 2 and <Py_ssize_t>self.level.positions.size() > span:
            intersect_all(&self.level, span, &self.paths)
            reduce_paths(&self.paths, self.threshold)
            self.level.positions.swap(self.paths.positions)
            self.level.names.swap(self.paths.names)
            self.level.name_count = self.paths.name_count
            span *= 2
            if 2 * self.level.positions.size() <= self.kept.back().positions.size():
                self.kept.push_back(self.level)
                self.kept_spans.push_back(span)
        return span

    cdef inline bint intact(self, int32_t position, int32_t length) noexcept nogil:
        # Whatever was deleted had `length` edges or more, so it cannot lie strictly inside.
        return not (self.deleted[position] or self.deleted[position + length - 1])

    cdef int32_t drop_deleted(self, Paths* level, int32_t span) noexcept nogil:
        """Remove the triples that have lost an edge, and return the longest run of consecutive positions left."""
        cdef size_t i, kept = 0
        cdef int32_t run = 0, longest = 0
        for i in range(level.positions.size()):
            if self.intact(level.positions[i], span):
                run = run + 1 if kept and level.positions[kept - 1] + 1 == level.positions[i] else 1
                longest = max(longest, run)
                level.positions[kept], level.names[kept] = level.positions[i], level.names[i]
                kept += 1
        while level.positions.size() > kept:
            level.positions.pop_back()
            level.names.pop_back()
        return longest

    cdef int32_t longest(self, const Paths* level, int32_t span, int32_t low, int32_t high) except -1 nogil:
        """Return the greatest length in [low, high] at which a path is frequent, or 0. Its triples are in `sets`."""
        cdef int32_t best = 0, probe = high, tried = 0
        while low <= high:
            if self.any_frequent(level, span, probe):
                best, low = probe, probe + 1
            else:
                high = probe - 1
            # After the upper bound try the lower, since most levels have nothing; then bisect.
            probe, tried = low if tried == 0 else low + (high - low) // 2, probe
        if best and tried != best:
            self.any_frequent(level, span, best)
        return best

    cdef int any_frequent(self, const Paths* level, int32_t span, int32_t length) except -1 nogil:
        cdef int32_t name, _first
        intersect_all(level, length - span, &self.paths)
        group(&self.paths, &self.sets)
        for name in range(self.paths.name_count):
            if self.weight(name, length, &_first) >= self.threshold:
                return 1
        return 0

    cdef inline bint counts_as_phrase(self, int32_t position, int32_t length) noexcept nogil:
        return self.roles[position + length] == NOUN and self.intact(position, length)

    cdef int32_t weight(self, int32_t name, int32_t length, int32_t* first) noexcept nogil:
        """Count a path's occurrences that share no word, leftmost first."""
        cdef int32_t i, position, free_from = 0, count = 0
        for i in range(self.sets.first[name], self.sets.first[name + 1]):
            position = self.sets.positions[i]
            if position >= free_from and self.counts_as_phrase(position, length):
                if count == 0:
                    first[0] = position
                count += 1
                free_from = position + length + 1
        return count

    cdef int take_all(self, int32_t length) except -1 nogil:
        # Entries are ((weight, -first position), name). Deletion only lowers a key, so a stale one is requeued.
        cdef priority_queue[pair[pair[int32_t, int32_t], int32_t]] queue
        cdef pair[pair[int32_t, int32_t], int32_t] entry
        cdef int32_t name, weight, first = 0
        for name in range(self.paths.name_count):
            weight = self.weight(name, length, &first)
            if weight >= self.threshold:
                entry.first.first, entry.first.second, entry.second = weight, -first, name
                queue.push(entry)
        while not queue.empty() and <Py_ssize_t>self.lengths.size() != self.limit:
            entry = queue.top()
            queue.pop()
            weight = self.weight(entry.second, length, &first)
            if weight == entry.first.first and -first == entry.first.second:
                self.take(entry.second, length)
            elif weight >= self.threshold:
                entry.first.first, entry.first.second = weight, -first
                queue.push(entry)
        return 0

    cdef int take(self, int32_t name, int32_t length) except -1 nogil:
        """Record a path, and delete the edges of all its occurrences, the overlapped ones too."""
        cdef vector[int32_t] occurrences
        cdef int32_t i, position, free_from = 0, cleared_to = 0, count = 0
        for i in range(self.sets.first[name], self.sets.first[name + 1]):
            if self.counts_as_phrase(self.sets.positions[i], length):
                occurrences.push_back(self.sets.positions[i])
        for position in occurrences:
            if position >= free_from:
                self.starts.push_back(position)
                count += 1
                free_from = position + length + 1
            for i in range(max(position, cleared_to), position + length):
                self.deleted[i] = True
            cleared_to = position + length
        self.lengths.push_back(length + 1)
        self.counts.push_back(count)
        return 0


cdef class Graph:
    """`words[p]` and `roles[p]` describe position p, and `linked[p]` says that an edge joins it to p + 1."""

    cdef readonly object words, roles, linked
    cdef PairTable edge_names
    cdef Paths edges
    cdef TripleSets sets
    cdef bint avx2

    def __cinit__(self, words, roles, linked):
        cdef const int32_t[::1] ids = words
        cdef const uint8_t[::1] links = linked
        cdef Py_ssize_t position
        if not len(words) == len(roles) == len(linked):
            raise ValueError("words, roles and linked must have one item for each position")
        self.words, self.roles, self.linked = words, roles, linked
        self.avx2 = use_avx2()
        with nogil:
            for position in range(ids.shape[0] - 1):
                if links[position]:
                    self.edges.positions.push_back(position)
                    self.edges.names.push_back(self.edge_names.intern(ids[position], ids[position + 1]))
            self.edges.name_count = self.edge_names.size()
            group(&self.edges, &self.sets)

    def __reduce__(self):
        return Graph, (self.words, self.roles, self.linked)

    def edge_sets(self):
        """Return (first, positions): edge i, in order of appearance, has the triples positions[first[i]:first[i+1]]."""
        return int32_array(self.sets.first)[: self.edges.name_count + 1], int32_array(self.sets.positions)

    def triples(self, list path):
        """Return the start of each triple of a path of two or more words.

        Neighbouring stretches are intersected in pairs, and equal stretches once, so a long repeat stays cheap.
        """
        cdef int32_t name, span = 1
        cdef const int32_t[::1] every = None
        names = [self.edge_names.find(path[i], path[i + 1]) for i in range(len(path) - 1)]
        if min(names) < 0:
            return np.empty(0, np.int32)
        sets = {}
        for name in set(names):
            every = <int32_t[:self.sets.first[name + 1] - self.sets.first[name]]>(
                &self.sets.positions[self.sets.first[name]]
            )
            sets[name] = np.asarray(every)
        while len(names) > 1:
            pairs, joined = {}, {}
            names = [pairs.setdefault(tuple(names[i : i + 2]), len(pairs)) for i in range(0, len(names), 2)]
            for parts, name in pairs.items():
                left = sets[parts[0]]
                joined[name] = left if len(parts) == 1 else self.intersect(left, sets[parts[1]], span)
                if len(joined[name]) == 0:
                    return joined[name]
            sets, span = joined, span * 2
        return sets[names[0]].copy()

    cdef object intersect(self, const int32_t[::1] left, const int32_t[::1] right, int32_t shift):
        result = np.empty(min(left.shape[0], right.shape[0]), np.int32)
        cdef int32_t[::1] out = result
        cdef size_t found
        with nogil:
            found = sorted_join(
                SortedList(&left[0], left.shape[0]), SortedList(&right[0], right.shape[0]), shift, &out[0], self.avx2
            )
        return result[:found]

    def search(self, int32_t threshold, int32_t min_length, Py_ssize_t limit=-1):
        """Return (lengths, counts, starts) of the paths in the order taken; path i has the next counts[i] starts."""
        cdef const uint8_t[::1] roles = self.roles
        cdef Search search = Search()
        if not self.edges.positions.empty():
            search.roles, search.threshold, search.limit = &roles[0], threshold, limit
            with nogil:
                search.deleted.resize(roles.shape[0])
                search.run(&self.edges, max(min_length - 1, 1))
        return int32_array(search.lengths), int32_array(search.counts), int32_array(search.starts)


def number_words(sentences, role_of):
    """Return (vocabulary, words, roles, sentence starts). A word whose role is OTHER gets the number -1."""
    cdef vector[int32_t] words, roles, starts
    cdef dict numbers = {}, known_roles = {}
    cdef int32_t role
    for sentence in sentences:
        starts.push_back(words.size())
        if isinstance(sentence, str):
            raise TypeError(f"sentences[{starts.size() - 1}] must be a list of (word, tag), not a str")
        for token in getattr(sentence, "tokens", sentence) if type(sentence) is not list else sentence:
            if isinstance(token, (tuple, list)) and len(token) == 2:
                word, tag = token
            else:
                word, tag = getattr(token, "text", None), getattr(token, "tag", None)
            if not (isinstance(word, str) and isinstance(tag, str)):
                place = f"sentences[{starts.size() - 1}][{words.size() - starts.back()}]"
                raise TypeError(f"{place} must be a (word, tag) pair of str, not {token!r}")
            found = known_roles.get(tag)
            if found is None:
                found = known_roles[tag] = role_of(tag)
            role = found
            roles.push_back(role)
            words.push_back(-1 if role == OTHER else numbers.setdefault(word, len(numbers)))
    return list(numbers), int32_array(words), int32_array(roles).astype(np.uint8), int32_array(starts)
