"""Takes a double array apart into its states, and audits it on the way. Its indices are known to be in range."""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.algorithm cimport sort

from fastnp.automaton._interrupts cimport count_work
from fastnp.automaton._table cimport MAX_COUNT, Arc
from fastnp.automaton._walk cimport PIECES, label_of, link_at, link_base, link_final, link_label, rank_at, slot_of

from fastnp._base.errors import FormatError

cdef uint32_t ON_PATH = 0xFFFFFFFF


@cython.final
cdef class Rows(Source):
    cdef int expand(self, uint32_t node, vector[Arc]* arcs) except -1 nogil:
        cdef const Automaton* a = &self.view
        cdef uint32_t slot = self.first_slot[node >> 1]
        cdef uint64_t link
        cdef Arc arc
        while slot:
            link = link_at(a, slot)
            arc.code_point = self.alphabet[link_label(a, link) - 1]
            arc.target = 2 * link_base(a, link) + link_final(a, link)
            arcs.push_back(arc)
            slot = self.next_slot[slot]
        return node & 1


cdef Rows rows_of(const Automaton* view, size_t size, const vector[uint32_t]& alphabet, str source):
    cdef Rows rows = Rows.__new__(Rows)
    cdef vector[uint32_t] scratch
    rows.view, rows.alphabet, rows.source = view[0], alphabet, source
    with nogil:
        scratch.resize(size)
        find_piece_owners(rows, scratch.data())
        link_siblings(rows, size, scratch.data())
        scratch.assign(size, 0)
        rows.states = check_ranks(rows, scratch.data())
    return rows


cdef int malformed(Rows rows, const char* cause) except -1 nogil:
    with gil:
        raise FormatError(f"{rows.source}: its automaton {cause.decode()}")


cdef int find_piece_owners(Rows rows, uint32_t* owners) except -1 nogil:
    """Set owners[base] to the wide state that the row is a piece of."""
    cdef size_t i
    cdef uint32_t base
    for i in range(<size_t>rows.view.wide * PIECES):
        base = rows.view.pieces[i]
        if base:
            if owners[base]:
                malformed(rows, "has two states that share a row")
            owners[base] = i // PIECES + 1
    return 0


cdef int link_siblings(Rows rows, size_t size, const uint32_t* owners) except -1 nogil:
    """Link the slots of each label, then deal them out to their states from the highest code point down."""
    cdef Automaton a = rows.view
    cdef vector[uint32_t] last_with_label, code_points = rows.alphabet
    cdef uint32_t slot, earlier, label, base
    cdef size_t i, work = 0
    last_with_label.resize(code_points.size() + 2)
    rows.first_slot.resize(size)
    rows.next_slot.resize(size)
    for slot in range(size):
        label = link_label(&a, link_at(&a, slot))
        rows.next_slot[slot] = last_with_label[label]
        last_with_label[label] = slot
    sort(code_points.begin(), code_points.end())
    for i in reversed(range(code_points.size())):
        label = label_of(&a, code_points[i])
        slot = last_with_label[label]
        while slot:
            count_work(&work, 1)
            base = slot - label
            if a.wide:
                base = owners[base] if owners[base] else base
                if slot_of(&a, base, label) != slot:
                    malformed(rows, "has a transition that no state can take")
            earlier = rows.next_slot[slot]
            rows.next_slot[slot] = rows.first_slot[base]
            rows.first_slot[base] = slot
            slot = earlier
    return 0


cdef struct Tally:
    uint32_t base
    uint32_t slot  # the arc to take next
    uint32_t keys  # through the arcs before it


cdef Py_ssize_t check_ranks(Rows rows, uint32_t* below) except -1 nogil:
    """Count, depth first, the non-empty strings accepted from each base. Return the number of states."""
    cdef Automaton a = rows.view
    cdef vector[Tally] path
    cdef Tally top
    cdef uint32_t target, through
    cdef uint64_t link
    cdef size_t work = 0
    cdef Py_ssize_t states = a.count > 0  # the one without arcs
    top.base, top.slot, top.keys = a.root, rows.first_slot[a.root], 0
    below[a.root] = ON_PATH if a.root else 0
    while top.base:
        count_work(&work, 1)
        if top.slot == 0:
            if top.keys == 0:
                malformed(rows, "has a state that leads nowhere")
            below[top.base] = top.keys
            states += 1
            if path.empty():
                break
            top = path.back()
            path.pop_back()
        link = link_at(&a, top.slot)
        target = link_base(&a, link)
        if below[target] == ON_PATH:
            malformed(rows, "has a cycle")
        if target and below[target] == 0:
            path.push_back(top)
            top.base, top.slot, top.keys = target, rows.first_slot[target], 0
            below[target] = ON_PATH
            continue
        through = link_final(&a, link) + below[target]
        if through == 0 or rank_at(&a, top.slot) != top.keys or top.keys + through > MAX_COUNT:
            malformed(rows, "has ranks that do not add up")
        top.keys += through
        top.slot = rows.next_slot[top.slot]
    if a.root_final + below[a.root] != a.count:
        malformed(rows, "has ranks that do not add up")
    return states
