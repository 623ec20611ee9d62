"""`DFAMap`: a read-only mapping whose keys are an automaton and whose values lie in the order of the keys.

Its file has the section `keys` (a nested automaton) and the section `values`. The field `values` is their `struct`
code, or "str": then they are UTF-8, and the section `ends` gives where each one ends.
"""

from __future__ import annotations

import operator
from collections.abc import Iterable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, SupportsIndex, TypeVar

import numpy as np

from fastnp._base.container import Container, pack
from fastnp.automaton._stored import StrictlyStored
from fastnp.automaton._values import INTEGER_CODES, encode_in_memory, encode_within
from fastnp.automaton.dfa import MinimalDFA

if TYPE_CHECKING:
    from typing_extensions import Self

    from fastnp._base._texts import _Strings

_V = TypeVar("_V", bound=float | str)

_CODES = ("str", "?", "d", *INTEGER_CODES)


def _check_strings(container: Container, text: memoryview, ends: memoryview) -> None:
    bounds, units = np.asarray(ends), np.asarray(text)
    in_order = (bounds[:-1] <= bounds[1:]).all() and (bounds[:1] >= 0).all()
    container.require(in_order and (ends[-1] if ends else 0) == len(text), "its values lie outside their section")
    container.require((units[bounds[bounds < len(text)]] >> 6 != 2).all(), "a value ends inside a character")
    try:
        str(text, "utf-8", "surrogatepass")
    except UnicodeDecodeError:
        raise container.error("its values are not UTF-8") from None


class DFAMap(StrictlyStored, Mapping[str, _V]):
    """A read-only mapping from str to numbers or to str, which iterates in code-point order.

    `items` is what `dict` takes; of a repeated key, the last value stands. If any number is a float, all become so.
    With `memory`, the pairs wait in temporary files, and at most that many bytes of unsorted keys are held at once.
    """

    _kind = "dfa-map"

    def __init__(self, items: Mapping[str, _V] | Iterable[tuple[str, _V]] = (), *, memory: int | None = None) -> None:
        keys, (fields, sections) = encode_in_memory(items) if memory is None else encode_within(items, memory)
        self._open(Container.frombytes(pack(self._kind, fields, {"keys": keys.tobytes(), **sections})))

    def _open(self, container: Container) -> None:
        self._container = container
        self._keys = MinimalDFA._restore(container.child("keys", "dfa"))
        code = container.field("values", str)
        container.require(code in _CODES, "its values are of an unknown type")
        self._values = container.section("values", "B" if code == "str" else code)
        self._ends = None
        if code == "str":
            code = container.field("ends", str)
            container.require(code in tuple(INTEGER_CODES), "its values are of an unknown type")
            self._ends = container.section("ends", code)
            _check_strings(container, self._values, self._ends)
        elif code == "?":
            container.require(np.asarray(container.section("values")).max(initial=0) <= 1, "a value is not a bool")
        count = len(self._values if self._ends is None else self._ends)
        container.require(count == len(self._keys), "it does not have one value for each key")

    @classmethod
    def _restore(cls, container: Container) -> Self:
        mapping = cls.__new__(cls)
        mapping._open(container)
        return mapping

    def tobytes(self) -> bytes:
        """Return what `save` would write."""
        return self._container.data.tobytes()

    def _value(self, rank: int) -> Any:
        if self._ends is None:
            return self._values[rank]
        return str(self._values[self._ends[rank - 1] if rank else 0 : self._ends[rank]], "utf-8", "surrogatepass")

    def __getitem__(self, key: str) -> _V:
        value: _V = self._value(self._keys.key_id(key))
        return value

    def __contains__(self, key: object) -> bool:
        return key in self._keys

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self)} keys, {len(self._container.data)} bytes>"

    @property
    def dfa(self) -> MinimalDFA:
        """The keys, for prefix, fuzzy and text searches. It is a copy, which costs nothing until it is changed."""
        return self._keys.copy()

    def value_at(self, key_id: SupportsIndex) -> _V:
        """Return the value of the key with this `key_id`, such as `dfa.find` gives."""
        rank = operator.index(key_id)
        if not 0 <= rank < len(self):
            raise IndexError(f"key_id {rank} is out of range for {len(self):,} keys")
        value: _V = self._value(rank)
        return value

    def get_many(self, keys: _Strings, *, default: Any = None) -> list[Any]:
        """Return each key's value, and `default` for a null or a key that is not there."""
        return [default if rank < 0 else self._value(rank) for rank in self._keys.key_ids(keys).tolist()]
