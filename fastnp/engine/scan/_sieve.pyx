"""Fills and asks the filter that _sieve.pxd describes."""

from fastnp._base._texts cimport checked_view
from fastnp.engine.scan._atoms cimport peek
from fastnp._base._characters cimport MARK, SPACE, Character, character


cdef struct Beginning:
    uint32_t units[2]  # `extend` over each
    uint32_t initial  # of the third
    int count  # of those three that the text has


cdef class Sieve:
    def __cinit__(self, words):
        cdef TextView text
        cdef Beginning found
        cdef uint32_t hash
        bits = min(max(len(words).bit_length() - 1, 12), 22)
        self.blocks.resize(1 << bits)
        self.lines.resize(1 << bits)
        self.shift = 32 - bits
        for word in words:
            text = checked_view(word, "word")
            if text.length:
                found = _beginning(&text, 0)
                hash = mix(extend(found.units[0], found.units[1]) if found.count > 1 else found.units[0])
                _line_block(self, found.units[0], hash)[0] |= bits_of(hash >> 4)
                self.has_singles |= found.count == 1
                self.blocks[hash >> self.shift] |= bits_of(
                    extend(hash, found.initial) >> 22 if found.count > 2 else hash
                )

    cdef bint may_begin(self, const TextView* text, Py_ssize_t start) noexcept nogil:
        cdef Beginning found = _beginning(text, start)
        cdef uint32_t pair = mix(extend(found.units[0], found.units[1]))
        if character(text.at(start)).kind < MARK and bits_of(pair >> 4) & ~_line_block(self, found.units[0], pair)[0]:
            return is_single(self, found.units[0])
        return lets_through(self, found.units[0], found.units[1], found.initial)


cdef inline uint32_t* _line_block(Sieve sieve, uint32_t first, uint32_t pair) noexcept nogil:
    return &sieve.lines[mix(first) >> sieve.shift & ~15u | pair & 15]


cdef inline Beginning _beginning(const TextView* source, Py_ssize_t i) noexcept nogil:
    cdef TextView text = source[0]  # a copy stays in registers
    cdef Character c = peek(&text, i)
    cdef Beginning found
    cdef uint32_t state
    cdef bint in_run
    found.units[1] = 0
    found.count = 1
    while True:
        state, in_run = extend(0, c.folded), c.kind < MARK
        i += 1
        c = peek(&text, i)
        while in_run and c.kind <= MARK:
            state = extend(state, c.folded)
            i += 1
            c = peek(&text, i)
        while (c.kind >= SPACE or c.kind == MARK) and i < text.length:
            i += 1
            c = peek(&text, i)
        found.units[found.count - 1], found.initial = state, c.folded
        found.count += i < text.length
        if i == text.length or found.count == 3:
            return found
