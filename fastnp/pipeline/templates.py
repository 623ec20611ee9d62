"""The features of each stage. A saved model names its own, so these can change without breaking one.

A span model's feature also scores the tokens on either side of its own. Each template costs about the same time.
"""

SEGMENTER = (
    "char:0", "char:0 char:1", "char:-1 char:1", "type:-1 type:0 type:1", "best:0 best:1", "part:0 part:1",
    "begins:0 ends:0 within:0", "char:0 best:0", "char:0 part:-1", "char:0 part:1",
)  # fmt: skip

TAGGER = {
    "en": (
        "word:0", "word:-1", "word:1", "word:-2", "word:2", "word:-1 word:0", "word:0 word:1",
        "reading:0 shape:0", "reading:1", "reading:1 reading:2", "reading:0 reading:1", "shape:-1 shape:0 shape:1",
        "suffix2:0 shape:0", "suffix3:0", "suffix4:0", "prefix2:0", "suffix2:1", "group:0", "group:1", "group:-1",
        "tag:-2 tag:-1", "tag:-1 reading:0", "tag:-1 word:0", "tag:-1 reading:1", "tag:-3 tag:-2 tag:-1",
    ),
    "zh": (
        "word:0", "word:-1", "word:1", "word:2", "word:-1 word:0", "word:0 word:1",
        "reading:0", "reading:1", "reading:1 reading:2", "reading:0 reading:1",
        "suffix1:0 shape:0", "suffix2:0", "prefix1:0 shape:0", "group:0 shape:0", "group:1", "group:0 suffix1:0",
        "tag:-2 tag:-1", "tag:-1 reading:0", "tag:-1 word:0", "tag:-1 reading:1",
    ),
}  # fmt: skip

_LOCAL = (
    "word:0", "word:0 tag:0", "word:0 word:1", "tag:0 tag:1", "tag:-1 tag:0 tag:1", "tag:-2 tag:-1 tag:0",
    "tag:0 tag:1 tag:2", "word:0 tag:1", "tag:-1 word:0", "reading:0 tag:0", "reading:0 reading:1", "group:0 tag:0",
    "tag:0 ahead:0", "tag:0 behind:0",
)  # fmt: skip
_DISTANT = (
    "tag:0 far_ahead:0", "tag:0 later:0", "tag:0 earlier:0", "word:0 ahead:0", "word:0 behind:0", "word:0 later:0",
    "tag:0 next_word:0", "tag:0 last_word:0", "tag:0 ahead:0 behind:0", "word:0 last_word:0",
)  # fmt: skip
_CHARACTERS = ("suffix1:0 tag:0", "shape:0 tag:0 shape:1 tag:1")

CHUNKER = {
    ("en", "base"): (*_LOCAL, "shape:0 shape:1"),
    ("en", "maximal"): (*_LOCAL, *_DISTANT),
    ("zh", "base"): (*_LOCAL, *_CHARACTERS, "tag:0 later:0", "tag:0 earlier:0"),
    ("zh", "maximal"): (*_LOCAL, *_CHARACTERS, *_DISTANT),
}
