@cython.final
cdef class Bids:
    """Finds the highest of some numbers as they fall: a knockout tournament, which unlike a heap needs no branches.

    Node n holds the winner of nodes 2n and 2n + 1. Of equal bids the earlier wins.
    """

    cdef Growable[double] bids  # padded to a power of two with -INFINITY
    cdef Growable[Py_ssize_t] winners  # by node; the leaves are the second half

    cdef double* begin(self, Py_ssize_t count) except NULL nogil:
        """Return where to write the bids, before `settle`."""
        cdef Py_ssize_t i, leaves = 1
        while leaves < count:
            leaves *= 2
        self.bids.size = self.winners.size = 0
        self.bids.add(leaves)
        self.winners.add(2 * leaves)
        for i in range(count, leaves):
            self.bids.items[i] = -INFINITY
        return self.bids.items

    cdef void settle(self) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(self.bids.size):
            self.winners.items[self.bids.size + i] = i
        for i in range(self.bids.size - 1, 0, -1):
            self.play(i)

    cdef inline void play(self, Py_ssize_t node) noexcept nogil:
        cdef Py_ssize_t* pair = self.winners.items + 2 * node
        self.winners.items[node] = pair[<Py_ssize_t>(self.bids.items[pair[1]] > self.bids.items[pair[0]])]

    cdef inline Py_ssize_t highest(self) noexcept nogil:
        """Its number, or NONE if all are -INFINITY."""
        return self.winners.items[1] if self.bids.items[self.winners.items[1]] > -INFINITY else NONE

    cdef inline void lower(self, Py_ssize_t number, double bid) noexcept nogil:
        cdef Py_ssize_t node = (self.bids.size + number) >> 1
        self.bids.items[number] = bid
        while node:
            self.play(node)
            node >>= 1
