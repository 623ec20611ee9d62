"""The bundled formula, and running it over texts."""

from __future__ import annotations

from array import array
from collections.abc import Mapping
from typing import NamedTuple

from fastnp._base._texts import Texts
from fastnp.engine._engine import Engine
from fastnp.engine._rows import Rows
from fastnp.lang.en import keyphrases as en
from fastnp.lang.zh import keyphrases as zh
from fastnp.terms.keyphrases._ranking import Formula, KeyphraseReader, Vocabulary


class Collection(NamedTuple):
    """What ranking needs of a TermCounter: its number of documents, and how many of them hold each key."""

    documents: int = 0
    key_hashes: array[int] = array("I")  # ascending; a key of only one document is left out
    document_counts: array[int] = array("I")


class Ranked(NamedTuple):
    rows: Rows
    scores: bytes  # a double for each row
    counts: bytes  # an int64 for each row


def formula_for(
    collection: Collection, spaced: Mapping[str, float] = en.WEIGHTS, unspaced: Mapping[str, float] = zh.WEIGHTS
) -> Formula:
    generic_words, links = f"{en.GENERIC_WORDS} {zh.GENERIC_WORDS}".split(), f"{en.LINKS} {zh.LINKS}".split()
    return Formula(spaced, unspaced, generic_words, links, en.HONORIFICS.split(), zh.ADVERBIALS.split(), *collection)


def rank(engine: Engine, vocabulary: Vocabulary, top: int, texts: Texts, first: int, stop: int) -> Ranked:
    """Return the keyphrases of texts first:stop. The engine is of the kind "index"."""
    reader = KeyphraseReader(vocabulary, top, engine.languages)
    engine.read(texts, first, stop, reader)
    return Ranked(*reader.found())
