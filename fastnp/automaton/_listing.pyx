"""Reading keys out of a table."""

cimport cython
from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libcpp.algorithm cimport upper_bound

from fastnp.automaton._table cimport Arc, State, lower_bound


cdef str string_of(const vector[uint32_t]& code_points):
    return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, code_points.data(), code_points.size())


cdef inline Branch branch_at(const State* state) noexcept nogil:
    cdef Branch branch
    branch.next, branch.stop = state.first, state.first + state.degree
    return branch


@cython.final
cdef class Listing:
    cdef int advance(self) except -1 nogil:
        cdef Branch* top
        cdef Arc arc
        if self.prefix_is_due:
            self.prefix_is_due = False
            return 1
        while not self.path.empty():
            top = &self.path.back()
            if top.next == top.stop:
                self.path.pop_back()
                continue
            arc = self.table.arcs[top.next]
            top.next += 1
            self.key.resize(self.prefix_length + self.path.size() - 1)
            self.key.push_back(arc.code_point)
            self.path.push_back(branch_at(&self.table.states[arc.target]))
            if self.table.states[arc.target].final:
                return 1
        return 0


cdef Listing listing(Table table, TextView prefix):
    cdef Listing keys = Listing.__new__(Listing)
    cdef const State* state = &table.states[table.root]
    cdef const Arc* arcs
    cdef size_t place
    cdef Py_ssize_t i
    for i in range(prefix.length):
        arcs = table.arcs.data() + state.first
        place = lower_bound(arcs, state.degree, prefix.at(i))
        if place == state.degree or arcs[place].code_point != prefix.at(i):
            return keys
        keys.key.push_back(prefix.at(i))
        state = &table.states[arcs[place].target]
    keys.table, keys.prefix_length, keys.prefix_is_due = table, prefix.length, state.final
    keys.path.push_back(branch_at(state))
    return keys


cdef str key_at(Table table, uint32_t rank):
    """Return the key of this rank, which must be below the number of keys."""
    cdef vector[uint32_t] key
    cdef const State* state = &table.states[table.root]
    cdef uint32_t* ranks = table.ranks.data()
    cdef size_t arc
    while rank or not state.final:
        rank -= state.final
        arc = upper_bound(ranks + state.first, ranks + state.first + state.degree, rank) - ranks - 1
        rank -= ranks[arc]
        key.push_back(table.arcs[arc].code_point)
        state = &table.states[table.arcs[arc].target]
    return string_of(key)
