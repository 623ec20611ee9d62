"""The ordered form of an automaton, and the register that keeps it minimal."""

cimport cython
from libc.string cimport memcmp

from fastnp._native cimport extend, mix

from fastnp.errors import LimitError

cdef uint32_t UNSEEN = 0xFFFFFFFF
cdef uint32_t DEAD = 0xFFFFFFFE


cdef int refuse_size() except -1 nogil:
    with gil:
        raise LimitError(f"an automaton holds at most {<int>MAX_COUNT:,} keys and as many transitions")


cdef inline bint same_arcs(const Arc* left, const Arc* right, size_t degree) noexcept nogil:
    cdef size_t i
    for i in range(degree):
        if memcmp(left + i, right + i, sizeof(Arc)):
            return False
    return True


@cython.final
cdef class Table:
    def __cinit__(self):
        self.known.resize(16)

    cdef Py_ssize_t intern(self, bint final, const Arc* arcs, size_t degree) except -1 nogil:
        cdef uint32_t digest = final
        cdef size_t i
        for i in range(degree):
            digest = extend(extend(digest, arcs[i].code_point), arcs[i].target)
        digest = mix(digest)

        cdef size_t mask = self.known.size() - 1, place = digest & mask
        cdef const State* other
        while self.known[place]:
            if self.known[place] >> 32 == digest:
                other = &self.states[<uint32_t>self.known[place] - 1]
                if other.degree == degree and other.final == final:
                    if same_arcs(self.arcs.data() + other.first, arcs, degree):
                        return <uint32_t>self.known[place] - 1
            place = (place + 1) & mask

        cdef State state
        cdef uint64_t count = final
        state.first = self.arcs.size()
        for i in range(degree):
            self.arcs.push_back(arcs[i])
            self.ranks.push_back(count - final)
            count += self.states[arcs[i].target].count
        if count > MAX_COUNT or self.arcs.size() > MAX_COUNT:
            refuse_size()
        state.degree, state.count, state.final = degree, count, final
        self.states.push_back(state)
        self.known[place] = <uint64_t>digest << 32 | self.states.size()
        if 2 * self.states.size() > mask:
            self.grow_register()
        return self.states.size() - 1

    cdef int grow_register(self) except -1 nogil:
        cdef vector[uint64_t] larger
        larger.resize(2 * self.known.size())
        cdef size_t place, mask = larger.size() - 1
        cdef uint64_t entry
        for entry in self.known:
            if entry:
                place = (entry >> 32) & mask
                while larger[place]:
                    place = (place + 1) & mask
                larger[place] = entry
        self.known.swap(larger)
        return 0

    cdef int finish(self) except -1 nogil:
        cdef vector[uint64_t] nothing
        if self.states.empty():
            self.intern(False, NULL, 0)
        self.root = self.states.size() - 1
        self.known.swap(nothing)
        return 0


cdef class Source:
    cdef int expand(self, uint32_t node, vector[Arc]* arcs) except -1 nogil:
        with gil:
            raise NotImplementedError


cdef struct Visit:
    uint32_t node
    bint final
    size_t first  # its arcs run from here to the top of the stack of arcs
    size_t kept  # those before this lead to states of the table
    size_t next  # those from this on still lead to nodes


cdef int minimize(Source source, uint32_t root, Table table) except -1 nogil:
    """Fill and finish an empty table with the language of `root`, expanding each node once."""
    cdef vector[uint32_t] state_of
    cdef vector[Arc] arcs
    cdef vector[Visit] path
    cdef Visit* top
    cdef uint32_t node
    state_of.resize(<size_t>root + 1, UNSEEN)
    enter(source, root, &path, &arcs)
    while not path.empty():
        top = &path.back()
        if top.next == arcs.size():
            if top.final or top.kept > top.first:
                state_of[top.node] = table.intern(top.final, arcs.data() + top.first, top.kept - top.first)
            else:
                state_of[top.node] = DEAD
            arcs.resize(top.first)
            path.pop_back()
            continue
        node = arcs[top.next].target
        if node >= state_of.size():
            state_of.resize(<size_t>node + node // 2 + 1, UNSEEN)
        if state_of[node] == UNSEEN:
            enter(source, node, &path, &arcs)
            continue
        if state_of[node] != DEAD:
            arcs[top.kept].code_point = arcs[top.next].code_point
            arcs[top.kept].target = state_of[node]
            top.kept += 1
        top.next += 1
    return table.finish()


cdef inline int enter(Source source, uint32_t node, vector[Visit]* path, vector[Arc]* arcs) except -1 nogil:
    cdef Visit visit
    visit.node = node
    visit.first = visit.kept = visit.next = arcs.size()
    visit.final = source.expand(node, arcs)
    path.push_back(visit)
    return 0
