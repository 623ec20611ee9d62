"""Cuts GSD and the teacher's sentences with spaCy's segmenter, and writes the labels file.

    python -m teacher.chinese_words WORK_FOLDER zh_core_web_md

The second argument is the name or the path of spaCy's pipeline, version 3.8.0.
"""

import sys
from collections.abc import Callable
from itertools import accumulate
from pathlib import Path

import spacy
from opencc import OpenCC

from fastnp.train.recipe.chinese_text import SOURCES, gsd_pairs, source_sentences
from fastnp.train.recipe.silver import Row, write_labels


def word_cutter(pipeline: str) -> Callable[[str], list[int]]:
    """Return a function that gives the offset of each word's end, not counting white space."""
    tokenizer = spacy.load(pipeline, exclude=["tok2vec", "tagger", "parser", "attribute_ruler", "ner"]).tokenizer
    # Its last step joins whatever a list of another convention has, such as 好的 and 这是.
    tokenizer.pkuseg_seg.postprocesser.do_process = False
    plain, taiwanese = OpenCC("t2s").convert, OpenCC("tw2s").convert

    def ends(sentence: str) -> list[int]:
        # The segmenter knows only Simplified characters. Taiwan's table would spoil a text that is Simplified already.
        simplified = sentence if plain(sentence) == sentence else taiwanese(sentence)
        words = tokenizer(simplified if len(simplified) == len(sentence) else sentence)
        return list(accumulate(len("".join(word.text.split())) for word in words))

    return ends


def main(folder: Path, pipeline: str) -> None:
    ends = word_cutter(pipeline)
    lines = (folder / "chinese-labels.tsv").read_text(encoding="utf-8").splitlines()
    labels = dict(line.split("\t") for line in lines)

    def row(sentence: str) -> Row | None:
        words = labels.pop("".join(sentence.split()), None)
        return None if words is None else Row(words, ends(sentence))

    rows = {source: {sentence: row(sentence) for sentence in source_sentences(source)} for source in SOURCES}
    write_labels(rows, [ends(simplified.text) for simplified, _ in gsd_pairs()])


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2])
