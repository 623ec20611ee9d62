"""The base class of MinimalDFA: the methods whose cost is mostly that of the call itself.

Every change is made with the GIL held, and whatever lets other threads run reads only forms that they leave alone.
So a thread never sees half a change. Readers never wait. Writers take turns, so that a long change is made only once.
"""

cimport cython
from libc.stdint cimport uint8_t, uint16_t, uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from fastnp._base._native cimport TextView
from fastnp._base._texts cimport checked_view, view_of
from fastnp.automaton._graph cimport Graph, thaw
from fastnp.automaton._interrupts cimport count_work
from fastnp.automaton._listing cimport Listing, key_at, listing, string_of, view_of_code_points
from fastnp.automaton._packed cimport Automaton, Cursor, Packed, pack, start, step, step_ranked
from fastnp.automaton._table cimport Table, minimize
from fastnp.automaton._walk cimport label_of_unit, link_base, link_final, link_label, link_at, slot_of, unit_t

from operator import index
from threading import RLock

from fastnp.automaton._algebra import combine, equal


cdef Table empty_table():
    cdef Table table = Table()
    table.finish()
    return table


cdef Packed EMPTY = pack(empty_table())


cdef Table table_below(Graph graph, uint32_t node):
    cdef Graph held = graph  # the set may let go of it meanwhile
    cdef Table table = Table()
    held.readers += 1
    try:
        minimize(held, node, table)
    finally:
        held.readers -= 1
    return table


cdef inline bint has_in_words(const Automaton* a, const unit_t* key, Py_ssize_t length) noexcept:
    """Where slots are plain 32-bit words, only one instruction stands between each load and the next."""
    cdef uint32_t label, link = a.root | <uint32_t>a.root_final << a.base_bits
    cdef Py_ssize_t i
    for i in range(length):
        label = label_of_unit(a, key[i])
        memcpy(&link, <const uint32_t*>a.slots + label + link_base(a, link), 4)
        if link_label(a, link) != label:
            return False
    return link_final(a, link)


cdef inline bint has(const Automaton* a, const unit_t* key, Py_ssize_t length) noexcept:
    cdef uint64_t link = a.root | <uint64_t>a.root_final << a.base_bits
    cdef uint32_t label
    cdef Py_ssize_t i
    if a.stride == 4 and a.wide == 0:
        return has_in_words(a, key, length)
    for i in range(length):
        label = label_of_unit(a, key[i])
        link = link_at(a, slot_of(a, link_base(a, link), label))
        if link_label(a, link) != label:
            return False
    return link_final(a, link)


cdef inline bint packed_has(const Automaton* a, TextView key) noexcept:
    if key.width == 1:
        return has(a, <const uint8_t*>key.data, key.length)
    if key.width == 2:
        return has(a, <const uint16_t*>key.data, key.length)
    return has(a, <const uint32_t*>key.data, key.length)


