"""Tomita's parser on a graph-structured stack.

All stacks that reach one state at one word share a node. A fresh start node joins at every word, so a phrase may
begin anywhere and an error ends only the stacks that meet it.

A reduction does not list the paths under it, which would take time exponential in the rule's length. It goes down
one edge at a time, and the partial reductions that meet at a node are packed into the most probable. They run
shortest first and then best first, so the first derivation of a constituent to finish is its best. Time is cubic.
"""

from libc.stdint cimport INT32_MAX
from libcpp.algorithm cimport pop_heap, push_heap

from fastnp.automaton._interrupts cimport count_work
from fastnp.chunk.glr._lr_table cimport NO_STATE, Rule, can_follow, move

from fastnp._base.errors import LimitError


cdef struct Node:
    int32_t state
    int32_t level  # the tokens read before it
    int32_t first_edge
    int32_t visited  # the last level at which a reduction came to it
    int32_t first_step  # of the reductions that came to it then


cdef struct Edge:
    int32_t below
    int32_t constituent
    int32_t next  # of the same node


# A reduction under way, which has popped the end of a rule's right side and stands at `node`.
cdef struct Step:
    int32_t key  # what it has left to pop: a place in `right_sides`, or -symbol when it is ready to push that symbol
    int32_t node
    int32_t rule
    int32_t popped  # the constituent that it popped last
    int32_t previous  # the step that it came from, or NONE
    int32_t next  # at the same node
    bint done
    double score


cdef struct Turn:
    int32_t level
    int32_t rule
    int32_t step
    double score


cdef struct Stack:
    vector[Node] nodes  # in order of level
    vector[Edge] edges
    vector[Step] steps  # of this level only
    vector[Turn] agenda  # a heap
    vector[int32_t] tops  # for each state, its latest node; checked before use, so never cleared
    vector[int32_t] latest  # for each length and nonterminal, its latest constituent; likewise
    int32_t level, top_start, lookahead, longest
    size_t work  # for count_work; it runs on from one sentence to the next


cdef bint _later(const Turn& a, const Turn& b) noexcept nogil:
    if a.level != b.level:
        return a.level < b.level
    return a.score < b.score or (a.score == b.score and a.rule > b.rule)


cdef int plant(const Tagged* sentence, Forest* forest) except -1 nogil:
    cdef Py_ssize_t i
    forest.nodes.clear()
    forest.children.clear()
    forest.roots.clear()
    forest.stack_nodes = forest.stack_edges = forest.packed = 0
    for i in range(sentence.count):
        forest.nodes.push_back(Constituent(sentence.tags[i], i, i + 1, NONE, 0, 0))
    return 0


cdef int parse_all(
    LRTable table, const Tagged* sentence, Py_ssize_t longest, Scratch* scratch, Forest* forest
) except -1 nogil:
    cdef Stack* stack = scratch.get[Stack]()
    cdef Py_ssize_t i, node, first
    cdef int32_t state
    plant(sentence, forest)
    stack.nodes.clear()
    stack.edges.clear()
    stack.agenda.clear()
    stack.tops.resize(table.states)
    stack.longest = min(longest, sentence.count)
    stack.latest.resize((stack.longest + 1) * (table.symbols - table.terminals))
    stack.level = stack.top_start = 0
    for i in range(sentence.count):
        stack.nodes.push_back(Node(0, i, NONE, NONE, NONE))
        first, stack.top_start = stack.top_start, stack.nodes.size()
        stack.level = i + 1
        stack.lookahead = sentence.tags[i + 1] if i + 1 < sentence.count else table.terminals
        stack.steps.clear()
        for node in range(first, stack.top_start):
            state = move(table, stack.nodes[node].state, sentence.tags[i])
            if state != NO_STATE:
                _push(table, stack, forest, state, node, i)
        while not stack.agenda.empty():
            _advance(table, stack, forest)
        if stack.edges.size() + forest.nodes.size() > INT32_MAX // 2:
            with gil:
                raise LimitError("this sentence needs over a billion stack edges; split it")
    forest.stack_nodes, forest.stack_edges = stack.nodes.size(), stack.edges.size()
    return 0


