import pickle
import random

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fastnp import MinimalDFA
from tests.automaton import strategies
from tests.reference import automaton as reference

texts = st.sampled_from(["ab ", "ab _中", "aé 😀\0"]).flatmap(
    lambda letters: st.tuples(st.lists(st.text(letters, max_size=4)), st.lists(st.text(letters, max_size=30)))
)


@given(texts, st.booleans(), st.booleans())
def test_find_equals_brute_force(case, overlapping, whole_words):
    keys, batch = case
    dfa, options = MinimalDFA(keys), {"overlapping": overlapping, "whole_words": whole_words}
    expected = [reference.find(keys, text, **options) for text in batch]
    assert [dfa.find(text, **options) for text in batch] == expected
    for source in batch, pa.array(batch, pa.string()):
        assert list(dfa.find_many(source, **options)) == expected


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("cat concat cats cat_ (cat)", ["cat", "cat"]),
        ("new yorker", ["new"]),
        ("买cat的猫咪", ["cat", "猫"]),
        ("cat\u0301 e\u0301cat", []),
        ("\ufeffcat\u200b ❤\ufe0fcat", ["cat", "cat"]),
    ],
)
def test_whole_words(text, found):
    matches = MinimalDFA(["cat", "new", "new york", "猫"]).find(text, whole_words=True)
    assert [text[start:end] for start, end, _ in matches] == found


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("letters", ["ab", "ab ", "aé-", "中文 a", "😀中b"])
def test_find_in_a_long_text(letters, seed):
    """Matches cross blocks, start inside words, and are longer than a block's walks or than a block."""
    rng = random.Random(seed)
    keys = ["".join(rng.choices(letters, k=size)) for size in [*rng.choices(range(7), k=9), 23, 24, 25, 255, 600]]
    pieces = [*keys, *(key[:-1] for key in keys), *letters, " ", "."]
    text = "".join(rng.choices(pieces, [1 / (1 + len(piece) // 30) for piece in pieces], k=900))
    assert len(text) > 4096
    assert MinimalDFA(keys).find(text) == reference.find(keys, text)


@pytest.mark.parametrize("make_keys", [strategies.ideograph_keys, strategies.many_keys])
def test_find_in_every_layout(make_keys):
    keys = make_keys()
    text = "".join(random.Random(0).choices([*keys[::50], " ", "丂"], k=250))
    present = [key for key in keys if key in text]
    found = [(start, end, keys[key_id]) for start, end, key_id in MinimalDFA(keys).find(text)]
    assert found == [(start, end, present[key_id]) for start, end, key_id in reference.find(present, text)]


def test_threads_do_not_change_the_matches():
    dfa, batch = MinimalDFA(["ab", "b"]), [None, "", *(" " * 5000 + "ab" * (i % 5) + "b" for i in range(100))]
    matches = dfa.find_many(batch, threads=3)
    assert list(matches) == list(dfa.find_many(batch, threads=1)) == [dfa.find(text or "") for text in batch]
    assert pickle.loads(pickle.dumps(matches))[-1] == dfa.find(batch[-1])
    with pytest.raises(IndexError):
        matches[len(batch)]


@given(strategies.key_lists, strategies.keys, st.integers(0, 4) | st.just(10**30))
def test_fuzzy_equals_brute_force(keys, query, distance):
    assert MinimalDFA(keys).fuzzy(query, distance=distance) == reference.fuzzy(keys, query, distance)


@pytest.mark.parametrize("make_keys", [strategies.ideograph_keys, strategies.many_keys])
def test_many_keys_at_once_in_every_container(make_keys):
    keys = sorted(["", "é" * 127, "é" * 128, *make_keys()])
    ranks = {key: rank for rank, key in enumerate(keys)}
    probes = [*keys[::2], *(key[:-1] for key in keys[::3]), *(key + "😀" for key in keys[::9])]
    random.Random(0).shuffle(probes)
    expected = [ranks.get(key, -1) for key in probes]
    dfa, column = MinimalDFA.frombytes(MinimalDFA(keys).tobytes()), pa.array(probes)
    for source in (
        probes,
        tuple(probes),
        np.array(probes),
        np.array(probes, object),
        column,
        pa.chunked_array([column[:9], column[9:]]),
    ):
        assert dfa.key_ids(source).tolist() == expected
        assert dfa.contains_many(source).tolist() == [rank >= 0 for rank in expected]
    assert list(dfa) == keys


def test_a_list_of_several_turns():
    keys = ["a" * (i % 70) for i in range(70_000)]
    assert MinimalDFA(keys[1:70:2]).key_ids(keys).tolist() == [len(key) // 2 if len(key) % 2 else -1 for key in keys]


def test_a_null_is_not_the_empty_key():
    dfa = MinimalDFA([""])
    for source in ["", None], pa.array(["", None]):
        assert dfa.contains_many(source).tolist() == [True, False]
        assert dfa.key_ids(source).tolist() == [0, -1]
    assert dfa.contains_many([]).dtype == bool


def test_bad_arguments():
    dfa = MinimalDFA(["a"])
    with pytest.raises(TypeError, match=r"keys\[40000\] must be a str, not int"):
        dfa.contains_many(["a"] * 40000 + [1])
    with pytest.raises(TypeError, match="not one str"):
        dfa.key_ids("a")
    with pytest.raises(ValueError, match="at least 0"):
        dfa.fuzzy("a", distance=-1)
    with pytest.raises(KeyError):
        dfa.key_id("b")
    for key_id in -1, 1, 2**70:
        with pytest.raises(IndexError):
            dfa.restore_key(key_id)


def test_an_accent_is_seen_at_any_place_of_an_arrow_key():
    keys = sorted("a" * before + "é" + "a" * after for before in range(20) for after in range(20))
    assert MinimalDFA(keys).contains_many(pa.array(keys)).all()
