"""What holds for every method, in every mode."""

import pickle
import random
from functools import cache
from itertools import pairwise
from pathlib import Path

import pytest

import fastnp
from fastnp import FormatError, Sentence
from fastnp._base.container import Container, pack
from tests.chunk.toy import corpus, tagged

KINDS = {"PatternChunker": "base", "GLRChunker": "base", "BoundaryChunker": "maximal", "StructureChunker": "maximal"}
VARIANTS = [(name, mode) for name in KINDS for mode in getattr(fastnp, name).modes]
every_variant = pytest.mark.parametrize(("name", "mode"), VARIANTS)
every_method = pytest.mark.parametrize("name", KINDS)
SAVED = Path(__file__).parents[1] / "saved"


@cache
def trained(name, mode):
    return getattr(fastnp, name).train(corpus(KINDS[name]), mode=mode)


def held_out(name):
    return corpus(KINDS[name], seed=1, size=60)


def assert_well_formed(spans, length):
    assert all(start < end for start, end in spans)
    assert all(a <= b for a, b in pairwise([0, *(edge for span in spans for edge in span), length]))


@every_method
def test_the_default_uses_words_and_beats_the_paper(name):
    scored, paper = (fastnp.evaluate(trained(name, mode), held_out(name)).f1 for mode in ("scored", "paper"))
    assert scored > 97
    assert scored >= paper > 60
    assert getattr(fastnp, name).train(corpus(KINDS[name])).tobytes() == trained(name, "scored").tobytes()


@every_variant
def test_saving_loading_and_pickling_keep_the_answers(name, mode, tmp_path):
    chunker = trained(name, mode)
    expected = [chunker.chunk(sentence.tokens) for sentence in held_out(name)]
    assert any(expected)
    chunker.save(tmp_path / "model")
    for copy in chunker, fastnp.load(tmp_path / "model"), pickle.loads(pickle.dumps(chunker)):
        assert (type(copy), copy.mode, copy.tags) == (type(chunker), mode, chunker.tags)
        assert copy.batch(held_out(name)) == expected
        assert copy.tobytes() == chunker.tobytes()


@every_variant
def test_threads_do_not_change_the_answer(name, mode):
    chunker = trained(name, mode)
    sentences = [sentence.tokens[:6] for sentence in held_out(name)]
    assert chunker.batch(sentences * 70, threads=2) == [chunker.chunk(tokens) for tokens in sentences] * 70


@every_variant
def test_any_tags_give_well_formed_phrases(name, mode):
    chunker, rng = trained(name, mode), random.Random(0)
    assert chunker.chunk([]) == []
    assert len(chunker.batch([])) == 0
    words = ["of", "the", "", "猫"]
    for length in [*range(30), 3000]:
        tokens = [(rng.choice(words), rng.choice([*chunker.tags, "NEW"])) for _ in range(length)]
        assert_well_formed(chunker.chunk(tokens), length)
    assert_well_formed(chunker.chunk(tagged("NN " * 5000)), 5000)


@every_variant
def test_a_few_sentences_without_trees_are_enough(name, mode):
    sentence = Sentence(tagged("the/DT cat/NN saw/VBD a/DT red/JJ mill/NN"), [(0, 2), (3, 6)])
    chunker = getattr(fastnp, name).train([Sentence([], []), sentence], mode=mode)
    assert chunker.chunk(sentence.tokens) == sentence.phrases


@every_method
def test_bad_training_input_is_named(name):
    train = getattr(fastnp, name).train
    with pytest.raises(ValueError, match="nothing to learn from"):
        train([])
    with pytest.raises(ValueError, match="nothing to learn from"):
        train([Sentence(tagged("VB"), [])])
    with pytest.raises(ValueError, match=r"phrase \(0, 2\)"):
        train([Sentence(tagged("NN"), [(0, 2)])])
    with pytest.raises(TypeError, match="read_corpus"):
        train("train.txt")
    with pytest.raises(ValueError, match="mode must be one of"):
        train(held_out(name), mode="best")
    with pytest.raises(ValueError, match="epochs must be at least 1"):
        train(held_out(name), epochs=0)
    with pytest.raises(TypeError, match="not text"):
        trained(name, "paper").chunk("the cat")


@every_method
def test_every_stage_of_progress_reaches_its_end(name):
    stages = {}
    getattr(fastnp, name).train(held_out(name), progress=lambda stage, *steps: stages.update({stage: steps}))
    assert "scoring" in stages
    assert all(done == total for done, total in stages.values())


@every_method
def test_a_damaged_model_is_refused_or_still_sound(name):
    container, rng = Container.frombytes(trained(name, "scored").tobytes()), random.Random(0)
    sections = {key: bytes(container.section(key)) for key in container._places}
    damaged = [({**container.meta, key: value}, sections) for key in container.meta for value in (None, -1, [], ["x"])]
    for key, data in sections.items():
        changes = b"", data[:-4], b"\xff" * len(data), rng.randbytes(16) + data[16:]
        damaged += [(container.meta, {**sections, key: changed}) for changed in changes]
    refused = 0
    for meta, parts in damaged:
        try:
            chunker = getattr(fastnp, name).frombytes(pack(container.kind, meta, parts))
        except FormatError:
            refused += 1
        else:
            tokens = held_out(name)[0].tokens
            assert_well_formed(chunker.chunk(tokens), len(tokens))
    assert refused > len(damaged) / 2


@pytest.mark.parametrize("language", [[], {}, 1.5])
def test_a_stored_convention_holds_only_names_and_switches(language):
    meta = {"patterns": ["NN"], "tags": ["NN"], "convention": {"language": language}}
    with pytest.raises(FormatError, match="its convention is malformed"):
        fastnp.PatternChunker.frombytes(pack("pattern-chunker", meta, {}))


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("expression-chunker.fnp", [(0, 3), (4, 6), (7, 9)]),
        ("pattern-chunker.fnp", [(0, 3), (4, 6), (7, 9)]),
        ("glr-chunker.fnp", [(0, 3), (4, 6), (7, 9)]),
        ("boundary-chunker.fnp", [(0, 6), (7, 9)]),
        ("structure-chunker.fnp", [(0, 6), (7, 9)]),
    ],
)
def test_files_saved_by_the_first_release_open(file, expected):
    tokens = tagged("the/DT old/JJ mill/NN of/IN a/DT river/NN found/VBD a/DT cat/NN ./.")
    assert fastnp.load(SAVED / file).chunk(tokens) == expected
