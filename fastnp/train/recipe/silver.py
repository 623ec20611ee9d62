"""Model-labelled Chinese: raw sentences joined with the teacher's labels, which are stored without the text.

A line of the labels file is a sentence's digest, then `length|tag|base|maximal` for each word, where the last
two are the word's place in a phrase (B, I, E, S or O). Lengths leave white space out.
"""

import hashlib
import lzma
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from fastnp.corpus.locations import corpus_path, raw_texts
from fastnp.corpus.treebanks import read_corpus

TEACHER_FOLDER = Path(__file__).resolve().parents[3] / "teacher"
CHINESE_LABELS = TEACHER_FOLDER / "chinese-labels.xz"

# The most characters to take from each file: general prose first, then some of each special genre.
_QUOTAS = {
    "wiki": 600_000,
    "wiki-traditional": 900_000,
    "abstracts": 200_000,
    "textbook": 150_000,
    "database-manual": 100_000,
    "laws-national": 120_000,
    "laws-local": 120_000,
}
_SENTENCE = re.compile(r"[^。！？]+[。！？]*[”’」』）]*")
_HAN = re.compile(r"[\u4e00-\u9fff]")


class Labelled(NamedTuple):
    """A sentence in GSD's conventions. Its words, joined, are `text` without white space."""

    text: str
    tokens: Sequence[tuple[str, str]]
    base: Sequence[tuple[int, int]]
    maximal: Sequence[tuple[int, int]]


def digest(sentence: str) -> str:
    return hashlib.blake2b(sentence.encode(), digest_size=6).hexdigest()


def raw_sentences() -> list[str]:
    """The sentences to label, in the order of their digests, so that any prefix is a fair sample."""
    chosen = set()
    for name, quota in _QUOTAS.items():
        found = {s.strip() for line in raw_texts(f"zh/raw/{name}.txt.gz") for s in _SENTENCE.findall(line)}
        for sentence in sorted(found, key=lambda s: digest(name + s)):
            if quota > 0 and 4 <= len(sentence) <= 160 and len(_HAN.findall(sentence)) >= 0.55 * len(sentence):
                chosen.add(sentence)
                quota -= len(sentence)
    return sorted(chosen, key=digest)


def _spans(places: Sequence[str]) -> list[tuple[int, int]]:
    return [match.span() for match in re.finditer("S|BI*E", "".join(places))]


def labelled_sentences() -> Iterator[Labelled]:
    """Yield each sentence that the teacher has labelled."""
    texts = {digest(sentence): sentence for sentence in raw_sentences()}
    with lzma.open(CHINESE_LABELS, "rt", encoding="ascii") as lines:
        for line in lines:
            key, *words = line.split()
            lengths, tags, base, maximal = zip(*(word.split("|") for word in words), strict=True)
            characters, start, tokens = "".join(texts[key].split()), 0, []
            for length, tag in zip(map(int, lengths), tags, strict=True):
                tokens.append((characters[start : start + length], tag))
                start += length
            yield Labelled(texts[key], tokens, _spans(base), _spans(maximal))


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
