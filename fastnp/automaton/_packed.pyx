"""Packing a table into a double array, and opening a stored one. _walk.pxd gives the layout."""

cimport cython
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport uint8_t, uint64_t
from libc.string cimport memcpy, memset
from libcpp.algorithm cimport sort

from fastnp.automaton._interrupts cimport count_work
from fastnp.automaton._placement cimport Row, place
from fastnp.automaton._rows cimport Rows, rows_of
from fastnp.automaton._table cimport MAX_COUNT, State, minimize
from fastnp.automaton._walk cimport PIECES, link_at, link_base, link_label, slot_of

cdef enum:
    SPARE_BYTES = 8
    LAST_CODE_POINT = 0x10FFFF
    NO_PAGE = 256  # labels[0:256] is always the first page, and labels[256:512] stays zero for pages not in use
    WIDE_DEGREE = 32
    WIDE_ALPHABET = 256
    LARGE = 65536  # slots


@cython.final
cdef class Packed:
    """An immutable automaton, which any number of threads may read."""

    def __cinit__(self):
        self.states = -1
        self.labels.resize(512)
        self.pages.push_back(0)
        self.pages.push_back(NO_PAGE)

    cdef Table table(self):
        """Return the ordered form. It is made on first use, and is not shared between processes."""
        cdef Table table
        cdef Rows rows
        if self.ordered is None:
            table, rows = Table(), rows_of(&self.view, self.size, self.alphabet, self.source)
            with nogil:
                minimize(rows, 2 * self.view.root + self.view.root_final, table)
            if self.ordered is None:
                self.ordered = table
        return self.ordered

    cdef Py_ssize_t count_states(self) except -1:
        if self.states < 0:
            self.states = rows_of(&self.view, self.size, self.alphabet, self.source).states
        return self.states

    def parts(self):
        """Return the metadata and the sections of a container."""
        meta = {"keys": self.view.count, "slots": self.size, "root": self.view.root, "empty_key": self.view.root_final}
        sections = {"alphabet": bytes_of(self.alphabet), "slots": self.storage}
        if self.rank_storage is not None:
            sections["ranks"] = self.rank_storage
        if self.view.wide:
            sections["pieces"] = bytes_of(self.pieces)
        return meta, sections


cdef bytes bytes_of(const vector[uint32_t]& numbers):
    return PyBytes_FromStringAndSize(<const char*>numbers.data(), 4 * numbers.size())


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


cdef inline uint32_t link_bits(Packed packed) noexcept nogil:
    return bit_length(packed.size) + 1 + bit_length(packed.alphabet.size() + 1)


cdef void lay_out(Packed packed, bint ranks_apart) noexcept nogil:
    """Complete the view, but for its buffers, from the alphabet, the pieces and the numbers of slots and keys."""
    cdef Automaton* a = &packed.view
    cdef uint32_t label_bits = bit_length(packed.alphabet.size() + 1), rank_bits = bit_length(a.count)
    a.pages, a.labels, a.last_page = packed.pages.data(), packed.labels.data(), packed.pages.size() - 1
    a.pieces, a.wide = packed.pieces.data(), packed.pieces.size() // PIECES
    a.base_bits = bit_length(packed.size)
    a.base_mask = (1u << a.base_bits) - 1
    a.label_mask = (1u << label_bits) - 1
    a.rank_shift = 32 - rank_bits
    cdef uint32_t stride = (link_bits(packed) + (0 if ranks_apart else rank_bits) + 7) // 8
    a.stride = max(stride, 4u)
    a.rank_stride = (rank_bits + 7) // 8 if ranks_apart else a.stride


cdef int attach(Packed packed, storage, rank_storage) except -1:
    """Point the view at its buffers. One of ranks starts with 4 spare bytes, so that each can be read as a word."""
    cdef const uint8_t[::1] slots = storage, ranks = storage if rank_storage is None else rank_storage
    packed.storage, packed.rank_storage = storage, rank_storage
    packed.view.slots = &slots[0]
    packed.view.ranks = &ranks[packed.view.rank_stride - (4 if rank_storage is None else 0)]
    return 0


# Packing

cdef Packed pack(Table table):
    cdef Packed packed = Packed.__new__(Packed)
    cdef vector[uint32_t] labels, bases
    cdef const State* root = &table.states[table.root]
    with nogil:
        choose_labels(packed, table, &labels)
        choose_bases(packed, table, &labels, &bases)
    packed.view.root, packed.view.root_final, packed.view.count = bases[table.root], root.final, root.count
    packed.states = table.states.size() if root.count else 0
    packed.source = "<memory>"
    cdef bint ranks_apart = packed.size > LARGE and link_bits(packed) <= 32
    lay_out(packed, ranks_apart)
    attach(
        packed,
        zeros(packed.size * packed.view.stride + SPARE_BYTES),
        zeros(4 + packed.size * packed.view.rank_stride) if ranks_apart else None,
    )
    with nogil:
        write_slots(packed, table, labels.data(), bases.data())
    return packed


cdef bytes zeros(size_t size):
    """Return a new object, which may be written to until it is shared."""
    cdef bytes data = PyBytes_FromStringAndSize(NULL, size)
    memset(PyBytes_AS_STRING(data), 0, size)
    return data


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


