import os
import random
import struct
import sys
import zlib
from array import array
from pathlib import Path

import pytest

import fastnp
from fastnp import FormatError
from fastnp._base import container as container_module
from fastnp._base._file_bytes import crc32
from fastnp._base.atomic import atomic_write
from fastnp._base.container import Container, pack

DATA = pack("sample", {"n": 3, "names": ["\ud83d\ude00", "中"]}, {"a": array("I", [1, 2, 3]), "none": b"", "b": b"xy"})


def with_checksum(data):
    return data[:8] + struct.pack("<I", zlib.crc32(data[12:])) + data[12:]


@pytest.mark.parametrize("mmap", [True, False])
def test_round_trip(tmp_path, mmap):
    (tmp_path / "f").write_bytes(DATA)
    container = Container.open(tmp_path / "f", mmap=mmap).expect("sample")
    assert container.field("n", int) == 3
    assert container.strings("names") == ["\ud83d\ude00", "中"]
    assert list(container.section("a", "I")) == [1, 2, 3]
    assert container.section("b") == b"xy"
    assert len(container.section("none", "I")) == 0


def test_a_small_file_may_be_overwritten_in_place_once_it_is_loaded(tmp_path):
    (tmp_path / "f").write_bytes(DATA)
    container = Container.open(tmp_path / "f")
    (tmp_path / "f").write_bytes(b"")
    assert container.data == DATA


@pytest.mark.skipif(sys.platform != "linux", reason="looks in /proc")
@pytest.mark.parametrize(
    ("least", "options", "is_mapped"),
    [
        (len(DATA), {}, True),
        (len(DATA), {"mmap": False}, False),
        (1 << 20, {}, False),
        (1 << 20, {"bundled": True}, True),
    ],
)
def test_large_and_bundled_files_are_mapped_without_a_descriptor(tmp_path, monkeypatch, least, options, is_mapped):
    monkeypatch.setattr(container_module, "_MAPPED_FROM", least)
    path, maps = tmp_path / "f", Path("/proc/self/maps")
    path.write_bytes(DATA)
    section = Container.open(path, **options).section("b")
    assert (section, str(path) in maps.read_text()) == (b"xy", is_mapped)
    assert path not in [descriptor.resolve() for descriptor in Path("/proc/self/fd").iterdir()]
    del section
    assert str(path) not in maps.read_text()


def test_sections_are_aligned():
    assert DATA.index(b"xy") % 64 == 0


def test_every_truncation_and_bit_flip_is_refused():
    for size in range(len(DATA)):
        with pytest.raises(FormatError, match=r"truncated|empty"):
            Container.frombytes(DATA[:size])
    for bit in range(8 * len(DATA)):
        damaged = bytearray(DATA)
        damaged[bit // 8] ^= 1 << bit % 8
        with pytest.raises(FormatError):
            Container.frombytes(damaged)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (b"PK\x03\x04" + bytes(100), "not a fastnp file"),
        (with_checksum(DATA[:12] + struct.pack("<I", 99) + DATA[16:]), "version is 99.*upgrade"),
        (with_checksum(DATA.replace(b"[64,2]", b"[64,9]")), "outside the file"),
        (with_checksum(DATA.replace(b'"kind"', b'"kine"')), "malformed"),
        (DATA + b"\0", "corrupt"),
        (DATA, "holds a 'sample'"),
    ],
)
def test_errors_name_the_file_and_the_cause(tmp_path, data, cause):
    (tmp_path / "model.fnp").write_bytes(data)
    with pytest.raises(FormatError, match=f"model.fnp: .*{cause}"):
        fastnp.load(tmp_path / "model.fnp")


def test_a_failed_write_leaves_the_old_file(tmp_path):
    def interrupted():
        with atomic_write(tmp_path / "f") as file:
            file.write(b"new")
            raise KeyboardInterrupt

    (tmp_path / "f").write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert (tmp_path / "f").read_bytes() == b"old"
    assert os.listdir(tmp_path) == ["f"]


def test_a_write_follows_a_link_and_keeps_the_mode(tmp_path):
    (tmp_path / "f").touch(0o640)
    (tmp_path / "link").symlink_to("f")
    with atomic_write(tmp_path / "link") as file:
        file.write(b"new")
        assert os.fstat(file.fileno()).st_mode & 0o777 == 0o600
    assert (tmp_path / "f").read_bytes() == b"new"
    assert (tmp_path / "f").stat().st_mode & 0o777 == 0o640


def test_a_read_only_file_is_not_replaced(tmp_path):
    (tmp_path / "f").touch(0o444)
    with pytest.raises(PermissionError, match="read-only"):
        fastnp.MinimalDFA(["a"]).save(tmp_path / "f")
    assert (tmp_path / "f").read_bytes() == b""


def test_the_checksum_is_zlibs():
    data = memoryview(random.Random(0).randbytes(100_000))
    for size in (*range(300), 99_999):
        assert crc32(data[1 : 1 + size]) == zlib.crc32(data[1 : 1 + size])
