import json
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fastnp
from fastnp import Extractor, Keyphrase, KeyphraseExtractor, TermCounter, keyphrases, term_key
from tests import strategies
from tests.terms.test_keyphrases import made_up

TEXT = "Solar panels turn sunlight into electricity. Cheap solar panels and home batteries are changing the power grid."
TEXTS = [TEXT, "", "😀 we like the café’s espresso machine", *map(made_up, range(1200))]


def keys(found):
    return [keyphrase.key for keyphrase in found]


def test_the_best_come_first():
    found = keyphrases(TEXT)
    assert found[0] == Keyphrase("Solar panels", "solar panel", 1.0, 2, 0, 12)
    assert set(keys(found)) == {"solar panel", "sunlight", "electricity", "home battery", "power grid"}
    assert keyphrases(TEXT, top=2) == found[:2]
    assert str(found[0]) == "Solar panels"


@given(st.lists(strategies.texts, max_size=4), st.sampled_from([None, "html", "markdown", "pdf"]))
def test_any_text(texts, markup):
    ranker = KeyphraseExtractor(Extractor(markup=markup), top=5)
    for text, found in zip(texts, ranker.batch(texts), strict=True):
        assert found == ranker(text)
        assert len(set(keys(found)) - {""}) == len(found) <= 5
        assert all(text[k.start : k.end] == k.text and k.count > 0 and 0 < k.score <= 1 for k in found)
        assert [k.score for k in found] == sorted((k.score for k in found), reverse=True)
        assert markup or keys(found) == [term_key(k.text) for k in found]


@pytest.mark.parametrize("threads", [1, 3])
def test_no_text_bears_on_another(threads):
    assert sum(map(len, TEXTS)) > 1 << 17  # several ranges
    ranker = KeyphraseExtractor()
    with ThreadPoolExecutor(threads) as pool:
        assert ranker.batch(iter(TEXTS), threads=threads) == list(pool.map(ranker, TEXTS))


def test_a_batch_as_arrays_and_as_arrow():
    texts = [*TEXTS[:5], None]
    wanted = [keyphrases(text or "") for text in texts]
    for held in texts, pa.array(texts), np.array(texts, object):
        lists = KeyphraseExtractor().batch(held)
        assert (lists[-2], lists[1:3], len(lists)) == (wanted[-2], wanted[1:3], 6)
        for name in "start", "end", "score", "count":
            assert getattr(lists, name).tolist() == [getattr(k, name) for found in wanted for k in found]
        assert lists.to_arrow().to_pylist() == [[k._asdict() for k in found] for found in wanted[:-1]] + [None]
    assert lists.to_arrow(["score", "key"])[0].as_py()[0] == {"score": 1, "key": "solar panel"}
    assert KeyphraseExtractor().batch([]).to_arrow().to_pylist() == []
    with pytest.raises(ValueError, match="head"):
        lists.to_arrow(["head"])


@pytest.mark.parametrize(
    ("markup", "source"),
    [
        ("html", "<p>We like <b>solar</b> panels.<script>the evil script</script><p>We sell solar panels &amp; more."),
        ("markdown", "We like **solar** panels.\n\n```\nthe evil script\n```\n\nWe sell solar panels."),
        ("pdf", "We like solar pan-\nels. We sell solar panels."),
    ],
)
def test_markup_counts_every_mention_and_shows_a_clean_one(markup, source):
    ranker, start = KeyphraseExtractor(Extractor(markup=markup)), source.rindex("solar panels")
    assert ranker(source) == [("solar panels", "solar panel", 1, 2, start, start + 12)]
    only = ranker.batch([source[: source.index(".") + 1]]).to_arrow(["key", "text"])[0].as_py()
    assert only == [{"key": "solar panel", "text": source[source.index("solar") : source.index(".")]}]


def test_the_extractor_sets_the_candidates():
    assert "sunlight" not in keys(KeyphraseExtractor(Extractor(stop_words=["sunlight"]))(TEXT))
    assert KeyphraseExtractor(Extractor(kind="maximal"))(TEXT) == keyphrases(TEXT)
    own = KeyphraseExtractor(Extractor(user_words=["存款准备金率"]))
    assert "存款准备金率" in keys(own("央行下调了存款准备金率。存款准备金率很高。"))


def test_what_the_whole_collection_says_ranks_lower():
    counter = TermCounter().update(f"Acme Corporation sold the gadget{n}." for n in range(200))
    text = "Acme Corporation makes wind turbines."
    ranker = KeyphraseExtractor(counts=counter)
    assert keys(keyphrases(text)) == ["acme corporation", "wind turbine"] == keys(ranker(text))[::-1]
    before = ranker(text)
    counter.update(["We like wind turbines."] * 1000)
    assert ranker(text) == before != KeyphraseExtractor(counts=counter)(text)
    assert KeyphraseExtractor(counts=TermCounter())(text) == keyphrases(text)


def test_pickles():
    ranker = KeyphraseExtractor(Extractor(markup="html"), 3, TermCounter().update(TEXTS[:20]))
    texts = [f"<p>{text}".replace(" ", " <i>", 1) for text in TEXTS[:20]]
    copy, lists, best = pickle.loads(pickle.dumps((ranker, ranker.batch(texts), ranker(TEXT)[0])))
    assert copy.batch(texts) == lists == list(map(ranker, texts))
    assert best == ranker(TEXT)[0]
    assert json.dumps(best._asdict())


def test_show_marks_each_keyphrase():
    page = fastnp.show(TEXT, extractor=KeyphraseExtractor(top=1)).html()
    assert page.count("<mark") == 1
    assert ">Solar panels</mark>" in page


@pytest.mark.parametrize(
    ("call", "error", "name"),
    [
        (lambda: keyphrases(b"text"), TypeError, "text"),
        (lambda: keyphrases(None), TypeError, "text"),
        (lambda: keyphrases(TEXT, top=0), ValueError, "top"),
        (lambda: keyphrases(TEXT, top=2.5), TypeError, "top"),
        (lambda: KeyphraseExtractor("en"), TypeError, "extractor"),
        (lambda: KeyphraseExtractor(counts={"a": 1}), TypeError, "counts"),
        (lambda: KeyphraseExtractor().batch(TEXT), TypeError, "texts"),
        (lambda: KeyphraseExtractor().batch([TEXT, 7]), TypeError, "texts"),
        (lambda: KeyphraseExtractor().batch([TEXT], threads=0), ValueError, "threads"),
    ],
)
def test_a_wrong_argument_is_named(call, error, name):
    with pytest.raises(error, match=name):
        call()
