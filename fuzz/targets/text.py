"""Raw text through every mode of Extractor and Segmenter, and out as Arrow and as JSON.

An input's first byte chooses the mode. The rest is the text.
"""

import io
import json
import re
import zlib
from functools import cache

import pyarrow as pa

import fastnp
from fastnp.io.readers.records import Batch
from fastnp.io.writers.formats import Output, writer_for
from fastnp.io.writers.table import Query
from fuzz import invariants
from fuzz.inputs import SAVED, TEXTS, as_bytes, as_text
from tests.chunk import toy

PIECES = [
    *"the old mill of and 's n't U.S. Mr. http:// www. .com @ # $1,000.5 ... -- 的 了 和 三本 图书馆 北京大学".split(),
    *"。，、《》（）“”‘’—…％１Ａéßİﬃ𠮷😀🇨🇳ーか한ا\u0301\u200d\ufe0f\u00ad\u200b\ufeff\u3000\u2028\x85\ud800\U0010ffff",
    *["\n\n", "\r\n", "\n- ", "1. "],
]
# One text in so many is repeated until it must be taken in pieces. Its checksum picks it, so the fuzzer cannot dwell.
_REPEATED_SHARE, _REPEATED_LENGTH = 128, 5000
_WORDS = ["old mill", "的图", ("x", "v"), "(", "A-x", "C++", "𠮷", ("北京大学的", "ns"), "e\u0301"]
_STOPS = ["the", "cat", "我们", "old mill"]
_CHUNKERS = sorted(SAVED.glob("*-chunker.fnp"))
_SEGMENTERS = [{}, {"user_words": _WORDS}, {"pipeline": SAVED / "pipeline-zh.fnp"}]
_EXTRACTORS = [
    *({"lang": lang, "kind": kind} for lang in ("auto", "en", "zh") for kind in ("base", "maximal")),
    *({"kind": kind, "user_words": _WORDS, "stop_words": _STOPS} for kind in ("base", "maximal")),
    {"min_length": 2, "max_length": 4, "pronouns": False},
    {"pattern": "<DT>?<JJ.*>*<NN.*>+"},
    {"pattern": "<.*>+", "user_words": _WORDS},
    *({"pipeline": SAVED / f"pipeline-{lang}.fnp"} for lang in ("en", "zh")),
    *({"chunker": path} for path in _CHUNKERS),
]
# Trained chunkers for which the extractor must respell, split and join its tokens.
_DIALECTS = [
    "a/DT well/JJ -/HYPH known/JJ -LRB-/-LRB- cat/NN -RRB-/-RRB- ``/`` to/TO ''/'' mill/NNP",
    "图书/NN 馆/SFN 副/PFA 老板/NN 的/DEC 北京/NNP 市/SFN 买/VV 三/CD 本/NNB",
]
_MODES = len(_SEGMENTERS) + len(_EXTRACTORS) + len(_DIALECTS)


def seeds():
    for mode in range(_MODES):
        yield from (bytes([mode]) + as_bytes(text) for text in TEXTS[:3])


@cache
def _model(mode):
    if mode < len(_SEGMENTERS):
        return fastnp.Segmenter(**_SEGMENTERS[mode])
    mode -= len(_SEGMENTERS)
    if mode < len(_EXTRACTORS):
        return fastnp.Extractor(**_EXTRACTORS[mode])
    sentence = fastnp.Sentence(toy.tagged(_DIALECTS[mode - len(_EXTRACTORS)]), [(0, 4), (5, 6), (8, 10)])
    return fastnp.Extractor(chunker=fastnp.PatternChunker.train([sentence] * 3))


def check(data):
    if not data:
        return
    model, text = _model(data[0] % _MODES), as_text(data[1:])
    if text and zlib.crc32(data) % _REPEATED_SHARE == 0:
        text *= _REPEATED_LENGTH // len(text)
    texts = [text, text[len(text) // 2 :][:40]]
    if isinstance(model, fastnp.Segmenter):
        invariants.check_segmenter(model, texts)
        search = len(text) % 2 == 1
        query, options = Query(model._engine, "words", ("text", "start", "end", "tag"), search), {"search": search}
        found = [model.tokens(text, search=search) for text in texts]
    else:
        query, options = Query(model._engine, "phrases", ("text", "start", "end", "head", "term")), {}
        found = invariants.check_extractor(model, texts)
    rows = [[{name: getattr(item, name) for name in query.fields} for item in items] for items in found]
    _check_json(query, texts, rows)
    if not re.search("[\ud800-\udfff]", text):  # which Arrow cannot hold
        expected = [[{name: row[name] for name in row if name != "tag"} for row in some] for some in rows]
        for source in (texts, pa.array(texts)):
            array = model.batch(source, threads=1, **options).to_arrow(threads=1)
            array.validate(full=True)
            assert array.to_pylist() == expected


def _check_json(query, texts, rows):
    file, writer = io.BytesIO(), writer_for(query, Output())
    with writer.writing(file) as write:
        write(writer.prepare(query.run(Batch(texts, texts), "chars")))
    expected = [{"id": text, query.noun: some} for text, some in zip(texts, rows, strict=True)]
    # JSON itself joins two lone surrogates in a row, so both sides go through it.
    assert list(map(json.loads, file.getvalue().splitlines())) == json.loads(json.dumps(expected))
