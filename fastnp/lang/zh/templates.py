"""The features of each stage for Chinese."""

from fastnp.lang.templates import DISTANT, LOCAL

_BASE = (*LOCAL, "reading:0 reading:1", "suffix1:0 tag:0", "tag:0 ahead:0")
# Whether the clause has another predicate tells a verb that follows a noun from the head of a compound.
_CLAUSE = "reading:0 later:0 earlier:0"

STAGES = {
    "segmenter": ("char:0", "char:0 char:1", "type:0 type:1", "words:0", "char:0 edges:0"),
    "tagger": (
        "word:0", "word:-1", "word:1", "reading:0 reading:1",
        "suffix1:0 shape:0", "prefix1:0 shape:0", "hint:0 shape:0",
        "tag:-2 tag:-1", "tag:-1 reading:0", "reading:1 tag:-2 tag:-1",
    ),
    "base": (*_BASE, _CLAUSE),
    "maximal": (
        *_BASE, *DISTANT, _CLAUSE, "tag:0 behind:0", "tag:0 tag:1", "hint:0 tag:0", "word:0 word:1",
        "word:0 tag:0", "reading:0 tag:0", "shape:0 tag:0 shape:1 tag:1",
    ),
}  # fmt: skip
