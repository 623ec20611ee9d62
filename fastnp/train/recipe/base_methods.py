"""The bundled chunkers of the two methods for base phrases.

Each is made from its own text, so that the rules which `fastnp rules` prints are the whole model.
"""

from collections import Counter
from functools import cache
from itertools import groupby

from fastnp.chunk.glr.chunker import GLRChunker
from fastnp.chunk.patterns.chunker import PatternChunker
from fastnp.chunk.word_classes import WordClasses
from fastnp.corpus.treebanks import Sentence
from fastnp.train.recipe.tagger_sentences import self_labelled, treebank_sentences
from fastnp.train.recipe.word_classes import learn_classes, with_classes

_CHARACTERS = {"en": 3_000_000, "zh": 2_500_000}
_LEAST_USES = 3  # a rarer rule is mostly a tagger's mistake, and only makes the list longer
_LEAST_GAIN = 4


def patterns(lang: str) -> PatternChunker:
    """The patterns that the corpus uses most come first."""
    sentences, classes = _corpus(lang)
    refined = PatternChunker.train(sentences, mode="cyclic")
    loops = {step.tag for steps in refined._patterns for step in steps if step.repeats}
    uses: Counter[tuple[str, ...]] = Counter()
    for sentence, spans in zip(sentences, refined.batch(sentences, threads=1), strict=True):
        for start, end in spans:
            runs = groupby(tag for _, tag in sentence.tokens[start:end])
            uses[tuple(each for tag, run in runs for each in ([tag] if tag in loops else run))] += 1
    lines = {
        tuple(step.tag for step in steps): line for steps, line in zip(refined._patterns, refined.patterns, strict=True)
    }
    return PatternChunker([*classes.lines(), *(lines[tags] for tags, n in uses.most_common() if n >= _LEAST_USES)])


def glr(lang: str) -> GLRChunker:
    sentences, classes = _corpus(lang)
    return GLRChunker([*classes.lines(), *GLRChunker.train(sentences, mode="paper", min_count=_LEAST_USES).rules])


@cache
def _corpus(lang: str) -> tuple[list[Sentence], WordClasses]:
    """Chinese has so few tags that they do not tell a time from a thing, and needs word classes."""
    sentences = treebank_sentences(lang, "base") + self_labelled(lang, "base", _CHARACTERS[lang])
    if lang == "en":
        sentences = [sentence for sentence in sentences if not _has_markup(sentence)]
    classes = learn_classes(sentences, _LEAST_GAIN) if lang == "zh" else WordClasses()
    return with_classes(sentences, classes), classes


def _has_markup(sentence: Sentence) -> bool:
    """The manuals' sources have phrases such as :func:`len`, whose rules would be of no use in prose."""
    phrases = ([tag for _, tag in sentence.tokens[start:end]] for start, end in sentence.phrases)
    return any(":" in tags or tags[-1] == "SYM" for tags in phrases)
