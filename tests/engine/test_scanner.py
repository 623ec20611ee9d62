"""The compiled scanner and splitter against their slow twin."""

import pytest

from fastnp import Extractor
from fastnp.lang import en
from tests.engine import nasty
from tests.reference.scanner.outline import Text
from tests.reference.scanner.sentences import sentences, words

PIPELINES = {
    "first rules": lambda: nasty.first_pipeline("en"),
    "newest rules": lambda: nasty.newest_pipeline("en", words={**en.PROFILE.words, "proclitics": "l'"}),
}
ENDLESS = ["mill " * 600, "mill " * 400 + ", mill" * 100, "中" * 1100]
# Pauses between Han, up to the soft limit of a sentence and beyond it.
ENDLESS += ["中" * n + "，中、中；中:中,中，\u0301中\u0301，，中" * 12 for n in range(378, 386)]


def compiled(extractor, texts, for_phrases=False):
    """Yield each text's sentences, as lists of the places of their words."""
    tagged = extractor._tagged(texts, 1, phrases=for_phrases)
    rows = list(zip(tagged.start.tolist(), tagged.end.tolist(), tagged.begins_sentence.tolist(), strict=True))
    for first, stop in zip(tagged.indptr, tagged.indptr[1:], strict=False):
        found = []
        for start, end, begins_sentence in rows[first:stop]:
            found += [[]] * begins_sentence
            found[-1].append((start, end))
        yield found


@pytest.mark.parametrize("for_phrases", [False, True])
@pytest.mark.parametrize("rules", PIPELINES)
def test_sentences_and_words_are_the_twins(rules, for_phrases):
    """On the way to phrases, the newer rules pass over invisible characters."""
    pipeline, texts = PIPELINES[rules](), [*nasty.texts(700, seed=for_phrases), *ENDLESS]
    for written, found in zip(texts, compiled(Extractor("en", pipeline=pipeline), texts, for_phrases), strict=True):
        text = Text(written, pipeline._profile)
        expected = [words(text, atoms) for atoms in sentences(text, skips_invisibles=for_phrases)]
        assert found == [[(word.start, word.end) for word in sentence] for sentence in expected], written
