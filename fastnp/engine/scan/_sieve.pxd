# A Bloom filter over the beginnings of users' words. It spares most atoms a walk through a large automaton, each
# step of which would miss the cache. It never turns away a place where a word matches.
#
# A unit is a run of letters and digits, or any other character, folded; white space and marks between units do not
# count. A word is entered by its first two units and the initial of the third, as far as it has them.
from libc.stdint cimport uint32_t
from libcpp.vector cimport vector

from fastnp._base._native cimport extend, mix
from fastnp.engine._language cimport Text


cdef class Sieve:
    cdef vector[uint32_t] blocks
    # The same for pairs alone, but with one cache line for all that share a first unit. Common words keep their lines
    # in the cache, so this is asked first, except about Han, whose few characters would fill their lines.
    cdef vector[uint32_t] lines
    cdef uint32_t shift  # a hash's top bits choose its block
    cdef bint has_singles  # whether any word is one unit

    cdef bint may_begin(self, const Text* text, Py_ssize_t start) noexcept nogil


cdef inline uint32_t bits_of(uint32_t hash) noexcept nogil:
    """Two bits of a block, chosen by the low ten of the hash."""
    return 1u << hash % 32 | 1u << hash // 32 % 32


cdef inline bint holds(uint32_t block, uint32_t hash) noexcept nogil:
    return bits_of(hash) & ~block == 0


cdef inline uint32_t with_initial(uint32_t pair, uint32_t initial) noexcept nogil:
    """The hash of a word that goes on from a pair: the ten bits of the product that are best mixed."""
    return extend(pair, initial) >> 22


cdef inline bint is_single(Sieve sieve, uint32_t first) noexcept nogil:
    return sieve.has_singles and holds(sieve.blocks[mix(first) >> sieve.shift], mix(first))


cdef inline bint lets_through(Sieve sieve, uint32_t first, uint32_t second, uint32_t third) noexcept nogil:
    """Two units, hashed by `extend`, and an initial. A pair and all that goes on from it share one block."""
    cdef uint32_t pair = mix(extend(first, second))
    cdef uint32_t block = sieve.blocks[pair >> sieve.shift]
    if is_single(sieve, first):
        return True
    return holds(block, pair) | holds(block, with_initial(pair, third))
