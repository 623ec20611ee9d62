"""The ordered form of an automaton, and the register that keeps it minimal."""

cimport cython

from fastnp.automaton._interrupts cimport count_work

from fastnp._base.errors import LimitError

cdef uint32_t UNSEEN = 0xFFFFFFFF
cdef uint32_t DEAD = 0xFFFFFFFE


cdef int refuse_size() except -1 nogil:
    with gil:
        raise LimitError(f"an automaton holds at most {<int>MAX_COUNT:,} keys and as many transitions")


@cython.final
cdef class Table:
    def __cinit__(self):
        self.known.resize(16)

    def __len__(self):
        """The number of keys of a finished table."""
        return self.states[self.root].count

    def rows(self):
        """Return (final, [(character, target)]) for each live state, renumbered so that arcs lead forwards from 0."""
        cdef State state
        cdef Arc arc
        cdef size_t i, j, work = 0
        result = []
        for i in range(self.states.size() if len(self) else 0):
            state, arcs = self.states[self.root - i], []
            for j in range(state.degree):
                arc = self.arcs[state.first + j]
                arcs.append((chr(arc.code_point), self.root - arc.target))
            result.append((state.final, arcs))
            count_work(&work, 1 + state.degree)
        return result

    cdef Py_ssize_t append(self, bint final, const Arc* arcs, size_t degree) except -1 nogil:
        cdef size_t i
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
            self.append(False, NULL, 0)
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
    cdef size_t work = 0
    state_of.resize(<size_t>root + 1, UNSEEN)
    enter(source, root, &path, &arcs)
    while not path.empty():
        count_work(&work, 1)
        top = &path.back()
        if top.next == arcs.size():
            if top.final or top.kept > top.first:
                state_of[top.node] = intern(table, top.final, arcs.data() + top.first, top.kept - top.first)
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
