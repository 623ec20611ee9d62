"""Prints the chunkers' figures of docs/papers.md: python -m bench.chunker_accuracy [TABLE...]"""

import sys
from bisect import bisect_left
from collections import Counter
from itertools import accumulate

import fastnp
from bench.chunking_tasks import task, trained
from fastnp.chunk._constituents import constituents
from fastnp.chunk._scoring import ScoredCore, ScoreTrainer
from fastnp.chunk.base import Chunker, TrainingSet, no_progress
from fastnp.chunk.glr import grammar
from fastnp.chunk.patterns.expressions import ExpressionChunker
from fastnp.evaluation import compare

METHODS = {
    "CoNLL-2000": ["Perceptron", "Pattern", "GLR"],
    "GSD base": ["Perceptron", "Pattern", "GLR"],
    "Sinica": ["Perceptron", "Boundary", "Structure"],
    "GSD maximal": ["Perceptron", "Boundary", "Structure"],
}
MAXIMAL_TASKS = ["Sinica", "GSD maximal"]


def variants(data):
    for method in METHODS[data]:
        for mode in getattr(getattr(fastnp, f"{method}Chunker"), "modes", [""]):
            yield method, mode, trained(data, method, mode)


def row(*cells):
    print("|", " | ".join(f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in cells), "|")


def header(*names):
    print()
    row(*names)
    row(*["---"] * len(names))


def rates(score):
    return score.precision, score.recall, score.f1


def overall():
    header("data", "method", "mode", "P", "R", "F1", "sentences right")
    for data in METHODS:
        for method, mode, chunker in variants(data):
            report = fastnp.evaluate(chunker, task(data)[1])
            row(data, method, mode, *rates(report), report.sentence_accuracy)


def all_spans():
    """The scored modes' random field, free to choose any span of up to 64 words: what a paper's method must beat."""
    header("data", "P", "R", "F1")
    for data in METHODS:
        train, test = task(data)
        corpus = TrainingSet(train)
        anything, trainer = ExpressionChunker("<.*>+", corpus.tags)._core, ScoreTrainer(corpus.encoded, corpus.tags)
        trainer.gather(anything)
        core = ScoredCore(anything, corpus.tags, trainer.fit(4, no_progress))
        row(data, *rates(compare(test, Chunker(core, corpus.tags, {}).batch(test))))


def scans():
    train, test = task("CoNLL-2000")
    header("scans", "patterns", "P", "R", "F1")
    for count in range(4):
        chunker = fastnp.PatternChunker.train(train, mode="paper", scans=count)
        row(count, len(chunker.patterns), *rates(fastnp.evaluate(chunker, test)))


def learning_curve():
    train, test = task("CoNLL-2000")
    totals = list(accumulate(len(sentence.phrases) for sentence in train))
    header("phrases", "patterns kept", "dropped", "F1 on them", "test F1", "cyclic", "scored")
    for size in [*range(10_000, totals[-1], 10_000), totals[-1]]:
        part = train[: bisect_left(totals, size) + 1]
        seen = len(fastnp.PatternChunker.train(part, mode="paper", scans=0).patterns)
        chunkers = [fastnp.PatternChunker.train(part, mode=mode) for mode in ("paper", "cyclic", "scored")]
        kept, own = len(chunkers[0].patterns), fastnp.evaluate(chunkers[0], part).f1
        row(f"{size:,}", kept, seen - kept, own, *(fastnp.evaluate(chunker, test).f1 for chunker in chunkers))


def sentence_lengths():
    header("mode", "rules", "P, up to 15 words", "R", "P, longer", "R")
    chunkers = {mode: trained("GSD base", "GLR", mode) for mode in fastnp.GLRChunker.modes}
    corpus = TrainingSet(task("GSD base")[0])
    rules = grammar.learn(corpus.sentences, corpus.tag_ids, 1).rules
    for mode in "paper", "no-backtracking":
        chunkers[f"{mode}, with the trees' own rules"] = fastnp.GLRChunker(rules, mode=mode)
    for mode, chunker in chunkers.items():
        scores = fastnp.evaluate(chunker, task("GSD base")[1]).scores
        row(mode, len(chunker.rules), *rates(scores["short_sentences"])[:2], *rates(scores["long_sentences"])[:2])


def maximal_parts():
    header("data", "method", "mode", "simple", "complex", "no one-word", "gold edges", "I", "II", "III", "IV", "V")
    for data in MAXIMAL_TASKS:
        test = task(data)[1]
        for method, mode, chunker in variants(data):
            if mode:
                report = fastnp.evaluate(chunker, test)
                parts = [report.scores[f"{part}_phrases"].f1 for part in ("simple", "complex", "multiword")]
                given = compare(test, map(chunker.chunk_with_gold_edges, test)).f1
                row(data, method, mode, *parts, given, *report.error_types.values())


def preprocessing():
    kinds = ["separated", "collocation", "coordination"]
    header("data", "edge labels right", *(f"{kind}: found, % exact, % crossing" for kind in kinds))
    for data in MAXIMAL_TASKS:
        chunker, counts = trained(data, "Structure", "paper"), Counter()
        for sentence in task(data)[1]:
            counts["words"] += len(sentence.tokens)
            counts["right"] += sum(map(str.__eq__, chunker.edges(sentence), chunker.gold_edges(sentence)))
            spans = {node[:2] for node in constituents(sentence)}
            for start, end, kind in chunker.groups(sentence):
                counts[kind] += 1
                counts[kind, "exact"] += (start, end) in spans
                counts[kind, "crossing"] += any(a < start < b < end or start < a < end < b for a, b in spans)
        groups = [
            ", ".join([str(counts[k]), *(f"{100 * counts[k, how] / counts[k]:.1f}" for how in ("exact", "crossing"))])
            if counts[k]
            else "none"
            for k in kinds
        ]
        row(data, 100 * counts["right"] / counts["words"], *groups)


if __name__ == "__main__":
    tables = overall, all_spans, scans, learning_curve, sentence_lengths, maximal_parts, preprocessing
    by_name = {table.__name__: table for table in tables}
    for name in sys.argv[1:] or by_name:
        by_name[name]()
