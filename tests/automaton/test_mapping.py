import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fastnp import DFAMap, LimitError
from tests.automaton.strategies import key_lists, keys

kinds = [keys, st.booleans(), st.floats(allow_nan=False), st.integers(-(2**63), 2**63 - 1), st.integers(0, 2**64 - 1)]


@given(st.sampled_from(kinds).flatmap(lambda values: st.lists(st.tuples(keys, values))), key_lists)
def test_it_equals_a_dict(pairs, probes):
    expected = dict(pairs)
    for mapping in DFAMap(iter(pairs)), pickle.loads(pickle.dumps(DFAMap(expected))):
        assert repr(list(mapping.items())) == repr(sorted(expected.items()))
        assert mapping.get_many(probes) == [mapping.get(key) for key in probes] == [expected.get(key) for key in probes]
        assert [key in mapping for key in probes] == [key in expected for key in probes]
        assert [mapping.value_at(i) for i in range(len(mapping))] == list(mapping.values())


def test_numbers_of_mixed_types():
    assert DFAMap({"a": 1, "b": 0.5, "c": np.float32(2), "d": np.int8(3)}) == {"a": 1, "b": 0.5, "c": 2, "d": 3}


@pytest.mark.parametrize(
    ("values", "error"),
    [
        ([1, "x"], TypeError),
        ([None], TypeError),
        ([b"x"], TypeError),
        ([2**64], LimitError),
        ([-1, 2**63], LimitError),
        ([0.5, 2**53 + 1], LimitError),
        ([0.5, 10**400], LimitError),
    ],
)
def test_values_that_would_be_changed_are_refused(values, error):
    with pytest.raises(error):
        DFAMap(zip("ab", values, strict=False))


def test_it_is_read_only():
    mapping = DFAMap({"b": 1})
    mapping.dfa.add("a")
    assert mapping == {"b": 1}
    with pytest.raises(TypeError):
        mapping["b"] = 2
    with pytest.raises(IndexError):
        mapping.value_at(-1)
