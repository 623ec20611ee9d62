"""Looking many keys up at once.

One walk is a chain of loads, each waiting for the last, that ends in a mispredicted branch. So keys of one width
are gathered, ordered by length and walked side by side, one step of each in turn and without branches. The
processor then overlaps their loads.
"""

from cpython.list cimport PyList_GET_ITEM
from cpython.object cimport PyObject
from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView
from fastnp._base._texts cimport Texts, is_str, view_of_item
from fastnp._base._native cimport prefetch
from fastnp.automaton._interrupts cimport count_work
from fastnp.automaton._packed cimport Packed
from fastnp.automaton._walk cimport (
    Automaton, Cursor, label_of_unit, link_at, link_label, rank_at, slot_of, start, step_ranked, unit_t,
)

cdef enum:
    KEYS_IN_A_TURN = 1 << 15
    LOOK_AHEAD = 24  # strings
    LANES = 256
    LONGEST = 127  # a longer key is walked alone

# Whether each key is there, or its key_id and -1 if it is not.
ctypedef fused answer_t:
    uint8_t
    int64_t


cdef struct Lane:
    const void* key
    uint32_t length
    uint32_t row


# Keys of one width that wait to be walked.
cdef struct Group:
    Lane lanes[LANES]
    size_t size


def contains_many(Packed packed not None, keys):
    """Return a buffer that holds one bool for each key."""
    return answer_all(packed, keys, <uint8_t*>NULL)


def key_ids(Packed packed not None, keys):
    """Return a buffer that holds one int64 for each key."""
    return answer_all(packed, keys, <int64_t*>NULL)


cdef bytearray answer_all(Packed packed, keys, answer_t* answers):
    """Work in turns without the GIL, so that few keys are copied at once. `answers` only names a type."""
    cdef Texts texts = None if type(keys) is list else Texts(keys, "keys", True)
    cdef Py_ssize_t size, first = 0, count = len(keys) if texts is None else texts.count
    cdef bytearray result = bytearray(count * sizeof(answer_t))
    cdef vector[TextView] copies
    cdef vector[uint32_t] pool
    cdef size_t work = 0
    answers = <answer_t*><char*>result
    while first < count:
        size = min(count - first, <Py_ssize_t>KEYS_IN_A_TURN)
        if texts is None:
            size = copy_keys(keys, first, size, &copies, &pool)
            if size == 0:
                return answer_all(packed, tuple(keys), answers)
        with nogil:
            look_up(packed.view, texts, copies.data(), first, size, answers + first, &work)
        first += size
    return result


cdef Py_ssize_t copy_keys(
    list keys, Py_ssize_t first, Py_ssize_t count, vector[TextView]* copies, vector[uint32_t]* pool
) except -1:
    """Copy up to `count` keys, and return how many: 0 if the first is gone, too long or not a str.

    The strings of a list may lie anywhere in memory. A copy visits each once, where holding, reading and releasing
    it would miss the cache three times.
    """
    cdef Py_ssize_t i, stop = min(first + count, len(keys))
    cdef size_t size, used = 0
    cdef TextView key
    cdef PyObject* item
    copies.resize(count)
    if pool.empty():
        pool.resize(8 * count + LONGEST)
    for i in range(first, stop):
        item = PyList_GET_ITEM(keys, min(i + LOOK_AHEAD, stop - 1))
        prefetch(item)
        prefetch(<char*>item + 64)
        item = PyList_GET_ITEM(keys, i)
        if not is_str(item):
            return i - first
        key = view_of_item(item)
        size = key.length * key.width
        if used + size // 4 >= pool.size():
            return i - first
        key.data = memcpy(pool.data() + used, key.data, size)
        copies[0][i - first] = key
        used += size // 4 + 1
    return max(stop - first, 0)


