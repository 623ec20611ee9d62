"""Interleaves the states' rows of arcs into one array with few holes.

Wide rows go first and narrow ones fill the gaps that they leave. Sixty-four bases are tried at once, on bitmaps.
The rows of a class share one pass over the array, so the time is linear in its size. Look-ups wait mostly for
memory: so narrow rows that many keys pass through lie together, and a child lies near its parent.
"""

from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memset

from fastnp._base._native cimport lowest_bit
from fastnp.automaton._interrupts cimport count_work
from fastnp.automaton._table cimport MAX_COUNT, refuse_size

cdef enum:
    CLASSES = 64
    NARROW = 32


cdef inline uint32_t class_of(const Row* row) noexcept nogil:
    """0 for an empty row, 1 to 3 for a narrow one by the visits to each slot, then two to each doubling of width."""
    cdef uint32_t doublings = 0, degree = row.degree
    if degree < NARROW:
        return degree and 1 + (row.visits >= 2 * degree) + (row.visits >= 16 * degree)
    while degree >= 4:
        degree >>= 1
        doublings += 1
    return 2 * doublings + degree


cdef inline uint64_t window(const uint64_t* bitmap, uint32_t first) noexcept nogil:
    """Return the 64 bits from `first` on."""
    cdef uint32_t shift = first & 63
    return bitmap[first >> 6] >> shift | bitmap[(first >> 6) + 1] << 1 << (63 - shift)


cdef int widest_first(const vector[Row]& rows, vector[uint32_t]* order) except -1 nogil:
    """List the rows by falling class, and parents before children within one."""
    cdef size_t starts[CLASSES]
    cdef size_t i, size, total = 0, count = rows.size()
    cdef vector[uint8_t] classes
    classes.resize(count)
    order.resize(count)
    memset(starts, 0, sizeof(starts))
    for i in range(count):
        classes[i] = class_of(&rows[i])
        starts[classes[i]] += 1
    for i in reversed(range(CLASSES)):
        size = starts[i]
        starts[i] = total
        total += size
    for i in reversed(range(count)):
        order[0][starts[classes[i]]] = i
        starts[classes[i]] += 1
    return 0


cdef Py_ssize_t place(
    const vector[Row]& rows, const uint32_t* labels, size_t alphabet, uint32_t reserved, vector[uint32_t]* bases
) except -1 nogil:
    cdef vector[uint32_t] order
    cdef vector[uint64_t] used_slots, used_bases
    cdef size_t reach = alphabet // 64 + 2  # words of slots that one word of bases can touch
    cdef size_t look_back = min(3 + alphabet // 400, <size_t>40)  # words before the last fit that are tried again
    cdef size_t word, first_word = 0, i, work = 0
    cdef uint32_t state, base, slot, highest = reserved, current_class = 0
    cdef uint64_t blocked, everything = ~<uint64_t>0
    cdef const Row* row
    cdef const uint32_t* row_labels

    widest_first(rows, &order)
    bases.assign(order.size(), 0)
    used_bases.assign(reserved // 64 + 1, everything)
    used_bases[reserved // 64] >>= 63 - reserved % 64
    used_slots.resize(used_bases.size() + reach)
    for state in order:
        row = &rows[state]
        if row.degree == 0:
            break
        if class_of(row) != current_class:
            current_class, first_word = class_of(row), 0
        row_labels = labels + row.first
        word = first_word
        while True:
            if word == used_bases.size():
                used_bases.resize(2 * word)
                used_slots.resize(2 * word + reach)
            blocked = used_bases[word]
            for i in range(row.degree):
                blocked |= window(used_slots.data() + word, row_labels[i])
                if blocked == everything:
                    break
            else:
                break
            word += 1
        count_work(&work, row.degree + (word - first_word) // 4)
        if 64 * (word + reach) > MAX_COUNT:
            refuse_size()
        base = 64 * word + lowest_bit(~blocked)
        used_bases[word] |= <uint64_t>1 << (base & 63)
        for i in range(row.degree):
            slot = base + row_labels[i]
            used_slots[slot >> 6] |= <uint64_t>1 << (slot & 63)
        bases[0][state] = base
        highest = max(highest, base)
        if word > first_word + look_back:
            first_word = word - look_back
    return highest
