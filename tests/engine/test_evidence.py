import pickle
import random
from itertools import pairwise

import pytest

from fastnp import Extractor, MinimalDFA, Segmenter
from fastnp.engine.bundled import chinese_words

CHINESE = "我们在生产环境部署了分布式事务引擎，并且修改了配置文件。"
ENGLISH = "the cache misses of logs run fast , . it 's ( in US"


def phrases(text, dictionary, **options):
    return [phrase.text for phrase in Extractor(dictionary=dictionary, **options)(text)]


def test_every_source_of_words(tmp_path):
    words = ["生产环境", "分布式事务引擎"]
    (tmp_path / "terms.txt").write_text("生产环境 30 n\n分布式事务引擎\n", "utf-8")
    assert set(words).isdisjoint(Segmenter().cut(CHINESE))
    sources = words, iter(words), MinimalDFA(words), dict.fromkeys(words, 5), [(word, 9, "nz") for word in words]
    for source in *sources, tmp_path / "terms.txt":
        assert set(words) <= set(Segmenter(dictionary=source).cut(CHINESE))
    assert Segmenter(dictionary=[" "]).cut(CHINESE) == Segmenter().cut(CHINESE)
    with pytest.raises(TypeError, match=r"dictionary\[1\] must be a str"):
        Segmenter(dictionary=["词", 3])


@pytest.mark.parametrize(
    ("word", "text", "spelling"),
    [
        ("分佈式事務引擎", CHINESE, "分布式事务引擎"),
        ("分布式事务引擎", "我們部署了分佈式事務引擎。", "分佈式事務引擎"),
        ("sql语句", "这条ＳＱＬ语句很慢。", "ＳＱＬ语句"),
    ],
)
def test_either_script_and_any_width(word, text, spelling):
    assert spelling in Segmenter(dictionary=[word]).cut(text)


@pytest.mark.parametrize(
    ("word", "text"),
    [("研究生", "他们研究生命的起源。"), ("和服", "我们提供产品和服务。"), ("的士", "他们的士气很高。")],
)
def test_context_overrules_a_word_but_not_a_users_word(word, text):
    assert Segmenter(dictionary=[word]).cut(text) == Segmenter().cut(text)
    assert word in Segmenter([word], dictionary=["生命的起源", "产品和服务", "他们的士气"]).cut(text)


def test_a_tag_and_a_count_of_zero(tmp_path):
    (tmp_path / "terms.txt").write_text("生产环境 3 nz\n文件 8\n文件 0\n", "utf-8")
    tags = {token.text: token.tag for token in Segmenter(dictionary=tmp_path / "terms.txt").tokens(CHINESE)}
    assert tags["生产环境"] == "NNP"
    assert "文件" in Segmenter().cut(CHINESE)
    assert "文件" not in tags


def test_search_gives_the_listed_words_inside_a_word():
    words = Segmenter(dictionary=["分布式事务引擎", "事务引擎"]).cut(CHINESE, search=True)
    assert {"分布式事务引擎", "事务引擎", "引擎"} <= set(words)


def test_a_general_list_joins_only_nouns():
    general = [*chinese_words(), "修改了", "们在", "并且修改", "事务引擎"]
    assert "/".join(Segmenter(dictionary=general).cut(CHINESE)) == "/".join(Segmenter().cut(CHINESE)).replace(
        "事务/引擎", "事务引擎"
    )


@pytest.mark.parametrize(
    ("term", "text", "phrase"),
    [
        ("bill of materials", "Update the Bill of Materials now.", "the Bill of Materials"),
        ("point of sale", "We installed two points of sale.", "two points"),  # only the last word may be a plural
        ("denial of service attack", "We stopped two denial of service attacks.", "two denial of service attacks"),
        ("cache miss", "The cache misses hurt performance.", "The cache misses"),
        ("object store", "This object stores the data.", "This object"),
        ("commit", "They commit the changes daily.", "They"),
        ("of course", "She won the prize of course.", "the prize"),
        ("US of A", "They told us of a plan.", "us"),
    ],
)
def test_english_terms(term, text, phrase):
    assert phrase in phrases(text, [term])


def test_a_tag_leans_an_english_word():
    for tag in "JJ", "NN":
        assert Extractor(dictionary=[("quorbin", tag)]).tokens("We use a quorbin filter.")[3].tag == tag


def test_it_pickles():
    for model in Extractor(dictionary=["生产环境"]), Segmenter(dictionary=["生产环境"]):
        assert "生产环境" in [token.text for token in pickle.loads(pickle.dumps(model)).tokens(CHINESE)]


@pytest.mark.parametrize("seed", range(12))
def test_any_dictionary_leaves_the_results_sound(seed):
    """Words cover the text, every call agrees on them, and phrases are in order and end where words do."""
    chance = random.Random(seed)
    pieces = [
        *CHINESE,
        "配置",
        "文件",
        " ",
        "T",
        "SQL",
        "3",
        "·",
        "🐈",
        "（",
        "𠮷",
        " the ",
        "cache ",
        "misses ",
        "\n\n",
    ]
    text = "".join(chance.choices(pieces, k=1500))
    if seed % 2:
        text = " ".join(chance.choices(ENGLISH.split(), k=1500))
    starts = chance.choices(range(len(text)), k=150)
    listed = [(text[i : i + chance.randint(1, 22)], chance.choice([0, 5, 10**9]), chance.choice("nv?")) for i in starts]
    listed += [" ".join(text[i : i + 30].split()[1:3]) for i in starts]
    segmenter, extractor = Segmenter(["部署"], dictionary=listed), Extractor(dictionary=listed, foreign="read")
    words = segmenter.cut(text)
    assert words == [token.text for token in segmenter.tokens(text)] == segmenter.batch([text])[0]
    assert "".join(words) == "".join(text.split())
    edges = {edge for token in extractor.tokens(text) for edge in (token.start, token.end)}
    found = [edge for phrase in extractor(text) for edge in (phrase.start, phrase.end)]
    assert found
    assert edges.issuperset(found)
    assert all(a <= b for a, b in pairwise(found))
