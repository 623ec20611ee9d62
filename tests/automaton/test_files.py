import random
import struct
import subprocess
import sys
import zlib
from contextlib import suppress
from pathlib import Path

import pytest

import fastnp
from fastnp import DFAMap, FormatError, MinimalDFA
from fastnp._base.container import Container, pack
from tests.automaton import strategies

SAVED = Path(__file__).parents[1] / "saved"
WORDS = ["", "a\0b", "tap", "taps", "top", "tops", "中文", "\ud800", "😀"]
WIDE = [first + chr(0x4E00 + i) for first, step in (("a", 1), ("b", 7)) for i in range(0, 300, step)]


def flipped(data, rng, first=0):
    damaged = bytearray(data)
    damaged[rng.randrange(first, len(data))] ^= 1 << rng.randrange(8)
    return damaged


def repaired(data):
    struct.pack_into("<I", data, 8, zlib.crc32(data[12:]))
    return data


def test_saved_files_still_open():
    assert list(fastnp.load(SAVED / "dfa.fnp")) == WORDS
    assert fastnp.load(SAVED / "dfa-wide.fnp").key_ids(WIDE).tolist() == list(range(len(WIDE)))
    assert fastnp.load(SAVED / "dfa-ranks-apart.fnp").key_ids(WORDS).tolist() == list(range(len(WORDS)))
    assert fastnp.load(SAVED / "dfa-map-numbers.fnp") == {key: -100 * i for i, key in enumerate(WORDS)}
    assert fastnp.load(SAVED / "dfa-map-strings.fnp") == {key: key * 2 for key in WORDS}


@pytest.mark.parametrize("mmap", [True, False])
def test_a_loaded_set_can_be_changed_and_saved_over_its_file(tmp_path, mmap):
    path = tmp_path / "words.fnp"
    MinimalDFA(WORDS).save(path)
    dfa, earlier = MinimalDFA.load(path, mmap=mmap), MinimalDFA.load(path, mmap=mmap)
    dfa.add("new")
    dfa.save(path)
    assert MinimalDFA.load(path) == {*WORDS, "new"}
    assert list(earlier) == WORDS


@pytest.mark.parametrize("kind", [MinimalDFA, DFAMap])
def test_loading_into_an_instance_is_refused(tmp_path, kind):
    kind().save(tmp_path / "empty.fnp")
    with pytest.raises(TypeError, match=rf"x = {kind.__name__}\.load"):
        kind().load(tmp_path / "empty.fnp")
    with pytest.raises(TypeError, match=rf"x = {kind.__name__}\.frombytes"):
        kind().frombytes(kind().tobytes())
    assert len(kind.load(tmp_path / "empty.fnp")) == 0


def test_every_truncation_and_a_thousand_flips_are_refused(tmp_path):
    data, rng, path = MinimalDFA(WORDS + WIDE[:40]).tobytes(), random.Random(0), tmp_path / "damaged.fnp"
    for damaged in *(data[:size] for size in range(len(data))), *(flipped(data, rng) for _ in range(1000)):
        path.write_bytes(damaged)
        with pytest.raises(FormatError, match=r"damaged\.fnp"):
            MinimalDFA.load(path)


@pytest.mark.parametrize("name", ["dfa", "dfa-wide", "dfa-ranks-apart", "dfa-map-numbers", "dfa-map-strings"])
def test_a_flip_with_a_good_checksum_is_refused_or_gives_a_sound_set(name):
    data, rng, opened = (SAVED / f"{name}.fnp").read_bytes(), random.Random(0), 0
    for _ in range(1500):
        try:
            found = (DFAMap if "map" in name else MinimalDFA).frombytes(repaired(flipped(data, rng, 12)))
        except FormatError:
            continue
        opened += 1
        if isinstance(found, DFAMap):
            assert len(list(found.values())) == len(found)
            found = found.dfa
        keys = list(found)
        assert keys == sorted(set(keys))
        assert found.key_ids(keys).tolist() == list(range(len(found)))
        assert found.contains_many(WORDS + WIDE).tolist() == [key in {*keys} for key in WORDS] + [
            key in found.keys(key) for key in WIDE
        ]
    assert 0 < opened < 1500


def test_a_large_file_is_safe_before_its_audit():
    keys = strategies.many_keys()
    meta, sections = MinimalDFA(keys)._snapshot().parts()
    wrong_ranks = MinimalDFA.frombytes(pack("dfa", meta, {**sections, "ranks": b"\xff" * len(sections["ranks"])}))
    assert wrong_ranks.key_ids(keys).max() == wrong_ranks.key_id(keys[0]) == len(keys) - 1
    with pytest.raises(FormatError, match="ranks"):
        list(wrong_ranks)
    rng, data = random.Random(0), pack("dfa", meta, sections)
    for _ in range(40):
        with suppress(FormatError):
            dfa = MinimalDFA._restore(Container.frombytes(repaired(flipped(data, rng, 12))))
            assert dfa.key_ids(keys).max() < len(dfa)


def test_loading_and_searching_do_not_import_numpy():
    code = f"import sys, fastnp; fastnp.load({str(SAVED / 'dfa.fnp')!r}).find('tap'); assert 'numpy' not in sys.modules"
    subprocess.run([sys.executable, "-c", code], check=True)