cdef int choose_bases(Packed packed, Table table, vector[uint32_t]* labels, vector[uint32_t]* bases) except -1 nogil:
    """Cut the wide states into pieces, whose labels go after those of the arcs, and place every row."""
    cdef size_t i, piece, work = 0, states = table.states.size(), alphabet = packed.alphabet.size()
    cdef uint32_t state, label
    cdef vector[uint32_t] wide
    cdef vector[Row] rows
    cdef Row row
    cdef vector[uint32_t] paths  # from the root to each state
    rows.resize(states)
    paths.resize(states)
    paths[table.root] = 1
    for state in reversed(range(states)):
        count_work(&work, table.states[state].degree)
        for i in range(table.states[state].degree):
            paths[table.arcs[table.states[state].first + i].target] += paths[state]
        rows[state].visits = paths[state] * (table.states[state].count - table.states[state].final)
        # The root is walked most and is placed first, so it stays whole.
        if table.states[state].degree >= WIDE_DEGREE and alphabet >= WIDE_ALPHABET and state != table.root:
            wide.push_back(state)
        else:
            rows[state].first, rows[state].degree = table.states[state].first, table.states[state].degree
    for state in wide:
        for piece in range(<size_t>PIECES):
            row.first = labels.size()
            for i in range(table.states[state].degree):
                label = labels[0][table.states[state].first + i]
                if label % PIECES == piece:
                    labels.push_back(label)
            row.degree, row.visits = labels.size() - row.first, rows[state].visits // PIECES
            rows.push_back(row)
    packed.size = place(rows, labels.data(), alphabet, wide.size(), bases) + alphabet + 1
    packed.pieces.assign(bases.begin() + states, bases.end())
    for i in range(wide.size()):
        bases[0][wide[i]] = i + 1
    return 0


cdef int write_slots(Packed packed, Table table, const uint32_t* labels, const uint32_t* bases) except -1 nogil:
    cdef Automaton a = packed.view
    cdef uint64_t link, vacant = <uint64_t>(packed.alphabet.size() + 1) << (a.base_bits + 1)
    cdef size_t i, state, work = 0
    cdef vector[uint32_t] ways_in  # for each state, the bits of a link that lead to it
    for i in range(packed.size):
        memcpy(<uint8_t*>a.slots + i * a.stride, &vacant, 8)
    ways_in.resize(table.states.size())
    for state in range(table.states.size()):
        count_work(&work, table.states[state].degree)
        ways_in[state] = bases[state] | <uint32_t>table.states[state].final << a.base_bits
        for i in range(table.states[state].first, table.states[state].first + table.states[state].degree):
            link = ways_in[table.arcs[i].target] | <uint64_t>labels[i] << (a.base_bits + 1)
            write_slot(&a, slot_of(&a, bases[state], labels[i]), link, table.ranks[i])
    return 0


cdef inline void write_slot(const Automaton* a, size_t slot, uint64_t link, uint32_t rank) noexcept nogil:
    """Write a vacant slot, whose rank is still 0. The words written overlap its neighbours, whose bits are kept."""
    cdef uint64_t word = (link_at(a, slot) & ~(<uint64_t>a.label_mask << (a.base_bits + 1))) | link
    cdef uint32_t top
    memcpy(<uint8_t*>a.slots + slot * a.stride, &word, 8)
    memcpy(&top, a.ranks + slot * a.rank_stride, 4)
    top |= rank << a.rank_shift
    memcpy(<uint8_t*>a.ranks + slot * a.rank_stride, &top, 4)


# Opening

def restore(container):
    """Return the automaton that a container holds, in place. No walk over it can leave it or outrank its keys.

    The audit, which proves that it has no cycle and that its ranks are right, costs thirty times as much as that
    check. So a large automaton is audited only when its keys are first listed or its states counted.
    """
    cdef Packed packed = Packed.__new__(Packed)
    cdef uint32_t code_point
    cdef uint32_t* cell
    count, size, root = container.field("keys", int), container.field("slots", int), container.field("root", int)
    alphabet, storage = container.section("alphabet", "I"), container.section("slots")
    container.require(
        0 <= count <= MAX_COUNT and 0 <= root < size - len(alphabet) and size <= MAX_COUNT and (count or not root),
        "its automaton's sizes are out of range",
    )
    for code_point in alphabet:
        cell = label_cell(packed, code_point) if code_point <= LAST_CODE_POINT else NULL
        if cell == NULL or cell[0]:
            raise container.error("its automaton's alphabet is malformed")
        packed.alphabet.push_back(code_point)
        cell[0] = packed.alphabet.size()
    if "pieces" in container:
        packed.pieces = container.section("pieces", "I")
    rank_storage = container.section("ranks") if "ranks" in container else None
    packed.size, packed.source = size, container.source
    packed.view.count, packed.view.root, packed.view.root_final = count, root, container.field("empty_key", bool)
    lay_out(packed, rank_storage is not None)
    container.require(
        len(storage) == size * packed.view.stride + SPARE_BYTES
        and (rank_storage is None or len(rank_storage) == 4 + size * packed.view.rank_stride)
        and packed.pieces.size() % PIECES == 0
        and packed.view.wide < size
        and packed.view.root_final <= count,
        "its automaton has the wrong size",
    )
    attach(packed, storage, rank_storage)
    container.require(stays_inside(packed), "its automaton has a transition that leads outside it")
    if size <= LARGE:
        packed.count_states()
    return packed


cdef bint stays_inside(Packed packed) noexcept nogil:
    """Return whether every base leaves room for every label, and no slot answers to label 0 or to base 0."""
    cdef Automaton a = packed.view
    cdef uint32_t slot, label, base, highest = 0, size = packed.size, alphabet = packed.alphabet.size()
    cdef uint64_t link
    cdef bint wrong = False
    for base in packed.pieces:
        highest = max(highest, base)
    for slot in range(size):
        link = link_at(&a, slot)
        label = link_label(&a, link)
        highest = max(highest, link_base(&a, link))
        wrong |= label - 1u > alphabet
    for slot in range(alphabet + 1):
        label = link_label(&a, link_at(&a, slot))
        wrong |= slot <= label <= alphabet
    return not wrong and highest < size - alphabet
