"""A gazetteer's entries: checking those that a user gives, and writing their values as JSON."""

import math
import reprlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from fastnp._base._texts import iterate

_SCALARS = (str, int, float, bool, type(None))


class Entries(NamedTuple):
    """Columns, with an item for each entry."""

    names: list[str]
    keys: list[str]  # the names, folded
    values: list[Any]  # None for none
    weights: list[float]


def read_entries(given: Iterable[Any], fold: Callable[[str], str]) -> Entries:
    if hasattr(given, "columns"):  # a table, whose iterator may give its headings
        raise TypeError("entries must be one column or rows, not a table; give zip(names, values)")
    entries = Entries([], [], [], [])
    for number, entry in enumerate(given.items() if isinstance(given, Mapping) else iterate(given, "entries")):
        try:
            name, value, weight = (entry, None, 0.0) if type(entry) is str else _parts(entry)
            key = fold(name)
            if not key or name.isspace():
                raise ValueError("its name is empty")
        except (TypeError, ValueError) as error:
            raise type(error)(f"entries[{number}], {reprlib.repr(entry)}: {error}") from None
        entries.names.append(name)
        entries.keys.append(key)
        entries.values.append(value)
        entries.weights.append(weight)
    return entries


def _parts(entry: Any) -> tuple[str, Any, float]:
    parts = (entry,) if isinstance(entry, str) else entry
    if not isinstance(parts, (tuple, list, np.ndarray)) or not 1 <= len(parts) <= 3:
        raise TypeError("it must be a name, (name, value) or (name, value, weight)")
    name, value, weight = (*parts, None, None)[:3]
    if not isinstance(name, str):
        raise TypeError(f"its name must be a str, not {type(name).__name__}")
    return str.__str__(name), value, _weight(weight) if len(parts) == 3 else 0.0


def _weight(weight: Any) -> float:
    if isinstance(weight, (str, bool)) or not hasattr(weight, "__float__"):
        raise TypeError(f"its weight must be a number, not {type(weight).__name__}")
    try:
        if not math.isnan(weight):
            return float(weight)
    except OverflowError:
        raise ValueError("its weight is too large for a float") from None
    raise ValueError("its weight must be a number, not NaN")


def distinct(values: list[Any]) -> tuple[Any, ...]:
    """Return the first of each value but None. 1, 1.0 and True are three values."""
    if len(values) == 1:
        return () if values[0] is None else (values[0],)
    firsts: dict[Any, Any] = {}
    for value in values:
        try:
            firsts.setdefault((type(value), value), value)
        except TypeError:  # it has no hash
            firsts.setdefault(repr(value) if type(value) in (list, dict, tuple) else id(value), value)
    return tuple(value for value in firsts.values() if value is not None)


def to_json(value: Any) -> Any:
    """JSON has no tuple, and only strings as keys. So each collection becomes a list that starts with its type."""
    if type(value) in _SCALARS:
        return value
    if type(value) in (list, tuple):
        return [type(value).__name__, *map(to_json, value)]
    if type(value) is dict:
        return ["dict", *map(to_json, value.items())]
    if isinstance(value, np.generic) and type(value.item()) in _SCALARS and value.dtype.kind in "biufU":
        return value.item()
    raise TypeError(f"a file cannot hold a value of type {type(value).__name__}")


def from_json(data: Any) -> Any:
    """Raise LookupError, TypeError or ValueError if `to_json` did not make `data`."""
    if type(data) in _SCALARS:
        return data
    makers: dict[str, Callable[[Iterator[Any]], Any]] = {"list": list, "tuple": tuple, "dict": dict}
    return makers[data[0]](map(from_json, data[1:]))
