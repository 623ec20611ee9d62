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

# The bundled model's lexicon has traits, and its tagger precedents and a review. STAGES are for models without them.
_BUNDLED_BASE = (
    *LOCAL,
    "word:0 word:1",
    "tag:0 tag:1",
    "shape:0 shape:1",
    "tag:0 behind:0",
    "cluster:0 tag:0",
    "branch:0 branch:1",
)
BUNDLED = {
    "tagger": (
        "word:0", "word:-1", "word:1", "word:0 word:1", "shape:-1 shape:0 shape:1", "reading:0 shape:0", "reading:1",
        "leaning:1 leaning:2", "leaning:0 leaning:1", "suffix2:0 shape:0", "suffix3:0", "cluster:0",
        "tag:-2 tag:-1", "tag:-3 tag:-2 tag:-1", "tag:-1 leaning:0", "tag:-1 word:0",
    ),
    "precedents": ("leaning:-1 reading:0 leaning:1", "reading:-1 reading:0", "reading:0 reading:1"),
    "review": (
        "word:-1", "word:1", "word:-1 word:0", "word:0 word:1", "word:0 tag:1", "tag:-1 word:0", "word:-2 tag:-1",
        "tag:-1 tag:0 tag:1", "tag:0 tag:1 tag:2", "tag:-2 tag:-1 leaning:0", "shape:-1 shape:0 shape:1",
        "cluster:-1 tag:0", "branch:-1 branch:0", "tag:-1 habit:0 tag:1", "habit:-1 tag:-1 tag:0",
        "before:0 tag:0", "just_before:0 after:0", "just_before:0 leaning:0", "just_before:0 word:0",
        "just_after:0 leaning:0", "just_before:0 just_after:0 suffix1:0 ending:0",
        "opening:0 tag:-1 suffix1:0", "opening:0 just_after:0 ending:0",
        "verb_before:0 just_before:0", "verb_after:0 tag:-1 tag:0 tag:1",
        "clauses:0 tag:0 rival:0", "clauses:0 ending:0 leaning:0", "clauses:0 just_before:0 suffix1:0",
    ),
    "base": (*_BUNDLED_BASE, "tag:0 tag:1 tag:2", "word:0 ahead:0"),
    "maximal": (*_BUNDLED_BASE, *DISTANT, "last_word:-1 word:0"),
}  # fmt: skip
