"""Cue patterns: the frames, such as 《…》 and 称为…, in which a text names a concept."""

import re
from collections.abc import Iterable, Iterator

import ahocorasick

from fastnp._base._texts import iterate

DEFAULT_CUES = (
    *("《…》", "〈…〉", "“…”", "「…」", "『…』", "【…】"),
    *("称为…", "称作…", "称之为…", "简称…", "统称…", "俗称…", "又称…", "叫做…", "名为…", "所谓…", "所称…", "…是指"),
    *("稱為…", "稱作…", "稱之為…", "簡稱…", "統稱…", "俗稱…", "又稱…", "名為…", "所謂…", "所稱…"),
)

_GAP = re.compile(r"…+|\.{3,}")
_HAN = "\u3400-\u4dbf\u4e00-\u9fff\uf900-\ufaff\U00020000-\U000323af"
# The open side of a frame ends where the Han characters do, or at one of these.
_STOPS = "的是"
_SURROUNDINGS = 6
_OPEN_WORD = f"(?:(?![{_STOPS}])[{_HAN}])*"


class CueMatcher:
    """Finds the Han strings of 2 to `max_length` characters that stand in the default frames or in `extra`."""

    def __init__(self, extra: Iterable[str], max_length: int) -> None:
        self._max_length = max_length
        self._open_word = re.compile(_OPEN_WORD)
        self._word = re.compile(f"[{_HAN}]*")
        self._automaton = ahocorasick.Automaton()
        for cue in (*DEFAULT_CUES, *iterate(extra, "cues")):
            before, after = split_cue(cue)
            anchor = before or after
            self._automaton.add_word(anchor, [*self._automaton.get(anchor, ()), (before, after)])
        self._automaton.make_automaton()

    def find(self, text: str) -> Iterator[tuple[str, str]]:
        """Yield each framed string with the text around its cue, which tells a new mention from a repeated line."""
        reach = self._max_length + 1  # one more, to tell a string that is too long
        for last, frames in self._automaton.iter(text):
            for before, after in frames:
                if not before:
                    end = last + 1 - len(after)
                    word = _prefix(self._open_word, text[max(end - reach, 0) : end][::-1])[::-1]
                elif not after:
                    word = _prefix(self._open_word, text[last + 1 : last + 1 + reach])
                else:
                    word, closed, _ = text[last + 1 : last + reach + len(after)].partition(after)
                    if not closed or not self._word.fullmatch(word):
                        continue
                if 2 <= len(word) <= self._max_length:
                    yield word, text[max(last - _SURROUNDINGS, 0) : last + reach + _SURROUNDINGS]


def _prefix(pattern: re.Pattern[str], text: str) -> str:
    match = pattern.match(text)
    return match[0] if match else ""


def split_cue(cue: str) -> tuple[str, str]:
    """Return the text before and after a cue's gap."""
    if not isinstance(cue, str):
        raise TypeError(f"a cue must be a str, not {type(cue).__name__}")
    sides = _GAP.split(cue)
    if len(sides) != 2 or not any(sides):
        raise ValueError(f"a cue is text with one … or ... where the word stands, such as '称为…', not {cue!r}")
    return sides[0], sides[1]
