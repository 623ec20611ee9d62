# Spellings, units and rows of units are known by hashes of 64 bits.

cdef enum:
    NONE = -1

cdef extern from *:
    const uint64_t ODD "0x9E3779B97F4A7C15ULL"


cdef inline uint64_t chained(uint64_t state, uint64_t item) noexcept nogil:
    """One step of hashing a sequence."""
    state = ((state ^ state >> 29) + item) * ODD
    return state ^ state >> 32


cdef inline uint64_t hash_of_span(const TextView* text, Py_ssize_t start, Py_ssize_t end, uint64_t seed) noexcept nogil:
    """Of the bytes, eight at a time. So only spans of one width compare."""
    cdef const char* data = <const char*>text.data
    cdef Py_ssize_t at = start * text.width, stop = end * text.width
    cdef uint64_t eight = 0, state = chained(seed, (stop - at) * ODD + text.width)
    while stop - at > 8:
        memcpy(&eight, data + at, 8)
        state, at = chained(state, eight), at + 8
    if stop >= 8:  # one load that ends with the span, less the bytes that stand before `at`
        memcpy(&eight, data + stop - 8, 8)
    else:
        memcpy(<char*>&eight + 8 - stop, data, stop)
    return chained(state, eight >> 8 * (8 - (stop - at)))


@cython.final
cdef class Numbering:
    """Numbers hashes 0, 1, 2, ... as they first come. It keeps its memory from one document to the next."""

    cdef Growable[uint64_t] hashes  # by number
    cdef Growable[int32_t] slots  # a power of two of them, each a number or NONE; at most a quarter are taken
    cdef Py_ssize_t first_slots

    def __cinit__(self, Py_ssize_t first_slots=16):
        self.first_slots = first_slots
        self.clear()

    cdef int clear(self) except -1 nogil:
        self.hashes.size = 0
        return self.spread_over(self.first_slots)

    cdef inline int32_t* slot_of(self, uint64_t hash) noexcept nogil:
        cdef size_t i = hash & (self.slots.size - 1)
        while self.slots.items[i] != NONE and self.hashes.items[self.slots.items[i]] != hash:
            i = (i + 1) & (self.slots.size - 1)
        return self.slots.items + i

    cdef inline Py_ssize_t find(self, uint64_t hash) noexcept nogil:
        """The hash's number, or NONE."""
        return self.slot_of(hash)[0]

    cdef inline Py_ssize_t number(self, uint64_t hash) except -1 nogil:
        """Whether a hash is new cannot be foreseen, so both cases take one path: a free slot names the next number."""
        cdef size_t mask = self.slots.size - 1, i = hash & mask
        cdef uint32_t number, unused = self.hashes.size
        self.hashes.items[unused] = hash
        while True:
            number = min(<uint32_t>self.slots.items[i], unused)
            if self.hashes.items[number] == hash:
                break
            i = (i + 1) & mask
        self.slots.items[i] = number
        self.hashes.size += number == unused
        if 4 * self.hashes.size > self.slots.size:
            self.spread_over(4 * self.slots.size)
        return number

    cdef int spread_over(self, Py_ssize_t count) except -1 nogil:
        cdef Py_ssize_t i
        if count // 4 >= INT32_MAX:
            raise MemoryError
        self.hashes.room(count // 4 + 1 - self.hashes.size)  # for all that come before the next spreading
        self.slots.size = 0
        memset(self.slots.add(count), NONE, count * sizeof(int32_t))
        for i in range(self.hashes.size):
            self.slot_of(self.hashes.items[i])[0] = i
        return 0
