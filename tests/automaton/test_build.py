from hypothesis import given

from fastnp._base.container import Container
from fastnp.automaton.dfa import MinimalDFA
from tests.automaton import strategies
from tests.reference.automaton import minimal_state_count


@given(strategies.key_lists)
def test_every_way_of_building_gives_the_same_minimal_automaton(keys):
    expected = sorted(set(keys))
    added = MinimalDFA()
    for key in keys:
        added.add(key)
    for dfa in MinimalDFA(keys), MinimalDFA(sorted(keys)), added, MinimalDFA.frombytes(added.tobytes()):
        assert dfa.num_states == minimal_state_count(keys)
        assert list(dfa) == expected
        assert [dfa.key_id(key) for key in expected] == list(range(len(dfa)))
        assert dfa.tobytes() == added.tobytes()


def test_wide_states_over_a_large_alphabet():
    keys = strategies.ideograph_keys()
    dfa = MinimalDFA.frombytes(MinimalDFA(keys).tobytes())
    assert "pieces" in Container.frombytes(dfa.tobytes())
    assert list(dfa) == keys
    assert [dfa.key_id(key) for key in keys] == list(range(len(keys)))
    probes = [first + chr(0x4E00 + i) for first in "一丁七" for i in range(500)]
    assert [probe for probe in probes if probe in dfa] == sorted(set(probes) & set(keys))
