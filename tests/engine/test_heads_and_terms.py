"""The compiled rules for heads and terms against their slow twin. Tag patterns cut phrases of every shape."""

import random

import pytest

from fastnp import Extractor
from fastnp._base._normaliser import term_form
from tests.engine import nasty
from tests.reference import heads_and_terms
from tests.reference.heads_and_terms import Word
from tests.reference.scanner.atoms import Atom
from tests.reference.scanner.outline import Text
from tests.reference.scanner.sentences import sentences, words

PIECES = {
    "en": """
        the THE The a A T all some of of in to her my it IT WHO who I she them mill mills Smith ten 5 old running
        sold is quickly which and , , : ( ) ( ) " " “ ” ' 's * _ %
    """,
    "zh": """
        这 那 该 每 各 其他 我 他们 的 的 一 两 三 二 5 第一 个 个 台 种 次 年 级 元
        函数 电脑 学校 中国 等 等 新 买 和 、 ， （ ） （ ） “ ” PC
    """,
}
PIPELINES = {
    "first en": lambda: nasty.first_pipeline("en"),
    "first zh": lambda: nasty.first_pipeline("zh"),
    "newest en": lambda: nasty.newest_pipeline("en"),
    "newest zh": lambda: nasty.newest_pipeline("zh"),
    "head first": lambda: nasty.newest_pipeline("en", head="first-noun"),
}


def texts(lang, count):
    rng = random.Random(0)
    for _ in range(count):
        pieces = rng.choices(PIECES[lang].split(), k=rng.randrange(1, 12))
        yield "".join(piece + " " * (lang == "en" and rng.random() < 0.85) for piece in pieces)


def tagged_sentences(text, tokens):
    """Yield each sentence as {(start, end): Word}. The tags are the model's, and without spaces the words too."""
    for atoms in sentences(text):
        atoms = words(text, atoms) if text.profile.spaced else atoms
        by_place, sentence = {(atom.start, atom.end): atom for atom in atoms}, {}
        for token in tokens:
            if atoms[0].start <= token.start < atoms[-1].end:
                place = token.start, token.end
                atom = by_place.get(place) or Atom(*place, "han", "", text.spelling(*place))
                roles = text.profile.roles[token.tag]
                sentence[place] = Word(atom.spelling, atom.shape, roles, atom.kind, atom.is_quote)
        yield sentence


@pytest.mark.parametrize("kind", ["base", "maximal"])
@pytest.mark.parametrize("name", PIPELINES)
def test_heads_and_terms_are_the_twins(name, kind):
    pipeline, maximal, checked = PIPELINES[name](), kind == "maximal", 0
    extractors = [
        Extractor(pipeline.lang, kind, pipeline=pipeline, pattern=f"<.*>{{1,{most}}}") for most in (1, 2, 3, 9)
    ]
    for written in texts(pipeline.lang, 150):
        text = Text(written, pipeline._profile)
        tagged = list(tagged_sentences(text, extractors[0].tokens(written)))
        for phrase in (phrase for extractor in extractors for phrase in extractor(written)):
            (sentence,) = (sentence for sentence in tagged if any(start == phrase.start for start, _ in sentence))
            places = [place for place in sentence if phrase.start <= place[0] < phrase.end]
            inside = [sentence[place] for place in places]
            head = places[heads_and_terms.head(text, inside, maximal)]
            term = [*places, [phrase.end]][heads_and_terms.term(text, sentence.values(), inside, maximal)][0]
            assert (phrase.head, phrase.term) == (written[slice(*head)], term_form(written[term : phrase.end])), written
            checked += 1
    assert checked > 800
