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

cdef str NOT_A_PATH = "give the path as one or more str, such as triples('information', 'system')"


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


# Part of a path. Equal names mean equal words, and -1 is the empty stretch.
cdef struct Stretch:
    int32_t name
    SortedList triples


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


cdef inline SortedList triples_of(const TripleSets* sets, int32_t name) noexcept nogil:
    return SortedList(sets.positions.const_data() + sets.first[name], sets.first[name + 1] - sets.first[name])


include "_search.pxi"


cdef class Graph:
    """`words[p]` and `roles[p]` describe position p, and `linked[p]` says that an edge joins it to p + 1."""

    cdef readonly object words, roles, linked
    cdef PairTable edge_names
    cdef Paths edges
    cdef TripleSets sets
    cdef TripleSets vertex_sets  # by word, and empty until first asked for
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

    cdef int find_vertex(self, int32_t word, vector[int32_t]* found) except -1:
        cdef const int32_t[::1] ids
        cdef const uint8_t[::1] roles
        cdef Paths vertices
        cdef Py_ssize_t position
        if self.vertex_sets.first.empty():
            ids, roles, vertices.name_count = self.words, self.roles, 0
            for position in range(ids.shape[0]):
                if roles[position] != OTHER:
                    vertices.positions.push_back(position)
                    vertices.names.push_back(ids[position])
                    vertices.name_count = max(vertices.name_count, ids[position] + 1)
            group(&vertices, &self.vertex_sets)
        cdef SortedList places
        if <size_t>word + 2 < self.vertex_sets.first.size():
            places = triples_of(&self.vertex_sets, word)
            found.assign(places.items, places.items + places.size)
        return 0

    cdef int find_path(self, const vector[int32_t]& path, vector[int32_t]* found) except -1 nogil:
        """Put in `found` the start of each triple of a path of two or more words.

        Neighbouring stretches are intersected in pairs, and equal stretches once, so a long repeat stays cheap.
        """
        cdef vector[Stretch] stretches
        cdef vector[vector[int32_t]] parts, joined  # the triples of the last round's stretches, and of this one's
        cdef PairTable names
        cdef int32_t name, span = 1
        cdef size_t i
        stretches.reserve(path.size())
        for i in range(path.size() - 1):
            name = self.edge_names.find(path[i], path[i + 1])
            if name < 0:
                return 0
            stretches.push_back(Stretch(name, triples_of(&self.sets, name)))
        while stretches.size() > 2:
            names = PairTable()
            joined.clear()
            joined.reserve(stretches.size())  # so that no set moves
            if stretches.size() % 2:
                stretches.push_back(Stretch(-1, SortedList(NULL, 0)))
            for i in range(stretches.size() // 2):
                name = names.intern(stretches[2 * i].name, stretches[2 * i + 1].name)
                if <size_t>name == joined.size():
                    joined.resize(name + 1)
                    self.intersect(stretches[2 * i], stretches[2 * i + 1], span, &joined[name])
                    if joined[name].empty():
                        return 0
                stretches[i] = Stretch(name, SortedList(joined[name].data(), joined[name].size()))
            stretches.resize(stretches.size() // 2)
            parts.swap(joined)
            span *= 2
        stretches.resize(2, Stretch(-1, SortedList(NULL, 0)))
        return self.intersect(stretches[0], stretches[1], span, found)

    cdef int intersect(self, Stretch left, Stretch right, int32_t shift, vector[int32_t]* found) except -1 nogil:
        """Eq. 1, for a `left` of `shift` edges."""
        if right.name < 0:
            found.assign(left.triples.items, left.triples.items + left.triples.size)
        else:
            found.resize(min(left.triples.size, right.triples.size))
            found.resize(sorted_join(left.triples, right.triples, shift, found.data(), self.avx2))
        return 0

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


@cython.final
cdef class Document:
    """Turns a caller's words into a graph's numbers, and a graph's positions into (sentence, start, end)."""

    cdef readonly list vocabulary
    cdef readonly dict numbers
    cdef vector[int32_t] sentence_starts

    def __cinit__(self, list vocabulary not None, sentence_starts):
        self.vocabulary, self.numbers = vocabulary, {word: number for number, word in enumerate(vocabulary)}
        self.sentence_starts = sentence_starts.tolist()

    def __reduce__(self):
        return Document, (self.vocabulary, int32_array(self.sentence_starts))

    cdef int find(self, Graph graph, tuple words, vector[int32_t]* found) except -1:
        cdef vector[int32_t] path
        if not words:
            raise TypeError(NOT_A_PATH)
        path.reserve(len(words))
        for word in words:
            if not isinstance(word, str):
                raise TypeError(NOT_A_PATH)
            number = self.numbers.get(word)
            if number is not None:
                path.push_back(number)
        if <Py_ssize_t>path.size() < len(words):
            return 0
        if path.size() == 1:
            return graph.find_vertex(path[0], found)
        with nogil:
            graph.find_path(path, found)
        return 0

    cdef tuple triple(self, int32_t position, int32_t length):
        cdef const int32_t* first = self.sentence_starts.data()
        cdef size_t half, count = self.sentence_starts.size(), sentence = 0
        while count > 1:  # a bisection without branches, which would be mispredicted
            half = count // 2
            sentence += half * (first[sentence + half] <= position)
            count -= half
        return sentence, position - first[sentence], position - first[sentence] + length

    def positions(self, Graph graph not None, tuple words not None):
        cdef vector[int32_t] found
        self.find(graph, words, &found)
        return int32_array(found)

    def triples(self, Graph graph not None, tuple words not None):
        cdef vector[int32_t] found
        cdef int32_t position
        self.find(graph, words, &found)
        return [self.triple(position, len(words)) for position in found]

    def triples_at(self, const int32_t[::1] positions, const int32_t[::1] lengths):
        return [self.triple(positions[i], lengths[i]) for i in range(positions.shape[0])]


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
