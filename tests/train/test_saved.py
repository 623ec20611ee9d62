"""Pipelines of format version 2, under version 2 of the rules, give the answers that they gave when they were saved.

Like the first release's, these files and their answers are a record: never make them again with later code.
"""

import gzip
import json

import pytest

from fastnp import Extractor, Pipeline, Segmenter
from tests.released import CHINESE, ENGLISH, SAVED

TEXTS = {
    "en": [
        *ENGLISH,
        "i dont think the copper(II) salt [12] needs .NET or the --force flag.the old mill doesn`t",
        "2.3 The stone garden\nThe cat&#39;s vitamin D. Plots were 5 km² each, in the river.4,5 A mill!!! so red~~",
    ],
    "ru": [
        "Этот старый кот видел мой сад. Анна Иван нашёл ЭТОТ мост!",
        "1. Он видел iPhone 15 (тихий камень)\n2. Она нашёл «сад» 😀 и 中文",
    ],
    "ja": [
        *CHINESE[:5],
        "この古い水車探すコーヒー。田中花子見たその静かなねこ。",
        "わたし見た「アンナ田中」とＰＣ 3台、庭 水車！",
    ],
}


def answers(pipeline):
    extractor, found = Extractor(pipeline.lang, pipeline=pipeline), {}
    for text in TEXTS[pipeline.lang]:
        found[text] = {
            "phrases": [f"{p.start}:{p.end} {p.text}|{p.head}|{p.term}" for p in extractor(text)],
            "tokens": " ".join(f"{t.start}:{t.text}/{t.tag}" for t in extractor.tokens(text)),
        }
        if pipeline.lang == "ja":
            found[text]["search"] = Segmenter(pipeline=pipeline).cut(text, search=True)
    return found


@pytest.mark.parametrize("lang", TEXTS)
def test_a_saved_pipeline_gives_the_same_answers(lang):
    pipeline = Pipeline.frombytes(gzip.decompress((SAVED / f"pipeline-2-{lang}.fnp.gz").read_bytes()))
    assert (pipeline.lang, pipeline._container.version, pipeline._profile.rules) == (lang, 2, 2)
    assert answers(pipeline) == json.loads((SAVED / "answers-2.json").read_text("utf-8"))[lang]
