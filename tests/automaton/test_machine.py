"""Every operation, in any order, against `set` and a textbook minimiser."""

import copy
import operator
import pickle

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from fastnp import MinimalDFA
from tests.automaton.strategies import key_lists, keys
from tests.reference import automaton as reference

operands = st.sampled_from([MinimalDFA, set, frozenset])


class SetMachine(RuleBasedStateMachine):
    @initialize(first=key_lists)
    def build(self, first):
        self.dfa, self.model = MinimalDFA(first), set(first)

    def member(self, data):
        return data.draw(st.sampled_from(sorted(self.model)) | keys if self.model else keys)

    @invariant()
    def is_minimal_and_holds_the_same_keys(self):
        """None of this repacks, so the next rule meets the automaton in whatever form the last one left."""
        assert self.dfa.num_states == reference.minimal_state_count(self.model)
        assert len(self.dfa) == len(self.model)
        assert all(key in self.dfa for key in self.model)

    @rule(key=keys)
    def add(self, key):
        self.dfa.add(key)
        self.model.add(key)

    @rule(data=st.data())
    def discard(self, data):
        key = self.member(data)
        self.dfa.discard(key)
        self.model.discard(key)
        assert key not in self.dfa

    @rule(data=st.data())
    def remove(self, data):
        key = self.member(data)
        if key in self.model:
            self.dfa.remove(key)
            self.model.remove(key)
        else:
            with pytest.raises(KeyError):
                self.dfa.remove(key)

    @precondition(lambda self: self.model)
    @rule()
    def pop(self):
        assert self.dfa.pop() == min(self.model)
        self.model.remove(min(self.model))

    @precondition(lambda self: len(self.model) > 20)
    @rule()
    def clear(self):
        self.dfa.clear()
        self.model.clear()

    @rule(others=key_lists, kind=operands, name=st.sampled_from(["ior", "iand", "isub", "ixor"]))
    def combine_in_place(self, others, kind, name):
        assert getattr(operator, name)(self.dfa, kind(others)) is self.dfa
        getattr(operator, name)(self.model, set(others))

    @rule(others=key_lists, kind=operands, name=st.sampled_from(["or_", "and_", "sub", "xor"]))
    def combine(self, others, kind, name):
        apply = getattr(operator, name)
        for result, expected in (
            (apply(self.dfa, kind(others)), apply(self.model, set(others))),
            (apply(kind(others), self.dfa), apply(set(others), self.model)),
        ):
            assert list(result) == sorted(expected)
            assert result.num_states == reference.minimal_state_count(expected)

    @rule(others=key_lists, kind=operands)
    def compare(self, others, kind):
        for other in set(others), self.model | set(others), self.model - set(others):
            for test in operator.eq, operator.ne, operator.le, operator.lt, operator.ge, operator.gt:
                assert test(self.dfa, kind(other)) is test(self.model, other)
                assert test(kind(other), self.dfa) is test(other, self.model)
            for name in "isdisjoint", "issubset", "issuperset":
                assert getattr(self.dfa, name)(kind(other)) is getattr(self.model, name)(other)

    @rule(clone=st.sampled_from([copy.copy, copy.deepcopy, MinimalDFA, lambda dfa: pickle.loads(pickle.dumps(dfa))]))
    def go_on_with_a_copy(self, clone):
        original, self.dfa = self.dfa, clone(self.dfa)
        original.add("only in the original")

    @rule(text=keys)
    def complete(self, text):
        starts = sorted(key for key in self.model if text.startswith(key))
        assert (text in self.dfa) == (text in self.model)
        assert self.dfa.prefixes(text) == starts
        assert self.dfa.longest_prefix(text) == max(starts, default=None)
        for prefix in text, text[:1]:
            assert self.dfa.keys(prefix) == sorted(key for key in self.model if key.startswith(prefix))

    @rule(others=key_lists)
    def rank(self, others):
        ranks = {key: rank for rank, key in enumerate(sorted(self.model))}
        probes = [*others, *self.model]
        assert list(self.dfa) == [self.dfa.restore_key(i) for i in range(len(ranks))] == list(ranks)
        assert {key: self.dfa.key_id(key) for key in ranks} == ranks
        assert self.dfa.key_ids(probes).tolist() == [ranks.get(key, -1) for key in probes]
        assert self.dfa.contains_many(probes).tolist() == [key in ranks for key in probes]

    @rule(text=keys, distance=st.integers(0, 3))
    def search(self, text, distance):
        assert self.dfa.fuzzy(text, distance=distance) == reference.fuzzy(self.model, text, distance)
        assert self.dfa.find(text) == reference.find(self.model, text)


SetMachine.TestCase.settings = settings(max_examples=70, stateful_step_count=30)
TestSetMachine = SetMachine.TestCase
