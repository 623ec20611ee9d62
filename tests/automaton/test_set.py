import collections.abc
import operator
import sys
import threading

import marisa_trie
import numpy as np
import pyarrow as pa
import pytest

from fastnp import MinimalDFA
from tests.automaton import strategies
from tests.reference import automaton as reference

WORDS = ["", "a\0b", "tap", "taps", "top", "tops", "中文", "😀"]


def test_it_is_a_mutable_set():
    dfa = MinimalDFA(["tap", "taps", "top", "tops"])
    assert isinstance(dfa, collections.abc.MutableSet)
    assert repr(dfa) == "<MinimalDFA: 4 keys, 5 states>"
    with pytest.raises(TypeError):
        hash(dfa)
    with pytest.raises(KeyError):
        MinimalDFA().pop()


@pytest.mark.parametrize("bad", [None, 1, b"tap", ("tap",)])
def test_other_types_are_refused_and_change_nothing(bad):
    dfa = MinimalDFA(WORDS)
    for method in dfa.add, dfa.discard, dfa.remove, dfa.__contains__, dfa.key_id, dfa.keys, dfa.find, dfa.fuzzy:
        with pytest.raises(TypeError):
            method(bad)
    for method in dfa.__init__, dfa.update, dfa.symmetric_difference_update, dfa.union:
        with pytest.raises(TypeError, match=r"keys\[1\]"):
            method(["new", bad])
    assert list(dfa) == WORDS


def test_other_types_in_a_set_match_nothing():
    dfa, mixed = MinimalDFA(["a", "b"]), {"a", 1}
    assert dfa != mixed
    assert not dfa >= mixed
    assert (dfa & mixed, dfa - mixed) == ({"a"}, {"b"})
    assert dfa != ["a", "b"]


@pytest.mark.parametrize("apply", [operator.ior, operator.isub, operator.ixor])
def test_a_small_operand_is_edited_in(apply):
    keys, others = strategies.many_keys(200), {"", "new", strategies.many_keys(200)[7]}
    dfa, expected = apply(MinimalDFA(keys), others), apply(set(keys), others)
    assert dfa.num_states == reference.minimal_state_count(expected)
    assert list(dfa) == sorted(expected)
    assert apply(dfa, dfa) == apply(expected, expected)


@pytest.mark.parametrize(
    "change", [lambda d: d.add("x"), lambda d: d.discard("top"), lambda d: d.clear(), lambda d: d.update(["xy"])]
)
def test_a_change_during_iteration_raises(change):
    dfa = MinimalDFA(WORDS)
    keys = iter(dfa)
    next(keys)
    dfa.add("tap")
    dfa |= {"top"}
    assert next(keys) == WORDS[1]
    change(dfa)
    with pytest.raises(RuntimeError, match="changed during iteration"):
        next(keys)


def test_a_key_of_a_million_characters():
    key = "ab" * 500_000
    dfa = MinimalDFA([key + "c", "b"])
    dfa.add(key)
    dfa.discard(key + "c")
    dfa = MinimalDFA.frombytes(dfa.tobytes()) - {"b"}
    assert dfa.num_states == len(key) + 1
    assert list(dfa) == dfa.fuzzy(key[1:]) == [dfa.restore_key(0)] == [key]
    assert dfa.find("x" + key) == [(1, len(key) + 1, 0)]
    assert dfa.key_ids([key]).tolist() == [0]


def test_a_reader_never_sees_half_a_change():
    """The writer adds and removes two keys as one change, so a reader finds both or neither."""
    keys = strategies.many_keys(300)
    dfa, pair, done, seen = MinimalDFA(keys), {"0one", "0two"}, threading.Event(), set()

    def write():
        while not done.is_set():
            dfa.symmetric_difference_update(pair)

    writer, interval = threading.Thread(target=write), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    writer.start()
    try:
        for _ in range(300):
            seen.add(int(dfa.contains_many([*pair, *keys]).sum()))
            seen.add(len(dfa.keys()))
    finally:
        done.set()
        writer.join()
        sys.setswitchinterval(interval)
    assert seen <= {len(keys), len(keys) + 2}


def test_keys_come_from_any_column():
    for source in np.array(WORDS), pa.array(WORDS), pa.chunked_array([WORDS[3:], WORDS]), iter(WORDS):
        assert list(MinimalDFA(source)) == WORDS
    with pytest.raises(TypeError, match=r"keys\[1\]"):
        MinimalDFA(pa.array(["a", None]))
    with pytest.raises(TypeError, match="not one str"):
        MinimalDFA("word")


@pytest.mark.parametrize("order", [marisa_trie.LABEL_ORDER, marisa_trie.WEIGHT_ORDER])
def test_to_and_from_marisa(order):
    keys = sorted(WORDS + strategies.many_keys(200))
    trie = MinimalDFA(keys).to_marisa(order=order)
    assert (list(trie) == keys) == (order == marisa_trie.LABEL_ORDER)
    assert list(MinimalDFA(trie)) == sorted(trie) == keys
    with pytest.raises(ValueError, match="lone surrogate"):
        MinimalDFA(["\ud800"]).to_marisa()


def test_to_ahocorasick():
    dfa, text = MinimalDFA(WORDS), "taps on 中文 tops 😀 a\0b"
    found = [(end + 1 - len(key), end + 1, key_id) for end, (key_id, key) in dfa.to_ahocorasick().iter(text)]
    assert sorted(found) == dfa.find(text, overlapping=True)
