"""Test collections, BM25 over fields of their documents, and nDCG@10."""

import gzip
import json
from collections import defaultdict
from functools import cache
from typing import NamedTuple

import numpy as np

from bench import peers
from fastnp.corpus.locations import corpus_path

DEPTH = 10
_DISCOUNTS = 1 / np.log2(np.arange(2, DEPTH + 2))


class Collection(NamedTuple):
    documents: list[str]
    queries: list[str]
    is_relevant: np.ndarray  # by query and document; the judgements are all binary


class Field(NamedTuple):
    scores: np.ndarray  # by query and document
    postings: int  # pairs of a token and a document that holds it


@cache
def collection(name, split="test"):
    def records(file):
        with gzip.open(corpus_path(f"retrieval/{name}/{file}.jsonl.gz"), "rt", encoding="utf-8") as lines:
            return list(map(json.loads, lines))

    documents, queries = records("docs"), [query for query in records("queries") if query["split"] == split]
    places, relevant = {document["id"]: i for i, document in enumerate(documents)}, defaultdict(list)
    for judgement in records("qrels"):
        if judgement["relevance"] > 0:
            relevant[judgement["query"]].append(places[judgement["doc"]])
    is_relevant = np.zeros((len(queries), len(documents)), bool)
    for row, query in zip(is_relevant, queries, strict=True):
        row[relevant[query["id"]]] = True
    return Collection([each["text"] for each in documents], [each["text"] for each in queries], is_relevant)


def field(documents, queries):
    """Score each query against each document, by Lucene's BM25. Both are lists of tokens."""
    index = peers.bm25s().BM25(k1=1.2, b=0.75)
    index.index(documents, show_progress=False)
    scores = np.array([index.get_scores_from_ids(index.get_tokens_ids(query)) for query in queries])
    return Field(scores, sum(len(set(document)) for document in documents))


def ndcg(scores, is_relevant):
    """Return each query's nDCG@10, in percent. A document that matches nothing is not retrieved."""
    best = np.argsort(-scores, axis=1, kind="stable")[:, :DEPTH]
    gains = np.take_along_axis(is_relevant & (scores > 0), best, axis=1) @ _DISCOUNTS
    return 100 * gains / _DISCOUNTS.cumsum()[np.minimum(is_relevant.sum(axis=1), DEPTH) - 1]
