"""Daciuk's algorithm for sorted keys, and the sort that feeds it when they come in another order."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libc.string cimport memchr
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView
from fastnp._base._texts cimport view_of
from fastnp._base._native cimport prefetch
from fastnp.automaton._listing cimport Listing, listing, view_of_code_points
from fastnp.automaton._table cimport Arc, Table, intern


cdef extern from "utf8.hpp" namespace "fastnp" nogil:
    size_t decode_utf8(const uint8_t* data, size_t size, uint32_t* out, bint surrogates) noexcept
    size_t encode_utf8(TextView text, uint8_t* out) noexcept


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


cdef enum:
    DIGIT_BYTES = 7


cdef struct Entry:
    uint64_t digit  # DIGIT_BYTES of the key, zero-padded, then the number of bytes left (at most DIGIT_BYTES + 1)
    size_t start  # in the pile's bytes; the key ends before the next 0xFF, which UTF-8 never holds


cdef struct Run:
    size_t first
    size_t stop
    size_t depth  # its keys agree on this many bytes


cdef extern from *:
    """
    struct ByDigit {
        template <class T> bool operator()(const T& a, const T& b) const { return a.digit < b.digit; }
    };
    """
    cppclass ByDigit:
        pass


@cython.final
@cython.internal
cdef class Pile:
    """Keys in any order, kept as UTF-8 so that the caller's strings can go."""

    cdef vector[uint8_t] data
    cdef size_t used
    cdef size_t count
    cdef vector[Entry] entries  # made last, at their full size: a vector that grows needs up to twice its memory

    cdef int add(self, TextView key) except -1 nogil:
        cdef size_t needed = self.used + 4 * key.length + 1
        if needed > self.data.size():
            self.data.resize(needed + 4096)
        self.used += encode_utf8(key, self.data.data() + self.used) + 1
        self.data[self.used - 1] = 0xFF
        self.count += 1
        return 0

    cdef int index(self) except -1 nogil:
        cdef const uint8_t* key = self.data.data()
        cdef const uint8_t* end = key + self.used
        self.entries.reserve(self.count)
        while key < end:
            self.entries.push_back(Entry(digit_at(key), key - self.data.data()))
            key = <const uint8_t*>memchr(key, 0xFF, end - key) + 1
        return 0

    cdef int arrange(self) except -1 nogil:
        """Sort by the first digit, then each run of ties by the next, and so on."""
        cdef vector[Run] runs
        cdef Run run, ties
        cdef Entry* entries = self.entries.data()
        cdef ByDigit by_digit
        cdef size_t i
        run.first, run.stop, run.depth = 0, self.entries.size(), 0
        runs.push_back(run)
        while not runs.empty():
            run = runs.back()
            runs.pop_back()
            if run.depth:
                for i in range(run.first, run.stop):
                    prefetch(self.data.data() + entries[i].start + run.depth)
                for i in range(run.first, run.stop):
                    entries[i].digit = digit_at(self.data.data() + entries[i].start + run.depth)
            sort(entries + run.first, entries + run.stop, by_digit)
            ties.first, ties.depth = run.first, run.depth + DIGIT_BYTES
            for i in range(run.first + 1, run.stop + 1):
                if i == run.stop or entries[i].digit != entries[ties.first].digit:
                    if i - ties.first > 1 and (entries[ties.first].digit & 0xFF) > DIGIT_BYTES:
                        ties.stop = i
                        runs.push_back(ties)
                    ties.first = i
        return 0

    cdef int pour(self, SortedBuilder builder) except -1 nogil:
        cdef vector[uint32_t] code_points
        cdef const uint8_t* key
        cdef size_t i, size
        for i in range(self.entries.size()):
            if i + 8 < self.entries.size():
                prefetch(self.data.data() + self.entries[i + 8].start)
            key, size = self.data.data() + self.entries[i].start, 0
            while key[size] != 0xFF:
                size += 1
            if size > code_points.size():
                code_points.resize(size)
            builder.add(view_of_code_points(code_points.data(), decode_utf8(key, size, code_points.data(), True)))
        return 0


cdef inline uint64_t digit_at(const uint8_t* key) noexcept nogil:
    cdef uint64_t digit = 0
    cdef int i
    for i in range(DIGIT_BYTES):
        if key[i] == 0xFF:
            return digit | i
        digit |= <uint64_t>key[i] << 8 * (DIGIT_BYTES - i)
    return digit | (DIGIT_BYTES + (key[DIGIT_BYTES] != 0xFF))


@cython.final
@cython.internal
cdef class Builder:
    """Streams keys into the automaton for as long as they are sorted, and piles them up from then on."""

    cdef SortedBuilder stream
    cdef Pile pile

    def __cinit__(self):
        self.stream = SortedBuilder()

    cdef inline int add(self, TextView key) except -1:
        cdef Listing earlier
        if self.pile is None:
            if self.stream.add(key):
                return 0
            earlier = listing(self.stream.finish(), view_of(""))
            self.stream, self.pile = SortedBuilder(), Pile()
            while earlier.advance():
                self.pile.add(view_of_code_points(earlier.key.data(), earlier.key.size()))
        return self.pile.add(key)

    cdef Table finish(self):
        if self.pile is not None:
            with nogil:
                self.pile.index()
                self.pile.arrange()
                self.pile.pour(self.stream)
        return self.stream.finish()


def build(keys):
    """Return the table of an iterable of keys, which may repeat and come in any order."""
    cdef Builder builder = Builder()
    cdef Py_ssize_t i = 0
    for key in keys:
        if not isinstance(key, str):
            raise TypeError(f"keys[{i}] must be a str, not {type(key).__name__}")
        builder.add(view_of(key))
        i += 1
        if i & 0xFFFF == 0:
            PyErr_CheckSignals()
    return builder.finish()
