cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView
from fastnp.automaton._packed cimport Packed
from fastnp.terms._tables cimport PairTable

# The first term ids stand for classes of strings. In an array of tokens, INSIDE marks where no term starts.
cpdef enum Reserved:
    INSIDE = -1
    NUMBER = 0
    UNSEEN_WORD = 1  # in the dictionary, but not in the corpus
    OTHER = 2  # a Latin string, a sign, or a character that the corpus lacks
    FIRST_WORD = 3


cdef struct Entry:
    float log_p  # -inf for a term that is not in the lexicon now
    float log_backoff  # Katz's alpha: the cost of being followed by a term that it does not combine with
    int32_t split  # the row in `Lexicon.splits` of an over-combined term, else -1
    uint8_t opens, closes  # whether it is the left or the right part of some combination


cdef struct Arc:
    int32_t end
    int32_t term


# The terms in one text. Those that start at i are arcs[first[i]:first[i + 1]].
cdef cppclass Lattice:
    vector[Arc] arcs
    vector[int32_t] first
    vector[uint32_t] labels
    vector[uint8_t] glued  # no term may end at i; empty if every place is allowed


cdef struct Step:
    double score
    int32_t start
    int32_t term


@cython.final
cdef class Lexicon:
    cdef Packed index, dictionary
    cdef const int32_t[::1] term_of_key
    cdef vector[Entry] entries
    cdef const int32_t[:, ::1] splits
    cdef PairTable pairs
    cdef vector[int32_t] pair_terms
    cdef vector[float] pair_log_p

    cdef int fill(self, TextView text, Lattice* lattice) except -1 nogil
    cdef int best_path(self, const Lattice* lattice, vector[Step]* steps, int32_t* tokens) except -1 nogil


cdef inline bint is_numeral(uint32_t point) noexcept nogil:
    return <Py_UCS4>point in "0〇零一二三四五六七八九十百千万亿两萬億兩"
