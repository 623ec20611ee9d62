"""Phrases marked in their text: for a terminal, a web page or a notebook.

The text is the user's and must stay text. Markup is escaped, and a character that a terminal or a browser would
obey or drop is shown as a sign, such as ␛ for Escape.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from typing import TYPE_CHECKING, NamedTuple

from fastnp._base._texts import Texts
from fastnp._base.atomic import StrPath, atomic_write
from fastnp.engine._results import results_of
from fastnp.extractor import Extractor
from fastnp.integrations._arguments import extractor_or_default
from fastnp.keyphrase_extractor import KeyphraseExtractor

if TYPE_CHECKING:
    from fastnp._base._texts import _Strings
    from fastnp.engine._results import Phrase

__all__ = ["Highlights", "show"]

_LINE_END = re.compile("\r\n?|[\v\f\x85\u2028\u2029]")
_CONTROL = re.compile("[\0-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff]")
_HAN = re.compile("[\u4e00-\u9fff]")
_DEEPEST = 16  # marks inside one another

# Phrases take two colours in turn, since nothing else parts neighbours in Chinese.
_ANSI_COLOURS = ("\x1b[4;33m", "\x1b[4;36m")
_ANSI_BOLD, _ANSI_RESET = "\x1b[1m", "\x1b[0m"
# The styles are inline, because notebooks share one page. Translucent colours suit light and dark themes alike.
_MARK_STYLES = tuple(
    f"background:rgba({colour},.3);color:inherit;border-radius:.2em;padding:.1em;margin:0 .05em"
    for colour in ("255,179,0", "0,160,255")
)
_TEXT_STYLE = "white-space:pre-wrap;overflow-wrap:anywhere;line-height:1.8;margin:0 0 1.2em"
_NO_MATHS = "tex2jax_ignore mathjax_ignore"  # or a notebook would typeset whatever stands between two dollar signs

_PAGE_START = """\
<!DOCTYPE html>
<html>
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Noun phrases</title>
<style>
body { font-family: system-ui, sans-serif; max-width: 50em; margin: 2em auto; padding: 0 1em }
h2 { font-size: .85em; margin: 0 0 .3em; opacity: .7; overflow-wrap: anywhere }
mark { print-color-adjust: exact }
</style>
</head>
<body>
"""
_PAGE_END = "</body>\n</html>\n"


class Marked(NamedTuple):
    """A text with its phrases, and the title to put above it, if any."""

    title: str | None
    text: str
    phrases: Sequence[Phrase]


class _Mark(NamedTuple):
    """A marked stretch of a text. Marks are listed from the last to the first."""

    start: int
    end: int
    phrases: list[Phrase]  # its own, then those that cannot have a mark
    inner: list[_Mark]


class Highlights:
    """Texts with their phrases marked, as `show` returns them. A notebook draws them; `str` gives [brackets]."""

    def __init__(self, documents: Iterable[Marked]) -> None:
        self._documents = list(documents)

    def __repr__(self) -> str:
        return "\n".join(for_terminal(document, colour=False) for document in self._documents)

    def _repr_html_(self) -> str:
        return f'<div class="{_NO_MATHS}">{"".join(map(_as_html, self._documents))}</div>'

    def ansi(self) -> str:
        """Return the texts coloured for a terminal."""
        return "\n".join(for_terminal(document, colour=True) for document in self._documents)

    def html(self) -> str:
        """Return a whole page, which runs no script and loads nothing. Pointing at a phrase shows its term and head."""
        return "".join(page_parts(self._documents))

    def save(self, path: StrPath) -> None:
        """Write that page to a file."""
        with atomic_write(path) as file:
            file.write(self.html().encode())


def show(texts: str | _Strings, *, extractor: Extractor | KeyphraseExtractor | None = None) -> Highlights:
    """Mark the noun phrases, or the keyphrases, of one text or of several. A null text counts as empty."""
    held = Texts([texts] if isinstance(texts, str) else texts, nulls=True)
    if isinstance(extractor, KeyphraseExtractor):
        rows = extractor._rank(extractor._extractor, held, 0, len(held)).rows
        return Highlights(Marked(None, held[i], results_of(rows, i, held[i])) for i in range(len(held)))
    find = extractor_or_default(extractor)
    return Highlights(Marked(None, held[i], find(held[i])) for i in range(len(held)))


def for_terminal(document: Marked, *, colour: bool) -> str:
    parts = []
    if document.title is not None:
        title = _visible(document.title).replace("\n", " ")
        parts.append(f"{_ANSI_BOLD}{title}{_ANSI_RESET}\n" if colour else f"# {title}\n")
    for i, (before, mark) in enumerate(_pieces(document.text, 0, len(document.text), _nested(document.phrases))):
        parts.append(before)
        if mark is not None and colour:  # a line at a time, because pagers forget the colour at the end of one
            lines = _in_brackets(document.text, mark)[1:-1].split("\n")
            parts.append("\n".join(_ANSI_COLOURS[i % 2] + line + _ANSI_RESET for line in lines))
        elif mark is not None:
            parts.append(_in_brackets(document.text, mark))
    return "".join(parts)


def _in_brackets(text: str, mark: _Mark) -> str:
    pieces = _pieces(text, mark.start, mark.end, mark.inner)
    return f"[{''.join(before + (_in_brackets(text, inner) if inner else '') for before, inner in pieces)}]"


def page_parts(documents: Iterable[Marked]) -> Iterator[str]:
    """Yield a self-contained HTML page, a document at a time."""
    yield _PAGE_START
    yield from map(_as_html, documents)
    yield _PAGE_END


def _as_html(document: Marked) -> str:
    parts = [] if document.title is None else [f"<h2>{escape(_visible(document.title))}</h2>\n"]
    lang = ' lang="zh"' if _HAN.search(document.text) else ""  # or a browser may choose a Japanese font
    parts.append(f'<div{lang} style="{_TEXT_STYLE}">')
    parts += _html_parts(document.text, 0, len(document.text), _nested(document.phrases))
    return "".join(parts) + "</div>\n"


def _html_parts(text: str, start: int, end: int, marks: list[_Mark], turn: int | None = None) -> Iterator[str]:
    """An inner mark has the `turn` of the one around it, whose colour it deepens."""
    for i, (before, mark) in enumerate(_pieces(text, start, end, marks)):
        yield escape(before)
        if mark is not None:
            own, *others = mark.phrases
            lines = [f"term: {own.term or '(none)'}", f"head: {own.head}", *(f"also: {each.term}" for each in others)]
            tip = escape(_visible("\n".join(lines))).replace("\n", "&#10;")
            colour = i % 2 if turn is None else turn
            yield f'<mark title="{tip}" style="{_MARK_STYLES[colour]}">'
            yield from _html_parts(text, mark.start, mark.end, mark.inner, colour)
            yield "</mark>"


def _nested(phrases: Iterable[Phrase]) -> list[_Mark]:
    """Return the outermost marks. They cannot cross, so a phrase that would is told by the mark in which it ends.

    Of two that cross the later is marked, since it has the head: "optional [query parameter]".
    """
    outermost: list[_Mark] = []
    around: list[_Mark] = []
    for phrase in sorted(phrases, key=lambda phrase: (-phrase.end, phrase.start)):
        while around and around[-1].start >= phrase.end:
            around.pop()
        last = around[-1] if around else None
        if last and (len(around) == _DEEPEST or not _lies_inside(phrase, last)):
            last.phrases.append(phrase)
        else:
            mark = _Mark(phrase.start, phrase.end, [phrase], [])
            (last.inner if last else outermost).append(mark)
            around.append(mark)
    return outermost


def _lies_inside(phrase: Phrase, mark: _Mark) -> bool:
    return phrase.start >= mark.start and (phrase.start, phrase.end) != (mark.start, mark.end)


def _pieces(text: str, start: int, end: int, marks: list[_Mark]) -> Iterator[tuple[str, _Mark | None]]:
    """Yield each mark with the visible text before it, and last the rest of text[start:end] with None."""
    for mark in reversed(marks):
        yield _visible(text[start : mark.start]), mark
        start = mark.end
    yield _visible(text[start:end]), None


def _visible(text: str) -> str:
    return _CONTROL.sub(_sign_for, _LINE_END.sub("\n", text))


def _sign_for(match: re.Match[str]) -> str:
    point = ord(match[0])
    return chr(0x2400 + point) if point < 0x20 else "␡" if point == 0x7F else "\ufffd"
