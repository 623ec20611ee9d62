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
    cdef vector[uint64_t] known  # Daciuk's register, until `finish`: hash << 32 | state, or 0
    cdef size_t registered
    cdef uint32_t root

    cdef Py_ssize_t append(self, bint final, const Arc* arcs, size_t degree) except -1 nogil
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


cdef inline bint is_state(Table table, size_t state, bint final, const Arc* arcs, size_t degree) noexcept nogil:
    cdef const State* other = &table.states[state]
    cdef uint64_t differs = 0
    cdef size_t i
    if (other.degree != degree) | (other.final != final):
        return False
    for i in range(degree):
        differs |= word_of(&table.arcs[other.first + i]) ^ word_of(arcs + i)
    return differs == 0


cdef inline Py_ssize_t intern(Table table, bint final, const Arc* arcs, size_t degree) except -1 nogil:
    """Return the state with these arcs, whose targets exist already, making it if it is new.

    A state made right after its last target is found from that target, whose memory has just been read. That keeps
    many states out of the register, where each look-up is a cache miss. The one state without arcs is the first.
    """
    cdef size_t i, follower = arcs[degree - 1].target + 1 if degree else 0
    if follower == table.states.size():
        return table.append(final, arcs, degree)
    if is_state(table, follower, final, arcs, degree):
        return follower

    cdef uint64_t digest = final
    for i in range(degree):
        digest = ((digest >> 29 | digest << 35) + word_of(arcs + i)) * 0x9E3779B97F4A7C15ULL
    digest = (digest ^ digest >> 32) * 0xD6E8FEB86659FD93ULL >> 32
    cdef size_t mask = table.known.size() - 1, place = digest & mask
    while table.known[place]:
        if table.known[place] >> 32 == digest and is_state(table, <uint32_t>table.known[place], final, arcs, degree):
            return <uint32_t>table.known[place]
        place = (place + 1) & mask
    cdef Py_ssize_t state = table.append(final, arcs, degree)
    table.known[place] = digest << 32 | state
    table.registered += 1
    if 2 * table.registered > mask:
        table.grow_register()
    return state


cdef inline size_t lower_bound(const Arc* arcs, size_t degree, uint32_t code_point) noexcept nogil:
    """Return the position of the first arc whose code point is not below this one."""
    cdef size_t low = 0, half
    while degree > 1:
        half = degree >> 1
        low += half if arcs[low + half - 1].code_point < code_point else 0
        degree -= half
    return low + (degree == 1 and arcs[low].code_point < code_point)
