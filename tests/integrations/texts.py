"""Texts for the integrations, and what a single process makes of them."""

import random

SENTENCES = [
    "The search engine reads large index files.",
    "She gave the old café a new STRASSE sign and a Straße sign.",
    "A ｗｉｄｅ   screen 😀 shows the ﬁnal results.",
    "我们的搜索引擎使用倒排索引。",
    "這家公司發布了三款新手機。",
    "请先安装Visual Studio插件。",
    "It works.",
    "\n\n",
]


def documents(count, seed=0):
    """Return mixed documents, with empty ones and nulls among them."""
    rng = random.Random(seed)
    return [None if i % 17 == 3 else " ".join(rng.choices(SENTENCES, k=rng.randrange(6))) for i in range(count)]


def records(extractor, texts, fields=("text", "start", "end", "head", "term")):
    """Return each text's phrases as dicts, by one call a text."""
    return [
        None if text is None else [{name: getattr(phrase, name) for name in fields} for phrase in extractor(text)]
        for text in texts
    ]
