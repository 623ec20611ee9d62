"""Model-labelled Chinese: raw sentences joined with their labels, which are stored without the text.

The labels file has a part for each source: a line with its name and the digest of its sentences, and then a line
for each sentence, which is empty if the teacher has not read it. Before a tab stands `length|tag|base|maximal` for
each of the teacher's words, where the last two are the word's place in a phrase (B, I, E, S or O). After the tab stand
the offsets at which only one of the teacher and spaCy's segmenter ends a word. GSD has its own words in place of the
teacher's, so its lines have only the offsets. Lengths and offsets leave white space out.
"""

import hashlib
import lzma
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import accumulate, pairwise
from pathlib import Path
from typing import NamedTuple

from fastnp._base.errors import FastnpError
from fastnp.train.recipe.chinese_text import SOURCES, Labelled, gsd_pairs, source_sentences

TEACHER_FOLDER = Path(__file__).resolve().parents[3] / "teacher"
CHINESE_LABELS = TEACHER_FOLDER / "chinese-labels.xz"
_GSD = "gsd/train"


class Row(NamedTuple):
    labels: str  # the teacher's
    ends: Sequence[int]  # of spaCy's words


class Cut(NamedTuple):
    """A labelled sentence, with a second opinion on its words."""

    sentence: Labelled
    disputed: frozenset[int]  # the offsets at which only one of the two ends a word


def digest(text: str) -> str:
    return hashlib.blake2b(text.encode(), digest_size=6).hexdigest()


def write_labels(rows: Mapping[str, Mapping[str, Row | None]], gsd_ends: Iterable[Sequence[int]]) -> None:
    """`rows` has each source's sentences, and `gsd_ends` the ends of spaCy's words in each of GSD's."""

    def line(labels: str, lengths: Iterable[int], ends: Sequence[int]) -> str:
        return f"{labels}\t{' '.join(map(str, sorted({*accumulate(lengths)} ^ {*ends} - {0})))}"

    gsd = [simplified for simplified, _ in gsd_pairs()]
    lines = [_heading(_GSD, [sentence.text for sentence in gsd])]
    lines += (line("", (len(word) for word, _ in s.tokens), ends) for s, ends in zip(gsd, gsd_ends, strict=True))
    for source, sentences in rows.items():
        lines.append(_heading(source, sentences))
        for row in sentences.values():
            lines.append(line(row.labels, (_word(w)[0] for w in row.labels.split()), row.ends) if row else "")
    CHINESE_LABELS.write_bytes(lzma.compress("\n".join(lines).encode("ascii"), preset=9))


def read_labels() -> tuple[list[tuple[Cut, Cut]], dict[str, list[Cut]]]:
    """Return GSD's training sentences in both scripts, and the labelled sentences of each source."""
    lines = iter(lzma.decompress(CHINESE_LABELS.read_bytes()).decode("ascii").split("\n"))

    def part(source: str, texts: Sequence[str]) -> list[tuple[str, frozenset[int]]]:
        if next(lines) != _heading(source, texts):
            raise FastnpError(f"zh/{source} is not the text that {CHINESE_LABELS.name} labels")
        fields = (next(lines).partition("\t") for _ in texts)
        return [(labels, frozenset(map(int, disputed.split()))) for labels, _, disputed in fields]

    pairs = gsd_pairs()
    rows = part(_GSD, [simplified.text for simplified, _ in pairs])
    gsd = [(Cut(one, disputed), Cut(twin, disputed)) for (one, twin), (_, disputed) in zip(pairs, rows, strict=True)]
    silver = {}
    for source in SOURCES:
        texts = source_sentences(source)
        labelled = zip(texts, part(source, texts), strict=True)
        silver[source] = [Cut(_sentence(text, labels), disputed) for text, (labels, disputed) in labelled if labels]
    return gsd, silver


def _heading(source: str, sentences: Iterable[str]) -> str:
    return f"{source} {digest(' '.join(sentences))}"


@cache
def _word(label: str) -> tuple[int, str, str, str]:
    length, tag, base, maximal = label.split("|")
    return int(length), tag, base, maximal


def _sentence(text: str, labels: str) -> Labelled:
    lengths, tags, base, maximal = zip(*map(_word, labels.split()), strict=True)
    characters = "".join(text.split())
    words = [characters[a:b] for a, b in pairwise([0, *accumulate(lengths)])]
    return Labelled(text, list(zip(words, tags, strict=True)), _spans(base), _spans(maximal))


def _spans(places: Sequence[str]) -> list[tuple[int, int]]:
    return [match.span() for match in re.finditer("S|BI*E", "".join(places))]
