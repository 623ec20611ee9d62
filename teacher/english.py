"""Runs the English teacher, spaCy's `en_core_web_trf` 3.8.0, at about 500 words a second on a core.

    python -m teacher.english MODEL text FILE.txt.gz ... > parsed.conllu
    python -m teacher.english MODEL masc

MODEL is the teacher's name or folder. `text` labels more text in the form of the corpus en/parsed. `masc` parses a
sample of MASC's training files into teacher/english-parses.xz, from which the recipe learns to make phrases of parses.
"""

import gzip
import lzma
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

import spacy
import torch
from spacy.language import Language
from spacy.tokens import Doc

from fastnp.corpus.examples import Example
from fastnp.train.recipe.english_treebanks import MASC_PARSES, masc_examples
from fastnp.train.recipe.silver import digest

LONGEST = 70  # words
MASC_WORDS = 120_000


def parse(nlp: Language, texts: Iterable[str | Doc]) -> Iterator[Doc]:
    with torch.autocast("cpu", torch.bfloat16):
        yield from nlp.pipe(texts, batch_size=32)


def load(model: str) -> Language:
    return spacy.load(model, exclude=["ner", "lemmatizer", "attribute_ruler"])


def label_text(nlp: Language, file: Path) -> None:
    with gzip.open(file, "rt", encoding="utf-8") as lines:
        for doc in parse(nlp, (" ".join(words) for words in map(str.split, lines) if 0 < len(words) <= LONGEST)):
            print(f"# source = {file.name.partition('.')[0]}")
            for word in doc:
                head, space = 0 if word.head == word else word.head.i + 1, "_" if word.whitespace_ else "SpaceAfter=No"
                print(word.i + 1, word.text, "_", "_", word.tag_, "_", head, word.dep_, "_", space, sep="\t")
            print()


def as_cut(nlp: Language, example: Example) -> Doc:
    """The treebank's own words, so that the parse and the gold phrases need no aligning."""
    words = [example.text[start:end] for start, end in example.bounds]
    return Doc(nlp.vocab, words, [example.text[end : end + 1] == " " for _, end in example.bounds])


def label_masc(nlp: Language) -> None:
    usable = {
        digest(e.text): e for e in masc_examples() if len(e.bounds) <= LONGEST and all(a < b for a, b in e.bounds)
    }
    chosen, words = [], 0
    for key in sorted(usable):  # any prefix is a fair sample
        if words < MASC_WORDS:
            chosen.append(key)
            words += len(usable[key].bounds)
    chosen.sort(key=lambda key: len(usable[key].bounds))  # a batch of like lengths needs little padding
    with lzma.open(MASC_PARSES, "wt", encoding="ascii") as lines:
        for key, doc in zip(chosen, parse(nlp, (as_cut(nlp, usable[key]) for key in chosen)), strict=True):
            print(key, *(f"{word.tag_}|{word.head.i - word.i}|{word.dep_}" for word in doc), file=lines)


def main(model: str, task: str, *files: str) -> None:
    nlp = load(model)
    if task == "masc":
        label_masc(nlp)
    for file in files:
        label_text(nlp, Path(file))


if __name__ == "__main__":
    main(*sys.argv[1:])
