import copy
import enum
import itertools
import pickle
import random
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pytest

from fastnp._base.container import Container, pack
from fastnp._base.errors import FormatError
from fastnp.automaton._gazetteer import Match
from fastnp.automaton.gazetteer import IGNORABLE, Gazetteer
from tests.reference.gazetteer import SlowGazetteer, fold

CHOICES = [choice for size in range(6) for choice in itertools.combinations(IGNORABLE, size)]
PIECES = [
    *"aAbsSéÉßﬁfiＡø1_-'’國国中か𝐀😀\n\xa0\xad\u200b\u0301",
    " ",
    " ",
    "  ",
    "'t",
    "#",
    "++",
    "ies",
    "y",
    "city",
    "CITIES",
    "men",
    "Man",
]
PLACES = [
    ("New York", "city", 8),
    ("new  york", "state", 19),
    ("New York City", "city", 9),
    ("São Paulo", 3448439, 12),
    ("Gießen", (50.6, 8.7)),
    "Newark",
    ("臺北", {"code": ["TPE", None], 1: True}),
]


def spans(gazetteer, text):
    return [(match.text, match.name) for match in gazetteer.find(text)]


@pytest.mark.parametrize("ignore", CHOICES, ids="+".join)
def test_every_query_equals_the_reference(ignore):
    rng = random.Random("+".join(ignore))
    matched = 0
    for trial in range(14):
        pieces = rng.sample(PIECES, 7)

        def some(most, pieces=pieces):
            return "".join(rng.choices(pieces, k=rng.randint(0, most)))

        names = [name for name in (some(3) for _ in range(12)) if fold(name, ignore) and not name.isspace()]
        entries = [(name, rng.choice([None, "x", "y", 7]), rng.randrange(3)) for name in names]
        fast = Gazetteer(entries, ignore=ignore, whole_words=trial % 2)
        fast = Gazetteer.frombytes(fast.tobytes()) if trial % 3 else fast
        slow = SlowGazetteer(entries, ignore, trial % 2)
        texts = [some(9) for _ in range(4)]
        assert fast.batch(texts) == list(map(fast.find, texts))
        for text in texts:
            found = fast.find(text)
            assert [(m.start, m.end, m.name, m.values) for m in found] == slow.find(text), ascii((names, text))
            assert all(match.text == text[match.start : match.end] for match in found)
            assert fast.replace(text) == slow.replace(text)
            matched += len(found)
        for word in some(1), some(2), some(4):
            top, distance = rng.choice([1, 3, None]), rng.choice([0, 1, 2, 2, 3, 10**30])
            assert fast.complete(word, top=top) == slow.complete(word)[:top], ascii((names, word))
            assert fast.suggest(word, distance=distance, top=top) == slow.suggest(word, distance)[:top]
    assert matched > 20


def test_ranking_among_many_names():
    rng = random.Random(0)
    entries = [("".join(rng.choices("abc", k=rng.randint(1, 8))), None, rng.randrange(50)) for _ in range(300)]
    fast, slow = Gazetteer(entries), SlowGazetteer(entries, (), True)
    for word in "", "a", "cb", "abcab", "bbacabca":
        assert fast.complete(word, top=None) == slow.complete(word)
        assert fast.suggest(word, top=None) == slow.suggest(word, 2)


def test_offsets_are_into_the_text_as_given():
    text = "GIESSEN, Sa\u0303o\n  Pau\xadlo and NEW YORK'S mayor; not Newarks"
    assert Gazetteer(PLACES).find(text) == [
        Match(0, 7, "GIESSEN", "Gießen", [(50.6, 8.7)]),
        Match(9, 22, "Sa\u0303o\n  Pau\xadlo", "São Paulo", [3448439]),
        Match(27, 35, "NEW YORK", "new  york", ["state", "city"]),
    ]


def test_scripts_and_plurals():
    names = Gazetteer(["臺北", "computer mouse", "Cities Service", "東京タワー"], ignore=IGNORABLE)
    assert spans(names, "我在台北买了Computer Mice。东京タワーに") == [
        ("台北", "臺北"),
        ("Computer Mice", "computer mouse"),
        ("东京タワー", "東京タワー"),
    ]
    assert names.complete("citi") == names.complete("city s") == ["Cities Service"]
    assert names.suggest("computer mice") == [("computer mouse", 0)]


def test_replace_complete_and_suggest_use_the_weights():
    places = Gazetteer(PLACES)
    assert places.replace("new york, NEWARK and sao paulo") == "state, Newark and 3448439"
    assert places.complete("NEW") == ["new  york", "New York City", "Newark"]
    assert places.complete("new york ") == ["New York City"]
    assert places.complete("new", top=0) == places.suggest("newark", top=0) == []
    assert places.suggest("new yrok", distance=1) == [("new  york", 1)]
    assert (len(places), "SAO PAULO" in places, "sao" in places) == (6, True, False)


def test_entries_of_other_shapes():
    class Kind(str, enum.Enum):
        CITY = "city"

    assert Gazetteer({Kind.CITY: Kind.CITY}).replace("a CITY") == "a city"
    for names in np.array(["a", "b"]), pa.array(["a", "b"]), iter([["a"], ("b", None, Decimal(0))]):
        assert Gazetteer(names, ignore="case").complete("") == ["a", "b"]
    assert Gazetteer([("a", value) for value in (1, True, 1, [2], [2])]).find("a")[0].values == (1, True, [2])
    nothing = pickle.loads(pickle.dumps(Gazetteer([])))
    assert nothing.find("a") == nothing.complete("") == nothing.suggest("a") == list(nothing.batch([])) == []


