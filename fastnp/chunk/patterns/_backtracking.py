"""Bounds the work of matching a regular expression. `re` backtracks without limit, and a saved file can hold any.

No other engine will do: RE2 has no look-ahead or back-reference, and `regex` unrolls counted repeats as it compiles,
where its timeout does not reach. Only groups, alternatives and repeats matter to the bound, so only they are read.
"""

import re
from collections.abc import Iterator, Mapping
from math import prod
from typing import NamedTuple

_ENDLESS = 2**64
_PIECE = re.compile(
    r"""
      (?P<repeat> [*+?] | \{ (?=[0-9,]) (?P<least>[0-9]*) (?P<comma>,?) (?P<most>[0-9]*) \} ) [?+]?
    | (?P<ignored> \(\?\# (?:\\.|[^)\\])* \) | \(\? [a-zA-Z]+ \) )      # a comment, or flags
    | (?P<test> \(\? (?: [=!] | \(\w+\) ) )                             # opens a look-ahead or a condition
    | (?P<group> \( (?: \? [a-zA-Z-]* : )? )
    | (?P<empty> [$^] | \\[AbBZz] | \\[0-9]{1,3} )                      # may take no character
    | \[ \^? \]? (?:\\.|[^\]\\])* \] | \\ (?: x.. | u.{4} | U.{8} | N\{[^}]*\} | . ) | .
    """,
    re.VERBOSE | re.DOTALL,
)
_TURNS = {"?": (0, 1), "*": (0, _ENDLESS), "+": (1, _ENDLESS)}


class _Part(NamedTuple):
    paths: int  # the most ways through it that `re` may try
    width: int  # the fewest characters that it takes
    character: str = ""  # its source, if it stands for one character


def most_attempts(source: str, lengths: Mapping[int, int]) -> int:
    """Return a bound on the paths that `re` may try over some strings, given as {length: how many have it}.

    `source` must compile, and hold no white space and no angle bracket.
    """
    return sum(count * _group(_PIECE.finditer(source), length).paths for length, count in lengths.items())


def _group(pieces: Iterator[re.Match[str]], length: int) -> _Part:
    """Read up to the parenthesis that closes a group, or to the end."""
    branches: list[list[_Part]] = [[]]
    for piece in pieces:
        parts = branches[-1]
        if piece[0] == ")":
            break
        if piece[0] == "|":
            branches.append([])
        elif piece["repeat"] and parts:
            parts[-1] = _repeated(parts[-1], piece, length)
        elif piece["group"]:
            parts.append(_group(pieces, length))
        elif piece["test"]:
            parts.append(_Part(_group(pieces, length).paths, 0))
        elif not piece["ignored"]:
            parts.append(_Part(1, 0) if piece["empty"] else _Part(1, 1, piece[0]))
    paths = 1 if _is_one_set(branches) else sum(prod(part.paths for part in parts) for parts in branches)
    return _Part(min(paths, _ENDLESS), min(sum(part.width for part in parts) for parts in branches))


def _is_one_set(branches: list[list[_Part]]) -> bool:
    """Whether the alternatives differ only in their last character: `re` compiles NN|NP|NR as N[NPR]."""
    spellings = [[part.character for part in parts] for parts in branches]
    return all(
        spelling and all(spelling) and spelling[:-1] == spellings[0][:-1] and not spelling[-1].startswith((".", "[^"))
        for spelling in spellings
    )


def _repeated(body: _Part, repeat: re.Match[str], length: int) -> _Part:
    if repeat["repeat"] in _TURNS:
        least, most = _TURNS[repeat["repeat"]]
    else:
        least = int(repeat["least"] or 0)
        most = int(repeat["most"] or _ENDLESS) if repeat["comma"] else least
    # Past the least number of turns, one that takes no character is the last.
    turns = min(most, length // body.width + 1 if body.width else least + length + 1)
    return _Part(min((turns + 1) * body.paths ** min(turns, 64), _ENDLESS), least * body.width)
