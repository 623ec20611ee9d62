"""The features of each stage. A saved model names its own, so these can change without breaking one.

A span model's feature also scores the tokens on either side of its own. Each template costs about the same time,
so one stays only if leaving it out costs accuracy on the development sets that docs/models.md names.
"""

SEGMENTER = ("char:0", "char:0 char:1", "type:0 type:1", "words:0", "char:0 edges:0")

TAGGER = {
    "en": (
        "word:0", "word:-1", "word:1", "word:-1 word:0", "word:0 word:1", "shape:-1 shape:0 shape:1",
        "reading:0 shape:0", "reading:1", "reading:1 reading:2", "reading:0 reading:1",
        "suffix2:0 shape:0", "suffix3:0", "suffix4:0",
        "tag:-2 tag:-1", "tag:-1 reading:0", "tag:-1 word:0",
    ),
    "zh": (
        "word:0", "word:-1", "word:1", "reading:0 reading:1",
        "suffix1:0 shape:0", "prefix1:0 shape:0", "hint:0 shape:0",
        "tag:-2 tag:-1", "tag:-1 reading:0",
    ),
}  # fmt: skip

_LOCAL = ("word:0", "tag:-1 tag:0 tag:1", "word:0 tag:1", "tag:-1 word:0")
_ENGLISH = (*_LOCAL, "word:0 word:1", "tag:0 tag:1", "reading:0 tag:0", "shape:0 shape:1", "tag:0 behind:0")
_CHINESE = (*_LOCAL, "reading:0 reading:1", "suffix1:0 tag:0", "tag:0 ahead:0")
_DISTANT = (
    "tag:-2 tag:-1 tag:0", "tag:0 tag:1 tag:2", "tag:0 far_ahead:0", "tag:0 ahead:0 behind:0",
    "tag:0 later:0", "tag:0 earlier:0", "word:0 ahead:0", "word:0 behind:0", "word:0 later:0",
    "tag:0 next_word:0", "tag:0 last_word:0", "word:0 last_word:0",
)  # fmt: skip

CHUNKER = {
    ("en", "base"): _ENGLISH,
    ("en", "maximal"): (*_ENGLISH, *_DISTANT, "tag:0 ahead:0"),
    ("zh", "base"): _CHINESE,
    ("zh", "maximal"): (
        *_CHINESE, *_DISTANT, "tag:0 behind:0", "tag:0 tag:1", "hint:0 tag:0", "word:0 word:1", "word:0 tag:0",
        "reading:0 tag:0", "shape:0 tag:0 shape:1 tag:1",
    ),
}  # fmt: skip
