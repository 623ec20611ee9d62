# A key is read as a row of units: its words, and its Han characters one by one. A unit, and a row of them, is known
# by a hash of 64 bits.

cdef enum:
    BREAK = 0  # the unit that stands for a sign, or for the edge of a sentence
    FIRST_SLOTS = 1024

cdef uint64_t ODD = 0x9E3779B97F4A7C15


cdef inline uint64_t chained(uint64_t state, uint64_t item) noexcept nogil:
    """One step of hashing a sequence, from 0."""
    state = ((state ^ state >> 29) + item) * ODD
    return state ^ state >> 32


cdef inline uint64_t hash_of(TextView text) noexcept nogil:
    cdef uint64_t state = 0
    cdef Py_ssize_t i
    for i in range(text.length):
        state = chained(state, text.at(i))
    return state


cdef inline uint64_t hash_of_row(const uint64_t* units, int count) noexcept nogil:
    cdef uint64_t state = 0
    cdef int i
    for i in range(count):
        state = chained(state, units[i])
    return state


cdef struct Extent:  # of a key
    Py_ssize_t units
    Py_ssize_t han  # how many of them are Han


cdef inline Extent write_units(TextView key, Alphabet alphabet, uint64_t* units) noexcept nogil:
    """There must be room for a unit for each character."""
    cdef Extent extent = Extent(0, 0)
    cdef uint64_t word = 0
    cdef uint32_t point
    cdef Py_ssize_t i
    for i in range(key.length + 1):
        point = key.at(i) if i < key.length else c" "
        if point != c" " and (point < 0x80 or alphabet.at(point).kind != HAN):
            word = chained(word, point)
            continue
        if word:
            units[extent.units], word = word, 0
            extent.units += 1
        if point != c" ":
            units[extent.units] = chained(0, point)
            extent.units += 1
            extent.han += 1
    return extent


@cython.final
cdef class Numbering:
    """Numbers hashes 0, 1, 2, ... as they first come. It keeps its memory from one document to the next."""

    cdef Growable[uint64_t] hashes  # by number
    cdef Growable[Py_ssize_t] slots  # a power of two of them, each a number or -1; at most half are taken

    def __cinit__(self):
        self.clear()

    cdef int clear(self) except -1 nogil:
        self.hashes.size = 0
        return self.spread_over(FIRST_SLOTS)

    cdef inline Py_ssize_t* slot_of(self, uint64_t hash) noexcept nogil:
        cdef size_t i = hash & (self.slots.size - 1)
        while self.slots.items[i] >= 0 and self.hashes.items[self.slots.items[i]] != hash:
            i = (i + 1) & (self.slots.size - 1)
        return self.slots.items + i

    cdef inline Py_ssize_t find(self, uint64_t hash) noexcept nogil:
        """The hash's number, or -1."""
        return self.slot_of(hash)[0]

    cdef inline Py_ssize_t number(self, uint64_t hash) except -1 nogil:
        cdef Py_ssize_t* slot = self.slot_of(hash)
        if slot[0] >= 0:
            return slot[0]
        self.hashes.push(hash)
        slot[0] = self.hashes.size - 1
        if 2 * self.hashes.size > self.slots.size:
            self.spread_over(4 * self.slots.size)
        return self.hashes.size - 1

    cdef int spread_over(self, Py_ssize_t count) except -1 nogil:
        cdef Py_ssize_t i
        self.slots.size = 0
        memset(self.slots.add(count), -1, count * sizeof(Py_ssize_t))
        for i in range(self.hashes.size):
            self.slot_of(self.hashes.items[i])[0] = i
        return 0
