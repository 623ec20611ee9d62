"""Set operations on two automata, through their product. No key is ever spelled out."""

cimport cython
from libc.stdint cimport int32_t, uint32_t
from libc.string cimport memcmp
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from fastnp.automaton._table cimport MAX_COUNT, Arc, Source, State, Table, minimize, refuse_size


cdef extern from "pair_table.hpp" namespace "fastnp" nogil:
    cdef cppclass PairTable:
        int32_t intern(uint32_t left, uint32_t right) except +

cdef uint32_t NONE = 0xFFFFFFFF  # as a state: that side has no key with this prefix; it also sorts after code points
cdef State NO_STATE = State(0, 0, 0, False)

# For each operation, whether it keeps the keys that are in the left set only, in the right set only, and in both.
cdef dict KEEPS = {
    "|": (True, True, True),
    "&": (False, False, True),
    "-": (True, False, False),
    "^": (True, True, False),
}


@cython.final
@cython.internal
cdef class Product(Source):
    cdef Table left, right
    cdef bint keeps_left, keeps_right, keeps_both
    cdef PairTable numbers
    cdef vector[pair[uint32_t, uint32_t]] pairs  # node -> a state of each side

    cdef Py_ssize_t node_of(self, uint32_t left, uint32_t right) except -1 nogil:
        cdef size_t node = self.numbers.intern(left, right)
        if node == self.pairs.size():
            if node >= MAX_COUNT:
                refuse_size()
            self.pairs.push_back(pair[uint32_t, uint32_t](left, right))
        return node

    cdef int expand(self, uint32_t node, vector[Arc]* arcs) except -1 nogil:
        cdef State left = NO_STATE if self.pairs[node].first == NONE else self.left.states[self.pairs[node].first]
        cdef State right = NO_STATE if self.pairs[node].second == NONE else self.right.states[self.pairs[node].second]
        cdef Arc ours, theirs, end = Arc(NONE, NONE)
        cdef uint32_t i = 0, j = 0
        while i < left.degree or j < right.degree:
            ours = self.left.arcs[left.first + i] if i < left.degree else end
            theirs = self.right.arcs[right.first + j] if j < right.degree else end
            i += ours.code_point <= theirs.code_point
            j += theirs.code_point <= ours.code_point
            if ours.code_point == theirs.code_point:
                arcs.push_back(Arc(ours.code_point, self.node_of(ours.target, theirs.target)))
            elif ours.code_point < theirs.code_point:
                if self.keeps_left:
                    arcs.push_back(Arc(ours.code_point, self.node_of(ours.target, NONE)))
            elif self.keeps_right:
                arcs.push_back(Arc(theirs.code_point, self.node_of(NONE, theirs.target)))
        if left.final and right.final:
            return self.keeps_both
        return (left.final and self.keeps_left) or (right.final and self.keeps_right)


def combine(Table left not None, str operator, Table right not None):
    """Return the table of `left | right`, or of `&`, `-` or `^`."""
    cdef Product product = Product()
    cdef Table table = Table()
    product.left, product.right = left, right
    product.keeps_left, product.keeps_right, product.keeps_both = KEEPS[operator]
    with nogil:
        minimize(product, product.node_of(left.root, right.root), table)
    return table


def equal(Table left not None, Table right not None):
    """Equal sets have equal tables, state for state."""
    if left.states.size() != right.states.size() or left.arcs.size() != right.arcs.size():
        return False
    return memcmp(left.states.data(), right.states.data(), left.states.size() * sizeof(State)) == 0 and (
        left.arcs.empty() or memcmp(left.arcs.data(), right.arcs.data(), left.arcs.size() * sizeof(Arc)) == 0
    )
