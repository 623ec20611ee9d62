"""Every chunker's speed on tagged sentences against NLTK's RegexpParser, and the GLR parser's against CKY."""

from functools import partial

import pytest
from nltk import RegexpParser, Tree

import fastnp
from bench import floors
from bench.chunking_tasks import STAND_INS, task, trained
from bench.sample import generated
from fastnp.chunk.base import TrainingSet
from fastnp.chunk.patterns._acyclic import Refiner, phrase_keys
from fastnp.evaluation import compare
from tests.reference.cky import best_probabilities

EXPRESSION = "<DT>?<JJ.*>*<NN.*>+"
GRAMMAR = "NP -> NP NP 2\nNP -> NP PP 3\nNP -> DT NP 4\nNP -> JJ NP 2\nNP -> NN 9\nPP -> IN NP"


def require_corpora():
    for name in STAND_INS:
        task(name)


@pytest.fixture(scope="module")
def english(sample):
    return STAND_INS["CoNLL-2000"] if sample else "CoNLL-2000"


def group_of(data, sample):
    return f"{STAND_INS[data]} in place of {data}" if sample else data


def tokens_of(data):
    return [sentence.tokens for sentence in task(data)[1]]


def spans_of(tree):
    spans, start = [], 0
    for part in tree:
        end = start + (len(part) if isinstance(part, Tree) else 1)
        spans += [(start, end)] * isinstance(part, Tree)
        start = end
    return spans


@pytest.mark.parametrize("data", STAND_INS)
def test_nltk_with_one_rule(measure, sample, data):
    """NLTK refuses a rule as large as a learned set of patterns, so this small one is the peer of them all."""
    name = STAND_INS[data] if sample else data
    expression = "<N.*>+" if name == "Sinica" else EXPRESSION
    parse, tokens = RegexpParser(f"NP: {{{expression}}}").parse, tokens_of(name)
    trees = measure(
        group_of(data, sample), "NLTK, one rule", lambda batch: list(map(parse, batch)), tokens, unit="words", peer=True
    )
    assert [tree.leaves() for tree in trees] == tokens
    assert compare(task(name)[1], map(spans_of, trees)).f1 > (60 if data == "CoNLL-2000" else 5)


def test_expression(measure, sample, english):
    tokens, parser = tokens_of(english), RegexpParser(f"NP: {{{EXPRESSION}}}")
    chunker = fastnp.ExpressionChunker(EXPRESSION, sorted({tag for sentence in tokens for _, tag in sentence}))
    group, work = group_of("CoNLL-2000", sample), partial(chunker.batch, threads=1)
    found = measure(group, "the same tag expression", work, tokens, unit="words", floor=100)
    assert found == [spans_of(parser.parse(sentence)) for sentence in tokens]


@pytest.mark.parametrize(("data", "method", "mode"), floors.CHUNKERS)
def test_trained(measure, sample, data, method, mode):
    name, least_f1 = (
        (STAND_INS[data], floors.CHUNKERS_ON_SAMPLE) if sample else (data, floors.CHUNKERS[data, method, mode])
    )
    work, label = partial(trained(name, method, mode).batch, threads=1), f"{method}Chunker {mode}".strip()
    floor = 100 if method == "Pattern" and mode != "scored" else None
    found = measure(group_of(data, sample), label, work, tokens_of(name), unit="words", floor=floor)
    assert compare(task(name)[1], found).f1 >= least_f1


def test_refining_by_rescoring_the_corpus(measure, english):
    """The two scans alone, in the same compiled loop, but over every sentence for each pattern."""
    corpus = TrainingSet(task(english)[0])
    repeats = bytes(len(corpus.tags) + 1)
    keys = phrase_keys(corpus.encoded, repeats)
    dfa = fastnp.MinimalDFA(keys)

    def scans():
        refiner = Refiner(corpus.encoded, dfa, repeats)
        return refiner.scan(refiner.scan(map(dfa.key_id, keys), everywhere=True)[::-1], everywhere=True)[::-1]

    ids = measure("refining patterns", "two scans that rescore the corpus", scans, peer=True, rounds=3)
    kept = [tuple(corpus.tags[ord(c)] for c in dfa.restore_key(i)) for i in ids]
    assert kept == [tuple(step.tag for step in steps) for steps in trained(english, "Pattern", "paper")._patterns]


def test_whole_training(measure, sample, english):
    """The sample has too few patterns for the floor."""
    work = partial(fastnp.PatternChunker.train, task(english)[0], mode="paper")
    chunker = measure("refining patterns", "PatternChunker.train", work, floor=None if sample else 10, rounds=3)
    assert chunker.patterns == trained(english, "Pattern", "paper").patterns


@pytest.mark.parametrize("way", ["CKY in Python", "GLRChunker.parse"])
def test_best_parse(measure, way):
    """Both find the probability of the best parse of each of the sample's maximal phrases."""
    chunker, is_peer = fastnp.GLRChunker(GRAMMAR), way.startswith("CKY")
    spans = (
        sentence.tokens[a:b] for sentence in generated.sentences("en", 100, "maximal") for a, b in sentence.phrases
    )
    phrases = [tokens for tokens in spans if tokens[0][1] != "PRP"]

    def by_cky(batch):
        return [best_probabilities(chunker.rules, [tag for _, tag in each])["NP", 0, len(each)] for each in batch]

    work = by_cky if is_peer else lambda batch: [chunker.parse(each).probability for each in batch]
    found = measure("best parse of made-up phrases", way, work, phrases, unit="words", peer=is_peer)
    assert found == pytest.approx(by_cky(phrases), rel=1e-9, abs=0)


@pytest.mark.parametrize("nouns", [100, 200])
def test_ambiguous_grammar(measure, nouns):
    """Cubic time makes twice the nouns eight times slower; the floor allows twelve."""
    work, tokens = fastnp.GLRChunker("NP -> NP NP | NN").chunk, [("data", "NN")] * nouns
    assert measure("GLR with NP -> NP NP", f"{nouns} nouns", work, tokens, peer=nouns == 100, floor=0.083) == [
        (0, nouns)
    ]
