"""Phrases for an index and for a query, in plain and marked-up text."""

import pickle
import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fastnp
from fastnp import Extractor, term_key
from tests.reference import index

INDEX, QUERY = Extractor(kind="index"), Extractor(kind="query")
WORDS = {"d": ("the", "DT"), "j": ("red", "JJ"), "n": ("mill", "NN"), "o": ("of", "IN"), "v": ("saw", "VBD")}
PIECES = [
    "the", "red", "cars", "data", "storage", "and", "or", "of", "'s", ",", ".", "(", ")", "/", "11", "Windows", "IT",
    "it", "<b>", "</b>", "<p>", "&amp;", "**", "\n", "《", "》", "公司", "的", "和", "、", "学校",
    "两台", "\u200b", "😀",
]  # fmt: skip
TEXTS = st.lists(st.tuples(st.sampled_from(PIECES), st.sampled_from([" ", " ", ""])), max_size=30).map(
    lambda pairs: "".join(map("".join, pairs))
)
EXTRACTORS = [
    Extractor(kind=kind, markup=markup) for kind in ("index", "query") for markup in (None, "html", "markdown")
]


def terms(text, extractor=INDEX):
    return [phrase.term for phrase in extractor(text)]


def test_entries_equal_the_reference():
    extractor = Extractor("en", "index", user_words=WORDS.values(), pattern="<DT>?<JJ|NN>*<NN>", foreign="read")
    rng = random.Random(0)
    for _ in range(400):
        tags = "".join(rng.choices("djnov", [1, 3, rng.choice([4, 30]), 2, 1], k=rng.randrange(1, 30)))
        words = [WORDS[tag][0] for tag in tags]
        places = [len(" ".join(words[:i])) + (i > 0) for i in range(len(words))]
        wanted = [(places[a], places[b - 1] + len(words[b - 1])) for a, b in index.entries(tags)]
        assert [(phrase.start, phrase.end) for phrase in extractor(" ".join(words))] == wanted, tags


@given(TEXTS, st.sampled_from(EXTRACTORS))
def test_entries_are_in_order_and_alike_by_every_call(text, extractor):
    phrases = extractor(text)
    order = [(phrase.start, -phrase.end) for phrase in phrases]
    assert order == sorted(order)
    assert all(text[p.start : p.end] == p.text and p.key == term_key(p.term) for p in phrases)
    spans = pickle.loads(pickle.dumps(extractor.batch([text, None, text])))
    assert list(spans) == [phrases, [], phrases]
    fields = ["text", "head", "term", "key", "lang"]
    assert spans.to_arrow(fields)[2].as_py() == [{name: getattr(p, name) for name in fields} for p in phrases]


@pytest.mark.parametrize(
    ("text", "has", "lacks"),
    [
        ("You can declare an optional query parameter.", ["optional query parameter", "query parameter"], ["optional"]),
        ("She visited public and private schools.", ["public schools", "private schools"], ["public"]),
        ("They sell red cars and trucks.", ["red cars", "red trucks", "trucks"], []),
        ("We improved data storage and retrieval.", ["data retrieval"], []),
        ("Add olive oil and salt.", ["olive oil", "salt"], ["olive salt"]),
        ("Users like the ease of use of Windows 11.", ["ease of use", "windows 11"], ["11", "use"]),
        ("Search engines\n\nRelease notes\n\nRequest body", ["search engines", "release notes", "request body"], []),
        ("Search the engines\n\nDogs bark.\n\nIt works", [], ["search the engines", "dogs bark", "it works"]),
        ("This follows from Moore's law.", ["moore's law", "moore"], []),
        (
            "She bought three other books and a lot of things.",
            ["books"],
            ["three other books", "other books", "things"],
        ),
        ("他读了《我与父亲的故事》。", ["我与父亲的故事"], ["他"]),
        ("我们研究了三级医院。", ["三级医院", "医院"], ["级医院"]),
        ("我看了《……》。", [], ["", "......"]),
        ("We sell red cars,trucks and vans.", ["red cars"], ["redtrucks"]),
        ("The use case needs a 64 bit processor.", ["use case", "64 bit processor"], ["bit processor", "case"]),
        ("This is the state of the art.", ["state of the art"], []),
        ("她买了两台电脑。", ["电脑"], ["两台电脑"]),
        ("这是公司的财产。", ["公司的财产", "公司", "财产"], ["这"]),
    ],
)
def test_what_an_index_holds(text, has, lacks):
    assert set(has) <= set(terms(text))
    assert not set(lacks) & set(terms(text))


def test_a_shared_conjunct_spans_the_list_and_has_its_own_head():
    phrase = next(
        phrase for phrase in INDEX("She visited public and private schools.") if phrase.key == "public school"
    )
    assert (phrase.text, phrase.head, phrase.lang) == ("public and private schools", "schools", "en")
    assert pickle.loads(pickle.dumps(phrase)).key == "public school"


