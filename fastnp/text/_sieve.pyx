"""Fills and asks the filter that _sieve.pxd describes."""

from fastnp._texts cimport checked_view


cdef struct Beginning:
    uint32_t first
    uint32_t initials[2]  # 0 where the text has ended


cdef class Sieve:
    def __cinit__(self, words):
        cdef TextView text
        cdef Beginning found
        cdef uint32_t hash
        bits = min(max(len(words).bit_length() - 1, 12), 22)
        self.blocks.resize(1 << bits)
        self.shift = 32 - bits
        for word in words:
            text = checked_view(word, "word")
            if text.length:
                found = _beginning(&text, 0)
                hash = mix(extend(found.first, found.initials[0]) if found.initials[0] else found.first)
                self.has_singles |= found.initials[0] == 0
                self.blocks[hash >> self.shift] |= bits_of(
                    extend(hash, found.initials[1]) >> 22 if found.initials[1] else hash
                )

    cdef bint may_begin(self, const TextView* text, Py_ssize_t start) noexcept nogil:
        cdef Beginning found = _beginning(text, start)
        return lets_through(self, found.first, found.initials[0], found.initials[1])


cdef inline Beginning _beginning(const TextView* source, Py_ssize_t i) noexcept nogil:
    cdef TextView text = source[0]  # a copy stays in registers
    cdef Beginning found
    cdef bint in_run = character(text.at(i)).kind < MARK
    cdef int k
    found.first, found.initials[0], found.initials[1] = extend(0, character(text.at(i)).folded), 0, 0
    i += 1
    while in_run and i < text.length and character(text.at(i)).kind <= MARK:
        found.first = extend(found.first, character(text.at(i)).folded)
        i += 1
    for k in range(2):
        while i < text.length and (character(text.at(i)).kind >= SPACE or character(text.at(i)).kind == MARK):
            i += 1
        if i == text.length:
            break
        found.initials[k], in_run = character(text.at(i)).folded, character(text.at(i)).kind < MARK
        i += 1
        while k == 0 and in_run and i < text.length and character(text.at(i)).kind <= MARK:
            i += 1
    return found
