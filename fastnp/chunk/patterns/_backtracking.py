"""Bounds the work of matching a regular expression. `re` backtracks without limit, and a saved file can hold any."""

import sys
from importlib import import_module
from typing import Any

_parser = import_module("re._parser" if sys.version_info >= (3, 11) else "sre_parse")
_ENDLESS = 2**64


def most_attempts(source: str, lengths: dict[int, int]) -> int:
    """Return a bound on the paths that `re` may try over some strings, given as {length: how many have it}."""
    tree = _parser.parse(source)
    return sum(count * _paths(tree, length) for length, count in lengths.items())


def _paths(tree: Any, length: int) -> int:
    total = 1
    for operation, argument in tree:
        if str(operation).endswith("_REPEAT"):
            least, most, body = argument
            # Past the least number of turns, one that takes no character is the last.
            width = body.getwidth()[0]
            turns = min(most, length // width + 1 if width else least + length + 1)
            total *= (turns + 1) * _paths(body, length) ** min(turns, 64)
        elif str(operation) == "BRANCH":
            total *= sum(_paths(branch, length) for branch in argument[1])
        else:  # a group, a look-around or a condition has trees among its arguments
            for part in argument if isinstance(argument, tuple) else [argument]:
                total *= _paths(part, length) if isinstance(part, _parser.SubPattern) else 1
        total = min(total, _ENDLESS)
    return total
