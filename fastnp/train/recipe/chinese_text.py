"""The raw Chinese sentences that the teacher may label, and GSD's training sentences."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from fastnp.corpus.locations import corpus_path, raw_texts
from fastnp.corpus.treebanks import read_corpus

# Each file, and its share of the characters that are labelled for as long as it lasts.
SOURCES = {
    "varied/everyday": 24,
    "varied/childrens-stories": 17,
    "varied/dialogue": 9,
    "varied/recipes": 7,
    "varied/transcripts-traditional": 9,
    "varied/news": 3,
    "varied/government-reports": 4,
    "varied/wikipedia-2": 18,
    "raw/wiki": 5,
    "raw/wiki-traditional": 5,
    "raw/abstracts": 4,
    "raw/textbook": 3,
    "raw/database-manual": 4,
    "raw/laws-national": 1,
    "raw/laws-local": 1,
}
_SENTENCE = re.compile(r"[^。！？]+[。！？]*[”’」』）]*")
_HAN = re.compile(r"[\u4e00-\u9fff]")


class Labelled(NamedTuple):
    """A sentence in GSD's conventions. Its words, joined, are `text` without white space."""

    text: str
    tokens: Sequence[tuple[str, str]]
    base: Sequence[tuple[int, int]]
    maximal: Sequence[tuple[int, int]]


def source_sentences(source: str) -> list[str]:
    """The distinct sentences of one of SOURCES, in its order."""
    lines = raw_texts(f"zh/{source}.txt.gz")
    return list(dict.fromkeys(sentence.strip() for line in lines for sentence in _SENTENCE.findall(line)))


def is_prose(sentence: str) -> bool:
    return 2 <= len(sentence) <= 160 and len(_HAN.findall(sentence)) >= 0.55 * len(sentence)


def gsd_pairs() -> list[tuple[Labelled, Labelled]]:
    """GSD's training sentences, each in Simplified and in Traditional characters.

    The two files differ by a few sentences, so they are paired by their trees; one without a twin stands for both.
    """

    def read(name: str) -> dict[object, Labelled]:
        path = corpus_path(f"zh/gsd/{name}.conllu")
        return {
            (base.tree, *((len(word), tag) for word, tag in base.tokens)): Labelled(
                "".join(word for word, _ in base.tokens), base.tokens, base.phrases, maximal.phrases
            )
            for base, maximal in zip(read_corpus(path, "base"), read_corpus(path, "maximal"), strict=True)
        }

    simplified, traditional = read("train"), read("train-traditional")
    return [(sentence, traditional.get(tree, sentence)) for tree, sentence in simplified.items()]
