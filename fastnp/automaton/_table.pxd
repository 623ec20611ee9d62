# A minimal automaton whose arcs are in code-point order.
cimport cython
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

cdef enum:
    MAX_COUNT = 0x3FFFFFFF  # of keys, of arcs and of slots


cdef struct Arc:
    uint32_t code_point
    uint32_t target


cdef struct State:
    uint32_t first  # its arcs are arcs[first : first + degree]
    uint32_t degree
    uint32_t count  # strings accepted from here; above 0 except at the root of the empty set
    bint final


# States are numbered as a depth-first walk leaves them, so the root is the last, and equal sets have equal
# tables. A table never changes after `finish`.
@cython.final
cdef class Table:
    cdef vector[State] states
    cdef vector[Arc] arcs
    cdef vector[uint32_t] ranks  # for each arc, the strings accepted through its earlier siblings
    cdef vector[uint64_t] known  # Daciuk's register, until `finish`: hash << 32 | state + 1, or 0
    cdef uint32_t root

    # Make a state, and register it at this free place.
    cdef Py_ssize_t append(
        self, bint final, const Arc* arcs, size_t degree, uint32_t digest, size_t place
    ) except -1 nogil
    cdef int grow_register(self) except -1 nogil
    cdef int finish(self) except -1 nogil


# Any acyclic automaton whose nodes are small integers. It may have dead and equivalent nodes.
cdef class Source:
    # Append the node's arcs in code-point order, and return whether it is final.
    cdef int expand(self, uint32_t node, vector[Arc]* arcs) except -1 nogil


cdef int minimize(Source source, uint32_t root, Table table) except -1 nogil
cdef int refuse_size() except -1 nogil


cdef inline uint64_t word_of(const Arc* arc) noexcept nogil:
    cdef uint64_t word
    memcpy(&word, arc, 8)
    return word


cdef inline Py_ssize_t intern(Table table, bint final, const Arc* arcs, size_t degree) except -1 nogil:
    """Return the state with these arcs, whose targets exist already, making it if it is new."""
    cdef uint64_t entry, differs, digest = final
    cdef size_t i
    for i in range(degree):
        digest = ((digest >> 29 | digest << 35) + word_of(arcs + i)) * 0x9E3779B97F4A7C15ULL
    digest = (digest ^ digest >> 32) * 0xD6E8FEB86659FD93ULL >> 32

    cdef size_t mask = table.known.size() - 1, place = digest & mask
    cdef const State* other
    while table.known[place]:
        entry = table.known[place]
        if entry >> 32 == digest:
            other = &table.states[<uint32_t>entry - 1]
            if other.degree == degree and other.final == final:
                differs = 0
                for i in range(degree):
                    differs |= word_of(&table.arcs[other.first + i]) ^ word_of(arcs + i)
                if differs == 0:
                    return <uint32_t>entry - 1
        place = (place + 1) & mask
    return table.append(final, arcs, degree, digest, place)


cdef inline size_t lower_bound(const Arc* arcs, size_t degree, uint32_t code_point) noexcept nogil:
    """Return the position of the first arc whose code point is not below this one."""
    cdef size_t low = 0, half
    while degree > 1:
        half = degree >> 1
        low += half if arcs[low + half - 1].code_point < code_point else 0
        degree -= half
    return low + (degree == 1 and arcs[low].code_point < code_point)
