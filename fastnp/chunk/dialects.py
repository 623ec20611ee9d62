"""Treebanks spell the same tokens and tags in several ways. This tells which way a corpus took, and copies it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from fastnp.corpus.scripts import Tagged, is_spaced
from fastnp.engine.chunking._adapter import Adapter

if TYPE_CHECKING:
    from fastnp.chunk.base import Chunker

# What a chunker may know a tag as, if not by its own name.
_OTHER_NAMES = {
    "-LRB-": ("(",), "-RRB-": (")",), "(": ("-LRB-",), ")": ("-RRB-",), "``": ('"',), "''": ('"',),
    "HYPH": (":",), "NFP": (":",), "SYM": (":",), "ADD": ("NN",), "AFX": ("JJ",), "NNPS": ("NNP",), "XX": ("FW", ":"),
}  # fmt: skip
_ESCAPED_BRACKETS = ("-LRB-", "-RRB-")


def observe(sentences: Sequence[Tagged]) -> dict[str, Any]:
    """Return the habits of a corpus that the extractor must copy for a chunker trained on it."""
    tokens = Counter((word, tag) for sentence in sentences for word, tag in sentence.tokens)
    whole = sum(count for (word, _), count in tokens.items() if "-" in word[1:-1] and word[0].isalpha())
    return {
        "language": "en" if is_spaced(sentences) else "zh",  # each stands for any language that is written as it is
        "split_hyphens": tokens["-", "HYPH"] > whole,
        "escaped_brackets": any(word in _ESCAPED_BRACKETS for word, _ in tokens),
        "typed_quotes": tokens["``", "``"] > tokens["“", "``"] + tokens['"', "``"],
        "to_is_always_to": tokens["to", "TO"] > 20 * tokens["to", "IN"],
    }


def known_names(labels: Sequence[str]) -> set[str]:
    """Return every name under which a tagger with these labels can give a tag."""
    parts = {part for label in labels for part in label.split("+")} | set(labels)
    return parts | {name for part in parts for name in _OTHER_NAMES.get(part, ())}


def shared_tags(chunker: Chunker, labels: Sequence[str]) -> float:
    """Return the share of the chunker's tags that a tagger with these labels can give."""
    return len(known_names(labels).intersection(chunker.tags)) / max(1, len(chunker.tags))


def adapter(chunker: Chunker, labels: Sequence[str], tags: Sequence[str]) -> Adapter:
    """Connect a chunker to a tagger. Users see `tags[i]` for `labels[i]`, which may name an affix, as "NNP+SFN"."""
    habits: Mapping[str, Any] = chunker._convention
    ids, unknown = chunker._tag_ids, len(chunker._tag_ids)

    def index(tag: str) -> int:
        return next((ids[name] for name in (tag, *_OTHER_NAMES.get(tag, ())) if name in ids), unknown)

    def rendering(label: str, tag: str) -> tuple[int, int, int, str]:
        first, _, second = label.partition("+")
        if label != tag and first in ids and second in ids:
            return (ids[second], ids[first], 1, "") if first.startswith("PF") else (ids[first], ids[second], -1, "")
        respelled = (tag in _ESCAPED_BRACKETS and habits.get("escaped_brackets")) or (
            tag in ("``", "''") and habits.get("typed_quotes")
        )
        return index(tag), index(tag if tag in ("NNP", "CD") else "NN"), 0, tag if respelled else ""

    return Adapter(
        chunker._core,
        list(map(rendering, labels, tags)),
        ids.get("HYPH", -1) if habits.get("split_hyphens") else -1,
        {"to": ids["TO"]} if habits.get("to_is_always_to") and "TO" in ids else {},
    )
