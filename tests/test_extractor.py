import pickle
import subprocess
import sys

import numpy as np
import pytest

from fastnp import Extractor, Phrase, Segmenter, noun_phrases
from fastnp._base._normaliser import term_form


def found(text, lang="auto", kind="base", **options):
    return [phrase.text for phrase in Extractor(lang, kind, **options)(text)]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("The old mill sold flour to a small bakery.", ["The old mill", "flour", "a small bakery"]),
        ("the old mill sold flour to a small bakery.", ["the old mill", "flour", "a small bakery"]),
        ("THE OLD MILL SOLD FLOUR TO A SMALL BAKERY.", ["THE OLD MILL", "FLOUR", "A SMALL BAKERY"]),
        ("We read the mayor's letter.", ["We", "the mayor", "letter"]),
        ("We read the mayor’s letter.", ["We", "the mayor", "letter"]),
        ("Prof. Okafor met a long-serving U.N. official.", ["Prof. Okafor", "a long-serving U.N. official"]),
        ("They painted the garden\nfence in June.", ["They", "the garden\nfence", "June"]),
        ("They painted the\xa0garden fence.", ["They", "the\xa0garden fence"]),
        ("İstanbul has a large harbour.", ["İstanbul", "a large harbour"]),
        ("Annual Report\n\nProfits fell.", ["Annual Report", "Profits"]),
        ("- green tea\n- brown rice\n- olive oil", ["green tea", "brown rice", "olive oil"]),
        ("1. green tea\n2. brown rice", ["green tea", "brown rice"]),
        ("| green tea | brown rice |", ["green tea", "brown rice"]),
        ("green tea\tbrown rice", ["green tea", "brown rice"]),
        ("## Release notes\nThe installer needs a password.", ["Release notes", "The installer", "a password"]),
        ("<p>The installer needs a password.</p>", ["The installer", "a password"]),
        ("\x1b[1;32mThe installer\x1b[0m needs a password.", ["The installer", "a password"]),
        ('<P>green tea<br /><a href="x">brown rice</A>&nbsp;olive oil', ["green tea", "brown rice", "olive oil"]),
        ("Fresh fruit\nbrown sugar\nolive oil\nsea salt", ["Fresh fruit", "brown sugar", "olive oil", "sea salt"]),
        ("A. green tea\nB. brown rice\nC. olive oil", ["green tea", "brown rice", "olive oil"]),
        ("i. green tea\r\nii. brown rice", ["green tea", "brown rice"]),
        ("J. Smith wrote the report.", ["J. Smith", "the report"]),
        ("- [ ] green tea\n- [x] brown rice", ["green tea", "brown rice"]),
        ("green tea    brown rice\nolive oil    sea salt", ["green tea", "brown rice", "olive oil", "sea salt"]),
        ("We sold the   old   mill.", ["We", "the   old   mill"]),
        ("We opened the **main menu** today.", ["We", "the **main menu**", "today"]),
        ("产品名称\u3000产品价格   生产日期", ["产品名称", "产品价格", "生产日期"]),
        ("①产品名称②产品价格", ["产品名称", "产品价格"]),
        ("学校建立了图书馆。", ["学校", "图书馆"]),
        ("學校建立了圖書館。", ["學校", "圖書館"]),
        ("The school built a library.\n学校建立了图书馆。", ["The school", "a library", "学校", "图书馆"]),
        ("Быстрая рыжая лиса прыгает через собаку.", []),
        ("مرحبا بالعالم", []),
        ("😀 😀 !!! …", []),
        ("", []),
    ],
)
def test_base_phrases(text, expected):
    assert found(text) == expected


def test_maximal_phrases_take_in_what_modifies_them():
    assert found("She repaired the roof of the barn.", kind="maximal") == ["She", "the roof of the barn"]
    assert found("她修好了学校的大门。", kind="maximal") == ["她", "学校的大门"]


