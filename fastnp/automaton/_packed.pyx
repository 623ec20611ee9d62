"""Packing a table into a double array, checking a stored one, and unpacking it. The .pxd gives the layout."""

cimport cython
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.string cimport memset
from libcpp.algorithm cimport sort

from fastnp.automaton._placement cimport place
from fastnp.automaton._table cimport MAX_COUNT, Arc, Source, State, minimize

from fastnp.errors import FormatError

cdef enum:
    SPARE_BYTES = 8
    LAST_CODE_POINT = 0x10FFFF
    NO_PAGE = 256  # labels[0:256] is always the first page, and labels[256:512] stays zero for pages not in use

cdef uint64_t UNCOUNTED = <uint64_t>1 << 63
cdef uint64_t COUNTING = <uint64_t>1 << 62


@cython.final
cdef class Packed:
    """An immutable automaton, which any number of threads may read."""

    def __cinit__(self):
        self.labels.resize(512)
        self.pages.push_back(0)
        self.pages.push_back(NO_PAGE)

    cdef Table table(self):
        """Return the ordered form. It is made on first use, and is not shared between processes."""
        cdef Table table
        cdef Rows rows
        if self.ordered is None:
            table, rows = Table(), Rows(self)
            with nogil:
                minimize(rows, 2 * self.view.root + self.view.root_final, table)
            if self.ordered is None:
                self.ordered = table
        return self.ordered

    def parts(self):
        """Return the metadata and the sections of a container."""
        meta = {"keys": self.view.count, "slots": self.size, "root": self.view.root, "empty_key": self.view.root_final}
        alphabet = PyBytes_FromStringAndSize(<const char*>self.alphabet.data(), 4 * self.alphabet.size())
        return meta, {"alphabet": alphabet, "slots": self.storage}


cdef inline uint32_t* label_cell(Packed packed, uint32_t code_point) except NULL nogil:
    """Return where a code point's label is kept, adding its page if need be."""
    cdef size_t page = code_point >> 8
    if page + 1 >= packed.pages.size():
        packed.pages.resize(page + 2, NO_PAGE)
    if packed.pages[page] == NO_PAGE:
        packed.pages[page] = packed.labels.size()
        packed.labels.resize(packed.labels.size() + 256)
    return &packed.labels[packed.pages[page] + (code_point & 255)]


cdef inline uint32_t bit_length(uint64_t value) noexcept nogil:
    cdef uint32_t bits = 1
    while value >> bits:
        bits += 1
    return bits


cdef void lay_out(Packed packed) noexcept nogil:
    """Complete the view, but for its slots, from the alphabet and the numbers of slots and keys."""
    cdef Automaton* a = &packed.view
    cdef uint32_t label_bits = bit_length(packed.alphabet.size() + 1), rank_bits = bit_length(a.count)
    a.pages, a.labels, a.last_page = packed.pages.data(), packed.labels.data(), packed.pages.size() - 1
    a.base_bits = bit_length(packed.size)
    a.base_mask = (1u << a.base_bits) - 1
    a.label_mask = (1u << label_bits) - 1
    a.rank_shift = 32 - rank_bits
    cdef uint32_t stride = (a.base_bits + 1 + label_bits + rank_bits + 7) // 8
    a.stride = max(stride, 4u)


# Packing

cdef Packed pack(Table table):
    cdef Packed packed = Packed.__new__(Packed)
    cdef vector[uint32_t] labels, bases
    cdef const State* root = &table.states[table.root]
    with nogil:
        choose_labels(packed, table, &labels)
        packed.size = place(table, labels.data(), packed.alphabet.size(), &bases) + packed.alphabet.size() + 1
    packed.view.root, packed.view.root_final, packed.view.count = bases[table.root], root.final, root.count
    packed.num_states = table.states.size() if root.count else 0
    packed.source = "<memory>"
    lay_out(packed)
    packed.storage = PyBytes_FromStringAndSize(NULL, packed.size * packed.view.stride + SPARE_BYTES)
    cdef uint8_t* slots = <uint8_t*>PyBytes_AS_STRING(packed.storage)
    with nogil:
        write_slots(packed, table, labels.data(), bases.data(), slots)
    packed.view.slots = slots
    return packed


