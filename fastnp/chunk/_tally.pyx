"""Counted statistics, for the rules that the maximal chunkers learn from trees."""

cimport cython
from cpython.bytes cimport PyBytes_FromStringAndSize


cdef inline uint8_t _bit_of(uint32_t key) noexcept nogil:
    return 1 << (key >> 29)


@cython.final
cdef class Tally:
    """`saved` is what `tobytes` gave: the key, hits and trials of each context, as 32-bit numbers."""

    def __init__(self, const uint32_t[::1] saved=None):
        cdef Py_ssize_t i
        if saved is None:
            return
        if saved.shape[0] % 3:
            raise ValueError("its counts end inside a row")
        for i in range(0, saved.shape[0], 3):
            if saved[i + 1] > saved[i + 2] or self.numbers.intern(saved[i], 0) != i // 3:
                raise ValueError("a count is repeated or impossible")
            self.sieve[saved[i] % <uint32_t>SIEVE] |= _bit_of(saved[i])
            self.counts.push_back(Count(saved[i], saved[i + 1], saved[i + 2]))

    def tobytes(self):
        return PyBytes_FromStringAndSize(<char*>self.counts.data(), self.counts.size() * sizeof(Count))

    cdef int count(self, uint32_t key, bint hit) except -1 nogil:
        cdef size_t number = self.numbers.intern(key, 0)
        if number == self.counts.size():
            self.sieve[key % <uint32_t>SIEVE] |= _bit_of(key)
            self.counts.push_back(Count(key, 0, 0))
        self.counts[number].hits += hit != 0
        self.counts[number].trials += 1
        return 0

    cdef Count get(self, uint32_t key) noexcept nogil:
        cdef int32_t number = self.numbers.find(key, 0) if self.sieve[key % <uint32_t>SIEVE] & _bit_of(key) else -1
        return Count(key, 0, 0) if number < 0 else self.counts[number]

    cdef double rate(self, uint32_t key, double prior, double weight) noexcept nogil:
        cdef Count seen = self.get(key)
        return (seen.hits + prior * weight) / (seen.trials + weight) if seen.trials else prior
