"""Finding keys inside a text, by a walk from each place where one may start.

A minimal automaton cannot have Aho-Corasick's failure links, since one state stands for prefixes of many lengths.
Words are short, though, and a small automaton that stays in the cache makes up for the steps taken twice.
"""

from cpython.bytearray cimport PyByteArray_FromStringAndSize
from cpython.list cimport PyList_New, PyList_SET_ITEM
from cpython.ref cimport Py_INCREF
from libc.stdint cimport int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memset
from libcpp.vector cimport vector

from fastnp._base._characters cimport FOREIGN, MARK, character
from fastnp._base._native cimport TextView, prefetch
from fastnp._base._texts cimport Texts, checked_view
from fastnp.automaton._interrupts cimport count_work
from fastnp.automaton._packed cimport Packed
from fastnp.automaton._walk cimport (
    PIECES, Automaton, Cursor, label_of_unit, link_at, link_base, link_final, link_label, rank_at, slot_of, start,
    step_label_ranked, unit_t,
)

include "_block.pxi"


cdef extern from "Python.h":
    bint Py_UNICODE_ISPRINTABLE(Py_UCS4 point) nogil
    void PyObject_GC_Track(void* container)
    void PyObject_GC_UnTrack(void* container)

cdef enum:
    MOST_MARKS = 30  # on one letter, as in Unicode's stream-safe format
    SHORT_TEXT = 2048  # is searched in less time than it can take to get the GIL back
    KEPT_OFFSETS = 4096

# Making integers is much of the cost of a list of matches, and Python keeps only those up to 256.
cdef tuple OFFSETS = tuple(range(KEPT_OFFSETS))


cdef struct Match:
    int64_t start
    int64_t end
    int64_t key_id


cdef struct Search:
    const Automaton* automaton
    bint overlapping
    bint whole_words
    vector[Match]* matches
    size_t* work


cdef inline bint is_word_character(uint32_t point) noexcept nogil:
    """Han is left out: Chinese has no spaces, so a word may end at any character."""
    return character(point).kind <= FOREIGN or point == c"_"


cdef inline bint is_combining(uint32_t point) noexcept nogil:
    """The other characters of the class MARK are invisible, such as a zero-width space."""
    return character(point).kind == MARK and Py_UNICODE_ISPRINTABLE(point)


cdef inline bint inside_word(const unit_t* text, Py_ssize_t length, Py_ssize_t place) noexcept nogil:
    if place == 0 or place == length or not (is_word_character(text[place]) or is_combining(text[place])):
        return False
    cdef Py_ssize_t before = place - 1
    while before and place - before <= MOST_MARKS and is_combining(text[before]):
        before -= 1
    return is_word_character(text[before])


cdef inline Match longest_at(
    const Automaton* a, const unit_t* text, Py_ssize_t length, Py_ssize_t first, size_t* work
) noexcept nogil:
    """Return an empty match if no key starts there."""
    cdef Cursor cursor = start(a)
    cdef Py_ssize_t i = first, end = first
    cdef uint32_t key_id = 0
    while i < length and step_label_ranked(a, &cursor, label_of_unit(a, text[i])):
        i += 1
        # Arithmetic, because whether a prefix is a key is too irregular for a branch.
        end += (i - end) & -<Py_ssize_t>cursor.final
        key_id += (cursor.rank - key_id) & -<uint32_t>cursor.final
    work[0] += (i - first) // 8
    return Match(first, end, key_id)


