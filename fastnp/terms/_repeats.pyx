"""What repeats in a row of tokens: spellings, and the strings of words that C-value scores."""

from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView, extend, mix
from fastnp._base._texts cimport checked_view
from fastnp.terms._tables cimport PairTable, int32_array

include "_cvalue.pxi"


cdef struct Place:
    Py_ssize_t text, start, end


cdef inline bint same(const vector[TextView]& views, Place a, Place b) noexcept nogil:
    cdef Py_ssize_t i
    if a.end - a.start != b.end - b.start:
        return False
    for i in range(a.end - a.start):
        if views[a.text].at(a.start + i) != views[b.text].at(b.start + i):
            return False
    return True


def number_spellings(list texts not None, const int64_t[:] indptr, const int64_t[:] start, const int64_t[:] end):
    """Return the distinct spellings, and each token's index among them. Text i has tokens indptr[i]:indptr[i + 1]."""
    cdef vector[TextView] views
    cdef vector[Place] firsts
    cdef vector[int32_t] numbers
    cdef PairTable table  # of (hash, n) for the nth spelling with that hash
    cdef Place place
    cdef Py_ssize_t text, token, i
    cdef uint32_t code, collisions
    cdef int32_t number
    for string in texts:
        views.push_back(checked_view(string, "text"))
    with nogil:
        numbers.reserve(start.shape[0])
        for text in range(<Py_ssize_t>views.size()):
            for token in range(indptr[text], indptr[text + 1]):
                place, code, collisions = Place(text, start[token], end[token]), 0, 0
                for i in range(place.start, place.end):
                    code = extend(code, views[text].at(i))
                while True:
                    number = table.intern(mix(code), collisions)
                    if number == <int32_t>firsts.size():
                        firsts.push_back(place)
                    if same(views, firsts[number], place):
                        break
                    collisions += 1
                numbers.push_back(number)
    return [texts[place.text][place.start:place.end] for place in firsts], int32_array(numbers)
