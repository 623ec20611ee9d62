"""Terms, stop words and a user's words fold a text alike."""

import pytest

from fastnp import Extractor, Segmenter, extract_terms

SPELLINGS = [("O'Brien", "O’Brien", "OʼBrien"), ("Wi-Fi", "Wi\u2011Fi", "Wi\u2010Fi")]


@pytest.mark.parametrize("spellings", SPELLINGS)
def test_either_apostrophe_or_hyphen_gives_one_term(spellings):
    texts = [f"They sold the {spelling} router." for spelling in spellings]
    assert {Extractor("en")(text)[-1].term for text in texts} == {f"{spellings[0].lower()} router"}
    assert [term.count for term in extract_terms(texts)] == [len(texts)]


@pytest.mark.parametrize(
    ("text", "term"),
    [
        ("We sold the Acme™ printer.", "acme printer"),
        ("We saw the Hauptstraße bridge.", "hauptstrasse bridge"),
        ("We sold the “smart” printer.", "smart printer"),
        ('We sold the "smart" printer.', "smart printer"),
        ("We sold the ﬁne Ｗｉ‑Ｆｉ router.", "fine wi-fi router"),
    ],
)
def test_a_phrases_own_term_stops_it(text, term):
    *others, phrase = Extractor()(text)
    assert phrase.term == term
    assert Extractor(stop_words=[term])(text) == others
    assert Extractor(stop_words=[phrase.text.removeprefix("the ")])(text) == others


@pytest.mark.parametrize("spellings", SPELLINGS)
def test_a_users_word_matches_with_either_apostrophe_or_hyphen(spellings):
    for given in spellings:
        extractor, segmenter = Extractor("en", user_words=[f"{given} go"]), Segmenter([f"{given}的路"])
        for written in spellings:
            assert f"{written} go" in [token.text for token in extractor.tokens(f"We like {written} go.")]
            assert f"{written}的路" in segmenter.cut(f"这是{written}的路由")


@pytest.mark.parametrize("unit", ["\u200c", "\xa0", "\u200c\xa0", "\xa0\u200c\u200c"])
def test_a_users_word_is_found_on_both_sides_of_a_long_invisible_run(unit):
    """Mail is padded so, to fill its preview."""
    text = f"We like end of life. {unit * 30_000} We like end of life."
    tokens = Extractor("en", user_words=["end of life", "\u200c x"]).tokens(text)
    assert [token.start for token in tokens if token.text == "end of life"] == [8, len(text) - 12]
    assert "".join("".join(token.text for token in tokens).split()) == "".join(text.split())