cdef int choose_labels(Packed packed, Table table, vector[uint32_t]* labels) except -1 nogil:
    """Number the code points by how many arcs bear them, which keeps rows short; list each arc's label."""
    cdef vector[uint64_t] by_frequency
    cdef uint32_t* cell
    cdef size_t i
    for i in range(table.arcs.size()):
        cell = label_cell(packed, table.arcs[i].code_point)
        if cell[0] == 0:
            by_frequency.push_back(table.arcs[i].code_point)
        cell[0] += 1
    for i in range(by_frequency.size()):
        by_frequency[i] |= <uint64_t>(MAX_COUNT - label_cell(packed, by_frequency[i])[0]) << 32
    sort(by_frequency.begin(), by_frequency.end())
    for i in range(by_frequency.size()):
        packed.alphabet.push_back(<uint32_t>by_frequency[i])
        label_cell(packed, packed.alphabet[i])[0] = i + 1
    labels.resize(table.arcs.size())
    for i in range(table.arcs.size()):
        labels[0][i] = label_cell(packed, table.arcs[i].code_point)[0]
    return 0


cdef int write_slots(
    Packed packed, Table table, const uint32_t* labels, const uint32_t* bases, uint8_t* slots
) except -1 nogil:
    cdef Automaton a = packed.view
    cdef uint64_t link, vacant = <uint64_t>(packed.alphabet.size() + 1) << (a.base_bits + 1)
    cdef size_t i, state
    cdef vector[uint32_t] ways_in  # for each state, the bits of a link that lead to it
    memset(slots, 0, packed.size * a.stride + SPARE_BYTES)
    for i in range(packed.size):
        memcpy(slots + i * a.stride, &vacant, 8)
    ways_in.resize(table.states.size())
    for state in range(table.states.size()):
        ways_in[state] = bases[state] | <uint32_t>table.states[state].final << a.base_bits
        for i in range(table.states[state].first, table.states[state].first + table.states[state].degree):
            link = ways_in[table.arcs[i].target] | <uint64_t>labels[i] << (a.base_bits + 1)
            write_slot(&a, slots + <size_t>(bases[state] + labels[i]) * a.stride, link, table.ranks[i])
    return 0


cdef inline void write_slot(const Automaton* a, uint8_t* slot, uint64_t link, uint32_t rank) noexcept nogil:
    """Write a slot as two halves, which overlap if it is under 8 bytes, and so leave its neighbours alone."""
    cdef uint32_t low, top = <uint32_t>(link >> 8 * (a.stride - 4)) | rank << a.rank_shift
    if a.stride >= 8:
        memcpy(slot, &link, 8)
    else:
        low = <uint32_t>link
        memcpy(slot, &low, 4)
    memcpy(slot + a.stride - 4, &top, 4)


# Checking

def restore(container):
    """Return the automaton that a container holds, in place. No walk over it can leave it, loop or outrank its keys."""
    cdef Packed packed = Packed.__new__(Packed)
    cdef vector[uint64_t] below
    cdef uint32_t code_point
    cdef uint32_t* cell
    count, size, root = container.field("keys", int), container.field("slots", int), container.field("root", int)
    alphabet, storage = container.section("alphabet", "I"), container.section("slots")
    container.require(
        0 <= count <= MAX_COUNT and 0 <= root < size - len(alphabet) and size <= MAX_COUNT,
        "its automaton's sizes are out of range",
    )
    for code_point in alphabet:
        cell = label_cell(packed, code_point) if code_point <= LAST_CODE_POINT else NULL
        if cell == NULL or cell[0]:
            raise container.error("its automaton's alphabet is malformed")
        packed.alphabet.push_back(code_point)
        cell[0] = packed.alphabet.size()
    packed.size, packed.storage, packed.source = size, storage, container.source
    packed.view.count, packed.view.root, packed.view.root_final = count, root, container.field("empty_key", bool)
    lay_out(packed)
    container.require(len(storage) == size * packed.view.stride + SPARE_BYTES, "its automaton has the wrong size")
    cdef const uint8_t[::1] slots = storage
    packed.view.slots = &slots[0]
    with nogil:
        packed.num_states = count_keys(packed, &below)
    return packed


cdef int malformed(Packed packed, const char* cause) except -1 nogil:
    with gil:
        raise FormatError(f"{packed.source}: its automaton {cause.decode()}")