cdef int scan_in_blocks(Search search, const unit_t* text, Py_ssize_t length) except -1 nogil:
    """Find the leftmost-longest matches."""
    cdef Automaton a = search.automaton[0]
    cdef Block block
    cdef uint32_t taken[BLOCK]  # the places at which matches start
    cdef size_t ends[BLOCK]
    cdef Match match
    cdef Match* found
    cdef Py_ssize_t first = 0
    cdef size_t i, place, size, count, unguessed, key_length
    cdef size_t free  # the first place at which a match may still start
    cdef bint everywhere = False
    while first < length:
        size = min(length - first, <Py_ssize_t>BLOCK)
        read_block(a, text + first, size, length - first, &block)
        walk_block(a, text + first, size, everywhere, &block)
        free = count = unguessed = 0
        while free < size and block.starts_before[free] < block.start_count:
            place = block.starts[block.starts_before[free]]
            key_length = block.lengths[place]
            if key_length == UNKNOWN:
                count_work(search.work, 1)
                unguessed += 1
                match = longest_at(&a, text, length, first + place, search.work)
                key_length, block.key_ids[place] = match.end - match.start, match.key_id
            taken[count], ends[count] = place, place + key_length
            count += key_length != 0
            free = place + max(key_length, 1u)
        search.matches.resize(search.matches.size() + count)
        found = search.matches.data() + search.matches.size() - count
        for i in range(count):
            found[i].start, found[i].end = first + taken[i], first + ends[i]
            found[i].key_id = min(block.key_ids[taken[i]], a.count - 1u)  # in range even if never audited
        everywhere |= unguessed > block.start_count // 4
        first += max(free, size)
        count_work(search.work, 1 + size // 4)
    return 0


cdef int scan_each_place(Search search, const unit_t* text, Py_ssize_t length) except -1 nogil:
    """Find the overlapping matches, or those of whole words, or both."""
    cdef Automaton a = search.automaton[0]
    cdef Cursor cursor
    cdef Py_ssize_t i, longest, first = 0
    cdef uint32_t key_id = 0
    while first < length:
        if search.whole_words and inside_word(text, length, first):
            first += 1
            continue
        cursor = start(&a)
        i = longest = first
        while i < length and step_label_ranked(&a, &cursor, label_of_unit(&a, text[i])):
            i += 1
            if cursor.final and not (search.whole_words and inside_word(text, length, i)):
                if search.overlapping:
                    search.matches.push_back(Match(first, i, cursor.rank))
                else:
                    longest, key_id = i, cursor.rank
        count_work(search.work, 1 + (i - first) // 8)
        if longest > first:
            search.matches.push_back(Match(first, longest, key_id))
            first = longest
        else:
            first += 1
    return 0


cdef inline int scan(Search search, const unit_t* text, Py_ssize_t length) except -1 nogil:
    if search.overlapping or search.whole_words:
        return scan_each_place(search, text, length)
    return scan_in_blocks(search, text, length)


cdef int scan_view(Search search, TextView text) except -1 nogil:
    if text.width == 1:
        return scan(search, <const uint8_t*>text.data, text.length)
    if text.width == 2:
        return scan(search, <const uint16_t*>text.data, text.length)
    return scan(search, <const uint32_t*>text.data, text.length)


cdef inline object offset(int64_t place):
    return OFFSETS[place] if place < KEPT_OFFSETS else <object>place


def find(Packed packed not None, text, bint overlapping, bint whole_words):
    """Return a list of (start, end, key_id)."""
    cdef TextView view = checked_view(text, "text")
    cdef vector[Match] matches
    cdef size_t work = 0
    cdef Search search = Search(&packed.view, overlapping, whole_words, &matches, &work)
    cdef int64_t last_end = 0
    cdef size_t i
    matches.reserve(min(view.length, <Py_ssize_t>SHORT_TEXT))
    if view.length < SHORT_TEXT:
        scan_view(search, view)
    else:
        with nogil:
            scan_view(search, view)

    cdef list result = PyList_New(matches.size())
    cdef object begin, end = 0
    PyObject_GC_UnTrack(<void*>result)  # nothing may see it half filled
    for i in range(matches.size()):
        begin = end if last_end >= KEPT_OFFSETS and matches[i].start == last_end else offset(matches[i].start)
        end, last_end = offset(matches[i].end), matches[i].end
        match = (begin, end, matches[i].key_id)
        PyObject_GC_UnTrack(<void*>match)  # integers close no cycle, and collections would take most of the time
        Py_INCREF(match)
        PyList_SET_ITEM(result, i, match)
        count_work(&work, 1)
    PyObject_GC_Track(<void*>result)
    return result


def find_range(
    Packed packed not None, Texts texts not None, bint overlapping, bint whole_words, Py_ssize_t first, Py_ssize_t stop
):
    """Search texts[first:stop]. Return, as buffers of int64, the (start, end, key_id) triples and each text's count."""
    cdef vector[Match] matches
    cdef vector[int64_t] counts
    cdef vector[uint32_t] scratch
    cdef size_t work = 0
    cdef Search search = Search(&packed.view, overlapping, whole_words, &matches, &work)
    cdef TextView view
    cdef Py_ssize_t i
    cdef size_t earlier
    if not 0 <= first <= stop <= texts.count:
        raise IndexError(stop)
    with nogil:
        for i in range(first, stop):
            earlier = matches.size()
            texts.read(i, &view, &scratch)
            scan_view(search, view)
            counts.push_back(matches.size() - earlier)
    return (
        PyByteArray_FromStringAndSize(<char*>matches.data(), matches.size() * sizeof(Match)),
        PyByteArray_FromStringAndSize(<char*>counts.data(), counts.size() * sizeof(int64_t)),
    )
