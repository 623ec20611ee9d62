"""Clues to a maximal phrase from further off than a window of words: the clause's verbs, and whole constituents.

In "v np 的 n", they tell whether the clause can spare the verb. Saved models depend on every clue here.
"""

from fastnp.chunk._features cimport Keys, key2, key3, key4
from fastnp.chunk.maximal._groups cimport SEPARATED, Group
from fastnp.chunk.maximal._treebank cimport BOTH, LEFT, MIDDLE, RIGHT

cdef enum:
    CONSTITUENT = 1  # a unit's byte; past the sentence it is 0, and a word has one of the rest by its tag's family
    BYTE = 256


cdef inline uint32_t _nearest(uint32_t units, int count) noexcept nogil:
    return units % (1u << 8 * count)


cdef int _find_units(const Analysis* analysis, Surroundings* found) except -1 nogil:
    cdef Py_ssize_t i, last, start = 0
    cdef bint is_constituent
    found.units.resize(analysis.length)
    found.opens.assign(analysis.length + 1, True)
    while start < analysis.length:
        last, is_constituent = start, analysis.labels[start] == BOTH
        if analysis.labels[start] == LEFT:
            last += 1
            while last < analysis.length and analysis.labels[last] == MIDDLE:
                last += 1
            is_constituent = last < analysis.length and analysis.labels[last] == RIGHT
            last = last if is_constituent else start
        for i in range(start, last + 1):
            found.units[i] = CONSTITUENT if is_constituent else 2 + analysis.tokens[i].family % (BYTE - 2)
            found.opens[i] = i == start
        start = last + 1
    return 0


cdef int survey(const Analysis* analysis, const uint8_t* verbs, Surroundings* found) except -1 nogil:
    cdef Py_ssize_t i, number
    cdef uint8_t unit
    cdef Group clause
    _find_units(analysis, found)
    found.places.assign(analysis.length + 1, Place(0, 0, 0, 0, 0, 0, 0, 0))
    cdef Place* places = found.places.data()
    for i in range(analysis.length):
        unit = found.units[i]
        places[i + 1].behind = places[i].behind * BYTE + unit if found.opens[i] else places[i].behind
        places[i + 1].last_word = places[i].last_word if unit == CONSTITUENT else analysis.tokens[i].word
        places[i + 1].verbs = places[i].verbs + (0 if unit == CONSTITUENT else verbs[analysis.tags[i]])
    for i in range(analysis.length - 1, -1, -1):
        unit = found.units[i]
        places[i].ahead = places[i + 1].ahead * BYTE + unit if found.opens[i + 1] else places[i + 1].ahead
        places[i].next_word = places[i + 1].next_word if unit == CONSTITUENT else analysis.tokens[i].word
        places[i].head = i if found.opens[i + 1] else places[i + 1].head
    for i in range(analysis.length + 1):
        places[i].verbs_at_end = places[analysis.length].verbs
    for number in range(<Py_ssize_t>analysis.groups.found.size()):
        clause = analysis.groups.found[number]
        for i in range(clause.start, clause.end + 1 if clause.kind == SEPARATED else 0):
            places[i].verbs_at_start, places[i].verbs_at_end = places[clause.start].verbs, places[clause.end].verbs
    return 0


cdef void surrounding_clues(
    const Analysis* analysis, const Surroundings* found, Py_ssize_t start, Py_ssize_t end, uint32_t* clues
) noexcept nogil:
    cdef const Place* places = found.places.data()
    cdef Place left = places[start], right = places[end]
    cdef Keys before = analysis.tokens[start - 1], first = analysis.tokens[start]
    cdef Keys last = analysis.tokens[end - 1], after = analysis.tokens[end]
    cdef uint32_t earlier = min(left.verbs - left.verbs_at_start, 2), later = min(right.verbs_at_end - right.verbs, 2)
    cdef uint32_t inside = min(right.verbs - left.verbs, 2)
    cdef uint32_t verbs = 9 * earlier + 3 * inside + later
    cdef bint is_basic = left.head >= end - 1
    cdef uint32_t size = is_basic + 2 * (inside > 0)
    clues[0] = key3(0, verbs, found.units[start], is_basic)
    clues[1] = key3(0, verbs, before.family, after.family)
    clues[2] = key3(0, _nearest(left.behind, 3), found.units[start], size)
    clues[3] = key2(0, _nearest(right.ahead, 3), size)
    clues[4] = key3(0, left.ahead, before.family, size)
    clues[5] = key4(0, _nearest(left.behind, 2), _nearest(left.ahead, 2), after.family, size)
    clues[6] = key3(0, left.last_word, _nearest(left.ahead, 2), size)
    clues[7] = key3(0, left.next_word, _nearest(left.behind, 1), size)
    clues[8] = key3(0, analysis.tokens[left.head].word, left.next_word, is_basic)
    clues[9] = key3(0, last.word, size, first.family)
