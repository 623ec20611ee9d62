"""The names that the readers know: HTML's elements and entities, and the English words that tell how lines join."""

import os
from contextlib import suppress

COMPOUNDS = os.path.join(os.path.dirname(os.path.dirname(os.path.dirname(__file__))), "models", "compounds.xz")

_CONTAINERS = """
    address article aside blockquote button center dd details dialog dir div dl dt fieldset figcaption figure footer
    form h1 h2 h3 h4 h5 h6 header hgroup legend li main menu nav object ol search section select summary table ul
"""
_CELLS = "caption col colgroup tbody td tfoot th thead tr"
_RAW = "iframe noembed noframes noscript script style textarea title xmp"
_UNREAD = "audio canvas datalist listing math pre svg template video"
_OTHER_BLOCKS = "body br embed frame frameset head hr html img input label meter optgroup option p progress"

# The elements with each role, in the order of the bits in names.pxi. Any other element is inline, and is read through.
ROLES = {
    "parts the text": f"{_CONTAINERS} {_CELLS} {_RAW} {_UNREAD} {_OTHER_BLOCKS}",
    "closes what is open inside it": f"{_CONTAINERS} {_UNREAD} foreignobject ruby rp rt",
    "hides its text": f"{_UNREAD} rp rt",
    "holds no tags": _RAW,
    "is inline code": "code kbd samp tt",
    "is not HTML inside": "math svg",
    "is HTML again inside those": "foreignobject",
    "is a table": "table",
    "closes a cell": _CELLS,
    "annotates a Han character": "rp rt",
    "is the title": "title",
    "is a script": "script",
    "may stand in inline code": "br img",
    "is a link": "a",
    "is raised": "sup",
}

# After these words and characters a raised 2 or 3 is an exponent, and no footnote's mark.
_BASES = """
    sin cos tan log chi sec mol inch inches foot feet yard yards mile miles meter meters metre metres second
    kilometer kilometers kilometre kilometres centimeter centimeters centimetre centimetres 米 里 尺 寸 秒
"""
BASES = _BASES.split()


def elements() -> dict[str, int]:
    """Each element's roles, as bits."""
    roles: dict[str, int] = {}
    for bit, names in enumerate(ROLES.values()):
        for name in names.split():
            roles[name] = roles.get(name, 0) | 1 << bit
    return roles


def entities() -> dict[str, str]:
    from html.entities import html5  # not at the top, since every program imports this module

    return html5


def misnumbered() -> dict[str, str]:
    """The control characters whose numbers, in an entity, mean Windows-1252's characters."""
    meanings = {}
    for number in range(0x80, 0xA0):
        with suppress(UnicodeDecodeError):
            meanings[chr(number)] = bytes([number]).decode("cp1252")
    return meanings


def word_lists() -> list[list[str]]:
    """Words that are usually hyphenated to another; other common words; words that look like two of those but are
    written solid; and words that begin a sentence if they have a capital."""
    import lzma

    with open(COMPOUNDS, "rb") as file:
        return [words.split() for words in lzma.decompress(file.read()).decode().split("\n\n")]
