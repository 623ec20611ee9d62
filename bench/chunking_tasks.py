"""The treebanks that chunkers are measured on, each as (training sentences, test sentences)."""

from functools import cache

import fastnp
from bench.sample import generated
from fastnp import read_corpus
from fastnp.corpus.locations import corpus_path

_FILES = {
    "CoNLL-2000": ("base", "en/conll2000/train.txt", "en/conll2000/test.txt"),
    "GSD base": ("base", "zh/gsd/train.conllu", "zh/gsd/dev.conllu"),
    "GSD maximal": ("maximal", "zh/gsd/train.conllu", "zh/gsd/dev.conllu"),
}
_SAMPLES = {"English base": ("en", "base"), "Chinese base": ("zh", "base"), "Chinese maximal": ("zh", "maximal")}
STAND_INS = {
    "CoNLL-2000": "English base",
    "GSD base": "Chinese base",
    "GSD maximal": "Chinese maximal",
    "Sinica": "Chinese maximal",
}


@cache
def task(name):
    if name in _SAMPLES:
        lang, kind = _SAMPLES[name]
        sentences = generated.sentences(lang, 2000, kind)
        return sentences[:1000], sentences[1000:]
    if name == "Sinica":
        sentences = read_corpus(corpus_path("zh/sinica/parsed"), "maximal")
        return [sentence for i, sentence in enumerate(sentences) if i % 10 != 9], sentences[9::10]
    kind, *files = _FILES[name]
    return tuple(read_corpus(corpus_path(file), kind) for file in files)


@cache
def trained(data, method, mode):
    return getattr(fastnp, f"{method}Chunker").train(task(data)[0], **({"mode": mode} if mode else {}))
