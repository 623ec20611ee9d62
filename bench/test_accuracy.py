"""Every accuracy that has a floor, and the peers' for the chart. Both forms run each row whose corpus is present."""

import pytest
import rjieba

from bench import accuracy, everyday, floors, peers
from bench.chunking_tasks import task, trained
from bench.discovery_task import peoples_daily
from bench.sample import labelled
from fastnp import Extractor, Segmenter, discover_words, evaluate
from fastnp.evaluation import compare

PEERS = {
    "spaCy": ("CoNLL-2000 test", lambda: accuracy.spacy_phrases(peers.spacy_pipeline(), accuracy.conll())),
    "jieba.posseg": ("GSD dev", lambda: accuracy.noun_runs(peers.jieba().posseg.cut, accuracy.gsd("dev", "base"))),
    "rjieba.tag": ("GSD dev", lambda: accuracy.noun_runs(rjieba.tag, accuracy.gsd("dev", "base"))),
}


@pytest.mark.parametrize(("lang", "kind"), floors.BUNDLED_ON_SAMPLE)
def test_sample(score, lang, kind):
    f1 = accuracy.score(Segmenter() if kind == "words" else Extractor(lang, kind), labelled.cases(lang, kind))
    score(
        "bundled models on model-labelled sentences, F1",
        f"{lang} {kind}",
        f1,
        floors.BUNDLED_ON_SAMPLE[lang, kind],
        sample=True,
    )


@pytest.mark.parametrize("measured", accuracy.MEASURES, ids=lambda measured: measured.name)
def test_bundled(score, measured):
    score("bundled models on raw text, F1", measured.name, measured.run(), measured.floor)


@pytest.mark.parametrize("name", accuracy.PLAIN)
def test_plain(score, name):
    share = everyday.share(accuracy.PLAIN[name]())
    score("bundled models on plain sentences, per cent wholly right", name, share, floors.PLAIN[name])


@pytest.mark.parametrize("name", PEERS)
def test_peer(score, name):
    data, run = PEERS[name]
    score("peers' base phrases on raw text, F1", f"{name}, {data}", run())


@pytest.mark.parametrize(("data", "method", "mode"), floors.CHUNKERS)
def test_chunker(score, data, method, mode):
    f1 = evaluate(trained(data, method, mode), task(data)[1]).f1
    score(
        "trained chunkers on given tags, F1",
        f"{data}, {method} {mode}".strip(),
        f1,
        floors.CHUNKERS[data, method, mode],
    )


@pytest.mark.parametrize("mode", ["paper", "no-backtracking"])
def test_glr_on_short_sentences(score, mode):
    short = evaluate(trained("GSD base", "GLR", mode), task("GSD base")[1]).scores["short_sentences"]
    score("GLR on GSD sentences of up to 15 words, precision", mode, short.precision, floors.GLR_SHORT_PRECISION)


def test_structure_with_gold_edges(score):
    chunker, test = trained("Sinica", "Structure", "paper"), task("Sinica")[1]
    f1 = compare(test, map(chunker.chunk_with_gold_edges, test)).f1
    score("Algorithm 2 on Sinica with gold edges, F1", "paper", f1, floors.STRUCTURE_WITH_GOLD_EDGES)


def test_discovery(score):
    news = peoples_daily()
    new_words = (concept.word for concept in discover_words(news.lines, news.dictionary) if not concept.known)
    score(
        "word discovery, R-precision", "People's Daily (development set)", news.r_precision(new_words), floors.DISCOVERY
    )
