"""An SLR table that keeps its conflicts: a state may shift, and reduce by any number of rules.

Rules with one left side share a trie, so an item is a node of a trie and a state is a set of nodes.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport log
from libcpp.algorithm cimport sort
from libcpp.map cimport map as ordered_map

from fastnp._base.errors import LimitError

cdef enum:
    MAX_CELLS = 1 << 26
    MAX_WORK = 1 << 29  # arcs of tries followed


cdef struct Item:
    ordered_map[int32_t, int32_t] arcs  # the symbol after the dot -> the next item
    vector[int32_t] complete  # rules


@cython.final
cdef class LRTable:
    """`rules` are (left, right side, probability), the most preferred first. No right side may be empty."""

    def __init__(self, rules, Py_ssize_t terminals, Py_ssize_t symbols, roots):
        cdef int32_t symbol
        if not 0 < terminals < symbols or (symbols - terminals) * symbols > MAX_CELLS:
            raise LimitError(f"a grammar cannot have {symbols - terminals:,} nonterminals")
        self.terminals, self.symbols, self.roots = terminals, symbols, roots
        for left, right, probability in rules:
            if not (terminals <= left < symbols and right and 0 < probability <= 1):
                raise ValueError("a rule needs a nonterminal, a right side and a probability")
            self.rules.push_back(Rule(left, len(right), self.right_sides.size(), log(probability)))
            for symbol in right:
                if not 0 <= symbol < symbols:
                    raise ValueError("a rule names a symbol that does not exist")
                self.right_sides.push_back(symbol)
        self.is_root.assign(symbols, False)
        for symbol in self.roots:
            if not terminals <= symbol < symbols:
                raise ValueError("a root must be a nonterminal")
            self.is_root[symbol] = True
        _add_states(self)
        _add_follows(self)

    def conflicts(self):
        """Count the cells, a state and a tag, that allow more than one action."""
        cdef Py_ssize_t state, tag, i, actions, count = 0
        cdef int32_t left
        for state in range(self.states):
            for tag in range(self.terminals):
                actions = move(self, state, tag) != NO_STATE
                for i in range(self.reduction_starts[state], self.reduction_starts[state + 1]):
                    left = self.rules[self.reductions[i]].left
                    actions += can_follow(self, left, tag) or can_follow(self, left, self.terminals)
                count += actions > 1
        return count


cdef int32_t _descend(vector[Item]* items, int32_t item, int32_t symbol) except -1:
    if not items[0][item].arcs.count(symbol):
        items.resize(items.size() + 1)
        items[0][item].arcs[symbol] = items.size() - 1
    return items[0][item].arcs[symbol]


cdef int _add_states(LRTable table) except -1:
    cdef vector[Item] items  # item A is the root of nonterminal A's trie, and item 0 that of "start -> root"
    cdef Py_ssize_t rule, i, work = 0
    cdef int32_t item, symbol
    items.resize(table.symbols)
    for symbol in table.roots:
        _descend(&items, 0, symbol)
    for rule in range(<Py_ssize_t>table.rules.size()):
        item = table.rules[rule].left
        for i in range(table.rules[rule].length):
            item = _descend(&items, item, table.right_sides[table.rules[rule].first + i])
        items[item].complete.push_back(rule)

    cdef vector[vector[int32_t]] kernels = [[0]]
    cdef ordered_map[vector[int32_t], int32_t] numbers
    cdef vector[vector[int32_t]] targets  # for each symbol, the kernel that it leads to
    cdef vector[int32_t] closure
    targets.resize(table.symbols)
    table.reduction_starts.push_back(0)
    while table.states < <Py_ssize_t>kernels.size():
        closure, i = kernels[table.states], 0
        while i < <Py_ssize_t>closure.size():
            item = closure[i]
            for arc in items[item].arcs:
                if arc.first >= table.terminals and targets[arc.first].empty():
                    closure.push_back(arc.first)
                targets[arc.first].push_back(arc.second)
            for rule in items[item].complete:
                table.reductions.push_back(rule)
            work += items[item].arcs.size()
            i += 1
        sort(table.reductions.begin() + table.reduction_starts.back(), table.reductions.end())
        table.reduction_starts.push_back(table.reductions.size())
        for symbol in range(table.symbols):
            sort(targets[symbol].begin(), targets[symbol].end())
            if not targets[symbol].empty() and not numbers.count(targets[symbol]):
                numbers[targets[symbol]] = kernels.size()
                kernels.push_back(targets[symbol])
                work += 16 * targets[symbol].size()  # it is kept, so it costs memory too
            table.moves.push_back(NO_STATE if targets[symbol].empty() else numbers[targets[symbol]])
            targets[symbol].clear()
        table.states += 1
        if <Py_ssize_t>kernels.size() * table.symbols > MAX_CELLS or work > MAX_WORK:
            raise LimitError(f"the LR table of these {table.rules.size():,} rules is too large; use fewer rules")
        PyErr_CheckSignals()
    return 0


cdef bint _include(uint8_t* target, const uint8_t* source, Py_ssize_t count) noexcept:
    """Add one set to another, and tell whether it grew."""
    cdef uint8_t grew = 0
    cdef Py_ssize_t i
    for i in range(count):
        grew |= source[i] & ~target[i]
        target[i] |= source[i]
    return grew


cdef int _add_follows(LRTable table) except -1:
    cdef Py_ssize_t i, width = table.terminals + 1
    cdef vector[uint8_t] firsts = vector[uint8_t](table.symbols * width)
    cdef const int32_t* right
    cdef const uint8_t* after
    cdef Rule rule
    cdef bint grew = True
    table.follows.assign((table.symbols - table.terminals) * width, False)
    for i in range(table.terminals):
        firsts[i * width + i] = True
    for i in table.roots:
        table.follows[(i - table.terminals) * width + table.terminals] = True
    while grew:
        grew = False
        for rule in table.rules:
            right = &table.right_sides[rule.first]
            grew |= _include(&firsts[rule.left * width], &firsts[right[0] * width], width)
            for i in range(rule.length):
                if right[i] < table.terminals:
                    continue
                if i + 1 < rule.length:
                    after = &firsts[right[i + 1] * width]
                else:
                    after = &table.follows[(rule.left - table.terminals) * width]
                grew |= _include(&table.follows[(right[i] - table.terminals) * width], after, width)
        PyErr_CheckSignals()
    return 0
