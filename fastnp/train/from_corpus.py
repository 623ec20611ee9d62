"""The plan behind `Pipeline.train`: sound settings for a corpus and a tag set that we have not seen."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING

from fastnp.chunk.base import Progress, TrainingSet, check_count, no_progress
from fastnp.corpus.examples import chinese_example, english_example
from fastnp.engine.bundled import bundled_pipeline
from fastnp.engine.pipeline import KINDS, LANGUAGES
from fastnp.linear.training import Settings
from fastnp.train import templates
from fastnp.train.trainer import Plan, train

if TYPE_CHECKING:
    from fastnp.corpus.treebanks import Sentence

_FOLDS = 4


def train_from_corpus(
    sentences: Iterable[Sentence], kind: str, lang: str, epochs: int, progress: Progress | None
) -> bytes:
    if kind not in KINDS:
        raise ValueError(f"kind must be 'base' or 'maximal', not {kind!r}")
    if lang not in (*LANGUAGES, "auto"):
        raise ValueError(f"lang must be 'en', 'zh' or 'auto', not {lang!r}")
    check_count("epochs", epochs, 1)
    data = TrainingSet(sentences)
    lang = data.convention["language"] if lang == "auto" else lang
    examples = []
    for i, sentence in enumerate(data.sentences):
        if lang == "zh":
            example = chinese_example(sentence.tokens, {kind: sentence.phrases})
        else:
            example = english_example(sentence.tokens, {kind: sentence.phrases}, getattr(sentence, "spaces", None))
        examples.append(example._replace(fold=i * _FOLDS // len(data.sentences)))

    stages = {
        "segmenter": Settings(templates.SEGMENTER, 200_000, epochs),
        "tagger": Settings(templates.TAGGER[lang], 80_000, epochs),
        kind: Settings(templates.CHUNKER[lang, kind], 200_000, epochs),
    }
    dictionary = bytes(bundled_pipeline("zh")._container.section("dictionary")) if lang == "zh" else b""
    return train(examples, Plan(lang, stages, _fixed_labels(data), dictionary), progress or no_progress)


def _fixed_labels(data: TrainingSet) -> dict[str, str]:
    """Take for nouns and names the tags that end phrases with the most different words, and for barriers a sign's."""
    heads = {tuple(sentence.tokens[end - 1]) for sentence in data.sentences for _, end in sentence.phrases}
    signs = {(word, tag) for sentence in data.sentences for word, tag in sentence.tokens if not word[:1].isalnum()}

    def commonest(tags: Iterable[str], default: str) -> str:
        counts = Counter(tags)
        return max(sorted(counts), key=counts.__getitem__, default=default)

    noun = commonest((tag for word, tag in heads if not word[:1].isupper()), data.tags[0])
    name = commonest((tag for word, tag in heads if word[:1].isupper()), noun)
    return {"noun": noun, "name": name, "alien": name, "barrier": commonest((tag for _, tag in signs), noun)}