@pytest.mark.parametrize(
    ("text", "kind", "head", "term"),
    [
        ("We sold the  Old\xa0Mill.", "base", "Mill", "old mill"),
        ("We sold our ＲＥＤ car.", "base", "car", "red car"),
        ("We sold the “big data” tools.", "base", "tools", "big data tools"),
        ("We sold the **new** Acme™ printer.", "base", "printer", "new acme printer"),
        ("We sold the Straße ﬁle.", "base", "ﬁle", "strasse file"),
        ("They wrote to WHO.", "base", "WHO", "who"),
        ("THEY SOLD IT.", "base", "IT", ""),
        ("We sold it.", "base", "it", ""),
        ("We repaired the roof of the barn.", "maximal", "roof", "roof of the barn"),
        ("他买了三辆汽车。", "maximal", "汽车", "汽车"),
        ("他修好了学校的大门。", "maximal", "大门", "学校的大门"),
    ],
)
def test_head_and_term(text, kind, head, term):
    phrase = noun_phrases(text, kind=kind)[-1]
    assert (phrase.head, phrase.term) == (head, term)


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, ["She", "the old mill", "a farmer"]),
        ({"pronouns": False}, ["the old mill", "a farmer"]),
        ({"min_length": 3}, ["the old mill"]),
        ({"max_length": 2}, ["She", "a farmer"]),
        ({"stop_words": ["FARMER", "she", "old"]}, ["the old mill"]),
        ({"stop_words": ["old mill"]}, ["She", "a farmer"]),
        ({"pattern": "<JJ>*<NN>"}, ["old mill", "farmer"]),
    ],
)
def test_options_survive_pickling(options, expected):
    extractor = pickle.loads(pickle.dumps(Extractor(**options)))
    assert [phrase.text for phrase in extractor("She sold the old mill to a farmer.")] == expected
    assert len(pickle.dumps(extractor)) < 5000


def test_one_language_leaves_the_other_alone():
    text = "The school built a library in the town.\n学校建立了图书馆。"
    assert found(text, "en") == ["The school", "a library", "the town"]
    assert found(text, "zh") == ["学校", "图书馆"]
    assert found("Dogs chase red cars.", "zh") == []


@pytest.mark.parametrize(
    ("text", "term"), [("well-\n known", "well-known"), ("经济\r\n政策", "经济政策"), ("a\nb", "a b")]
)
def test_a_term_undoes_a_wrap(text, term):
    assert term_form(text) == term
    assert term_form("É " * 200 + text) == "é " * 200 + term


@pytest.mark.parametrize("lang", ["zh", "auto"])
def test_an_english_name_leaves_a_sentence_chinese(lang):
    phrases = found("他在University of the Arts at the Harbour参观了图书馆。", lang)
    assert (phrases[0], phrases[-1]) == ("他", "图书馆")


def test_pipe_takes_the_nulls_that_batch_takes():
    assert list(Extractor().pipe([None, float("nan")])) == [[], []]
    with pytest.raises(TypeError, match=r"texts\[1\]"):
        list(Extractor().pipe(["", 1]))


def test_spans_index_like_a_list():
    spans = Extractor().batch(np.array(["A cat arrived.", None, "Dogs like bones."], object))
    assert spans.indptr.tolist() == [0, 1, 1, 3]
    assert (spans.start.tolist(), spans.end.tolist()) == ([0, 0, 10], [5, 4, 15])
    assert spans[0] == [Phrase("A cat", 0, 5, "cat", "cat")]
    assert spans[1:] == [[], spans[-1]]
    with pytest.raises(IndexError):
        spans[3]


def test_pipe_reads_no_further_than_it_must():
    texts = iter(["A cat arrived.", "Dogs like bones."])
    assert next(Extractor().pipe(texts))[0].text == "A cat"
    assert list(texts) == ["Dogs like bones."]


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: noun_phrases(b"text"), TypeError, "text must be a str"),
        (lambda: noun_phrases(None), TypeError, "text must be a str"),
        (lambda: noun_phrases("text", lang=["en"]), TypeError, "lang must be a str"),
        (lambda: noun_phrases("text", lang="fr"), ValueError, "lang must be one of"),
        (lambda: Extractor(kind="all"), ValueError, "kind must be one of"),
        (lambda: Extractor().batch("text"), TypeError, "texts"),
        (lambda: Extractor().pipe("text"), TypeError, "texts"),
        (lambda: Segmenter().batch("text"), TypeError, "texts"),
        (lambda: Segmenter().cut(1), TypeError, "text must be a str"),
        (lambda: Extractor().batch(["text", 1]), TypeError, r"texts\[1\]"),
        (lambda: Extractor().batch([], threads=0), ValueError, "threads"),
        (lambda: Extractor(min_length=3, max_length=2), ValueError, "less than min_length"),
        (lambda: Extractor(min_length=1.5), TypeError, "min_length"),
        (lambda: Extractor(chunker=1), TypeError, "chunker"),
        (lambda: Extractor(user_words=[1]), TypeError, r"user_words\[0\]"),
        (lambda: Extractor(user_words="no such file"), FileNotFoundError, "words in a list"),
    ],
)
def test_a_wrong_call_names_its_argument(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_a_first_phrase_needs_no_heavy_import():
    program = "import sys, fastnp; fastnp.noun_phrases('A cat arrived.'); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert "fastnp.extractor" in loaded
    assert not {"numpy", "click", "marisa_trie", "ahocorasick"} & set(loaded)
