"""Users' own pipelines and chunkers, on raw text."""

import pickle
import random
from functools import cache
from pathlib import Path

import pytest

import fastnp
from fastnp import Extractor, FormatError, PatternChunker, PerceptronChunker, Pipeline, Segmenter, Sentence
from fastnp._base.container import Container, pack
from tests.chunk.toy import corpus, tagged
from tests.train import treebanks

SAVED = Path(__file__).parents[1] / "saved"
TEXT = "the old mill of a river found a cat."
PHRASES = ["the old mill", "a river", "a cat"]


def chinese_corpus():
    rng = random.Random(0)
    nouns, adjectives, verbs = ["小猫", "河流", "磨坊", "花园"], ["红色", "安静"], ["看见", "找到"]
    sentences = []
    for _ in range(200):
        first, second = ([(rng.choice(adjectives), "a")] * rng.randrange(2) + [(rng.choice(nouns), "n")] for _ in "12")
        tokens = [*first, (rng.choice(verbs), "v"), *second, ("。", "w")]
        sentences.append(Sentence(tokens, [(0, len(first)), (len(first) + 1, len(tokens) - 1)]))
    return sentences


def renamed(sentences):
    return [Sentence([(word, f"x{tag}".lower()) for word, tag in s.tokens], s.phrases) for s in sentences]


@cache
def english_pipeline():
    return Pipeline.train(renamed(corpus("base")))


def found(text, **options):
    return [phrase.text for phrase in Extractor(**options)(text)]


def test_a_pipeline_learns_any_tag_set(tmp_path):
    pipeline = english_pipeline()
    pipeline.save(tmp_path / "model")
    assert found(TEXT, pipeline=pipeline) == found(TEXT, pipeline=tmp_path / "model") == PHRASES
    extractor = pickle.loads(pickle.dumps(Extractor(pipeline=pipeline)))
    assert [token.tag for token in extractor.tokens("a red cat")] == ["xdt", "xjj", "xnn"]
    assert Pipeline.train(renamed(corpus("base"))).tobytes() == pipeline.tobytes()


def test_a_chinese_pipeline_learns_its_words():
    pipeline = Pipeline.train(chinese_corpus())
    assert Segmenter(pipeline=pipeline).cut("红色小猫找到磨坊。") == ["红色", "小猫", "找到", "磨坊", "。"]
    assert found("红色小猫找到磨坊。", pipeline=pipeline) == ["红色小猫", "磨坊"]


def test_a_pipeline_refuses_what_it_was_not_trained_for():
    with pytest.raises(ValueError, match="finds only"):
        Extractor("en", "maximal", pipeline=english_pipeline())
    with pytest.raises(ValueError, match="the pipeline is for 'en'"):
        Extractor("zh", pipeline=english_pipeline())
    with pytest.raises(ValueError, match="needs a Chinese pipeline"):
        Segmenter(pipeline=english_pipeline())


def test_a_perceptron_runs_on_the_bundled_tagger(tmp_path):
    chunker = PerceptronChunker.train(corpus("base"))
    assert fastnp.evaluate(chunker, corpus("base", seed=1, size=60)).f1 > 99
    chunker.save(tmp_path / "model")
    for copy in chunker, tmp_path / "model", pickle.loads(pickle.dumps(chunker)):
        assert found(TEXT, chunker=copy) == PHRASES
    assert len(chunker.chunk(tagged("the/DT cat/NN saw/VBD " * 2048))) >= 2048


@pytest.mark.parametrize(
    ("tokens", "text", "phrase"),
    [
        ("(/( cats/NNS )/)", "We like (cats) here.", "(cats)"),
        ("-LRB-/-LRB- cats/NNS -RRB-/-RRB-", "We like (cats) here.", "(cats)"),
        ("a/DT mill/NN -/HYPH owner/NN", "We met a mill-owner.", "a mill-owner"),
        ("a/DT long-term/JJ plan/NN", "We made a long-term plan.", "a long-term plan"),
        ("图书/NN 馆/SFN", "他们建立了图书馆。", "图书馆"),
    ],
)
def test_a_chunker_is_given_the_dialect_that_it_learned(tokens, text, phrase):
    chunker = PatternChunker.train([Sentence(tagged(tokens), [(0, len(tokens.split()))])], mode="paper")
    assert found(text, chunker=chunker) == [phrase]


def test_a_chunker_with_other_tags_is_refused():
    with pytest.raises(ValueError, match=r"xdt.*xnn.*tagger gives.*NNP"):
        Extractor("en", chunker=PerceptronChunker.train(renamed(corpus("base"))))


def test_files_saved_by_the_first_release_open():
    assert found(TEXT, chunker=SAVED / "perceptron-chunker.fnp") == PHRASES
    assert found(TEXT, pipeline=SAVED / "pipeline-en.fnp") == PHRASES
    assert found("红色小猫找到磨坊。", pipeline=SAVED / "pipeline-zh.fnp") == ["红色小猫", "磨坊"]


def damaged(container):
    """Yield the container with one field or section spoiled, at any depth, under a right checksum."""
    sections = {name: bytes(container.section(name)) for name in container._places}
    for name in container.meta:
        for value in None, [], ["x"], "x", {}, {"x": "x"}, {"x": [0x80, 0x81]}, 0, not container.meta[name]:
            yield pack(container.kind, {**container.meta, name: value}, sections, container.version)
    for name, data in sections.items():
        changes = [b"", data[:-4], b"\xff" * len(data), random.Random(0).randbytes(len(data))]
        if data.startswith(b"\x89FASTNP") and name != "words":
            changes += damaged(Container.frombytes(data))
        for change in changes:
            yield pack(container.kind, container.meta, {**sections, name: change}, container.version)


@pytest.mark.parametrize("lang", ["en", "zh", "ru", "ja"])
def test_a_damaged_pipeline_is_refused_or_still_sound(lang):
    """The last two hold a profile."""
    text, outcomes = f"{TEXT}\n红色小猫找到磨坊。Он видел мой сад. この庭見たねこ。", []
    saved = SAVED / f"pipeline-{lang}.fnp"
    for data in damaged(Container.open(saved) if saved.exists() else treebanks.pipeline(lang)._container):
        try:
            pipeline = Pipeline.frombytes(data)
        except FormatError:
            outcomes.append("refused")
        else:
            outcomes.append("opened")
            assert all(text[p.start : p.end] == p.text for p in Extractor(pipeline=pipeline)(text))
    assert outcomes.count("refused") > 2 * outcomes.count("opened")
