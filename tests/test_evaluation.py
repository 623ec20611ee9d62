import pytest

import fastnp
from fastnp import PatternChunker, Sentence
from fastnp.evaluation import Score, compare
from tests.chunk.toy import tagged


def test_scores_and_their_parts():
    short = Sentence(tagged("she/P saw/V a/D cat/N"), [(0, 1), (2, 4)])
    long = Sentence(tagged("N " * 16), [(0, 5), (6, 8)])
    report = compare([short, long], [[(0, 1), (2, 4)], [(0, 5), (6, 7), (7, 8)]])
    assert (report.precision, report.recall, report.sentence_accuracy) == (60, 75, 50)
    assert report.f1 == pytest.approx(200 / 3)
    assert report.scores == {
        "all": Score(4, 5, 3),
        "short_sentences": Score(2, 2, 2),
        "long_sentences": Score(2, 3, 1),
        "simple_phrases": Score(3, 4, 2),
        "complex_phrases": Score(1, 1, 1),
        "multiword_phrases": Score(3, 2, 2),
    }
    assert report.mistakes == [("wrong", "N", 2, "w w [w] w w"), ("missed", "N N", 1, "w w [w w] w w")]


@pytest.mark.parametrize(
    ("span", "kind"), [((2, 6), "I"), ((2, 4), "II"), ((1, 5), "III"), ((3, 5), "IV"), ((3, 4), "V")]
)
def test_error_types(span, kind):
    report = compare([Sentence(tagged("N " * 7), [(2, 5)])], [[span]])
    assert {name: count for name, count in report.error_types.items() if count} == {kind: 1}


def test_nothing_found_scores_zero_and_nothing_given_is_an_error():
    assert fastnp.evaluate(PatternChunker("X"), [Sentence(tagged("N"), [(0, 1)])]).f1 == 0
    with pytest.raises(ValueError, match="no sentence"):
        fastnp.evaluate(PatternChunker("X"), [])


def test_raw_text_is_compared_by_characters():
    extractor = fastnp.Extractor("en", pattern="<DT><NN>")
    agreeing = Sentence(tagged("The/X c/X at/X slept/X ./."), [(0, 3)], spaces=[True, False, True, False, False])
    assert fastnp.evaluate(extractor, [agreeing]).scores["all"] == Score(1, 1, 1)
    possessive = Sentence(tagged("The/DT cat/NN 's/POS tail/NN"), [(0, 2), (2, 4)])
    assert fastnp.evaluate(fastnp.Extractor("en"), [possessive]).f1 == 100
    report = fastnp.evaluate(extractor, [Sentence(tagged("The/X cat's/X tail/X"), [(0, 2)])])
    assert report.scores["all"] == Score(1, 1, 0)
    assert [mistake.example for mistake in report.mistakes] == ["[The cat] 's tail", "[The cat 's] tail"]
