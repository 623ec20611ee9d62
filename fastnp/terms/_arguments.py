"""Checks of the arguments that this package's entry points share."""

from collections.abc import Collection

from fastnp._base import arguments as _integers

# The cores count and number positions in 32 bits.
MOST_POSITIONS = 2**31 - 2


def at_least(name: str, value: int, least: int) -> int:
    """Validate a count. One past what the cores can hold is lowered to that, which no input can reach either."""
    return min(_integers.at_least(name, value, least), MOST_POSITIONS)


def one_of(name: str, value: str, choices: Collection[str]) -> str:
    if value not in choices:
        raise ValueError(f"{name} must be {' or '.join(map(repr, choices))}, not {value!r}")
    return value
