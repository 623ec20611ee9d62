"""The GLR parser without backtracking: one stack, on which every conflict is settled at once.

It reduces if the next tag allows it, else shifts, else reduces on the end marker, else starts afresh. A treebank's
grammar allows almost any reduction before any tag, so `choices` counts how often each action was right in training,
and an action that was mostly wrong is passed over. With no counts, every action that the table allows is taken.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int32_t, uint32_t
from libcpp.vector cimport vector

from fastnp.engine.chunking._core cimport Encoded, Span
from fastnp.chunk._features cimport key2, key3, key4
from fastnp.chunk.glr._lr_parsing cimport NONE, Constituent, parse_all, plant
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


def learn_choices(LRTable table not None, Encoded corpus not None):
    """Replay the best derivation of each gold phrase, and count the actions taken and passed over."""
    cdef Tally choices = Tally()
    cdef Scratch scratch
    cdef Parser parser
    cdef Forest forest
    cdef Py_ssize_t index, i
    if corpus.tag_count + 1 != table.terminals:
        raise ValueError("the corpus must be encoded with the grammar's tags")
    for index in range(corpus.count):
        parser.sentence, parser.read = corpus.sentence(index), 0
        plant(&parser.sentence, &forest)
        _start_afresh(&parser)
        for i in range(corpus.phrase_starts[index], corpus.phrase_starts[index + 1]):
            _pass_over(table, choices, &parser, &forest, corpus.phrases[i].start)
            _replay(table, choices, &parser, &forest, corpus.phrases[i], &scratch)
        _pass_over(table, choices, &parser, &forest, parser.sentence.count)
        PyErr_CheckSignals()
    return choices


cdef int _note(LRTable table, Tally choices, Parser* parser, Forest* forest, int32_t rule, bint shifts) except -1:
    """Count the parser's options, given that it should reduce by `rule`, or shift, or do neither."""
    cdef Py_ssize_t i
    cdef Choice choice
    for i in range(table.reduction_starts[parser.states.back()], table.reduction_starts[parser.states.back() + 1]):
        choice = _reducing(table, parser, forest, table.reductions[i])
        choices.count(choice.coarse, table.reductions[i] == rule)
        choices.count(choice.fine, table.reductions[i] == rule)
    if rule == NONE and _could_stop(parser):
        choice = _shifting(table, parser, forest)
        choices.count(choice.coarse, shifts)
        choices.count(choice.fine, shifts)
    return 0


cdef int _pass_over(LRTable table, Tally choices, Parser* parser, Forest* forest, Py_ssize_t stop) except -1:
    while parser.read < stop:
        _note(table, choices, parser, forest, NONE, False)
        parser.read += 1
    return 0


cdef int _replay(LRTable table, Tally choices, Parser* parser, Forest* forest, Span span, Scratch* scratch) except -1:
    cdef Tagged phrase = Tagged(NULL, parser.sentence.tags + span.start, span.end - span.start)
    cdef Forest* own = scratch.get[Forest]()
    cdef vector[int32_t] waiting, actions  # an action is a rule, or NONE to shift
    cdef Constituent node
    cdef int32_t root, action
    cdef Py_ssize_t i
    parse_all(table, &phrase, phrase.count, scratch, own)
    for root in own.roots:  # within a span, the more probable come first
        node = own.nodes[root]
        if waiting.empty() and node.end - node.start == phrase.count and table.is_root[node.symbol]:
            waiting.push_back(root)
    while not waiting.empty():
        node = own.nodes[waiting.back()]
        waiting.pop_back()
        actions.push_back(node.rule)
        for i in range(0 if node.rule == NONE else table.rules[node.rule].length):
            waiting.push_back(own.children[node.children + i])
    for i in range(<Py_ssize_t>actions.size() - 1, -1, -1):
        action = actions[i]
        _note(table, choices, parser, forest, action, True)
        if action == NONE:
            _shift(table, parser)
        else:
            _reduce(table, parser, forest, action)
    if not actions.empty():
        _note(table, choices, parser, forest, NONE, False)
    parser.read = span.end
    return _start_afresh(parser)
