"""The GLR parser without backtracking: one stack, on which every conflict is settled at once.

It reduces if the next tag allows it, else shifts, else reduces on the end marker, else starts afresh.

Every action that the table allows is taken, except by a chunker from the first release. Its `choices` count how often
each action was right in training, and one that was mostly wrong is passed over.
"""

from libc.stdint cimport int32_t, uint32_t
from libcpp.vector cimport vector

from fastnp.chunk._features cimport key2, key3, key4
from fastnp.chunk.glr._lr_parsing cimport NONE, Constituent, plant
from fastnp.chunk.glr._lr_table cimport NO_STATE, Rule, can_follow, move

# The kinds of choice. Saved models depend on these numbers.
cdef enum:
    REDUCE, SHIFT


cdef struct Parser:
    Tagged sentence
    Py_ssize_t read  # tokens
    vector[int32_t] states  # one more than constituents
    vector[int32_t] constituents


cdef struct Choice:
    uint32_t coarse
    uint32_t fine


cdef inline int32_t _tag(LRTable table, const Parser* parser, Py_ssize_t i) noexcept nogil:
    return parser.sentence.tags[i] if 0 <= i < parser.sentence.count else table.terminals


cdef Choice _reducing(LRTable table, const Parser* parser, const Forest* forest, int32_t rule) noexcept nogil:
    cdef Py_ssize_t kept = parser.constituents.size() - table.rules[rule].length
    cdef int32_t under = forest.nodes[parser.constituents[kept - 1]].symbol if kept else NONE
    cdef int32_t tag = _tag(table, parser, parser.read)
    return Choice(key2(REDUCE, rule, tag), key4(REDUCE, rule, tag, under, _tag(table, parser, parser.read + 1)))


cdef Choice _shifting(LRTable table, const Parser* parser, const Forest* forest) noexcept nogil:
    cdef int32_t top = NONE if parser.constituents.empty() else forest.nodes[parser.constituents.back()].symbol
    cdef uint32_t coarse = key2(SHIFT, top, _tag(table, parser, parser.read))
    return Choice(
        coarse, key3(SHIFT, coarse, _tag(table, parser, parser.read - 1), _tag(table, parser, parser.read + 1))
    )


cdef inline bint _mostly_right(Tally choices, Choice choice, double unseen) noexcept nogil:
    return choices.counts.empty() or choices.rate(choice.fine, choices.rate(choice.coarse, unseen, 0.5), 2) > 0.5


cdef inline bint _could_stop(const Parser* parser) noexcept nogil:
    """Whether the stack is empty or holds one finished constituent, so that not shifting loses nothing."""
    return parser.constituents.empty() or (
        parser.constituents.size() == 1 and parser.constituents[0] >= parser.sentence.count
    )


cdef int _start_afresh(Parser* parser) except -1 nogil:
    parser.states.assign(1, 0)
    parser.constituents.clear()
    return 0


cdef int _shift(LRTable table, Parser* parser) except -1 nogil:
    parser.states.push_back(move(table, parser.states.back(), parser.sentence.tags[parser.read]))
    parser.constituents.push_back(parser.read)
    parser.read += 1
    return 0


cdef int _reduce(LRTable table, Parser* parser, Forest* forest, int32_t number) except -1 nogil:
    cdef Rule rule = table.rules[number]
    cdef Py_ssize_t child, kept = parser.constituents.size() - rule.length
    cdef int32_t start = forest.nodes[parser.constituents[kept]].start
    cdef Constituent made = Constituent(rule.left, start, parser.read, number, forest.children.size(), rule.score)
    for child in range(kept, kept + rule.length):
        forest.children.push_back(parser.constituents[child])
        made.score += forest.nodes[parser.constituents[child]].score
    parser.constituents.resize(kept)
    parser.states.resize(kept + 1)
    parser.constituents.push_back(forest.nodes.size())
    parser.states.push_back(move(table, parser.states.back(), rule.left))
    forest.nodes.push_back(made)
    return 0


cdef bint _closes_loop(LRTable table, const Forest* forest, Rule rule, int32_t top) noexcept nogil:
    """Whether a one-symbol rule would derive a symbol from itself, which could go on for ever."""
    cdef const Constituent* node = &forest.nodes[top]
    if rule.length > 1:
        return False
    while node.symbol != rule.left and node.rule != NONE and table.rules[node.rule].length == 1:
        node = &forest.nodes[forest.children[node.children]]
    return node.symbol == rule.left


cdef int32_t _reduction(
    LRTable table, Tally choices, const Parser* parser, const Forest* forest, bint on_end_marker
) noexcept nogil:
    """Return the most preferred rule that may be applied, or NONE."""
    cdef Py_ssize_t i
    cdef int32_t number, state = parser.states.back()
    cdef int32_t lookahead = table.terminals if on_end_marker else _tag(table, parser, parser.read)
    cdef Rule rule
    for i in range(table.reduction_starts[state], table.reduction_starts[state + 1]):
        number = table.reductions[i]
        rule = table.rules[number]
        if _closes_loop(table, forest, rule, parser.constituents.back()):
            continue
        if on_end_marker or choices.counts.empty():
            if can_follow(table, rule.left, lookahead):
                return number
        elif _mostly_right(choices, _reducing(table, parser, forest, number), 0):
            return number
    return NONE


cdef int parse_greedily(
    LRTable table, Tally choices, const Tagged* sentence, Scratch* scratch, Forest* forest
) except -1 nogil:
    cdef Parser* parser = scratch.get[Parser]()
    cdef int32_t rule, constituent
    plant(sentence, forest)
    parser.sentence, parser.read = sentence[0], 0
    _start_afresh(parser)
    while parser.read < sentence.count or not parser.constituents.empty():
        rule = _reduction(table, choices, parser, forest, False)
        if rule == NONE:
            if (
                parser.read < sentence.count
                and move(table, parser.states.back(), sentence.tags[parser.read]) != NO_STATE
                and (not _could_stop(parser) or _mostly_right(choices, _shifting(table, parser, forest), 0.5))
            ):
                _shift(table, parser)
                continue
            rule = _reduction(table, choices, parser, forest, True)
        if rule != NONE:
            _reduce(table, parser, forest, rule)
            continue
        parser.read += parser.constituents.empty()
        for constituent in parser.constituents:
            if constituent >= sentence.count:
                forest.roots.push_back(constituent)
        _start_afresh(parser)
    return 0
