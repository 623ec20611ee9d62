"""The stages work on blocks of up to 64 sentences or 1,024 tokens. Where a block ends must never change an answer."""

import random

import pytest

from fastnp import Extractor, KeyphraseExtractor, Pipeline, Segmenter, TermCounter
from fastnp.engine.bundled import bundled_path
from tests.train.treebanks import pipeline

SHORT = ["Mills.", "It's Ann's.", "A cat!", "新书。", "他来了。", "Мой сад.", "この庭。", "😀"]
LONG = [
    "The old mill (a stone building) can't sell its flour to the firm's new owners. They left the valley in May.",
    "图书馆在2019年买了三本《自然语言处理》的新书，读者很喜欢这些书。",
    "Этот старый кот видел мой тихий сад.",
    "この古い水車探すコーヒー。",
    "the miller's red cart and " * 45 + "a horse.",  # a quarter of a block by itself
    "政府发布的新政策和" * 70 + "法律。",
]
SETTINGS = {
    "base": Extractor,
    "maximal": lambda: Extractor(kind="maximal", user_words=["old mill", "自然语言"]),
    "one language": lambda: Extractor("en"),
    "a pattern": lambda: Extractor(pattern="<JJ>*<NN.*>+"),
    "three languages": lambda: Extractor(pipeline=pipeline("ru")),
    "no spaces": lambda: Extractor(pipeline=pipeline("ja")),
}


def documents():
    """Yield lists of paragraphs: long runs of one language, and languages in turn."""
    rng = random.Random(0)
    for paragraph in SHORT:
        yield [paragraph] * 140
    for _ in range(12):
        yield [paragraph for paragraph in rng.choices(SHORT + LONG, k=10) for _ in range(rng.choice([1, 1, 2, 11]))]


def assert_agrees_with_its_paragraphs(analyse, fields):
    def rows(text, offset=0):
        return [(x.start + offset, x.end + offset, *(getattr(x, name) for name in fields)) for x in analyse(text)]

    for paragraphs in documents():
        expected, offset = [], 0
        for paragraph in paragraphs:
            expected += rows(paragraph, offset)
            offset += len(paragraph) + 2
        assert rows("\n\n".join(paragraphs)) == expected


@pytest.mark.parametrize("setting", SETTINGS)
def test_a_texts_phrases_and_tokens_are_those_of_its_paragraphs(setting):
    extractor = SETTINGS[setting]()
    assert_agrees_with_its_paragraphs(extractor, ["head", "term"])
    assert_agrees_with_its_paragraphs(extractor.tokens, ["tag"])


@pytest.mark.parametrize("search", [False, True])
def test_a_texts_words_are_those_of_its_paragraphs(search):
    segmenter = Segmenter(["自然语言"])
    assert_agrees_with_its_paragraphs(lambda text: segmenter.tokens(text, search=search), ["tag"])


def short_texts():
    """Runs of more texts than a block has sentences, some with none, and some too long to wait for the next."""
    rng = random.Random(1)
    texts = [*SHORT, *LONG, "", " ", "他买了T恤和IC卡。", "玛丽·居里等了三点五六秒。"]
    texts += ["𠮷田家的猫" * 300, "新书。" * 40]
    runs = [(text, rng.choice([1, 1, 1, 2, 41 if len(text) < 9 else 1])) for text in rng.choices(texts, k=100)]
    return [text for text, times in runs for _ in range(times)]


MODELS = {
    **SETTINGS,
    "Chinese": lambda: Extractor("zh"),
    "index": lambda: Extractor(kind="index"),
    "query": lambda: Extractor(kind="query"),
    "keyphrases": KeyphraseExtractor,
    "words": Segmenter,
    "user words": lambda: Segmenter(["新书"]),
}


@pytest.mark.parametrize("as_utf8", [False, True])
@pytest.mark.parametrize("setting", MODELS)
def test_short_texts_that_share_a_block_keep_their_own_answers(setting, as_utf8):
    model, texts = MODELS[setting](), short_texts()
    alone = {text: model.cut(text) if isinstance(model, Segmenter) else model(text) for text in set(texts)}
    spans = model.batch(pytest.importorskip("pyarrow").array(texts) if as_utf8 else texts, threads=1)
    assert list(spans) == [alone[text] for text in texts]


@pytest.mark.parametrize("as_utf8", [False, True])
def test_short_texts_that_share_a_block_are_counted_as_their_own_documents(as_utf8):
    texts, one_by_one = short_texts(), TermCounter()
    for text in texts:
        one_by_one.update([text])
    together = TermCounter().update(pytest.importorskip("pyarrow").array(texts) if as_utf8 else texts, threads=1)
    assert together.top(100) == one_by_one.top(100) != []


def test_the_kernels_agree_on_whole_blocks(monkeypatch):
    """Bundled models are loaded once, so each kernel gets a copy."""
    answers = []
    for name in "chosen", "portable":
        monkeypatch.setenv("FASTNP_KERNEL", name)
        copy = Pipeline.load(bundled_path("zh"))
        models = Segmenter(pipeline=copy), Extractor("zh", pipeline=copy), Extractor("zh", "maximal", pipeline=copy)
        answers.append([list(model.batch(short_texts(), threads=1)) for model in models])
    assert answers[0] == answers[1]
