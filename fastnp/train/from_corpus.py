"""The plan behind `Pipeline.train`: sound settings for a corpus and a tag set that we have not seen."""

from __future__ import annotations

import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from fastnp.chunk.base import Progress, TrainingSet, check_count, no_progress
from fastnp.corpus.examples import Example, typed_example
from fastnp.engine.bundled import bundled_pipeline
from fastnp.engine.pipeline import KINDS
from fastnp.lang import templates
from fastnp.lang.known import LANGUAGES
from fastnp.lang.profile import Profile
from fastnp.lang.roles import Role, roles_of
from fastnp.linear.training import Settings
from fastnp.train.dictionary import dictionary
from fastnp.train.profiling import profile_for
from fastnp.train.trainer import Plan, train

if TYPE_CHECKING:
    from fastnp.corpus.treebanks import Sentence

_FOLDS = 4
_ROWS = {"segmenter": 200_000, "tagger": 80_000, "base": 200_000, "maximal": 200_000}
_DICTIONARY_FROM = 3  # uses


def train_from_corpus(
    sentences: Iterable[Sentence], kind: str, lang: str, epochs: int, progress: Progress | None
) -> bytes:
    if kind not in KINDS:
        raise ValueError(f"kind must be 'base' or 'maximal', not {kind!r}")
    check_count("epochs", epochs, 1)
    data = TrainingSet(sentences)
    profile = profile_for(data.sentences, lang)
    examples = [
        typed_example(sentence, {kind: sentence.phrases}, profile.spaced)._replace(
            fold=i * _FOLDS // len(data.sentences)
        )
        for i, sentence in enumerate(data.sentences)
    ]
    features = LANGUAGES[profile.code].templates if profile.code in LANGUAGES else templates.STAGES
    stages = {stage: Settings(features[stage], _ROWS[stage], epochs) for stage in ("tagger", kind)}
    words = b""
    if not profile.spaced:
        stages["segmenter"] = Settings(features["segmenter"], _ROWS["segmenter"], epochs)
        words = _dictionary(profile, examples)
    return train(examples, Plan(profile, stages, _fixed_labels(data), words), progress or no_progress)


def _dictionary(profile: Profile, examples: Sequence[Example]) -> bytes:
    """The bundled one, or else the corpus's words. The rare ones are left out, so that the segmenter meets words that
    its dictionary lacks, as it will in use."""
    if profile.code in LANGUAGES:
        return bytes(bundled_pipeline(profile.code)._container.section("dictionary"))
    uses = Counter(
        (_without_marks(e.text[a:b]), label) for e in examples for (a, b), label in zip(e.bounds, e.labels, strict=True)
    )
    words = [(word, count, label) for (word, label), count in reversed(uses.most_common()) if word]
    common = [entry for entry in words if entry[1] >= _DICTIONARY_FROM]
    return dictionary(common or words, {}, examples, profile.scripts)


def _without_marks(word: str) -> str:
    """The segmenter looks a letter up without the marks on it, such as Thai's tones."""
    return word if word.isalnum() else "".join(c for c in word if not unicodedata.category(c).startswith("M"))


def _fixed_labels(data: TrainingSet) -> dict[str, str]:
    """Take for nouns and names the tags that end phrases with the most different words, and for barriers a sign's.

    In a tag set whose roles are not known, capitals tell names from nouns.
    """
    heads = {tuple(sentence.tokens[end - 1]) for sentence in data.sentences for _, end in sentence.phrases}
    signs = {(word, tag) for sentence in data.sentences for word, tag in sentence.tokens if not word[:1].isalnum()}
    roles = {tag: roles_of(tag) & (Role.NOUN | Role.NAME) for tag in data.tags}

    def commonest(tags: Iterable[str], default: str) -> str:
        counts = Counter(tags)
        return max(sorted(counts), key=counts.__getitem__, default=default)

    noun = commonest((tag for word, tag in heads if not word[:1].isupper()), data.tags[0])
    noun = commonest((tag for _, tag in heads if roles[tag] == Role.NOUN), noun)
    name = commonest((tag for word, tag in heads if word[:1].isupper()), noun)
    name = commonest((tag for _, tag in heads if roles[tag] & Role.NAME), name)
    return {"noun": noun, "name": name, "alien": name, "barrier": commonest((tag for _, tag in signs), noun)}
