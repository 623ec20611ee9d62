"""Fills and asks the filter that _sieve.pxd describes."""

from libc.stdint cimport INT32_MAX

from fastnp._base._characters cimport MARK, SPACE, Character
from fastnp._base._native cimport TextView
from fastnp._base._texts cimport checked_view
from fastnp.engine._language cimport CompiledProfile, peek, text_in

cdef enum:
    LINE = 16  # blocks
    # Between two units of a text. Each mark in a longer gap is an atom, and would read the rest of it again.
    LONGEST_GAP = 16
    UNREAD = 0  # Beginning.count, after a longer gap


cdef struct Beginning:
    uint32_t units[2]  # `extend` over each
    uint32_t initial  # of the third
    int count  # of those three that the text has


cdef class Sieve:
    def __cinit__(self, words, CompiledProfile profile not None):
        cdef TextView view
        cdef Text text
        cdef Beginning found
        cdef uint32_t hash
        bits = min(max(len(words).bit_length() - 1, 12), 22)
        self.blocks.resize(1 << bits)
        self.lines.resize(1 << bits)
        self.shift = 32 - bits
        for word in words:
            view = checked_view(word, "word")
            text = text_in(&profile.language, &view)
            if text.length:
                found = _beginning(&text, 0, INT32_MAX)
                hash = mix(extend(found.units[0], found.units[1]) if found.count > 1 else found.units[0])
                _line_block(self, found.units[0], hash)[0] |= bits_of(hash // LINE)
                self.has_singles |= found.count == 1
                self.blocks[hash >> self.shift] |= bits_of(
                    with_initial(hash, found.initial) if found.count > 2 else hash
                )

    cdef bint may_begin(self, const Text* text, Py_ssize_t start) noexcept nogil:
        cdef Beginning found = _beginning(text, start, LONGEST_GAP)
        cdef uint32_t pair = mix(extend(found.units[0], found.units[1]))
        if found.count == UNREAD:
            return True
        if peek(text, start).kind < MARK and not holds(_line_block(self, found.units[0], pair)[0], pair // LINE):
            return is_single(self, found.units[0])
        return lets_through(self, found.units[0], found.units[1], found.initial)


cdef inline uint32_t* _line_block(Sieve sieve, uint32_t first, uint32_t pair) noexcept nogil:
    return &sieve.lines[(mix(first) >> sieve.shift) // LINE * LINE + pair % LINE]


cdef inline Beginning _beginning(const Text* source, Py_ssize_t i, Py_ssize_t longest_gap) noexcept nogil:
    cdef Text text = source[0]  # a copy stays in registers
    cdef Character c = peek(&text, i)
    cdef Beginning found
    cdef uint32_t state
    cdef Py_ssize_t gap_start
    cdef bint in_run
    found.units[0] = found.units[1] = 0
    found.count = 1
    while True:
        state, in_run = extend(0, c.folded), c.kind < MARK
        i += 1
        c = peek(&text, i)
        while in_run and c.kind <= MARK:
            state = extend(state, c.folded)
            i += 1
            c = peek(&text, i)
        gap_start = i
        while (c.kind >= SPACE or c.kind == MARK) and i < text.length:
            if i - gap_start == longest_gap:
                found.count = UNREAD
                return found
            i += 1
            c = peek(&text, i)
        found.units[found.count - 1], found.initial = state, c.folded
        found.count += i < text.length
        if i == text.length or found.count == 3:
            return found
