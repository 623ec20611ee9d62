"""Daciuk's algorithm for sorted keys, and the sort and the merge that feed it when they come in another order."""

cimport cython
from cpython.unicode cimport PyUnicode_AsEncodedString
from libc.stdint cimport SIZE_MAX, uint8_t, uint32_t, uint64_t
from libc.string cimport memchr, memcmp, memset
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView, prefetch
from fastnp._base._texts cimport view_of
from fastnp.automaton._interrupts cimport count_work
from fastnp.automaton._listing cimport Listing, listing, view_of_code_points
from fastnp.automaton._table cimport Arc, Table, intern

from fastnp._base.arguments import at_least


cdef extern from "utf8.hpp" namespace "fastnp" nogil:
    size_t decode_utf8(const uint8_t* data, size_t size, uint32_t* out, bint surrogates) noexcept
    size_t encode_utf8(TextView text, uint8_t* out) noexcept

cdef enum:
    LEAST_MEMORY = 1 << 14  # a smaller run would take more memory to read back than it saves
    # marisa-trie needs about this many bytes for each key while it builds, so a run is cut into many small tries.
    TRIE_BYTES_A_KEY = 100
    TRIE_BYTES = 1 << 20


cdef struct Utf8:
    const uint8_t* data
    size_t size


include "_pile.pxi"
include "_merge.pxi"


cdef struct Level:
    uint32_t code_point  # of the arc that leads here
    bint final
    size_t first  # where its finished arcs start on the stack


@cython.final
@cython.internal
cdef class SortedBuilder:
    """Only the states along the last key can still change. The rest are in the table, and so are minimal."""

    cdef Table table
    cdef vector[Level] levels  # levels[0 : depth + 1] is the path of the last key
    cdef vector[Arc] arcs
    cdef size_t depth

    def __cinit__(self):
        self.table = Table()
        self.levels.resize(1)

    cdef int add(self, TextView key) except -1 nogil:
        """Add a key and return 1, or return 0 and change nothing if it sorts before the last one."""
        cdef size_t i, shared = 0, length = key.length, limit = min(length, self.depth)
        cdef Level* levels = self.levels.data()
        while shared < limit and levels[shared + 1].code_point == key.at(shared):
            shared += 1
        if shared < self.depth and (shared == length or key.at(shared) < levels[shared + 1].code_point):
            return 0
        self.close_to(shared)
        if length >= self.levels.size():
            self.levels.resize(length + 1)
            levels = self.levels.data()
        for i in range(shared, length):
            levels[i + 1].code_point, levels[i + 1].final, levels[i + 1].first = key.at(i), False, self.arcs.size()
        levels[length].final = True
        self.depth = length
        return 1

    cdef inline int close_to(self, size_t depth) except -1 nogil:
        """Replace or register each state of the path below `depth`."""
        cdef const Level* level
        cdef Arc arc
        while self.depth > depth:
            level = &self.levels[self.depth]
            arc.code_point = level.code_point
            arc.target = intern(self.table, level.final, self.arcs.data() + level.first, self.arcs.size() - level.first)
            self.arcs.resize(level.first)
            self.arcs.push_back(arc)
            self.depth -= 1
        return 0

    cdef Table finish(self):
        self.close_to(0)
        intern(self.table, self.levels[0].final, self.arcs.data(), self.arcs.size())
        self.table.finish()
        return self.table


@cython.final
@cython.internal
cdef class Builder:
    """Streams keys into the automaton for as long as they are sorted, and piles them up from then on.

    A pile that reaches `memory` bytes is sorted and set aside as a run. The runs are merged at the end.
    """

    cdef SortedBuilder stream
    cdef Pile pile
    cdef object runs  # None until the first
    cdef size_t memory
    cdef vector[uint32_t] code_points
    cdef size_t work

    def __cinit__(self, memory):
        self.stream = SortedBuilder()
        self.memory = SIZE_MAX if memory is None else max(LEAST_MEMORY, min(at_least("memory", memory, 1), SIZE_MAX))

    def __enter__(self):
        return self

    def __exit__(self, *error):
        if self.runs is not None:
            self.runs.close()

    cdef inline int add(self, TextView key) except -1:
        count_work(&self.work, 1 + key.length // 8)
        if self.pile is None:
            if self.stream.add(key):
                return 0
            self.start_piling()
        self.pile.add(key)
        if self.pile.is_full():
            self.set_aside()
        return 0

    cdef int start_piling(self) except -1:
        cdef Listing earlier = listing(self.stream.finish(), view_of(""))
        self.stream, self.pile = SortedBuilder(), Pile()
        self.pile.limit = self.memory
        while earlier.advance():
            self.add(view_of_code_points(earlier.key.data(), earlier.key.size()))
        return 0

    cdef int set_aside(self) except -1:
        cdef size_t rank, cost = 0
        cdef Utf8 key
        cdef list keys = []
        if self.runs is None:
            from fastnp.automaton._runs import Runs

            self.runs = Runs()
        with nogil:
            self.pile.arrange()
        self.runs.begin()
        for rank in range(self.pile.count):
            key = self.pile.key(rank)
            keys.append((<const char*>key.data)[:key.size])
            cost += key.size + TRIE_BYTES_A_KEY
            if cost >= TRIE_BYTES or rank + 1 == self.pile.count:
                self.runs.extend(keys)
                keys, cost = [], 0
            count_work(&self.work, 4 + key.size // 8)
        self.pile.clear()
        return 0

    cdef inline int decode(self, Utf8 key, TextView* view) except -1 nogil:
        if key.size > self.code_points.size():
            self.code_points.resize(key.size)
        cdef uint32_t* code_points = self.code_points.data()
        view[0] = view_of_code_points(code_points, decode_utf8(key.data, key.size, code_points, True))
        return 0

    cdef int add_merged(self, streams) except -1:
        cdef Merge merge = Merge(streams)
        cdef TextView key
        while not merge.heads.empty():
            self.decode(merge.heads[0].key, &key)
            self.add(key)
            merge.advance()
        return 0

    cdef Table finish(self):
        cdef size_t rank
        cdef TextView key
        if self.runs is not None:
            self.set_aside()
            self.pile = None
            self.add_merged(self.runs.streams())
            assert self.pile is None, "a run of keys was not sorted"
        elif self.pile is not None:
            with nogil:
                self.pile.arrange()
                for rank in range(self.pile.count):
                    self.decode(self.pile.key(rank), &key)
                    self.stream.add(key)
                    count_work(&self.work, 1 + key.length // 8)
        return self.stream.finish()


def build(keys, memory=None):
    """Return the table of an iterable of keys, which may repeat and come in any order."""
    cdef Builder builder = Builder(memory)
    cdef Py_ssize_t i = 0
    with builder:
        for key in keys:
            if not isinstance(key, str):
                raise TypeError(f"keys[{i}] must be a str, not {type(key).__name__}")
            builder.add(view_of(key))
            i += 1
        return builder.finish()


def merge(streams, memory=None):
    """Return the table of the keys of several iterables of str. If each is sorted, no key waits in memory."""
    cdef Builder builder = Builder(memory)
    with builder:
        builder.add_merged(streams)
        return builder.finish()
