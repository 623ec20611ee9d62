"""The peers that take part only where they are installed."""

import logging
from functools import cache
from importlib import import_module
from importlib.util import find_spec

from fastnp.corpus.locations import MissingCorpusError


def _optional(module, remedy):
    if find_spec(module) is None:
        raise MissingCorpusError(f"{module} is not installed. It comes with `{remedy}`.")
    return import_module(module)


@cache
def spacy_pipeline():
    """Only the components that noun chunks need."""
    return _optional("en_core_web_sm", "python -m spacy download en_core_web_sm").load(exclude=["ner", "lemmatizer"])


@cache
def jieba():
    """With its dictionary and its tagger loaded."""
    module = _optional("jieba", "pip install jieba==0.42.1")
    module.setLogLevel(logging.WARNING)
    module.initialize()
    import_module("jieba.posseg")
    return module


def bm25s():
    return _optional("bm25s", "pip install bm25s")


@cache
def stemmer(name="english"):
    """By default Snowball's, for English."""
    return _optional("Stemmer", "pip install PyStemmer").Stemmer(name)


def yake():
    return _optional("yake", "pip install yake")


def rake():
    return _optional("rake_nltk", "pip install rake-nltk")
