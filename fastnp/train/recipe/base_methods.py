"""The bundled chunkers of the two methods for base phrases."""

from functools import cache

from fastnp.chunk.glr.chunker import GLRChunker
from fastnp.chunk.patterns.chunker import PatternChunker
from fastnp.corpus.treebanks import Sentence
from fastnp.train.recipe.tagger_sentences import self_labelled, treebank_sentences

_CHARACTERS = {"en": 3_000_000, "zh": 1_000_000}


def patterns(lang: str) -> PatternChunker:
    return PatternChunker.train(_sentences(lang), mode="cyclic")


def glr(lang: str) -> GLRChunker:
    return GLRChunker.train(_sentences(lang), mode="paper", min_count=5)


@cache
def _sentences(lang: str) -> list[Sentence]:
    return treebank_sentences(lang, "base") + self_labelled(lang, "base", _CHARACTERS[lang])
