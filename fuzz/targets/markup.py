"""Marked-up text through each reader. An input's first byte chooses the markup, and the rest is the source."""

from fastnp.engine.markup._markup import MARKUPS
from fuzz.inputs import TEXTS, as_bytes, as_text
from tests.engine.markup import invariants

PIECES = invariants.PIECES
_SOURCES = [
    "<title>A &amp; B</title><p class='a'>The <b>old</b>\n mill&#8217;s <code>f()</code><pre>x</pre><!-- y -->",
    "---\na: b\n---\n# A {#a}\n\n> - The *old* [mill](a 'b') [a]\n>   `f(x)` $x$\n\n[a]: b\n\na|b\n-|-\nc|d\n```\nx",
    "A Heading\nThe ﬁrst well-\nknown infor-\n\n1\n\fmation    is here.",
]


def seeds():
    for mode in range(len(MARKUPS)):
        yield from (bytes([mode]) + as_bytes(text) for text in [*_SOURCES, *TEXTS])


def check(data):
    if data:
        invariants.check_source(MARKUPS[data[0] % len(MARKUPS)], as_text(data[1:]))
