"""Training sentences in the bundled pipeline's own words and tags, which are what a bundled chunker will be shown."""

import zlib
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fastnp._base._texts import Texts
from fastnp.corpus.examples import Example, chinese_example
from fastnp.corpus.locations import corpus_path, raw_texts
from fastnp.corpus.treebanks import Sentence
from fastnp.engine._rows import PLACES, TAGGING
from fastnp.engine.assembly import assemble
from fastnp.engine.batches import run_batch
from fastnp.engine.bundled import bundled_pipeline
from fastnp.engine.spans import offsets_of
from fastnp.train.recipe import chinese_text, english_treebanks

_LONGEST_TEXT = 600  # characters; a longer line is a table or a list more often than prose


class _Reading(NamedTuple):
    """What the pipeline made of one text."""

    tokens: list[tuple[str, str]]
    bounds: list[tuple[int, int]]
    sentence_starts: list[int]
    places: list[int]

    def sentences(self, phrases: Sequence[tuple[int, int]]) -> Iterator[Sentence]:
        for first, stop in pairwise([*self.sentence_starts, len(self.tokens)]):
            inside = [(start - first, end - first) for start, end in phrases if first <= start and end <= stop]
            yield Sentence(self.tokens[first:stop], inside)


def treebank_sentences(lang: str, kind: str) -> list[Sentence]:
    """The training part of MASC, or of GSD in Simplified characters, with its gold phrases."""
    if lang == "en":
        return retagged(english_treebanks.masc_examples(), lang, kind)
    gsd = (sentence for sentence, _ in chinese_text.gsd_pairs())
    return retagged([chinese_example(s.tokens, {"base": s.base, "maximal": s.maximal}) for s in gsd], lang, kind)


def retagged(examples: Sequence[Example], lang: str, kind: str) -> list[Sentence]:
    """Leave out an example in which a phrase begins or ends inside one of the pipeline's words."""
    sentences: list[Sentence] = []
    for example, reading in zip(examples, _read([example.text for example in examples], lang, kind), strict=True):
        starts = {start: i for i, (start, _) in enumerate(reading.bounds)}
        ends = {end: i + 1 for i, (_, end) in enumerate(reading.bounds)}
        spans = [(example.bounds[start][0], example.bounds[end - 1][1]) for start, end in example.phrases[kind]]
        if all(start in starts and end in ends and start < end for start, end in spans):
            sentences += reading.sentences([(starts[start], ends[end]) for start, end in spans])
    return sentences


def self_labelled(lang: str, kind: str, characters: int) -> list[Sentence]:
    """Model-labelled sentences: about so many characters of varied text, with the pipeline's own phrases."""
    sentences: list[Sentence] = []
    for reading in _read(_varied_texts(lang, characters), lang, kind):
        phrases, start = [], 0
        for end, place in enumerate(reading.places, 1):
            if place == PLACES["last"]:
                phrases.append((start, end))
            if place in (PLACES["last"], PLACES["outside"]):
                start = end
        sentences += reading.sentences(phrases)
    return sentences


def _varied_texts(lang: str, characters: int) -> list[str]:
    """Each source has the share that the Chinese pipeline's recipe gives it, or in English that of its size's root."""
    shares: dict[str, float] = dict(chinese_text.SOURCES)
    if lang == "en":
        files = sorted(corpus_path("en/varied").glob("*.txt.gz"))
        shares = {f"varied/{file.name.removesuffix('.txt.gz')}": file.stat().st_size ** 0.5 for file in files}
    texts = []
    for source, share in shares.items():
        room = characters * share / sum(shares.values())
        lines = dict.fromkeys(line for line in raw_texts(f"{lang}/{source}.txt.gz") if len(line) <= _LONGEST_TEXT)
        for line in sorted(lines, key=lambda line: zlib.crc32(line.encode())):
            texts.append(line)
            if (room := room - len(line)) <= 0:
                break
    return texts


def _read(texts: Sequence[str], lang: str, kind: str) -> Iterator[_Reading]:
    pipeline = bundled_pipeline(lang)
    engine = assemble({lang: pipeline}, {lang: pipeline._chunkers[kind]}, None, kind, reads_foreign=True)
    rows = run_batch(engine, Texts(texts), "tokens and phrases", 1)
    starts, ends, indptr = offsets_of(rows)
    taggings = np.frombuffer(rows.column("taggings"), TAGGING)
    for text, (first, stop) in zip(texts, pairwise(indptr.tolist()), strict=True):
        own = taggings[first:stop]
        bounds = list(zip(starts[first:stop].tolist(), ends[first:stop].tolist(), strict=True))
        tokens = [(text[a:b], pipeline._tags[tag]) for (a, b), tag in zip(bounds, own["tag"].tolist(), strict=True)]
        yield _Reading(tokens, bounds, np.flatnonzero(own["begins_sentence"]).tolist(), own["place"].tolist())
