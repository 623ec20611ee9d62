"""Building from marisa tries, and through them when memory is limited."""

import enum
import errno
import io
import random
import tempfile
from fractions import Fraction

import marisa_trie
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fastnp import DFAMap, LimitError, MinimalDFA
from fastnp.automaton import _runs, _values

# UTF-16 would put the last two before U+FFFF, and signed bytes all but the first three before "a".
LETTERS = "\0a\x7f\x80é中\uffff😀\U0010ffff"
ORDERS = [marisa_trie.LABEL_ORDER, marisa_trie.WEIGHT_ORDER]


def awkward_keys(count, seed=0):
    rng = random.Random(seed)
    return ["".join(rng.choices(LETTERS + "\ud800\udc00", k=rng.randint(0, 5))) for _ in range(count)]


@pytest.fixture
def runs(monkeypatch):
    """For each run that is set aside, the sizes of its tries."""
    sizes = []

    class Watched(_runs.Runs):
        def begin(self):
            sizes.append([])
            super().begin()

        def extend(self, keys):
            sizes[-1].append(len(keys))
            super().extend(keys)

    monkeypatch.setattr(_runs, "Runs", Watched)
    return sizes


@given(st.lists(st.tuples(st.lists(st.text(LETTERS, max_size=4)), st.sampled_from(ORDERS)), max_size=6))
def test_from_tries_is_the_union(parts):
    tries = (marisa_trie.Trie(keys, order=order) for keys, order in parts)
    expected = MinimalDFA(sorted(key for keys, _ in parts for key in keys))
    assert MinimalDFA.from_tries(tries).tobytes() == expected.tobytes()


@pytest.mark.parametrize("order", ORDERS)
def test_only_tries_out_of_order_are_sorted_again(order, runs):
    rng = random.Random(0)
    parts = [["".join(rng.choices(LETTERS, k=rng.randint(0, 5))) for _ in range(1000)] for _ in range(7)]
    dfa = MinimalDFA.from_tries([marisa_trie.Trie(keys, order=order) for keys in parts], memory=1)
    assert list(dfa) == sorted(set().union(*parts))
    assert bool(runs) == (order == marisa_trie.WEIGHT_ORDER)


def test_tries_with_values_give_their_keys():
    tries = [
        marisa_trie.BytesTrie([("a", b"1"), ("a", b"2"), ("ab", b"3")], order=marisa_trie.LABEL_ORDER),
        marisa_trie.RecordTrie("<H", [("b", (1,))]),
        marisa_trie.StringTrie([("c", "x")]),
        marisa_trie.Trie(),
    ]
    assert list(MinimalDFA.from_tries(tries)) == ["a", "ab", "b", "c"]


@pytest.mark.parametrize(
    ("tries", "message"),
    [
        (marisa_trie.Trie(["a"]), "put it in a list"),
        ([marisa_trie.Trie(), marisa_trie.BinaryTrie([b"a"])], r"tries\[1\].* not BinaryTrie"),
        (["words.marisa"], r"tries\[0\].* not str"),
    ],
)
def test_from_tries_names_what_it_cannot_read(tries, message):
    with pytest.raises(TypeError, match=message):
        MinimalDFA.from_tries(tries)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("sorted_first", [0, 3000])
def test_a_limit_changes_nothing(seed, sorted_first, runs):
    keys = [*awkward_keys(5000, seed), "a" * 20_000]
    keys[:sorted_first] = sorted(keys[:sorted_first])
    dfa = MinimalDFA(iter(keys), memory=20_000)
    assert len(runs) > 5
    assert list(dfa) == sorted(set(keys))
    assert dfa.tobytes() == MinimalDFA(keys).tobytes()


def test_a_large_run_is_sorted_in_parts_and_cut_into_tries(runs):
    keys = [f"{'one long prefix' * (i % 2)}{i * 7919 % 100_003}" for i in range(150_000)]
    assert list(MinimalDFA(keys)) == list(MinimalDFA(keys, memory=3 << 20)) == sorted(set(keys))
    assert len(runs) == 2
    assert len(runs[0]) > 1


def test_nothing_is_set_aside_without_need(runs):
    keys = awkward_keys(5000)
    assert MinimalDFA(sorted(keys), memory=1) == MinimalDFA(keys, memory=1 << 20) == MinimalDFA(keys, memory=1 << 99)
    assert not runs


@pytest.mark.parametrize(("memory", "error"), [(0, ValueError), (-1, ValueError), ("1G", TypeError), (True, TypeError)])
@pytest.mark.parametrize("make", [MinimalDFA, MinimalDFA.from_tries, DFAMap])
def test_a_bad_limit_is_refused(make, memory, error):
    with pytest.raises(error, match="memory must be"):
        make([], memory=memory)


def test_a_full_disk_is_named_and_the_file_is_closed(monkeypatch):
    class Full(io.BytesIO):
        def write(self, block):
            raise OSError(errno.ENOSPC, "No space left on device")

    file = Full()
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **options: file)
    with pytest.raises(OSError, match=r"No space left.*TMPDIR"):
        MinimalDFA(awkward_keys(2000), memory=1)
    assert file.closed


class Colour(str, enum.Enum):
    RED = "red"


@pytest.mark.parametrize(
    "values",
    [
        ["", "é\ud800", Colour.RED, np.str_("x")],
        [True, np.False_],
        [-1, 300, True, np.int64(7)],
        [0.5, 2**60, np.float32(2), Fraction(1, 4)],
    ],
)
def test_a_map_within_a_limit_is_the_same_map(values, runs, monkeypatch):
    monkeypatch.setattr(_values, "_PAIRS_AT_ONCE", 100)
    rng = random.Random(0)
    pairs = [(key, rng.choice(values)) for key in [*awkward_keys(2000), Colour.RED]]
    pairs.insert(0, (Colour.RED, 2**70))  # it is replaced, so it has no say in the type
    mapping = DFAMap(iter(pairs), memory=1)
    assert len(runs) > 1
    assert mapping == dict(pairs)
    assert mapping.tobytes() == DFAMap(pairs).tobytes() == DFAMap(dict(pairs), memory=1).tobytes()


@pytest.mark.parametrize(
    ("pairs", "error"),
    [
        ([(1, 1)], TypeError),
        ([("a", None)], TypeError),
        ([("a", 1), ("b", "x")], TypeError),
        ([("a", Fraction(1, 3))], LimitError),
    ],
)
def test_a_map_within_a_limit_refuses_the_same(pairs, error):
    with pytest.raises(error):
        DFAMap(pairs, memory=1 << 20)
