"""Checks of whole-number arguments. NumPy's integers pass, and a bool does not."""

import operator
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