cdef int _push(
    LRTable table, Stack* stack, Forest* forest, int32_t state, int32_t below, int32_t constituent
) except -1 nogil:
    """Join this level's node for `state` to `below`, and start every reduction through the new edge."""
    cdef int32_t top = stack.tops[state], number
    cdef const Rule* rule
    cdef Py_ssize_t i
    if not (stack.top_start <= top < <Py_ssize_t>stack.nodes.size() and stack.nodes[top].state == state):
        top = stack.tops[state] = stack.nodes.size()
        stack.nodes.push_back(Node(state, stack.level, NONE, NONE, NONE))
    stack.edges.push_back(Edge(below, constituent, stack.nodes[top].first_edge))
    stack.nodes[top].first_edge = stack.edges.size() - 1
    for i in range(table.reduction_starts[state], table.reduction_starts[state + 1]):
        number = table.reductions[i]
        rule = &table.rules[number]
        if can_follow(table, rule.left, table.terminals) or can_follow(table, rule.left, stack.lookahead):
            _offer(stack, forest, Step(
                _key(rule, rule.first + rule.length - 1), below, number, constituent, NONE, NONE, False,
                rule.score + forest.nodes[constituent].score,
            ))
    return 0


cdef inline int32_t _key(const Rule* rule, int32_t popped_place) noexcept nogil:
    return -rule.left if popped_place == rule.first else popped_place - 1


cdef int _offer(Stack* stack, Forest* forest, Step step) except -1 nogil:
    """Put a step on the agenda, unless its node has one as good with the same key."""
    cdef Node* node = &stack.nodes[step.node]
    count_work(&stack.work, 1)
    if stack.level - node.level > stack.longest:
        return 0
    if node.visited != stack.level:
        node.visited, node.first_step = stack.level, NONE
    cdef int32_t index = node.first_step
    while index != NONE and stack.steps[index].key != step.key:
        index = stack.steps[index].next
    cdef Step* rival
    if index == NONE:
        index, step.next = stack.steps.size(), node.first_step
        node.first_step = index
        stack.steps.push_back(step)
    else:
        forest.packed += 1
        rival = &stack.steps[index]
        if rival.done or step.score < rival.score or (step.score == rival.score and step.rule >= rival.rule):
            return 0
        step.next = rival.next
        rival[0] = step
    stack.agenda.push_back(Turn(node.level, step.rule, index, step.score))
    push_heap(stack.agenda.begin(), stack.agenda.end(), _later)
    return 0


cdef int _advance(LRTable table, Stack* stack, Forest* forest) except -1 nogil:
    """Take the next step off the agenda: pop each edge under it, or push its left side."""
    cdef int32_t index = stack.agenda.front().step, constituent, link
    pop_heap(stack.agenda.begin(), stack.agenda.end(), _later)
    stack.agenda.pop_back()
    cdef Step step = stack.steps[index]
    if step.done:
        return 0
    stack.steps[index].done = True
    cdef Node node = stack.nodes[step.node]
    cdef Edge edge
    if step.key < 0:
        constituent = _shared_constituent(table, stack, forest, index)
        if node.state == 0:
            forest.roots.push_back(constituent)
        return _push(table, stack, forest, move(table, node.state, -step.key), step.node, constituent)
    link = node.first_edge
    while link != NONE:
        edge = stack.edges[link]
        _offer(stack, forest, Step(
            _key(&table.rules[step.rule], step.key), edge.below, step.rule, edge.constituent, index, NONE, False,
            step.score + forest.nodes[edge.constituent].score,
        ))
        link = edge.next
    return 0


cdef int32_t _shared_constituent(LRTable table, Stack* stack, Forest* forest, int32_t index) except -1 nogil:
    """Return the one constituent of a finished step's symbol and span, made from this step if it is the first."""
    cdef const Step* step = &stack.steps[index]
    cdef int32_t symbol = -step.key, start = stack.nodes[step.node].level
    cdef int32_t* latest = &stack.latest[
        (stack.level - start) * (table.symbols - table.terminals) + symbol - table.terminals
    ]
    cdef const Constituent* known
    if latest[0] < <Py_ssize_t>forest.nodes.size():
        known = &forest.nodes[latest[0]]
        if known.symbol == symbol and known.start == start and known.end == stack.level:
            return latest[0]
    latest[0] = forest.nodes.size()
    forest.nodes.push_back(Constituent(symbol, start, stack.level, step.rule, forest.children.size(), step.score))
    while index != NONE:
        forest.children.push_back(stack.steps[index].popped)
        index = stack.steps[index].previous
    return latest[0]
