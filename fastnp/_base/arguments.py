"""Checks of arguments. Where a whole number is wanted, NumPy's integers pass, and a bool does not."""

import operator
from collections.abc import Collection
from typing import Any


def is_integer(value: object) -> bool:
    return not isinstance(value, bool) and hasattr(value, "__index__")


def check_integer(name: str, value: object) -> None:
    if not is_integer(value):
        raise TypeError(f"{name} must be an int, not {type(value).__name__}")


def at_least(name: str, value: Any, least: int) -> int:
    """Return `value` as an int."""
    check_integer(name, value)
    if value < least:
        raise ValueError(f"{name} must be at least {least}, not {value}")
    return operator.index(value)


def one_of(name: str, value: object, choices: Collection[str], advice: str = "") -> str:
    """Return `value`, which must be among the `choices`."""
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a str, not {type(value).__name__}")
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, choices))}, not {value!r}{advice}")
    return value
