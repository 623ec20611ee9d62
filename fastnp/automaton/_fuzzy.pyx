"""The keys near a string: a depth-first walk that carries a row of the Levenshtein table and stops when it is lost."""

cimport cython
from libc.stdint cimport uint32_t
from libcpp.algorithm cimport sort
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView
from fastnp._base._texts cimport checked_view
from fastnp.automaton._interrupts cimport count_work
from fastnp.automaton._listing cimport string_of
from fastnp.automaton._table cimport Arc, State, Table, lower_bound


cdef struct Turn:
    uint32_t arc  # to be taken
    uint32_t depth  # of the state that it leaves
    uint32_t row  # that state's row


@cython.final
@cython.internal
cdef class Neighbours:
    """A row at depth d holds the distances to query[:j] for the j within `limit` of d; the others exceed it."""

    cdef Table table
    cdef TextView query
    cdef Py_ssize_t limit
    cdef Py_ssize_t width
    cdef vector[Py_ssize_t] cells  # rows of `width`, one for each state on the path that has turns left
    cdef vector[Turn] turns  # the last is taken first
    cdef vector[uint32_t] key
    cdef vector[uint32_t] wanted
    cdef list found

    cdef inline Py_ssize_t first_column(self, Py_ssize_t depth) noexcept:
        return max(0, depth - self.limit)

    cdef inline Py_ssize_t last_column(self, Py_ssize_t depth) noexcept:
        return min(self.query.length, depth + self.limit)

    cdef inline Py_ssize_t* row_at(self, size_t row) except NULL:
        if self.cells.size() < (row + 1) * self.width:
            self.cells.resize((row + 1) * self.width)
        return self.cells.data() + row * self.width

    cdef int run(self) except -1:
        cdef Py_ssize_t j
        cdef size_t work = 0
        cdef Py_ssize_t* cells = self.row_at(0)
        cdef Turn turn
        cdef Arc arc
        cdef uint32_t row
        for j in range(self.last_column(0) + 1):
            cells[j] = j
        self.arrive(self.table.root, 0, 0, 0)
        while not self.turns.empty():
            turn = self.turns.back()
            self.turns.pop_back()
            arc = self.table.arcs[turn.arc]
            self.key.resize(turn.depth)
            self.key.push_back(arc.code_point)
            # A state's last turn writes over its row, so a long key without forks needs just one.
            row = turn.row + (not self.turns.empty() and self.turns.back().row == turn.row)
            cells = self.row_at(row)
            j = self.next_row(self.row_at(turn.row), cells, turn.depth + 1, arc.code_point)
            if j <= self.limit:
                self.arrive(arc.target, turn.depth + 1, row, j)
            count_work(&work, 1 + self.width // 8)
        return 0

    cdef Py_ssize_t next_row(
        self, const Py_ssize_t* above, Py_ssize_t* row, Py_ssize_t depth, uint32_t code_point
    ) noexcept:
        """Fill the row at `depth`, which may be `above` itself, and return its least distance."""
        cdef Py_ssize_t first = self.first_column(depth), lost = self.limit + 1
        cdef Py_ssize_t first_above = self.first_column(depth - 1), last_above = self.last_column(depth - 1)
        cdef Py_ssize_t j, up, left = lost, least = lost, diagonal = above[0] if first else lost
        for j in range(first, self.last_column(depth) + 1):
            up = above[j - first_above] if j <= last_above else lost
            left = min(min(up, left) + 1, diagonal + (j == 0 or self.query.at(j - 1) != code_point))
            row[j - first] = left
            diagonal, least = up, min(least, left)
        return least

    cdef int arrive(self, uint32_t node, uint32_t depth, uint32_t row, Py_ssize_t least) except -1:
        """Report the state's key if it is near enough, and stack the turns that can still lead to one."""
        cdef const State* state = &self.table.states[node]
        cdef const Arc* arcs = self.table.arcs.data() + state.first
        cdef const Py_ssize_t* cells = self.row_at(row)
        cdef Py_ssize_t j, first = self.first_column(depth), last = self.last_column(depth)
        cdef size_t i, place
        if state.final and last == self.query.length and cells[last - first] <= self.limit:
            self.found.append(string_of(self.key))
        if least < self.limit:
            for i in reversed(range(state.degree)):
                self.turns.push_back(Turn(state.first + i, depth, row))
            return 0

        # No edit is left, so only the query's own next characters can follow.
        self.wanted.clear()
        for j in range(first, min(last + 1, self.query.length)):
            if cells[j - first] == self.limit:
                self.wanted.push_back(self.query.at(j))
        sort(self.wanted.begin(), self.wanted.end())
        for i in reversed(range(self.wanted.size())):
            if i == 0 or self.wanted[i] != self.wanted[i - 1]:
                place = lower_bound(arcs, state.degree, self.wanted[i])
                if place < state.degree and arcs[place].code_point == self.wanted[i]:
                    self.turns.push_back(Turn(state.first + place, depth, row))
        return 0


def fuzzy(Table table not None, key, distance):
    """Return the keys within a distance of `key`, in code-point order."""
    cdef Neighbours search = Neighbours()
    search.table, search.query, search.found = table, checked_view(key, "key"), []
    if distance < 0:
        raise ValueError(f"distance must be at least 0, not {distance}")
    # No key has as many characters as the automaton has states.
    search.limit = min(distance, search.query.length + <Py_ssize_t>table.states.size())
    search.width = min(2 * search.limit, search.query.length) + 1
    search.run()
    return search.found
