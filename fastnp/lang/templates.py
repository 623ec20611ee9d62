"""The features of each stage for a language without templates of its own, and the parts that languages share.

A saved model names its own templates, so these can change without breaking one. A span model's feature also scores the
tokens on either side of its own. Each template costs about the same time, so a bundled language keeps one only if
leaving it out costs accuracy on the development sets that docs/models.md names.
"""

LOCAL = ("word:0", "tag:-1 tag:0 tag:1", "word:0 tag:1", "tag:-1 word:0")
DISTANT = (
    "tag:-2 tag:-1 tag:0", "tag:0 tag:1 tag:2", "tag:0 far_ahead:0", "tag:0 ahead:0 behind:0",
    "tag:0 later:0", "tag:0 earlier:0", "word:0 ahead:0", "word:0 behind:0", "word:0 later:0",
    "tag:0 next_word:0", "tag:0 last_word:0", "word:0 last_word:0",
)  # fmt: skip

# Endings show case and agreement, so they count for more here than in English or Chinese.
_CHUNKER = (
    *LOCAL, "word:0 word:1", "tag:0 tag:1", "reading:0 tag:0", "reading:0 reading:1", "shape:0 shape:1",
    "tag:0 behind:0", "tag:0 ahead:0", "suffix2:0 tag:0", "suffix3:0", "suffix1:0 tag:0 suffix1:1 tag:1",
    "suffix2:0 suffix2:1", "shape:0 tag:0 shape:1 tag:1",
)  # fmt: skip
STAGES = {
    "segmenter": (
        "char:0", "char:0 char:1", "char:-1 char:0 char:1", "char:-1 char:1", "type:0 type:1", "type:-1 type:0 type:1",
        "type:-1 char:0", "char:0 type:1", "words:0", "char:0 edges:0",
    ),
    "tagger": (
        "word:0", "word:-1", "word:1", "word:2", "word:-1 word:0", "word:0 word:1", "shape:-1 shape:0 shape:1",
        "reading:0 shape:0", "reading:1", "reading:1 reading:2", "reading:0 reading:1",
        "suffix1:0 shape:0", "suffix2:0 shape:0", "suffix3:0", "suffix4:0", "prefix1:0 shape:0", "prefix2:0",
        "suffix2:-1 suffix2:0", "suffix2:0 suffix2:1", "suffix2:1",
        "tag:-2 tag:-1", "tag:-1 reading:0", "tag:-1 word:0", "tag:-1 suffix2:0",
    ),
    "base": _CHUNKER,
    "maximal": (*_CHUNKER, *DISTANT),
}  # fmt: skip
