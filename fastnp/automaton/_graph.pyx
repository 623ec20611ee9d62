"""Daciuk's algorithm for keys in any order, which also removes them."""

cimport cython
from libc.string cimport memcmp, memcpy, memmove

from fastnp._base._native cimport extend, mix
from fastnp.automaton._interrupts cimport count_work
from fastnp.automaton._table cimport MAX_COUNT, State, lower_bound, refuse_size


@cython.final
cdef class Graph(Source):
    cdef uint32_t follow(self, uint32_t node, uint32_t code_point) noexcept nogil:
        cdef const Arc* arcs = arcs_of(self, node)
        cdef size_t place = lower_bound(arcs, self.nodes[node].degree, code_point)
        return arcs[place].target if place < self.nodes[node].degree and arcs[place].code_point == code_point else 0

    cdef bint contains(self, TextView key) noexcept nogil:
        cdef uint32_t node = self.root
        cdef Py_ssize_t i
        for i in range(key.length):
            node = self.follow(node, key.at(i))
            if node == 0:
                return False
        return self.nodes[node].final

    cdef int toggle(self, TextView key) except -1 nogil:
        cdef uint32_t node = self.root, child, twin
        cdef Py_ssize_t i
        if self.count >= MAX_COUNT or self.size + key.length >= MAX_COUNT:
            refuse_size()
        reserve(self, key)

        # Make the key's path its own. Cloning a confluence state makes its child one too, and so on down.
        self.path[0] = node
        for i in range(key.length):
            child = self.follow(node, key.at(i))
            if child and self.nodes[child].parents == 1:
                unregister(self, child)
            else:
                child = clone(self, child)
                set_arc(self, node, key.at(i), child)
            self.path[i + 1] = node = child
        self.nodes[node].final = not self.nodes[node].final
        self.count += 1 if self.nodes[node].final else -1

        # From the end back: drop a state that accepts nothing, replace one that has an equal, register the rest.
        for i in reversed(range(key.length)):
            node = self.path[i + 1]
            twin = 0
            if self.nodes[node].final or self.nodes[node].degree:
                twin = find_equal(self, node)
                if twin == 0:
                    register(self, node)
                    continue
            set_arc(self, self.path[i], key.at(i), twin)
            release(self, node)
        return 0

    cdef int first_key(self, vector[uint32_t]* key) except -1 nogil:
        cdef uint32_t node = self.root
        while self.nodes[node].degree and not self.nodes[node].final:
            key.push_back(arcs_of(self, node).code_point)
            node = arcs_of(self, node).target
        return 0

    cdef Graph copy(self):
        cdef Graph other = Graph.__new__(Graph)
        other.nodes.assign(self.nodes.begin(), self.nodes.end())  # unlike `=`, this may raise MemoryError
        other.pool.assign(self.pool.begin(), self.pool.end())
        other.buckets.assign(self.buckets.begin(), self.buckets.end())
        other.spare_blocks.assign(self.spare_blocks.begin(), self.spare_blocks.end())
        other.spare_node = self.spare_node
        other.root, other.count, other.size = self.root, self.count, self.size
        return other

    cdef int expand(self, uint32_t node, vector[Arc]* arcs) except -1 nogil:
        cdef size_t i
        for i in range(self.nodes[node].degree):
            arcs.push_back(arcs_of(self, node)[i])
        return self.nodes[node].final


