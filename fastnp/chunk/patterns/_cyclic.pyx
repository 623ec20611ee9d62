"""Leftmost-longest matching with a cyclic automaton over tags."""

from libc.stdint cimport int32_t, uint8_t, uint16_t, uint32_t
from libcpp.algorithm cimport lower_bound
from libcpp.vector cimport vector

from fastnp.automaton._interrupts cimport count_work
from fastnp.engine.chunking._core cimport Scratch, Span, Tagged
from fastnp.chunk._scoring cimport Candidate, Proposer, candidate

cdef enum:
    DEAD = -1
    DENSE_CELLS = 1 << 18
    LONGEST_CANDIDATE = 64  # keeps proposing linear on an endless run of nouns
    LEAST_GATE_SPACING = 64


# Where scans have been. One that comes to a token in the same state as an earlier one did can stop: that one found no
# match further on. So a token is read about once for each state at most, whatever the sentence's length.
cdef struct Trail:
    vector[int32_t] states  # for each token, the state in which the last scan to read it left it
    # That is not enough where scans alternate between states, as those of (<NN><NN>)+<VB> do. So evenly spaced tokens
    # are gates, which remember every state: a row of flags for each gate, and a flag for each state.
    vector[uint8_t] passed
    size_t work  # for count_work


cdef class CyclicCore(Proposer):
    """Runs a `_tag_automata.Table`, after checking it. Raises ValueError if it is unsound."""

    cdef const uint32_t[::1] starts
    cdef const uint16_t[::1] tags
    cdef const uint32_t[::1] targets
    cdef const uint8_t[::1] finals
    # The states nearest the start, where most steps are taken, also have a full row each.
    cdef vector[int32_t] dense
    cdef Py_ssize_t dense_states, width
    cdef Py_ssize_t gate_spacing  # a power of two, so large that the gates take at most 16 bytes a token

    def __init__(self, table, Py_ssize_t tag_count):
        cdef Py_ssize_t state, arc
        self.reads_words = False
        self.starts, self.tags, self.targets, self.finals = table
        cdef Py_ssize_t states = self.finals.shape[0], arcs = self.tags.shape[0]
        if not 0 < states < 1 << 30 or self.starts.shape[0] != states + 1 or self.targets.shape[0] != arcs:
            raise ValueError("the automaton's arrays differ in length")
        self.width = tag_count + 1
        self.gate_spacing = LEAST_GATE_SPACING
        while 16 * self.gate_spacing < states:
            self.gate_spacing *= 2
        self.dense_states = min(states, DENSE_CELLS // self.width)
        self.dense.assign(self.dense_states * self.width, DEAD)
        for state in range(states):
            if not self.starts[state] <= self.starts[state + 1] <= arcs:
                raise ValueError("a state's arcs lie outside the automaton")
            for arc in range(self.starts[state], self.starts[state + 1]):
                if self.tags[arc] > tag_count or self.targets[arc] >= states:
                    raise ValueError("an arc names a tag or state that does not exist")
                if state < self.dense_states:
                    self.dense[state * self.width + self.tags[arc]] = self.targets[arc]

    cdef inline int32_t step(self, int32_t state, uint16_t tag) noexcept nogil:
        if state < self.dense_states:
            return self.dense[state * self.width + tag]
        if self.starts[state] == self.starts[state + 1]:
            return DEAD
        cdef const uint16_t* first = &self.tags[0]
        cdef const uint16_t* stop = first + self.starts[state + 1]
        cdef const uint16_t* arc = lower_bound(<uint16_t*>first + self.starts[state], <uint16_t*>stop, tag)
        return <int32_t>self.targets[arc - first] if arc < stop and arc[0] == tag else DEAD

    cdef inline bint is_gate(self, Py_ssize_t token) noexcept nogil:
        return (token + 1) & (self.gate_spacing - 1) == 0

    cdef int pass_gate(self, Trail* trail, Py_ssize_t token, int32_t state) except -1 nogil:
        """Return whether this scan is the first to pass the gate in this state."""
        cdef uint8_t* passed = &trail.passed[token // self.gate_spacing * self.finals.shape[0] + state]
        if passed[0]:
            return False
        passed[0] = True
        count_work(&trail.work, self.gate_spacing // 8)  # a token is read far sooner than memory answers
        return True

    cdef int find(self, const Tagged* sentence, Scratch* scratch, vector[Span]* spans) except -1 nogil:
        cdef Trail* trail = scratch.get[Trail]()
        trail.states.assign(sentence.count, DEAD)
        trail.passed.assign(sentence.count // self.gate_spacing * self.finals.shape[0], False)
        cdef int32_t* before = trail.states.data()
        cdef Py_ssize_t i, end, start = 0
        cdef int32_t state
        while start < sentence.count:
            state, end = 0, start
            for i in range(start, sentence.count):
                state = self.step(state, sentence.tags[i])
                if state == DEAD or state == before[i] or (self.is_gate(i) and not self.pass_gate(trail, i, state)):
                    break
                before[i] = state
                if self.finals[state]:
                    end = i + 1
            if end > start:
                spans.push_back(Span(start, end))
            start = max(end, start + 1)
        return 0

    cdef int propose(self, const Tagged* sentence, Scratch* scratch, vector[Candidate]* found) except -1 nogil:
        cdef Py_ssize_t start, i
        cdef int32_t state
        for start in range(sentence.count):
            state = 0
            for i in range(start, min(sentence.count, start + LONGEST_CANDIDATE)):
                state = self.step(state, sentence.tags[i])
                if state == DEAD:
                    break
                if self.finals[state]:
                    found.push_back(candidate(start, i + 1))
        return 0