@pytest.mark.parametrize(
    ("entry", "error", "message"),
    [
        ("", ValueError, "its name is empty"),
        ((" \u200b", 1), ValueError, "its name is empty"),
        (("b", 1, "9"), TypeError, "its weight must be a number, not str"),
        (("b", 1, None), TypeError, "its weight must be a number, not NoneType"),
        (("b", 1, float("nan")), ValueError, "its weight must be a number, not NaN"),
        (("b", 1, 10**400), ValueError, "its weight is too large"),
        ((1, "b"), TypeError, "its name must be a str, not int"),
        (("b", 1, 2, 3), TypeError, "it must be a name"),
        (None, TypeError, "it must be a name"),
    ],
)
def test_a_bad_entry_is_named(entry, error, message):
    with pytest.raises(error, match=rf"entries\[1\], .*: {message}"):
        Gazetteer(["a", entry])


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: Gazetteer("Paris"), TypeError, "put it in a list"),
        (lambda: Gazetteer(pa.table({"name": ["a"]})), TypeError, "not a table"),
        (lambda: Gazetteer([], ignore=["plurals"]), ValueError, "not 'plurals'"),
        (lambda: Gazetteer([], ignore=None), TypeError, "ignore must be"),
        (lambda: Gazetteer([]).replace(b"a"), TypeError, "text must be a str"),
        (lambda: Gazetteer([]).complete(None), TypeError, "prefix must be a str"),
        (lambda: Gazetteer([]).complete("a", top=-1), ValueError, "top must be at least 0"),
        (lambda: Gazetteer([]).suggest("a", distance=1.5), TypeError, "distance must be an int"),
        (lambda: Gazetteer([]).batch([], threads=0), ValueError, "threads must be at least 1"),
        (lambda: Gazetteer({"a": {1}}).tobytes(), TypeError, "the name 'a': a file cannot hold a value of type set"),
    ],
)
def test_wrong_calls(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_batches():
    places = Gazetteer(PLACES)
    texts = ["In Newark or 臺北.", None, "", "São Paulo " * 30_000] * 2
    expected = [places.find(text or "") for text in texts]
    for found in places.batch(texts, threads=2), pickle.loads(pickle.dumps(places.batch(pa.array(texts)))):
        assert found == expected
        assert (found[-4], found[1:3]) == (expected[0], [[], []])
        assert found.indptr[:4].tolist() == [0, 2, 2, 2]
        assert (found.start[:2].tolist(), found.end[:2].tolist()) == ([3, 13], [9, 15])


@pytest.mark.parametrize("whole_words", [False, True])
@pytest.mark.parametrize("ignore", [IGNORABLE[:3], IGNORABLE])
def test_long_runs_take_linear_time(ignore, whole_words):
    names = Gazetteer(["a b", "c"], ignore=ignore, whole_words=whole_words)
    for run in " ", "\u200b", "\u0301\u0323":
        assert len(names.find(f"a{run * 100_000} b")) == 1
    assert names.find("a" * 100_000) == names.suggest("a" * 100_000) == []


def test_saving_and_pickling(tmp_path):
    places = Gazetteer([*PLACES, ("\ud800\udc00", np.float32(0.5))], ignore=IGNORABLE, whole_words=False)
    text = "Newarks, new york, 台北, giessen \ud800\udc00"
    places.save(tmp_path / "places")
    for twin in Gazetteer.load(tmp_path / "places"), pickle.loads(pickle.dumps(places)), copy.deepcopy(places):
        assert twin.find(text) == places.find(text) == pickle.loads(pickle.dumps(places.find(text)))
        assert (twin.complete(""), repr(twin), twin.tobytes()) == (places.complete(""), repr(places), places.tobytes())
    assert pickle.loads(pickle.dumps(Gazetteer({"a": {1}}))).find("a")[0].values == ({1},)


@pytest.mark.parametrize(
    ("section", "data"),
    [
        ("names", b'["a"]'),
        ("names", b'["a",1]'),
        ("names", b"\xff"),
        ("values", b"null"),
        ("values", b'[[["set"]],[]]'),
        ("values", b'[[["dict",1]],[]]'),
        ("values", b"[" * 100_000),
        ("places", bytes(8)),
        ("places", b"\xff" * 8),
        ("spelling_places", bytes(4)),
        ("keys", b""),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_damaged_file_is_refused(section, data):
    good = Container.frombytes(Gazetteer(["a", "b"], ignore=["plural"]).tobytes())
    sections = {name: good.section(name) for name in good._places}
    with pytest.raises(FormatError):
        Gazetteer.frombytes(pack(good.kind, good.meta, sections | {section: data}))


@pytest.mark.parametrize("ignore", [(), ("case",), ("case", "plural")])
def test_a_whole_word_holds_its_negation_and_signs(ignore):
    names = Gazetteer(["Don", "C", "C#"], ignore=ignore)
    found = names.find("Don’t use C++, C# or C+1; Don's C")
    assert [(match.text, match.start) for match in found] == [("C#", 15), ("C", 21), ("Don", 26), ("C", 32)]
