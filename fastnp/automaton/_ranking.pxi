# The keys that start with a prefix, or are near a word. A key's place is its name's position, heaviest first.

cdef enum:
    NODE_BITS = 32


def key_range(Packed packed not None, prefix):
    """Return the first and the stop of the key_ids that start with `prefix`."""
    cdef Table table = packed.table()
    cdef TextView text = checked_view(prefix, "prefix")
    cdef const State* state = &table.states[table.root]
    cdef Py_ssize_t i, arc, first = 0
    for i in range(text.length):
        arc = state.first + lower_bound(table.arcs.data() + state.first, state.degree, text.at(i))
        if arc == state.first + state.degree or table.arcs[arc].code_point != text.at(i):
            return 0, 0
        first += state.final + table.ranks[arc]
        state = &table.states[table.arcs[arc].target]
    return first, first + state.count


@cython.boundscheck(True)
def least_places(const uint32_t[::1] tree, ranges, Py_ssize_t top):
    """Return the `top` least distinct places among the keys of the `ranges`, in order.

    The second half of `tree` has each key's place, and tree[i] is the less of tree[2 * i] and tree[2 * i + 1].
    """
    cdef priority_queue[int64_t] due  # the least place is on top
    cdef Py_ssize_t first, stop, node, leaves = tree.shape[0] // 2
    cdef list places = []
    for first, stop in ranges:
        first, stop = first + leaves, stop + leaves
        while first < stop:
            if first % 2:
                due.push(_ranked(tree[first], first))
            if stop % 2:
                due.push(_ranked(tree[stop - 1], stop - 1))
            first, stop = (first + 1) // 2, stop // 2
    while len(places) < top and not due.empty():
        node = <uint32_t>-due.top()
        due.pop()
        while node < leaves:
            node = 2 * node + (tree[2 * node] != tree[node])
            due.push(_ranked(tree[node ^ 1], node ^ 1))
        if not places or places[len(places) - 1] != tree[node]:
            places.append(tree[node])
    return places


cdef inline int64_t _ranked(int64_t place, int64_t node) noexcept:
    return -(place << NODE_BITS | node)


cdef struct Turn:
    uint32_t arc  # to be taken
    uint32_t depth  # of the state that it leads to
    Cursor cursor  # at the state that it leaves


@cython.final
cdef class Neighbourhood:
    """The keys within `limit` edits of `word`, where a swap of two neighbours is one (optimal string alignment).

    A depth-first walk keeps a row of distances for each depth. Cell b of the row at depth d is the distance from the
    path to word[:d + b - limit]; the others exceed the limit. The extra cell at a row's end stays lost.
    """

    cdef Table table  # lists a state's arcs
    cdef Packed packed  # follows one, and knows the key_ids
    cdef Py_ssize_t limit, width, length
    cdef vector[uint32_t] word, path
    cdef vector[int64_t] cells
    cdef vector[Turn] turns  # the last is taken first
    cdef vector[int64_t] found  # a key_id and its distance, for each

    def __cinit__(self, Packed packed not None, word, Py_ssize_t limit):
        cdef TextView text = checked_view(word, "word")
        cdef Py_ssize_t i
        self.packed, self.table = packed, packed.table()
        self.limit, self.width, self.length = limit, 2 * limit + 2, text.length
        for i in range(text.length):
            self.word.push_back(text.at(i))
        self.cells.resize(self.width, limit + 1)
        for i in range(min(limit, text.length) + 1):
            self.cells[limit + i] = i

    def search(self):
        """Return each key's key_id and distance, perhaps repeated, as a buffer of int64. Call it only once."""
        cdef size_t work = 0
        cdef Turn turn
        cdef int64_t least
        self.arrive(self.table.root, at_root(&self.packed.view), 0, 0)
        while not self.turns.empty():
            turn = self.turns.back()
            self.turns.pop_back()
            if self.path.size() < turn.depth:
                self.path.push_back(0)
                self.cells.resize((turn.depth + 1) * self.width, self.limit + 1)
            self.path[turn.depth - 1] = self.table.arcs[turn.arc].code_point
            least = self.fill_row(turn.depth)
            if least <= self.limit and step_ranked(&self.packed.view, &turn.cursor, self.path[turn.depth - 1]):
                self.arrive(self.table.arcs[turn.arc].target, turn.cursor, turn.depth, least)
            count_work(&work, 1 + self.width // 8)
        return _buffer(self.found.data(), self.found.size() * sizeof(int64_t))

    cdef inline int64_t fill_row(self, Py_ssize_t depth) noexcept:
        """Return its least distance. Cells beyond either end of the word are never written, and stay lost."""
        cdef Py_ssize_t b, j, width = self.width, shift = depth - self.limit
        cdef int64_t* row = self.cells.data() + depth * width
        cdef const uint32_t* word = self.word.data()
        cdef uint32_t point = self.path[depth - 1]
        cdef int64_t least = self.limit + 1, cell = least
        for b in range(max(0, -shift), min(width - 1, self.length - shift + 1)):
            j = b + shift
            cell = min(min(cell, row[b + 1 - width]) + 1, row[b - width] + (j == 0 or word[j - 1] != point))
            if j > 1 and word[j - 2] == point and depth > 1 and word[j - 1] == self.path[depth - 2]:
                cell = min(cell, row[b - 2 * width] + 1)
            row[b], least = cell, min(least, cell)
        return least

    cdef int arrive(self, uint32_t node, Cursor cursor, Py_ssize_t depth, int64_t least) except -1:
        cdef const State* state = &self.table.states[node]
        cdef const int64_t* row = self.cells.data() + depth * self.width
        cdef Py_ssize_t b, j, shift = depth - self.limit
        cdef Cursor swapped
        cdef size_t i
        if least < self.limit:
            if 0 <= self.length - shift < self.width:
                self.finish(cursor, self.length, row[self.length - shift])
            for i in range(state.degree):
                self.turns.push_back(Turn(state.first + i, depth + 1, cursor))
            return 0
        # No edit is left, so only the rest of the word can follow, or the second half of a swap and then the rest.
        for b in range(max(0, -shift), min(self.width - 1, self.length - shift + 1)):
            j, swapped = b + shift, cursor
            self.finish(cursor, j, row[b])
            if depth and 0 < j < self.length and self.word[j] == self.path[depth - 1]:
                if row[b - self.width] < self.limit and step_ranked(&self.packed.view, &swapped, self.word[j - 1]):
                    self.finish(swapped, j + 1, self.limit)
        return 0

    cdef inline int finish(self, Cursor cursor, Py_ssize_t j, int64_t distance) except -1:
        """Note the key that goes on from `cursor` with word[j:], if there is one and it is near enough."""
        if distance > self.limit:
            return 0
        while j < self.length and step_ranked(&self.packed.view, &cursor, self.word[j]):
            j += 1
        if j == self.length and cursor.final:
            self.found.push_back(cursor.rank)
            self.found.push_back(distance)
        return 0