cdef Py_ssize_t count_keys(Packed packed, vector[uint64_t]* counts) except -1 nogil:
    """Check every slot, set counts[base] to the number of non-empty strings accepted from there, and count states.

    A state's count is its last arc's rank plus the keys through that arc. Every other arc must end short of that
    count, so only last arcs could close a cycle, and those are followed here.
    """
    cdef Automaton a = packed.view
    cdef size_t slot, size = packed.size, alphabet = packed.alphabet.size()
    cdef uint64_t link, through, end, last_arcs = 0
    cdef uint32_t label, owner
    cdef bint vacant, wrong = False
    counts.assign(size, 0)
    cdef uint64_t* below = counts.data()

    # Vacant slots are too common for a branch: they are credited to base 0, which is then cleared.
    for slot in range(size):
        link = link_at(&a, slot)
        label = link_label(&a, link)
        vacant = label == alphabet + 1
        if (label - 1u > alphabet) | (link_base(&a, link) + alphabet >= size) | ((label >= slot) & (not vacant)):
            malformed(packed, "has a transition that leads outside it")
        owner = (slot - label) & (<uint32_t>vacant - 1)
        below[owner] = max(below[owner], UNCOUNTED | <uint64_t>rank_at(&a, slot) << 32 | slot)
    below[0] = 0

    cdef vector[uint32_t] chain
    cdef Py_ssize_t states = 0
    for slot in range(size):
        if below[slot] >= UNCOUNTED:
            states += follow_last_arcs(packed, slot, below, &chain)

    for slot in range(size):
        link = link_at(&a, slot)
        label = link_label(&a, link)
        vacant = label > alphabet
        owner = (slot - label) & (<uint32_t>vacant - 1)
        through = link_final(&a, link) + below[link_base(&a, link)]
        end = rank_at(&a, slot) + through
        wrong |= ((through == 0) | (end > below[owner])) & (not vacant)
        last_arcs += (end == below[owner]) & (not vacant)
    if wrong or last_arcs != <uint64_t>states or a.root_final + below[a.root] != a.count:
        malformed(packed, "has ranks that do not add up")
    return states + (a.count > 0)


cdef inline Py_ssize_t follow_last_arcs(
    Packed packed, uint32_t base, uint64_t* below, vector[uint32_t]* chain
) except -1 nogil:
    """Count the keys below `base` and below each uncounted state after it. Return how many states that was."""
    cdef const Automaton* a = &packed.view
    cdef uint32_t slot
    chain.clear()
    while below[base] >= UNCOUNTED:
        slot = <uint32_t>below[base]
        below[base] = COUNTING | slot
        chain.push_back(base)
        base = link_base(a, link_at(a, slot))
    cdef uint64_t total = below[base]
    cdef size_t i
    if total >= COUNTING:
        malformed(packed, "has a cycle")
    for i in reversed(range(chain.size())):
        slot = <uint32_t>below[chain[0][i]]
        total += rank_at(a, slot) + link_final(a, link_at(a, slot))
        below[chain[0][i]] = total
    return chain.size()


# Unpacking

@cython.final
@cython.internal
cdef class Rows(Source):
    """The slots of each state, linked in code-point order. A node is 2 * base + final."""

    cdef Packed packed
    cdef vector[uint64_t] below
    cdef vector[uint32_t] first_slot, next_slot  # 0 ends a list: no arc is in slot 0

    def __cinit__(self, Packed packed not None):
        self.packed = packed
        with nogil:
            count_keys(packed, &self.below)
            self.link_siblings()

    cdef int link_siblings(self) except -1 nogil:
        cdef const Automaton* a = &self.packed.view
        cdef vector[uint32_t] last_with_label, code_points = self.packed.alphabet
        cdef uint32_t slot, earlier, label
        cdef size_t i
        last_with_label.resize(code_points.size() + 2)
        self.first_slot.resize(self.packed.size)
        self.next_slot.resize(self.packed.size)
        for slot in range(self.packed.size):
            label = link_label(a, link_at(a, slot))
            self.next_slot[slot] = last_with_label[label]
            last_with_label[label] = slot
        sort(code_points.begin(), code_points.end())
        for i in reversed(range(code_points.size())):
            label = label_of(a, code_points[i])
            slot = last_with_label[label]
            while slot:
                earlier = self.next_slot[slot]
                self.next_slot[slot] = self.first_slot[slot - label]
                self.first_slot[slot - label] = slot
                slot = earlier
        return 0

    cdef int expand(self, uint32_t node, vector[Arc]* arcs) except -1 nogil:
        cdef const Automaton* a = &self.packed.view
        cdef uint32_t slot = self.first_slot[node >> 1]
        cdef uint64_t link, rank = 0
        cdef Arc arc
        while slot:
            if rank_at(a, slot) != rank:
                malformed(self.packed, "has ranks that are out of order")
            link = link_at(a, slot)
            rank += link_final(a, link) + self.below[link_base(a, link)]
            arc.code_point = self.packed.alphabet[link_label(a, link) - 1]
            arc.target = 2 * link_base(a, link) + link_final(a, link)
            arcs.push_back(arc)
            slot = self.next_slot[slot]
        return node & 1
