# Part of _build: keys that wait to be sorted.

cdef enum:
    DIGIT_BYTES = 7
    END_OF_KEY = 0xFF  # which UTF-8 never holds
    SORTED_AT_ONCE = 1 << 16  # entries; Ctrl-C is not heard meanwhile


cdef struct Entry:
    uint64_t digit  # DIGIT_BYTES of the key, zero-padded, then the number of bytes left (at most DIGIT_BYTES + 1)
    size_t start  # in the pile's bytes


cdef struct Tie:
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
    cdef size_t limit  # the bytes, entries included, at which it is full
    cdef size_t work

    cdef int add(self, TextView key) except -1 nogil:
        cdef size_t needed = self.used + 4 * key.length + 1
        if needed > self.data.size():
            if needed > self.limit // 8:
                self.data.reserve(self.limit)  # growing later would copy it, and so hold it twice
            self.data.resize(needed + 4096)
        self.used += encode_utf8(key, self.data.data() + self.used) + 1
        self.data[self.used - 1] = END_OF_KEY
        self.count += 1
        return 0

    cdef inline bint is_full(self) noexcept nogil:
        return self.used + self.count * sizeof(Entry) >= self.limit

    cdef void clear(self) noexcept nogil:
        cdef vector[Entry] nothing
        self.entries.swap(nothing)
        self.used = self.count = 0

    cdef int index(self) except -1 nogil:
        cdef const uint8_t* key = self.data.data()
        cdef const uint8_t* end = key + self.used
        self.entries.reserve(self.count)
        while key < end:
            self.entries.push_back(Entry(digit_at(key), key - self.data.data()))
            key = <const uint8_t*>memchr(key, END_OF_KEY, end - key) + 1
            count_work(&self.work, 1)
        return 0

    cdef int arrange(self) except -1 nogil:
        """Sort by the first digit, then each run of ties by the next, and so on."""
        cdef vector[Tie] pending
        cdef Tie tie, next_tie
        cdef size_t i
        self.index()
        cdef Entry* entries = self.entries.data()
        tie.first, tie.stop, tie.depth = 0, self.entries.size(), 0
        pending.push_back(tie)
        while not pending.empty():
            tie = pending.back()
            pending.pop_back()
            if tie.depth:
                for i in range(tie.first, tie.stop):
                    prefetch(self.data.data() + entries[i].start + tie.depth)
                for i in range(tie.first, tie.stop):
                    entries[i].digit = digit_at(self.data.data() + entries[i].start + tie.depth)
                    count_work(&self.work, 1)
            sort_by_digit(entries + tie.first, tie.stop - tie.first, &self.work)
            next_tie.first, next_tie.depth = tie.first, tie.depth + DIGIT_BYTES
            for i in range(tie.first + 1, tie.stop + 1):
                if i == tie.stop or entries[i].digit != entries[next_tie.first].digit:
                    if i - next_tie.first > 1 and (entries[next_tie.first].digit & 0xFF) > DIGIT_BYTES:
                        next_tie.stop = i
                        pending.push_back(next_tie)
                    next_tie.first = i
        return 0

    cdef inline Utf8 key(self, size_t rank) noexcept nogil:
        """Return a key of an arranged pile. They are quickest read in order."""
        cdef Utf8 key = Utf8(self.data.data() + self.entries[rank].start, 0)
        if rank + 8 < self.count:
            prefetch(self.data.data() + self.entries[rank + 8].start)
        while key.data[key.size] != END_OF_KEY:
            key.size += 1
        return key


cdef int sort_by_digit(Entry* entries, size_t count, size_t* work) except -1 nogil:
    """Many entries are first dealt out, in place, by the highest byte in which they differ."""
    cdef ByDigit by_digit
    if count <= SORTED_AT_ONCE:
        sort(entries, entries + count, by_digit)
        return count_work(work, count)

    cdef size_t unfilled[256]  # for each byte, the next place in its bucket
    cdef size_t stops[256]
    cdef size_t i, byte, home, shift = 0, first = 0
    cdef uint64_t differing = 0
    for i in range(count):
        differing |= entries[i].digit ^ entries[0].digit
    if differing == 0:
        return 0
    while differing >> shift > 255:
        shift += 8
    memset(stops, 0, sizeof(stops))
    for i in range(count):
        stops[<uint8_t>(entries[i].digit >> shift)] += 1
    for byte in range(256):
        unfilled[byte] = stops[byte - 1] if byte else 0
        stops[byte] += unfilled[byte]
    for byte in range(256):
        while unfilled[byte] < stops[byte]:
            i = unfilled[byte]
            home = <uint8_t>(entries[i].digit >> shift)
            entries[i], entries[unfilled[home]] = entries[unfilled[home]], entries[i]
            unfilled[home] += 1
            count_work(work, 1)
        sort_by_digit(entries + first, stops[byte] - first, work)
        first = stops[byte]
    return 0


cdef inline uint64_t digit_at(const uint8_t* key) noexcept nogil:
    cdef uint64_t digit = 0
    cdef int i
    for i in range(DIGIT_BYTES):
        if key[i] == END_OF_KEY:
            return digit | i
        digit |= <uint64_t>key[i] << 8 * (DIGIT_BYTES - i)
    return digit | (DIGIT_BYTES + (key[DIGIT_BYTES] != END_OF_KEY))
