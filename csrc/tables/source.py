"""Writing numbers as C++."""

import sys
import textwrap
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby

BLOCK = 128  # code points, as in characters.hpp
KIND_SHIFT = 24  # an entry may hold a small number above a code point
_POINT_BITS = 21
_LAST = 1 << 31


def _runs(values: Iterable[int]) -> Iterator[str]:
    for value, run in groupby(values):
        left, number = len(list(run)), min(str(value), hex(value), key=len)
        for size in (256, 64, 16, 4, 1):  # those of repeat.hpp
            times, left = divmod(left, size)
            yield from [f"X{size}({number})" if size > 1 else number] * times


def array(name: str, values: Iterable[int], bits: int) -> str:
    lines = textwrap.fill(" ".join(f"{item}," for item in _runs(values)), 136).replace(" ", "")
    return f"static const std::uint{bits}_t {name}[] = {{\n{lines}\n}};\n"


def pair_array(name: str, pairs: Iterable[tuple[str, str]]) -> str:
    numbers = [ord(first) << _POINT_BITS | ord(second) for first, second in pairs]
    return f"static const std::uint32_t {name}_COUNT = {len(numbers)};\n" + array(name, numbers, bits=64)


def blocks_of(entry: Callable[[int], int]) -> tuple[list[int], list[int]]:
    """Return the row of each block of code points, and the rows end to end. Blocks that are alike share a row."""
    distinct: dict[tuple[int, ...], int] = {}
    rows = [
        distinct.setdefault(tuple(map(entry, range(first, first + BLOCK))), len(distinct))
        for first in range(0, sys.maxunicode + 1, BLOCK)
    ]
    return rows, [value for row in distinct for value in row]


def function(name: str, entry: Callable[[str], int], bits: int) -> str:
    """Return a function of a code point that looks `entry` up."""
    rows, entries = blocks_of(lambda point: entry(chr(point)))
    place = f"point < {BLOCK} ? point : {name}_rows[point / {BLOCK}] * {BLOCK} + point % {BLOCK}"
    return (
        array(f"{name}_rows", rows, bits=8 if max(rows) < 256 else 16)
        + array(f"{name}_entries", entries, bits)
        + f"static inline std::uint32_t {name}(std::uint32_t point) {{\n    return {name}_entries[{place}];\n}}\n"
    )


def expansion(name: str, expand: Callable[[str], str]) -> str:
    """Return a function that writes what a code point expands to, and returns how many code points that is."""
    pool, places = [0], {}

    def place(char: str) -> int:
        result = expand(char)
        if result == char:
            return 0
        if result not in places:
            places[result] = len(pool)
            pool.extend(map(ord, result))
            pool[-1] |= _LAST
        return places[result]

    finder = function(f"{name}_place", place, bits=16)
    return f"""{finder}{array(f"{name}_pool", pool, bits=32)}\
static inline int {name}(std::uint32_t point, std::uint32_t* out) {{
    const std::uint32_t place = {name}_place(point), *from = {name}_pool + place;
    int length = 0;
    do out[length] = place ? from[length] & ~{_LAST:#x}u : point;
    while (place && !(from[length++] & {_LAST:#x}u));
    return place ? length : 1;
}}
"""
