"""Pictures of an automaton: DOT for Graphviz, and SVG, laid out here, for notebooks that have no Graphviz."""

import unicodedata
from collections import defaultdict
from html import escape
from itertools import pairwise
from statistics import fmean

# For each state, whether it is final and its arcs as (character, target). Arcs lead to later states.
Rows = list[tuple[bool, list[tuple[str, int]]]]

MOST_STATES = 60
_MOST_LETTERS = 6  # on one arrow of an SVG
_COLUMN, _ROW, _RADIUS, _MARGIN = 100, 52, 14, 44


def _visible(character: str) -> str:
    hidden = not character.isprintable() or character == " " or unicodedata.category(character).startswith("M")
    return f"U+{ord(character):04X}" if hidden else character


def _arrows(rows: Rows) -> dict[tuple[int, int], list[str]]:
    """The arcs between two states share one arrow."""
    arrows = defaultdict(list)
    for source, (_, arcs) in enumerate(rows):
        for character, target in arcs:
            arrows[source, target].append(_visible(character))
    return arrows


def dot(rows: Rows) -> str:
    lines = ["digraph {", "  rankdir=LR;", "  node [shape=circle];"]
    if rows:
        lines += ["  start [shape=point];", "  start -> 0;"]
    lines += [f"  {state} [shape=doublecircle];" for state, (final, _) in enumerate(rows) if final]
    for (source, target), letters in _arrows(rows).items():
        label = " ".join(letters).replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;")
        lines.append(f'  {source} -> {target} [label="{label}"];')
    return "\n".join([*lines, "}", ""])


def _lay_out(states: int, arrows: list[tuple[int, int]]) -> tuple[list[tuple[float, float]], list[list[int]]]:
    """Return where each point lies, and each arrow's points.

    A state's column is its longest path from the start. An arrow gets a point of its own, numbered after the states,
    in each column that it crosses, so it runs between the states there. A point lies near those that lead to it.
    """
    column_of = [0] * states
    for source, target in arrows:
        column_of[target] = max(column_of[target], column_of[source] + 1)
    routes, before = [], defaultdict(list)
    for source, target in arrows:
        crossed = range(column_of[source] + 1, column_of[target])
        routes.append([source, *range(len(column_of), len(column_of) + len(crossed)), target])
        column_of += crossed
        for left, right in pairwise(routes[-1]):
            before[right].append(left)
    level = {0: 0.0}
    for column in range(1, max(column_of) + 1):
        points = [point for point, own in enumerate(column_of) if own == column]
        points.sort(key=lambda point: fmean(level[left] for left in before[point]))
        level.update({point: place - (len(points) - 1) / 2 for place, point in enumerate(points)})
    top = min(level.values())
    return [(_MARGIN + own * _COLUMN, _MARGIN + (level[i] - top) * _ROW) for i, own in enumerate(column_of)], routes


def _arrow(points: list[tuple[float, float]], letters: list[str]) -> str:
    """Draw curves that are level at every point, a head at the last, and the letters above the first."""
    path = f"M{points[0][0] + _RADIUS:g} {points[0][1]:g}"
    for (x0, y0), (x1, y1) in pairwise(points):
        middle = (x0 + x1) / 2
        path += f"L{x0 + _RADIUS:g} {y0:g}C{middle:g} {y0:g} {middle:g} {y1:g} {x1 - _RADIUS:g} {y1:g}"
    (x0, y0), (x1, y1), (x, y) = points[0], points[1], points[-1]
    label = " ".join(letters if len(letters) <= _MOST_LETTERS else [*letters[: _MOST_LETTERS - 1], "…"])
    drawing = f'<path d="{path}" fill="none" stroke="gray"/><path d="M{x - _RADIUS:g} {y:g}l-7 -4v8z" fill="gray"/>'
    return (
        f'{drawing}<text x="{(x0 + x1) / 2:g}" y="{(y0 + y1) / 2 - 4:g}">{escape(label)}</text>' if label else drawing
    )


def svg(rows: Rows) -> str:
    arrows = _arrows(rows)
    places, routes = _lay_out(len(rows), list(arrows))
    width, height = (max(axis) + _MARGIN for axis in zip(*places, strict=True))
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}" '
        f'viewBox="0 0 {width:g} {height:g}" font-family="sans-serif" font-size="13" text-anchor="middle">',
        '<rect width="100%" height="100%" fill="white"/>',
        _arrow([(0, places[0][1]), places[0]], []),
    ]
    for route, letters in zip(routes, arrows.values(), strict=True):
        parts.append(_arrow([places[point] for point in route], letters))
    for state, (final, _) in enumerate(rows):
        x, y = places[state]
        for radius in (_RADIUS, _RADIUS - 3)[: 1 + final]:
            parts.append(f'<circle cx="{x:g}" cy="{y:g}" r="{radius}" fill="white" stroke="black"/>')
        parts.append(f'<text x="{x:g}" y="{y + 4:g}" font-size="10" fill="gray">{state}</text>')
    return "\n".join([*parts, "</svg>"])
