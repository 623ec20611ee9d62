"""The values of a DFAMap: putting them in the order of their keys, in the narrowest type that holds them all."""

from __future__ import annotations

import marshal
from array import array
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, suppress
from itertools import chain, compress, islice
from numbers import Integral, Real
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from fastnp._base.errors import LimitError
from fastnp.automaton.dfa import MinimalDFA

INTEGER_CODES = "BbHhIiQq"  # narrowest first
_PAIRS_AT_ONCE = 1 << 14
_PLAIN_TYPES = {str, bool, int, float}

# Each call reads all the values again, as blocks of (their keys' ranks, the values). A rank comes exactly once.
_Blocks: TypeAlias = Callable[[], Iterable[tuple[NDArray[np.int64], list[Any]]]]
_Encoded: TypeAlias = tuple[dict[str, str], dict[str, Any]]  # the fields and the sections that hold the values


def encode_in_memory(items: Any) -> tuple[MinimalDFA, _Encoded]:
    pairs = dict(items)
    keys = MinimalDFA(pairs)
    blocks = [(keys.key_ids(block_keys), values) for block_keys, values in _in_blocks(pairs.keys(), pairs.values())]
    return keys, _encode(len(keys), lambda: blocks)


def encode_within(items: Any, memory: int) -> tuple[MinimalDFA, _Encoded]:
    """No rank is known until every key has come, so the pairs wait in a temporary file."""
    from fastnp.automaton._spool import Spool

    pairs = ((key, items[key]) for key in items.keys()) if hasattr(items, "keys") else iter(items)  # noqa: SIM118

    def keys_on_their_way_to(spool: Spool) -> Iterator[str]:
        while block := dict(islice(pairs, _PAIRS_AT_ONCE)):
            yield from block
            spool.append(marshal.dumps((_plain(block.keys()), _plain(block.values()))))

    with closing(Spool()) as given, closing(Spool()) as kept:
        keys = MinimalDFA(keys_on_their_way_to(given), memory=memory)
        taken = np.zeros(len(keys), np.bool_)
        for number in reversed(range(len(given))):  # the last value of a key stands
            block_keys, values = marshal.loads(given[number])
            ranks = keys.key_ids(block_keys)
            stands = ~taken[ranks]
            taken[ranks] = True
            kept.append(marshal.dumps((ranks[stands].tobytes(), list(compress(values, stands.tolist())))))

        def blocks() -> Iterator[tuple[NDArray[np.int64], list[Any]]]:
            for number in range(len(kept)):
                ranks, values = marshal.loads(kept[number])
                yield np.frombuffer(ranks, np.int64), values

        return keys, _encode(len(keys), blocks)


def _in_blocks(keys: Iterable[str], values: Iterable[Any]) -> Iterator[tuple[list[str], list[Any]]]:
    keys, values = iter(keys), iter(values)
    while block := list(islice(keys, _PAIRS_AT_ONCE)):
        yield block, list(islice(values, _PAIRS_AT_ONCE))


def _plain(items: Iterable[Any]) -> list[Any]:
    """Return the items as the built-in types that they stand for, which are all that `marshal` takes."""
    items = list(items)
    return items if set(map(type, items)) <= _PLAIN_TYPES else list(map(_plain_item, items))


def _plain_item(item: Any) -> Any:
    if isinstance(item, str):
        return str.__str__(item)
    if isinstance(item, bool | np.bool_):
        return bool(item)
    if isinstance(item, Integral):
        return int(item)
    if not isinstance(item, Real):
        raise _wrong_types({type(item)})
    return _exact_float(item)


def _encode(count: int, blocks: _Blocks) -> _Encoded:
    kinds = set(chain.from_iterable(set(map(type, values)) for _, values in blocks()))

    def all_are(*bases: type) -> bool:
        return all(issubclass(kind, bases) for kind in kinds)

    def by_rank(code: str, convert: Callable[[Any], Any]) -> NDArray[Any]:
        column = np.empty(count, code)
        for ranks, values in blocks():
            column[ranks] = array(code, map(convert, values))
        return column

    if all_are(str):
        ends = by_rank("q", lambda value: len(_utf8(value)))
        ends.cumsum(out=ends)
        text = bytearray(int(ends[-1]) if count else 0)
        for ranks, values in blocks():
            for end, encoded in zip(ends[ranks].tolist(), map(_utf8, values), strict=True):
                text[end - len(encoded) : end] = encoded
        code = _narrowest([len(text)])
        return {"values": "str", "ends": code}, {"values": text, "ends": ends.astype(code)}
    if all_are(bool, np.bool_):
        return {"values": "?"}, {"values": by_rank("B", bool)}
    if all_are(Integral):
        code = _narrowest([extreme(map(int, values), default=0) for _, values in blocks() for extreme in (min, max)])
        return {"values": code}, {"values": by_rank(code, int)}
    if not all_are(Real):
        raise _wrong_types(kinds)
    return {"values": "d"}, {"values": by_rank("d", float if all_are(float) else _exact_float)}


def _utf8(value: str) -> bytes:
    return value.encode("utf-8", "surrogatepass")


def _narrowest(extremes: list[int]) -> str:
    for code in INTEGER_CODES:
        try:
            array(code, extremes)
        except OverflowError:
            continue
        return code
    raise LimitError("the integers of a DFAMap must all fit one 64-bit type, signed or unsigned")


def _exact_float(value: Any) -> float:
    with suppress(OverflowError):
        if float(value) == (int(value) if isinstance(value, Integral) else value) or value != value:
            return float(value)
    raise LimitError("a DFAMap stores these numbers as floats, and one of them would be rounded")


def _wrong_types(kinds: set[type]) -> TypeError:
    names = " and ".join(sorted(kind.__name__ for kind in kinds))
    return TypeError(f"the values of a DFAMap must be all numbers or all str, not {names}")
