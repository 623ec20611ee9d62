"""Model-labelled English: the teacher's parses of varied text, with phrases in the treebanks' convention."""

import gzip
import lzma
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise
from sys import intern
from typing import NamedTuple

import numpy as np

from fastnp.corpus.examples import Example, english_example
from fastnp.corpus.locations import corpus_path
from fastnp.linear.training import BEGIN, OUTSIDE, SINGLE, places_of
from fastnp.train.lexicon import Integers
from fastnp.train.recipe.conversion import Converter, Parses
from fastnp.train.recipe.english_treebanks import MASC_PARSES, tidy
from fastnp.train.recipe.silver import digest

_TEXTS_AT_ONCE = 10_000


class Word(NamedTuple):
    text: str
    tag: str
    spaced: bool  # a space follows it
    head: int = 0  # as a distance from the word
    relation: str = ""
    base: int = 0  # a number that only the words of its phrase have, or 0
    maximal: int = 0


def _columns(texts: Sequence[Sequence[Word]]) -> Parses:
    words, tags, _, heads, relations, *_ = zip(*chain.from_iterable(texts), strict=True)
    return Parses(words, tags, relations, np.arange(len(heads)) + heads, np.cumsum([0, *map(len, texts)]))


def masc_parses(examples: Iterable[Example]) -> Iterator[tuple[Example, list[Word]]]:
    """Yield the examples that the teacher has parsed. A line of its file is a digest, then `tag|head|relation`s."""
    known = {digest(example.text): example for example in examples}
    with lzma.open(MASC_PARSES, "rt", encoding="ascii") as lines:
        for key, *items in map(str.split, lines):
            example, fields = known[key], (item.split("|") for item in items)
            if len(items) == len(example.bounds):  # the same text may have been cut in two ways
                yield example, [
                    Word(example.text[start:end], tag, True, int(head), relation)
                    for (start, end), (tag, head, relation) in zip(example.bounds, fields, strict=True)
                ]  # fmt: skip


def learn_converter(pairs: Sequence[tuple[Example, list[Word]]]) -> Converter:
    parses, places = _columns([words for _, words in pairs]), {}
    for kind in "base", "maximal":
        owners = np.zeros(len(parses.words), np.int64)
        for (example, _), first in zip(pairs, parses.indptr, strict=False):
            for start, end in example.phrases[kind]:
                owners[first + start : first + end] = first + end
        places[kind] = places_of(owners, parses.indptr)
    return Converter(parses, places)


def _read() -> Iterator[list[Word]]:
    for file in sorted(corpus_path("en/parsed").glob("*.conllu.gz")):
        for block in gzip.decompress(file.read_bytes()).decode().strip().split("\n\n"):
            rows = (line.split("\t") for line in block.split("\n") if not line.startswith("#"))
            yield [
                Word(intern(text), intern(tag), after == "_", int(head) and int(head) - int(number), intern(relation))
                for number, text, _, _, tag, _, head, relation, _, after in rows
            ]


def with_phrases(texts: Sequence[Sequence[Word]], converter: Converter) -> Iterator[list[Word]]:
    parses = _columns(texts)
    numbers: list[Integers] = [
        np.cumsum(np.isin(places, (BEGIN, SINGLE))) * (places != OUTSIDE)
        for places in converter.places(parses).values()
    ]
    rows = zip(chain.from_iterable(texts), *(column.tolist() for column in numbers), strict=True)
    words = [Word._make((*word[:5], base, maximal)) for word, base, maximal in rows]
    return (words[first:stop] for first, stop in pairwise(parses.indptr))


def parsed_texts(converter: Converter) -> Iterator[list[Word]]:
    """Yield the texts of the corpus en/parsed."""
    texts = _read()
    while some := list(islice(texts, _TEXTS_AT_ONCE)):
        yield from with_phrases(some, converter)


def example_of(words: Sequence[Word]) -> Example | None:
    """Return None for a text with a tag that the treebanks lack."""
    tokens = tidy([(word.text, word.tag) for word in words])
    phrases = {"base": _runs([word.base for word in words]), "maximal": _runs([word.maximal for word in words])}
    return english_example(tokens, phrases, [word.spaced for word in words]) if tokens else None


def _runs(numbers: Sequence[int]) -> list[tuple[int, int]]:
    edges = [i for i, (before, after) in enumerate(pairwise([0, *numbers, 0])) if before != after]
    return [(start, end) for start, end in pairwise(edges) if numbers[start]]
