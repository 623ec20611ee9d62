import re

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from fastnp import FormatError, MinimalDFA, PatternChunker, Sentence
from fastnp.chunk.base import TrainingSet
from fastnp.chunk.patterns._acyclic import Refiner, phrase_keys
from tests.chunk.toy import corpus, tagged
from tests.reference import patterns as reference


def _sentence(pieces):
    tags, spans = "", []
    for piece, is_phrase in pieces:
        spans += [(len(tags), len(tags) + len(piece))] * is_phrase
        tags += piece
    return tags, spans


_pieces = st.tuples(st.text("ABC", min_size=1, max_size=3), st.booleans())
_corpora = st.lists(st.lists(_pieces, max_size=6).map(_sentence), min_size=1, max_size=8)


def sentences_of(pairs):
    return [Sentence(tagged(" ".join(tags)), spans) for tags, spans in pairs]


@given(_corpora, st.integers(0, 3))
def test_refining_equals_the_literal_version(pairs, scans):
    assume(any(spans for _, spans in pairs))
    expected = reference.refine(pairs, scans)
    chunker = PatternChunker.train(sentences_of(pairs), mode="paper", scans=scans)
    assert chunker.patterns == [" ".join(pattern) for pattern in expected]
    assert chunker.batch(sentences_of(pairs)) == [reference.match(expected, tags) for tags, _ in pairs]


@given(_corpora, st.sampled_from([b"\0\0\0\0", b"\1\0\1\0"]))
def test_rescoring_everything_changes_nothing(pairs, repeats):
    assume(any(spans for _, spans in pairs))
    encoded = TrainingSet(sentences_of(pairs)).encoded
    dfa = MinimalDFA(phrase_keys(encoded, repeats))
    order = range(len(dfa))
    assert Refiner(encoded, dfa, repeats).scan(order) == Refiner(encoded, dfa, repeats).scan(order, everywhere=True)


@given(
    st.lists(st.lists(st.sampled_from(["A", "B", "A+", "B+"]), min_size=1, max_size=3), max_size=5),
    st.text("ABX", max_size=9),
)
def test_cyclic_patterns_equal_regular_expressions(patterns, tags):
    regex = re.compile("|".join(map("".join, patterns)))
    parts = {tags[i:j] for j in range(len(tags) + 1) for i in range(j)}
    expected = reference.match([tuple(part) for part in parts if regex.fullmatch(part)], tags)
    assert PatternChunker(map(" ".join, patterns)).chunk(tagged(" ".join(tags))) == expected


def test_the_cyclic_mode_matches_runs_longer_than_any_it_saw():
    tokens = tagged("DT JJ JJ JJ JJ NN NN NN NN NN")
    cyclic = PatternChunker.train(corpus("base"), mode="cyclic")
    assert "DT JJ+ NN+" in cyclic.patterns
    assert cyclic.chunk(tokens) == [(0, 10)]
    assert PatternChunker.train(corpus("base"), mode="paper").chunk(tokens) == []


def test_editing_keeps_the_weights_and_only_patterns_give_phrases():
    chunker = PatternChunker.train(corpus("base"))
    tokens = tagged("she/PRP saw/VBD the/DT cat/NN today/NN ./.")
    assert chunker.chunk(tokens) == [(0, 1), (2, 4)]
    edited = chunker.with_patterns([pattern for pattern in chunker.patterns if pattern != "PRP"] + ["AAA"])
    assert edited.chunk(tokens) == [(2, 4)]
    assert PatternChunker(edited.to_text()).chunk(tokens) == [(2, 5)]


@given(st.lists(st.text('N+#"\\ \n<>[|1.\ufeff\u2028', max_size=3), min_size=1, max_size=3))
def test_any_tag_survives_the_text_form(tags):
    tokens = [("w", tag) for tag in tags]
    chunker = PatternChunker.train([Sentence(tokens, [(0, len(tags))])], mode="paper")
    assert PatternChunker(chunker.to_text()).chunk(tokens) == [(0, len(tags))]


def test_a_file_may_have_comments_and_windows_habits(tmp_path):
    path = tmp_path / "patterns.txt"
    path.write_bytes('\ufeff# prices\r\n"#"\tCD+ \r\n\r\nNN\r\nNN'.encode())
    assert PatternChunker.from_file(path).patterns == ['"#" CD+', "NN"]
    path.write_text("# prices")
    with pytest.raises(FormatError, match="holds no patterns"):
        PatternChunker.from_file(path)


@pytest.mark.parametrize("line", ["NN +", "<DT>?<NN>+", r'"\q"', "DT? NN", "JJ* NN", "DT NN  # a comment"])
def test_a_bad_pattern_names_its_line(line):
    with pytest.raises(FormatError, match="<patterns>:2: "):
        PatternChunker(f"NN\n{line}")