def test_stop_words_take_the_place_of_the_lists():
    text = "The things lay in the barn."
    assert terms(text) == ["barn"]
    assert terms(text, Extractor(kind="index", stop_words=[])) == ["things", "barn"]
    assert terms(text, Extractor(kind="index", stop_words=["barn"])) == ["things"]
    assert terms(text, Extractor(kind="index", stop_words=[*fastnp.INDEX_STOP_WORDS, "barn"])) == []


@pytest.mark.parametrize("stop_word", ["heat pump", "Heat-Pumps"])
def test_a_stop_word_stops_its_key(stop_word):
    text = "Heat pumps save money. A heat pump moves warmth. Modern heat pumps are quiet."
    for kind in ("index", "query"):
        every, kept = ({p.key for p in Extractor(kind=kind, stop_words=stop)(text)} for stop in ([], [stop_word]))
        assert every - kept == {"heat pump"}
    extractor = Extractor(stop_words=[stop_word])
    assert "heat pump" not in {found.key for found in fastnp.KeyphraseExtractor(extractor)(text)}
    assert "heat pump" not in {term.key for term in fastnp.TermCounter(extractor).update([text]).top(100)}
    assert "Heat pumps" in [phrase.text for phrase in extractor(text)]  # phrases are compared as terms


@pytest.mark.parametrize(
    ("text", "stop_word", "wanted"),
    [
        ("We sold barrels of oil.", "barrel", ["oil"]),
        ("We sold a barrel of oil.", "barrels", ["oil"]),
        ("The things lay in the barn.", "thing", ["barn"]),
        ("我们喜欢電腦。", "电脑", []),
    ],
)
def test_every_spelling_of_a_stop_word_is_one(text, stop_word, wanted):
    assert terms(text, Extractor(kind="index", stop_words=[stop_word])) == wanted


def test_a_name_with_of_is_an_entry_without_the_words_around_it():
    assert "bank of england" in terms("We met the former Bank of England governor.")


def test_a_stop_list_may_hold_a_shared_conjunct_and_spares_acronyms_as_the_bundled_one_does():
    text = "The WHO bought red cars and trucks."
    assert terms(text, Extractor(kind="index", stop_words=fastnp.INDEX_STOP_WORDS)) == terms(text)
    assert {*terms(text)} - {*terms(text, Extractor(kind="index", stop_words=["red trucks"]))} == {"red trucks"}


def test_lengths_filter_entries_and_not_their_phrases():
    found = terms("You can declare an optional query parameter.", Extractor(kind="index", min_length=2, max_length=2))
    assert found == ["optional query", "query parameter"]


@pytest.mark.parametrize(
    "query",
    ["Query Parameters", "running shoes", "terms of service", "IT", "vitamin A", "C++", "windows 11", "Ca2+",
     "first aid", "vitamin a", "for loop", "can opener", "one time password", "use case", "i/o", "401k", "我的世界",
     "优化", "不确定性", "机器学习", "後現代主義"],
)  # fmt: skip
def test_a_query_gives_its_own_key_first(query):
    assert QUERY(query)[0].key == term_key(query)


def test_a_query_leaves_out_its_function_words():
    keys = {phrase.key for phrase in QUERY("how do I reset the router password")}
    assert {"router password", "password"} <= keys
    assert not keys & {"how", "do", "i", "the", "the router"}
    assert QUERY("the") == QUERY("") == QUERY("42") == []


def test_markup_is_in_the_text_but_not_in_the_term():
    source = "<p>We opened the <b>new</b> caf&eacute;.</p><script>var old mill</script>"
    phrase = Extractor(markup="html", pronouns=False)(source)[0]
    assert (phrase.text, phrase.head, phrase.term) == ("the <b>new</b> caf&eacute;", "café", "new café")
    assert source[phrase.start : phrase.end] == phrase.text
    many = Extractor(markup="html", pronouns=False).batch([source] * 3000, threads=2)
    assert list(many) == [[phrase]] * 3000


def test_a_foreign_sentence_gives_phrases_only_if_asked():
    text = (
        "Die Regierung hat gestern ein neues Gesetz über die Steuern beschlossen. The mill was sold. 学校建立了图书馆。"
    )
    assert [(phrase.text, phrase.lang) for phrase in Extractor()(text)] == [
        ("The mill", "en"),
        ("学校", "zh"),
        ("图书馆", "zh"),
    ]
    assert Extractor(foreign="read")(text)[0].start < text.index("The")


@pytest.mark.parametrize(
    ("option", "value"), [("kind", "terms"), ("markup", "xml"), ("foreign", "keep"), ("lang", "pt")]
)
def test_a_wrong_choice_is_named(option, value):
    with pytest.raises(ValueError, match=f"{option} must be one of .* not '{value}'"):
        Extractor(**{option: value})