cdef int look_up(
    Automaton a, Texts texts, const TextView* copies, Py_ssize_t first, Py_ssize_t count, answer_t* answers,
    size_t* work,
) except -1 nogil:
    """Answer for texts[first : first + count], or for the copies if `texts` is None."""
    cdef Group groups[3]  # by width >> 1
    cdef Group* group
    cdef vector[uint32_t] scratch, decoded  # `decoded` has a place for each lane of the widest group
    cdef TextView key
    cdef Py_ssize_t row
    cdef int width
    groups[0].size = groups[1].size = groups[2].size = 0
    for row in range(count):
        if texts is None:
            key = copies[row]
        elif texts.read(first + row, &key, &scratch):
            write_answer(answers + row, False, 0)
            continue
        if key.length > LONGEST:
            walk_alone(&a, key, answers + row)
            count_work(work, key.length // 8)
            continue
        group = &groups[key.width >> 1]
        if key.data == scratch.data() and key.length:
            decoded.resize(LANES * LONGEST)
            key.data = memcpy(&decoded[group.size * LONGEST], key.data, 4 * key.length)
        group.lanes[group.size] = Lane(key.data, key.length, row)
        group.size += 1
        if group.size == LANES:
            walk_group(&a, group, key.width, answers)
    for width in range(3):
        walk_group(&a, &groups[width], 1 << width, answers)
    return count_work(work, count)


cdef inline void write_answer(answer_t* answer, bint found, uint32_t rank) noexcept nogil:
    if answer_t is uint8_t:
        answer[0] = found
    else:
        answer[0] = <int64_t>rank | (<int64_t>found - 1)


cdef void walk_alone(const Automaton* a, TextView key, answer_t* answer) noexcept nogil:
    cdef Cursor cursor = start(a)
    cdef Py_ssize_t i = 0
    while i < key.length and step_ranked(a, &cursor, key.at(i)):
        i += 1
    write_answer(answer, i == key.length and cursor.final, cursor.rank)


cdef void walk_group(const Automaton* a, Group* group, int width, answer_t* answers) noexcept nogil:
    """Answer and empty a group."""
    cdef Lane lanes[LANES]  # longest first
    cdef uint32_t longer[LONGEST + 1]  # for each length, the lanes that exceed it
    cdef uint32_t places[LONGEST + 1]
    cdef uint32_t i, total = 0
    memset(places, 0, sizeof(places))
    for i in range(group.size):
        places[group.lanes[i].length] += 1
    for i in reversed(range(<uint32_t>LONGEST + 1)):
        longer[i] = total
        total += places[i]
        places[i] = longer[i]
    for i in range(group.size):
        lanes[places[group.lanes[i].length]] = group.lanes[i]
        places[group.lanes[i].length] += 1
    if width == 1:
        walk_lanes(a[0], lanes, total, longer, answers, <const uint8_t*>NULL)
    elif width == 2:
        walk_lanes(a[0], lanes, total, longer, answers, <const uint16_t*>NULL)
    else:
        walk_lanes(a[0], lanes, total, longer, answers, <const uint32_t*>NULL)
    group.size = 0


cdef inline void step_words(
    const Automaton* a, const Lane* lanes, size_t count, size_t depth, uint32_t* places, const unit_t* width
) noexcept nogil:
    """A step where slots are plain 32-bit words. It is so short that many loads overlap without prefetching."""
    cdef const uint32_t* words = <const uint32_t*>a.slots
    cdef uint32_t label, place, base_mask = a.base_mask, place_mask = 2 * base_mask + 1
    cdef uint32_t link_mask = (a.label_mask + 1) * (place_mask + 1) - 1
    cdef size_t i
    for i in range(count):
        label = label_of_unit(a, (<const unit_t*>lanes[i].key)[depth])
        memcpy(&place, words + (places[i] & base_mask) + label, 4)
        place = (place & link_mask) ^ label * (place_mask + 1)
        places[i] = place & -<uint32_t>(place <= place_mask)


cdef void walk_lanes(
    Automaton a, const Lane* lanes, size_t count, const uint32_t* longer, answer_t* answers, const unit_t* width
) noexcept nogil:
    """A lane that finds no arc goes to base 0, not final, which it never leaves. `width` only names a type."""
    cdef uint32_t places[LANES]  # the low bits of a link: a base, and whether it is final
    cdef uint32_t ranks[LANES]
    cdef uint32_t labels[LANES]
    cdef uint32_t slots[LANES]
    cdef uint32_t place_mask = 2 * a.base_mask + 1
    cdef uint64_t link
    cdef size_t i, depth = 0
    for i in range(count):
        places[i], ranks[i] = a.root | <uint32_t>a.root_final << a.base_bits, 0
    if answer_t is uint8_t:
        while a.stride == 4 and a.wide == 0 and longer[depth]:
            step_words(&a, lanes, longer[depth], depth, places, width)
            depth += 1
    while longer[depth]:
        for i in range(longer[depth]):
            labels[i] = label_of_unit(&a, (<const unit_t*>lanes[i].key)[depth])
            slots[i] = slot_of(&a, places[i] & a.base_mask, labels[i])
            prefetch(a.slots + <size_t>slots[i] * a.stride)
        for i in range(longer[depth]):
            link = link_at(&a, slots[i])
            if answer_t is int64_t:
                ranks[i] += (places[i] > a.base_mask) + rank_at(&a, slots[i])
            places[i] = link & place_mask & -<uint32_t>(link_label(&a, link) == labels[i])
        depth += 1
    for i in range(count):
        write_answer(answers + lanes[i].row, places[i] > a.base_mask, min(ranks[i], a.count - 1u))
