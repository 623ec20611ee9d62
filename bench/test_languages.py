"""Pipelines trained on UD treebanks, scored from raw text. Training is slow, so only the full form does it."""

import pytest

from bench import floors
from fastnp import Pipeline, evaluate, read_corpus
from fastnp.corpus.locations import MissingCorpusError, corpus_path


@pytest.mark.parametrize("treebank", floors.TREEBANKS)
def test_treebank(request, score, treebank):
    if request.config.getoption("short"):
        raise MissingCorpusError("the short form leaves the UD treebanks out")
    train, dev = (read_corpus(corpus_path(f"ud/{treebank}-{split}.conllu.gz")) for split in ("train", "dev"))
    f1 = evaluate(Pipeline.train(train, lang=treebank.partition("_")[0]), dev).f1
    score("trained pipelines on raw text, F1", f"UD {treebank}, dev", f1, floors.TREEBANKS[treebank])