cdef class Core:
    # At least one form is there, and those that are there hold the same keys.
    cdef Packed packed
    cdef Graph graph
    cdef size_t changes
    cdef object writing  # a writer's lock; re-entrant, because a signal handler may edit the set

    def __cinit__(self):
        self.packed = EMPTY
        self.writing = RLock()

    def _assign(self, form):
        """Take the keys of a Table or a Packed."""
        cdef Packed packed = pack(form) if isinstance(form, Table) else <Packed?>form
        with self.writing:
            self.graph = None
            self.change_to(packed)

    cdef Packed change_to(self, Packed packed):
        """Return the old form, so that it goes only after the change: unmapping a file lets other threads run."""
        cdef Packed old = self.packed
        self.packed = packed
        self.changes += 1
        return old

    cpdef Packed _snapshot(self):
        """Return the keys as they are now, in a form that later changes leave alone."""
        if self.packed is not None:
            return self.packed
        cdef size_t changes = self.changes
        cdef Table table = table_below(self.graph, self.graph.root)
        cdef Packed packed = pack(table)  # other threads run meanwhile
        packed.ordered = table
        if changes == self.changes:
            self.packed = packed
        return packed

    cpdef Table _table(self):
        return self._snapshot().table()

    def _combine(self, str operator, Table operand not None):
        """Replace the keys by the result of a set operation. Start again if a signal handler changed them."""
        cdef size_t changes
        cdef Packed packed
        with self.writing:
            while True:
                changes = self.changes
                before = self._table()
                after = combine(before, operator, operand)
                if equal(before, after):
                    return
                packed = pack(after)
                if changes == self.changes:
                    packed.ordered = after
                    return self._assign(packed)

    def _edit(self, Table keys not None, bint add, bint remove):
        """Add those of `keys` that are absent, or remove those that are present, or both, as one change.

        Nothing can interrupt it, so the keys must be few.
        """
        cdef Listing each = listing(keys, view_of(""))
        cdef TextView key
        cdef Graph graph
        cdef Packed old = None
        if len(keys) == 0:
            return
        with self.writing:
            graph = self.editable()  # from here on the GIL is kept
            while each.advance():
                key = view_of_code_points(each.key.data(), each.key.size())
                if remove if graph.contains(key) else add:
                    graph.toggle(key)
                    old = self.change_to(None) or old

    cdef Listing keys_under(self, TextView prefix):
        """After an edit, read only the part of the graph below the prefix, so that completing a word never repacks."""
        if self.packed is not None or prefix.length == 0:
            return listing(self._table(), prefix)
        cdef uint32_t node = self.graph.root
        cdef Py_ssize_t i
        for i in range(prefix.length):
            node = self.graph.follow(node, prefix.at(i))
        cdef Listing keys = listing(table_below(self.graph, node), view_of(""))
        for i in range(prefix.length):
            keys.key.push_back(prefix.at(i))
        keys.prefix_length = prefix.length
        return keys

    cdef Graph editable(self):
        cdef Packed packed
        cdef Graph graph
        while self.graph is None:
            packed = self.packed
            graph = thaw(packed.table())  # signal handlers run meanwhile
            if self.graph is None and self.packed is packed:
                self.graph = graph
        if self.graph.readers:
            self.graph = self.graph.copy()
        return self.graph

    cdef int put(self, TextView key, bint present) except -1:
        """Make a key present or absent, and return whether that was a change."""
        cdef Graph graph
        if (packed_has(&self.packed.view, key) if self.graph is None else self.graph.contains(key)) == present:
            return False
        with self.writing:
            graph = self.editable()
            if graph.contains(key) == present:
                return False
            graph.toggle(key)
            self.change_to(None)
            return True

    def __contains__(self, key):
        if not isinstance(key, str):  # spelled out, since the shared check costs a call
            checked_view(key, "key")
        if self.packed is None:
            return self.graph.contains(view_of(key))
        return packed_has(&self.packed.view, view_of(key))

    def __len__(self):
        return self.graph.count if self.packed is None else self.packed.view.count

    def __iter__(self):
        return self.iterkeys()

    @property
    def num_states(self):
        """The number of states of the minimal automaton over code points, without a dead state; 0 if it is empty."""
        if self.packed is None:
            return self.graph.size if self.graph.count else 0
        return self.packed.count_states()

    def add(self, key):
        """Add a key. The automaton stays minimal."""
        self.put(checked_view(key, "key"), True)

    def discard(self, key):
        """Remove a key if it is there. The automaton stays minimal."""
        self.put(checked_view(key, "key"), False)

    def remove(self, key):
        """Remove a key, or raise KeyError."""
        if not self.put(checked_view(key, "key"), False):
            raise KeyError(key)

    def pop(self):
        """Remove and return the first key in code-point order, or raise KeyError."""
        cdef vector[uint32_t] code_points
        cdef Graph graph
        with self.writing:
            graph = self.editable()
            if graph.count == 0:
                raise KeyError("pop from an empty MinimalDFA")
            graph.first_key(&code_points)
            key = string_of(code_points)
            self.put(view_of(key), False)
            return key

    def clear(self):
        """Remove every key."""
        if len(self):
            self._assign(EMPTY)

    def iterkeys(self, prefix=""):
        """Iterate, in code-point order, over the keys that start with `prefix`."""
        cdef TextView view = checked_view(prefix, "prefix")
        cdef KeyIterator iterator = KeyIterator.__new__(KeyIterator)
        iterator.owner, iterator.changes = self, self.changes
        iterator.keys = self.keys_under(view)
        return iterator

    def keys(self, prefix=""):
        """Return the keys that start with `prefix`, in code-point order."""
        cdef TextView view = checked_view(prefix, "prefix")
        cdef Listing keys = self.keys_under(view)
        cdef size_t work = 0
        result = []
        while keys.advance():
            result.append(string_of(keys.key))
            count_work(&work, keys.key.size())
        return result

    cdef int prefix_lengths(self, TextView text, vector[Py_ssize_t]* lengths) except -1:
        cdef Py_ssize_t i = 0
        cdef uint32_t node
        cdef Cursor cursor
        if self.packed is None:
            node = self.graph.root
            while node:
                if self.graph.nodes[node].final:
                    lengths.push_back(i)
                node = self.graph.follow(node, text.at(i)) if i < text.length else 0
                i += 1
            return 0
        cursor = start(&self.packed.view)
        while True:
            if cursor.final:
                lengths.push_back(i)
            if i == text.length or not step(&self.packed.view, &cursor, text.at(i)):
                return 0
            i += 1

    def prefixes(self, text):
        """Return the keys that `text` starts with, shortest first."""
        cdef vector[Py_ssize_t] lengths
        self.prefix_lengths(checked_view(text, "text"), &lengths)
        return [text[:length] for length in lengths]

    def longest_prefix(self, text):
        """Return the longest key that `text` starts with, or None."""
        cdef vector[Py_ssize_t] lengths
        self.prefix_lengths(checked_view(text, "text"), &lengths)
        return None if lengths.empty() else text[:lengths.back()]

    def key_id(self, key):
        """Return the key's rank in code-point order, or raise KeyError. A change to the set shifts later ranks."""
        cdef TextView view = checked_view(key, "key")
        cdef Packed packed = self._snapshot()
        cdef Cursor cursor = start(&packed.view)
        cdef Py_ssize_t i
        for i in range(view.length):
            if not step_ranked(&packed.view, &cursor, view.at(i)):
                raise KeyError(key)
        if not cursor.final:
            raise KeyError(key)
        return cursor.rank

    def restore_key(self, key_id):
        """Return the key whose `key_id` this is, or raise IndexError."""
        rank = index(key_id)
        cdef Packed packed = self._snapshot()
        if not 0 <= rank < packed.view.count:
            raise IndexError(f"key_id {rank} is out of range for {packed.view.count:,} keys")
        return key_at(packed.table(), rank)


@cython.final
@cython.internal
cdef class KeyIterator:
    cdef Core owner
    cdef size_t changes
    cdef Listing keys  # None once it has run out
    cdef size_t work  # `list` and its like never look for Ctrl-C themselves

    def __iter__(self):
        return self

    def __next__(self):
        count_work(&self.work, 1 if self.keys is None else self.keys.key.size())
        if self.keys is not None:
            if self.owner.changes != self.changes:
                raise RuntimeError("MinimalDFA changed during iteration")
            if self.keys.advance():
                return string_of(self.keys.key)
            self.keys = self.owner = None
        raise StopIteration
