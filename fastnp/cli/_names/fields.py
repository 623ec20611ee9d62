"""Which field of a record is the name, which its value and which its weight; and reading a weight."""

import re
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from fastnp.io.readers.fields import matching

# For each role the headings that give it away, best first.
_HEADINGS = {
    "name": "name names term word keyword phrase pattern alias entity key text 名称 名稱 名字 词 詞 词语 词条 关键词",
    "value": "value id label type category code canonical replacement 值 编号 編號 类别 類別 类型",
    "weight": "weight score count frequency freq population 权重 權重 词频 詞頻",
}
_DIGIT_GROUPS = re.compile(r"(?<=\d)[ \xa0\u202f'’](?=\d{3})")
_NUMERALS = {  # by their decimal mark
    ".": re.compile(r"[-+]?(\d{1,3}(,\d{3})+|\d+|(?=\.\d))(\.\d*)?([Ee][-+]?\d+)?"),
    ",": re.compile(r"[-+]?(\d{1,3}(\.\d{3})+|\d+|(?=,\d))(,\d*)?([Ee][-+]?\d+)?"),
}


class Fields(NamedTuple):
    """A heading for each role. Among those that the user chose, None is to be guessed."""

    name: str | None = None
    value: str | None = None
    weight: str | None = None


class Entry(NamedTuple):
    """As the file has it, unchecked."""

    line: int
    name: Any = None
    value: Any = None
    weight: Any = None


class Unreadable(Exception):
    """Its arguments are a line's number and the cause."""


def heading_for(role: str, headings: Iterable[str], chosen: Fields) -> str | None:
    if wanted := getattr(chosen, role):
        return next(iter(matching(headings, wanted)), None)
    free = [heading for heading in headings if not any(matching([heading], taken) for taken in chosen if taken)]
    return next((found for usual in _HEADINGS[role].split() for found in matching(free, usual)), None)


def roles_among(line: int, headings: Sequence[str], chosen: Fields) -> Fields:
    """If one heading is left over, it is the value's."""
    roles = Fields(*(heading_for(role, headings, chosen) for role in Fields._fields))
    for role, wanted, found in zip(Fields._fields, chosen, roles, strict=True):
        if wanted and found is None:
            raise Unreadable(line, f"--{role}-field {wanted!r} is not among {listed(headings)}")
    others = [heading for heading in headings if heading and heading not in roles]
    return roles._replace(value=others[0]) if roles.name and not roles.value and len(others) == 1 else roles


def listed(headings: Iterable[str]) -> str:
    return ", ".join(map(repr, headings))[:200]


def number(cell: str, decimal_mark: str) -> float | str | None:
    """Return None for an empty cell, and the cell itself if it is no number."""
    digits = _DIGIT_GROUPS.sub("", cell.strip()).replace("−", "-")
    if not _NUMERALS[decimal_mark].fullmatch(digits):
        return cell or None
    return float(digits.replace("." if decimal_mark == "," else ",", "").replace(",", "."))


def is_number(cell: str) -> bool:
    return any(isinstance(number(cell, mark), float) for mark in _NUMERALS)
