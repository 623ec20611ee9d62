"""`Plan`: all that training needs beside the examples."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from fastnp.lang.profile import Profile
from fastnp.linear.training import Settings
from fastnp.train.lexicon import Sureness
from fastnp.train.precedents import Contexts
from fastnp.train.traits import Vocabulary


@dataclass(frozen=True)
class Plan:
    profile: Profile  # training gives it its roles
    # "tagger", perhaps its "review", a chunker for each kind, and for a language without spaces "segmenter"
    stages: Mapping[str, Settings]
    fixed: Mapping[str, str]  # see engine.pipeline.FIXED
    dictionary: bytes = b""  # for the segmenter
    tags: Mapping[str, str] = field(default_factory=dict)  # what users see for a label, if not the label itself
    sureness: Sureness = field(default_factory=Sureness)
    closed: frozenset[str] = frozenset()  # labels that only the lexicon gives, which keeps the tagger's rows narrow
    vocabulary: Vocabulary | None = None  # with one, the lexicon has traits
    reviewed: frozenset[str] = frozenset()  # the labels among which the review chooses
    doubt: float = 0.15  # the share of the first pass's decisions that are close enough for the review to look at
    contexts: Contexts | None = None  # with these, the tagger has precedents
