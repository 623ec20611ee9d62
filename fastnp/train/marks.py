"""A user's spans of characters, laid over a pipeline's tokens. Whatever does not fit is a `Misfit`."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fastnp._base.arguments import is_integer
from fastnp.linear.training import BEGIN, END, INSIDE, OUTSIDE, SINGLE
from fastnp.train._revising import ANY_PLACE

Span = tuple[int, int]
Integers = NDArray[np.int64]

_SHOWN = 60  # characters of a span, in a message


class Marked(NamedTuple):
    text: str
    spans: Sequence[Span]


class Misfit(NamedTuple):
    """A span that teaches nothing. `example` is the index of its text."""

    example: int
    start: int
    end: int
    problem: str

    def __str__(self) -> str:
        return f"span ({self.start}, {self.end}) {self.problem}"


class Tokens(NamedTuple):
    """The tokens of all the texts, in order."""

    text: Integers
    start: Integers
    end: Integers
    is_first: Integers  # in its sentence
    allowed: Integers  # a bit for each place that the rules leave it
    drafted: Integers  # the place that the pipeline gave it


class Marks(NamedTuple):
    places: NDArray[np.uint8]  # for each token, a bit for each place that may be right
    owners: Integers  # for each token, the number from 1 of the span that it is in, or 0
    misfits: list[Misfit]
    fitting: int  # spans


def checked(examples: Iterable[Any]) -> list[Marked]:
    """A span may go on with a label, which is passed over."""
    if isinstance(examples, str | bytes) or not isinstance(examples, Iterable):
        raise TypeError(f"examples must be (text, spans) pairs, not {type(examples).__name__}")
    result = []
    for i, example in enumerate(examples):
        if not (isinstance(example, tuple | list) and len(example) == 2 and isinstance(example[0], str)):
            raise TypeError(f"examples[{i}] must be a (text, spans) pair, not {example!r:.80}")
        text, spans = example
        if isinstance(spans, str | bytes | dict) or not isinstance(spans, Iterable):
            raise TypeError(f"examples[{i}] must have a list of (start, end), not {type(spans).__name__}")
        result.append(Marked(str(text), [_offsets(span, i) for span in spans]))
    return result


def _offsets(span: Any, example: int) -> Span:
    pair = span[:2] if isinstance(span, tuple | list | np.ndarray) else ()
    if len(pair) != 2 or not all(map(is_integer, pair)):
        raise TypeError(f"examples[{example}] has the span {span!r:.80}; a span is (start, end), in whole numbers")
    return int(pair[0]), int(pair[1])


def marks_of(examples: Sequence[Marked], tokens: Tokens, lang: str) -> Marks:
    """The tokens under a misfit may take any place. So may all of a text that has a span outside it, since its other
    offsets cannot be trusted either."""
    places = np.full(len(tokens.text), 1 << OUTSIDE, np.uint8)
    edges = np.searchsorted(tokens.text, np.arange(len(examples) + 1)).tolist()
    owners = np.zeros(len(places), np.int64)
    misfits: list[Misfit] = []
    fitting = 0
    for i, ((text, spans), (first, stop)) in enumerate(zip(examples, pairwise(edges), strict=True)):
        own, own_places = Tokens(*(field[first:stop] for field in tokens)), places[first:stop]
        if outside := [(a, b) for a, b in spans if not 0 <= a <= b <= len(text)]:
            problem = f"does not lie in the text, of {len(text):,} characters, so the text is left out"
            misfits += [Misfit(i, a, b, problem) for a, b in outside]
            own_places[:] = ANY_PLACE
            continue
        given = {_trimmed(text, span): span for span in spans}
        misfits += [Misfit(i, a, b, "is empty") for a, b in spans if not text[a:b].strip()]
        wanted = sorted((a, b) for a, b in given if a < b)
        rivals, unknown = dict(_overlaps(wanted)), np.zeros(stop - first, bool)
        for a, b in wanted:
            under = slice(np.searchsorted(own.end, a, "right"), np.searchsorted(own.start, b))
            problem = f"overlaps {given[rivals[a, b]]}" if (a, b) in rivals else _problem(text, a, b, own, under, lang)
            if problem:
                misfits.append(Misfit(i, *given[a, b], f"{_quoted(text[a:b])} {problem}"))
                unknown[under] = True
            else:
                own_places[under] = _places(len(own_places[under]))
                owners[first:stop][under] = fitting = fitting + 1
        own_places[unknown] = ANY_PLACE
    return Marks(places & tokens.allowed.astype(np.uint8), owners, misfits, fitting)


def _trimmed(text: str, span: Span) -> Span:
    inside = text[span[0] : span[1]]
    return span[1] - len(inside.lstrip()), span[0] + len(inside.rstrip())


def _overlaps(spans: Sequence[Span]) -> Iterator[tuple[Span, Span]]:
    """Yield each span that overlaps another, with one such. They are in order."""
    farthest = (0, 0)
    for span in spans:
        if span[0] < farthest[1]:
            yield from ((span, farthest), (farthest, span))
        farthest = max(farthest, span, key=lambda some: some[1])


def _problem(text: str, start: int, end: int, tokens: Tokens, under: slice, lang: str) -> str:
    """Say why no chunker could give the span, if that is so. It meets the tokens `under`."""
    if under.start >= under.stop:
        return f"is in a sentence that is not read as {lang!r}"
    for edge, verb, i in (start, "begins", under.start), (end, "ends", under.stop - 1):
        if tokens.start[i] < edge < tokens.end[i]:
            return f"{verb} inside the token {_quoted(text[tokens.start[i] : tokens.end[i]])}"
    if tokens.is_first[under][1:].any() or (tokens.start[under.start], tokens.end[under.stop - 1]) != (start, end):
        return "crosses the end of a sentence"
    for i in under.start + np.flatnonzero(tokens.allowed[under] == 1 << OUTSIDE):
        return f"holds {_quoted(text[tokens.start[i] : tokens.end[i]])}, which is never part of a phrase"
    return ""


def _places(count: int) -> list[int]:
    return [1 << place for place in ([SINGLE] if count == 1 else [BEGIN, *[INSIDE] * (count - 2), END])]


def _quoted(text: str) -> str:
    return repr(text if len(text) <= _SHOWN else f"{text[: _SHOWN - 3]}...")
