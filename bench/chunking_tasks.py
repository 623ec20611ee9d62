"""The treebanks that chunkers are measured on, each as (training sentences, test sentences)."""

from functools import cache

from fastnp import read_corpus
from fastnp.models.corpora import corpus_path

_FILES = {
    "CoNLL-2000": ("base", "en/conll2000/train.txt", "en/conll2000/test.txt"),
    "GSD base": ("base", "zh/gsd/train.conllu", "zh/gsd/dev.conllu"),
    "GSD maximal": ("maximal", "zh/gsd/train.conllu", "zh/gsd/dev.conllu"),
}


@cache
def task(name):
    if name == "Sinica":
        sentences = read_corpus(corpus_path("zh/sinica/parsed"), "maximal")
        return [sentence for i, sentence in enumerate(sentences) if i % 10 != 9], sentences[9::10]
    kind, *files = _FILES[name]
    return tuple(read_corpus(corpus_path(file), kind) for file in files)
