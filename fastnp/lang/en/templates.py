"""The features of each stage for English."""

from fastnp.lang.templates import DISTANT, LOCAL

_BASE = (*LOCAL, "word:0 word:1", "tag:0 tag:1", "reading:0 tag:0", "shape:0 shape:1", "tag:0 behind:0")

STAGES = {
    "tagger": (
        "word:0", "word:-1", "word:1", "word:-1 word:0", "word:0 word:1", "shape:-1 shape:0 shape:1",
        "reading:0 shape:0", "reading:1", "reading:1 reading:2", "reading:0 reading:1",
        "suffix2:0 shape:0", "suffix3:0", "suffix4:0",
        "tag:-2 tag:-1", "tag:-1 reading:0", "tag:-1 word:0",
    ),
    "base": _BASE,
    "maximal": (*_BASE, *DISTANT, "tag:0 ahead:0"),
}  # fmt: skip
