"""Word classes: finer tags that patterns and grammars define by listing words, as in `NN.time := today tomorrow`.

A listed word that is tagged NN has the tag NN.time instead. Words are compared as the models compare them: without
case, and with all digits alike. Several lines may add to one class.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from fastnp._base._characters import word_key
from fastnp._base.container import Container
from fastnp._base.errors import FormatError
from fastnp.chunk import _notation
from fastnp.chunk._word_classes import ClassingCore
from fastnp.engine.chunking._core import ChunkerCore

_WORDS_A_LINE = 16

_Core = TypeVar("_Core", bound=ChunkerCore)


def tag_of(name: str) -> str:
    """Return the tag whose words a class divides."""
    return name.rpartition(".")[0]


@dataclass(frozen=True)
class WordClasses:
    words: Mapping[str, list[str]] = field(default_factory=dict)  # by class

    @property
    def tags(self) -> set[str]:
        """The classes, and the tags that they divide."""
        return {*self.words, *map(tag_of, self.words)}

    def lines(self) -> list[str]:
        return [
            " ".join([_notation.quote(name), _notation.DEFINES, *map(_notation.quote, words[i : i + _WORDS_A_LINE])])
            for name, words in self.words.items()
            for i in range(0, max(len(words), 1), _WORDS_A_LINE)
        ]

    def before(self, core: _Core, ids: Mapping[str, int]) -> _Core | ClassingCore:
        """Return a core that shows `core` the classes. `ids` must hold all of `tags`."""
        if not self.words:
            return core
        members = {(word_key(word), ids[tag_of(name)]): ids[name] for name in self.words for word in self.words[name]}
        return ClassingCore(core, members)


def read_classes(text: str | Iterable[str], source: str) -> tuple[WordClasses, list[str]]:
    """Return the classes, and the text's lines with theirs left blank, so that the others keep their numbers."""
    lines = _notation.lines_of(text)
    words: dict[str, list[str]] = {}
    owners: dict[tuple[int, str], str] = {}
    for place, line in _notation.numbered_lines(lines, source):
        items = _notation.items(line, place) if _notation.DEFINES in line.split() else []
        if len(items) < 2 or items[1] != _notation.Item(_notation.DEFINES, quoted=False, plus=False):
            continue
        name, _, *listed = (item.text + "+" * item.plus for item in items)
        if not tag_of(name) or name.endswith("."):
            raise FormatError(f"{place}: name a class by its tag, a dot and a word, as in NN.time := today tomorrow")
        for other in words:
            if other == tag_of(name) or name == tag_of(other):
                raise FormatError(f"{place}: a class cannot divide another, as one of {name} and {other} would")
        for word in listed:
            if (owner := owners.setdefault((word_key(word), tag_of(name)), name)) != name:
                raise FormatError(f"{place}: {word} is in {owner} already")
        words.setdefault(name, []).extend(listed)
        lines[int(place.rpartition(":")[2]) - 1] = ""
    return WordClasses(words), lines


def stored_classes(container: Container) -> WordClasses:
    return read_classes(container.strings("classes") if "classes" in container.meta else [], "classes")[0]
