"""Every chunker's speed on tagged sentences against NLTK's RegexpParser, with its accuracy checked."""

import time

import pytest
from nltk import RegexpParser, Tree

import fastnp
from bench.chunking_tasks import task
from fastnp.chunk._acyclic import Refiner, phrase_keys
from fastnp.chunk.base import TrainingSet
from fastnp.evaluation import compare

EXPRESSION = "<DT>?<JJ.*>*<NN.*>+"

# Everything here runs on one thread, so processor time is fair, and other work on the machine does not count.
pytestmark = pytest.mark.benchmark(timer=time.process_time)


@pytest.fixture(scope="module")
def batch():
    return [sentence.tokens for sentence in task("CoNLL-2000")[1]]


def describe(benchmark, group, sentences, **info):
    benchmark.group = group
    benchmark.extra_info.update(amount=sum(map(len, sentences)), unit="words", **info)


def spans_of(tree):
    spans, start = [], 0
    for part in tree:
        end = start + (len(part) if isinstance(part, Tree) else 1)
        spans += [(start, end)] * isinstance(part, Tree)
        start = end
    return spans


def run(benchmark, chunker, sentences, rounds=15):
    return benchmark.pedantic(chunker.batch, (sentences,), {"threads": 1}, rounds=rounds, warmup_rounds=1)


def test_nltk_with_one_rule(benchmark, batch):
    """NLTK refuses a rule as large as a learned set of patterns, so this small one is the peer of them all."""
    describe(benchmark, "chunk, CoNLL-2000", batch, peer=True)
    parser = RegexpParser(f"NP: {{{EXPRESSION}}}")
    trees = benchmark.pedantic(lambda: list(map(parser.parse, batch)), rounds=5)
    assert compare(task("CoNLL-2000")[1], map(spans_of, trees)).f1 > 60


def test_expression(benchmark, batch):
    describe(benchmark, "chunk, CoNLL-2000", batch, floor=100)
    chunker = fastnp.ExpressionChunker(EXPRESSION, sorted({tag for tokens in batch for _, tag in tokens}))
    parser = RegexpParser(f"NP: {{{EXPRESSION}}}")
    assert run(benchmark, chunker, batch, rounds=200) == [spans_of(parser.parse(tokens)) for tokens in batch]


@pytest.mark.parametrize(
    ("data", "method", "mode", "least_f1"),
    [
        ("CoNLL-2000", "Perceptron", "", 94.3),
        ("CoNLL-2000", "Pattern", "paper", 86),
        ("CoNLL-2000", "Pattern", "cyclic", 86),
        ("CoNLL-2000", "Pattern", "scored", 89),
        ("CoNLL-2000", "GLR", "scored", 89),
        ("GSD base", "GLR", "scored", 87),
        ("GSD base", "GLR", "paper", 80),
        ("GSD base", "GLR", "no-backtracking", 75),
        ("Sinica", "Boundary", "paper", 70),
        ("Sinica", "Boundary", "scored", 70),
        ("Sinica", "Structure", "paper", 75),
        ("Sinica", "Structure", "scored", 83.8),
        ("GSD maximal", "Structure", "scored", 72),
    ],
)
def test_trained(benchmark, data, method, mode, least_f1):
    train, test = task(data)
    chunker = getattr(fastnp, f"{method}Chunker").train(train, **({"mode": mode} if mode else {}))
    sentences = [sentence.tokens for sentence in test]
    only_matches = method == "Pattern" and mode != "scored"
    describe(benchmark, f"chunk, {data}", sentences, **({"floor": 100} if only_matches else {}))
    assert compare(test, run(benchmark, chunker, sentences, rounds=200 if only_matches else 15)).f1 >= least_f1


@pytest.fixture(scope="module")
def patterns():
    return fastnp.PatternChunker.train(task("CoNLL-2000")[0], mode="paper")


@pytest.mark.benchmark(group="chunk, refining", timer=time.process_time)
def test_refining_by_rescoring_the_corpus(benchmark, patterns):
    """The two scans alone, in the same compiled loop, but over every sentence for each pattern."""
    benchmark.extra_info.update(peer=True)
    corpus = TrainingSet(task("CoNLL-2000")[0])
    repeats = bytes(len(corpus.tags) + 1)
    keys = phrase_keys(corpus.encoded, repeats)
    dfa = fastnp.MinimalDFA(keys)

    def scans():
        refiner = Refiner(corpus.encoded, dfa, repeats)
        return refiner.scan(refiner.scan(map(dfa.key_id, keys), everywhere=True)[::-1], everywhere=True)[::-1]

    kept = [tuple(corpus.tags[ord(c)] for c in dfa.restore_key(i)) for i in benchmark.pedantic(scans, rounds=1)]
    assert kept == [tuple(step.tag for step in steps) for steps in patterns._patterns]


@pytest.mark.benchmark(group="chunk, refining", timer=time.process_time)
def test_whole_training(benchmark, patterns):
    benchmark.extra_info.update(floor=10)
    chunker = benchmark.pedantic(fastnp.PatternChunker.train, (task("CoNLL-2000")[0],), {"mode": "paper"}, rounds=5)
    assert chunker.patterns == patterns.patterns


@pytest.mark.parametrize("nouns", [100, 200])
def test_ambiguous_grammar(benchmark, nouns):
    """Cubic time makes twice the nouns eight times slower; the floor allows twelve."""
    benchmark.group = "chunk, NP -> NP NP"
    benchmark.extra_info.update(peer=nouns == 100, floor=round(1 / 12, 3))
    chunker = fastnp.GLRChunker("NP -> NP NP | NN")
    assert benchmark.pedantic(chunker.chunk, ([("data", "NN")] * nouns,), rounds=9) == [(0, nouns)]
