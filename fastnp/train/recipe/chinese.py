"""The Chinese model's examples and settings: GSD in both scripts, model-labelled raw text, and jieba's dictionary."""

from collections.abc import Sequence
from functools import cache, partial
from itertools import chain

from fastnp.corpus.examples import Example
from fastnp.corpus.locations import jieba_dictionary
from fastnp.engine.words._dictionary import HAN_RANGE
from fastnp.lang import zh
from fastnp.lang.zh.templates import STAGES
from fastnp.linear.training import Settings
from fastnp.train.dictionary import dictionary
from fastnp.train.lexicon import Sureness
from fastnp.train.recipe.fragments import fragments
from fastnp.train.recipe.lettered_words import lettered_words
from fastnp.train.recipe.recutting import JOINED, Recutter
from fastnp.train.recipe.silver import read_labels
from fastnp.train.trainer import Plan

_FOLDS = 4
# Without these, a row of the tagger fits 32 bytes. A sign that the lexicon lacks is a ":".
_CLOSED = frozenset(["''", "``", "(", ")", ",", ".", "/", "EC", "HYPH", "ADD", "XX"])
# Common in Traditional text, and in none of OpenCC's tables of characters.
_VARIANTS = {"妳": "你", "牠": "它", "砲": "炮", "姪": "侄", "暱": "昵"}
_LETTERED_COUNT = 300  # that of a word which is neither rare nor common in jieba's dictionary
_NOUN_COUNT = 30  # below this, many of the words that jieba calls nouns are none


def plan(examples: Sequence[Example]) -> Plan:
    stage = partial(Settings, min_count=3, runs=3, epochs=8)
    stages = {
        "segmenter": stage(STAGES["segmenter"], rows=140_000, margin=30, dropout=0.05),
        "tagger": stage(STAGES["tagger"], rows=60_000, epochs=5, margin=20, dropout=0.1),
        "base": stage(STAGES["base"], rows=180_000, margin=30, dropout=0.05),
        "maximal": stage(STAGES["maximal"], rows=400_000, runs=2),
    }
    words = dictionary(((word, *entry) for word, entry in _entries().items()), _simplified_forms(), examples)
    fixed = {"noun": "NN", "name": "NNP", "alien": "FW", "barrier": "XX"}
    sureness = Sureness(kept_from=2, sure_from=5, share=0.95)
    return Plan(zh.PROFILE, stages, fixed, words, tags=JOINED, sureness=sureness, closed=_CLOSED)


def examples() -> list[Example]:
    gsd, sources = labelled_examples()
    return with_fragments([*chain(*gsd, *sources.values())])


def labelled_examples() -> tuple[list[tuple[Example, Example]], dict[str, list[Example]]]:
    """Return GSD's sentences in both scripts, and the model-labelled sentences of each source."""
    gsd, sources = read_labels()
    cuts = chain((simplified for simplified, _ in gsd), *sources.values())
    recutter = Recutter(cuts, _entries(), frozenset(lettered_words()), str.maketrans(_simplified_forms()))
    pairs = [
        (
            recutter.example(simplified.sentence)._replace(weight=4, fold=i % _FOLDS),
            recutter.example(traditional.sentence)._replace(fold=i % _FOLDS, is_copy=True),
        )
        for i, (simplified, traditional) in enumerate(gsd)
    ]
    return pairs, {
        source: [recutter.example(s, s.text)._replace(fold=i % _FOLDS) for i, (s, _) in enumerate(labelled)]
        for source, labelled in sources.items()
    }


def with_fragments(sentences: list[Example]) -> list[Example]:
    nouns = [word for word, (count, name) in _entries().items() if name == "n" and count >= _NOUN_COUNT]
    return sentences + fragments(sentences, [word for word in nouns if 2 <= len(word) <= 3] + lettered_words())


@cache
def _entries() -> dict[str, tuple[int, str]]:
    """Each word of the dictionary, with its count and its class."""
    lines = map(str.split, jieba_dictionary().read_text(encoding="utf-8").splitlines())
    entries = {word: (int(count), name) for word, count, name in lines}
    return entries | dict.fromkeys(lettered_words(), (_LETTERED_COUNT, "n"))


@cache
def _simplified_forms() -> dict[str, str]:
    """Map each Traditional character to its usual Simplified one, by OpenCC's tables.

    The variants of Taiwan and Hong Kong count only for characters that are not in everyday Simplified use, as 么 is.
    """
    from opencc import OpenCC  # only the recipe needs it

    general, *regional = (OpenCC(name).convert for name in ("t2s", "tw2s", "hk2s"))
    forms = {}
    for character in map(chr, HAN_RANGE):
        tables = [general] if character.encode("gb2312", "ignore") else [general, *regional]
        found = (form for convert in tables if (form := convert(character)) != character)
        if (form := next(found, None)) and ord(form) in HAN_RANGE:
            forms[character] = form
    return forms | _VARIANTS
