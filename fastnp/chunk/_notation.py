"""What the text forms of patterns and grammars share: lines of names, with comments and quoting.

A line that starts with `#` is a comment. A name that could be misread is written as a JSON string: `"#"`.
"""

import json
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fastnp._base.errors import FormatError

DEFINES = ":="  # a word class
_ITEM = re.compile(r'("(?:[^"\\]|\\.)*")(\+?)(?!\S)|\S+')
# What must be quoted: anything that starts like a comment, a string, a number or a tag expression; an operator.
_SPECIAL = re.compile(r"""^(?:[#"<\[\ufeff]|'.+'|[-+.,]*[0-9]|$)|->|^:=$|[→|\s]|[+*?]$""")


class Item(NamedTuple):
    text: str  # if quoted, without the quotes
    quoted: bool
    plus: bool  # a `+` followed it


def quote(name: str) -> str:
    return json.dumps(name, ensure_ascii=not name.isprintable()) if _SPECIAL.search(name) else name


def lines_of(text: str | Iterable[str]) -> list[str]:
    return re.split("\r\n?|\n", text) if isinstance(text, str) else list(text)


def numbered_lines(text: str | Iterable[str], source: str) -> Iterator[tuple[str, str]]:
    """Yield (place, line) for each line of a text, or of a list of lines, that is neither blank nor a comment."""
    for number, line in enumerate(lines_of(text), 1):
        if not isinstance(line, str):
            raise TypeError(f"{source} must be text or lines of text, not {type(line).__name__}")
        line = line.removeprefix("\ufeff").strip()
        if line and not line.startswith("#"):
            yield f"{source}:{number}", line


def items(line: str, place: str) -> list[Item]:
    result = []
    for found in _ITEM.finditer(line):
        if found[1] is None:
            if found[0].startswith("#"):
                raise FormatError(f'{place}: a comment needs a line of its own, and the tag # is written "#"')
            if len(found[0]) > 1 and found[0].endswith(("?", "*")):
                raise FormatError(
                    f"{place}: {found[0][-1]} is no operator here; write out each choice, or quote the tag"
                )
            plus = len(found[0]) > 1 and found[0].endswith("+")
            result.append(Item(found[0][:-1] if plus else found[0], False, plus))
            continue
        try:
            result.append(Item(json.loads(found[1]), True, bool(found[2])))
        except ValueError:
            raise FormatError(f"{place}: {found[1]} is not a JSON string") from None
    return result