cdef Graph thaw(Table table):
    cdef Graph graph = Graph.__new__(Graph)
    cdef const State* state
    cdef const Arc* arc
    cdef uint32_t node
    cdef size_t i, j, work = 0
    graph.spare_blocks.assign(32, 0)
    graph.nodes.reserve(table.states.size() + table.states.size() // 4)
    graph.pool.reserve(2 * table.arcs.size())
    graph.nodes.resize(1)
    graph.pool.resize(1)
    for i in range(table.states.size()):
        state = &table.states[i]
        count_work(&work, state.degree)
        node = new_node(graph, state.degree)  # it is i + 1
        graph.nodes[node].final = state.final
        for j in range(state.degree):
            arc = &table.arcs[state.first + j]
            set_arc(graph, node, arc.code_point, arc.target + 1)
    graph.root, graph.count = table.root + 1, table.states[table.root].count
    rebuild_register(graph, graph.size)
    return graph


cdef int reserve(Graph graph, TextView key) except -1 nogil:
    """Take all the memory that toggling this key can need, so that running out never leaves half a change."""
    cdef size_t nodes = graph.nodes.size() + key.length, arcs = graph.pool.size() + key.length
    cdef uint32_t node = graph.root
    cdef Py_ssize_t i = 0
    while node:
        arcs += 3u << graph.nodes[node].room  # a clone, and then a block of twice the size
        node = graph.follow(node, key.at(i)) if i < key.length else 0
        i += 1
    if nodes > graph.nodes.capacity():
        graph.nodes.reserve(2 * nodes)
    if arcs > graph.pool.capacity():
        graph.pool.reserve(2 * arcs)
    if <size_t>(graph.size + key.length) > graph.buckets.size():
        rebuild_register(graph, graph.size + key.length)
    graph.path.resize(key.length + 1)
    return 0


# Nodes and their arcs

cdef inline Arc* arcs_of(Graph graph, uint32_t node) noexcept nogil:
    return graph.pool.data() + graph.nodes[node].first


cdef inline uint32_t arc_digest(Arc arc) noexcept nogil:
    return mix(extend(extend(0, arc.code_point), arc.target))


cdef Py_ssize_t new_block(Graph graph, unsigned char room) except -1 nogil:
    cdef size_t first = graph.spare_blocks[room]
    if first:
        memcpy(&graph.spare_blocks[room], &graph.pool[first], sizeof(size_t))
    else:
        first = graph.pool.size()
        graph.pool.resize(first + (<size_t>1 << room))
    return first


cdef inline void release_block(Graph graph, const Node* node) noexcept nogil:
    memcpy(&graph.pool[node.first], &graph.spare_blocks[node.room], sizeof(size_t))
    graph.spare_blocks[node.room] = node.first


cdef uint32_t new_node(Graph graph, size_t degree) except 0 nogil:
    """Return a node without arcs, which has room for `degree` of them."""
    cdef Node blank
    cdef uint32_t node = graph.spare_node
    blank.degree = blank.parents = blank.digest = blank.next = 0
    blank.room, blank.final = 0, False
    while (<size_t>1 << blank.room) < degree:
        blank.room += 1
    blank.first = new_block(graph, blank.room)
    if node:
        graph.spare_node = graph.nodes[node].next
        graph.nodes[node] = blank
    else:
        node = graph.nodes.size()
        graph.nodes.push_back(blank)
    graph.size += 1
    return node


cdef uint32_t clone(Graph graph, uint32_t original) except 0 nogil:
    """Return a copy of a node, without parents. A copy of node 0 is blank."""
    cdef uint32_t i, degree = graph.nodes[original].degree, node = new_node(graph, degree)
    cdef Arc* arcs = arcs_of(graph, node)
    memcpy(arcs, arcs_of(graph, original), degree * sizeof(Arc))
    for i in range(degree):
        graph.nodes[arcs[i].target].parents += 1
    graph.nodes[node].degree = degree
    graph.nodes[node].digest = graph.nodes[original].digest
    graph.nodes[node].final = graph.nodes[original].final
    return node


cdef void release(Graph graph, uint32_t node) noexcept nogil:
    """Free a node that has no parent. Its children all have another, since its equal has the same ones."""
    cdef uint32_t i
    for i in range(graph.nodes[node].degree):
        graph.nodes[arcs_of(graph, node)[i].target].parents -= 1
    release_block(graph, &graph.nodes[node])
    graph.nodes[node].next = graph.spare_node
    graph.spare_node = node
    graph.size -= 1


cdef int set_arc(Graph graph, uint32_t source, uint32_t code_point, uint32_t target) except -1 nogil:
    """Add, redirect or (with target 0) remove an arc of a node that is not in the register."""
    cdef Node* node = &graph.nodes[source]
    cdef Arc* arcs = arcs_of(graph, source)
    cdef size_t first, place = lower_bound(arcs, node.degree, code_point)
    if place < node.degree and arcs[place].code_point == code_point:
        node.digest -= arc_digest(arcs[place])
        graph.nodes[arcs[place].target].parents -= 1
        if target == 0:
            node.degree -= 1
            memmove(arcs + place, arcs + place + 1, (node.degree - place) * sizeof(Arc))
            return 0
    else:
        if node.degree == 1u << node.room:
            first = new_block(graph, node.room + 1)
            memcpy(&graph.pool[first], arcs_of(graph, source), node.degree * sizeof(Arc))
            release_block(graph, node)
            node.first, node.room = first, node.room + 1
            arcs = arcs_of(graph, source)
        memmove(arcs + place + 1, arcs + place, (node.degree - place) * sizeof(Arc))
        node.degree += 1
    arcs[place].code_point, arcs[place].target = code_point, target
    node.digest += arc_digest(arcs[place])
    graph.nodes[target].parents += 1
    return 0


# The register

cdef inline uint32_t* bucket_of(Graph graph, uint32_t node) noexcept nogil:
    return &graph.buckets[(graph.nodes[node].digest + graph.nodes[node].final) & (graph.buckets.size() - 1)]


cdef inline void register(Graph graph, uint32_t node) noexcept nogil:
    cdef uint32_t* bucket = bucket_of(graph, node)
    graph.nodes[node].next = bucket[0]
    bucket[0] = node


cdef inline void unregister(Graph graph, uint32_t node) noexcept nogil:
    cdef uint32_t* link = bucket_of(graph, node)
    while link[0] != node:
        link = &graph.nodes[link[0]].next
    link[0] = graph.nodes[node].next


cdef uint32_t find_equal(Graph graph, uint32_t node) noexcept nogil:
    cdef const Node* wanted = &graph.nodes[node]
    cdef const Node* candidate
    cdef uint32_t other = bucket_of(graph, node)[0]
    while other:
        candidate = &graph.nodes[other]
        if candidate.digest == wanted.digest and candidate.degree == wanted.degree and candidate.final == wanted.final:
            if memcmp(arcs_of(graph, other), arcs_of(graph, node), wanted.degree * sizeof(Arc)) == 0:
                return other
        other = candidate.next
    return 0


cdef int rebuild_register(Graph graph, size_t nodes) except -1 nogil:
    """Size the register for more than this many nodes. Only the root and spare nodes have no parent."""
    cdef vector[uint32_t] buckets
    cdef size_t node, size = 16
    while size < nodes + nodes // 4:
        size *= 2
    buckets.resize(size)
    graph.buckets.swap(buckets)
    for node in range(1, graph.nodes.size()):
        if graph.nodes[node].parents:
            register(graph, node)
    return 0
