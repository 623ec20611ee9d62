"""What holds for every markup."""

import pickle
import random

import pytest

from fastnp.engine.markup._markup import MARKUPS, Markup
from tests.engine.markup.invariants import PIECES, check_source
from tests.engine.markup.writing import HOSTILE


@pytest.mark.parametrize("markup", MARKUPS)
def test_any_source_gives_tidy_text_and_a_true_map(markup):
    rng = random.Random(0)
    for _ in range(3000):
        pieces = rng.sample(PIECES, 12)
        check_source(markup, "".join(rng.choices(pieces, k=rng.randrange(30))))


@pytest.mark.parametrize("markup", MARKUPS)
def test_hostile_sources_are_read(markup):
    for unit in HOSTILE[markup]:
        check_source(markup, unit * 100)


@pytest.mark.parametrize(
    ("markup", "source", "words", "written"),
    [
        ("html", "<p>a <b>caf&eacute;</b> table</p>", "café", "caf&eacute;"),
        ("html", "<p>😀 <b>old</b>\n mill</p>", "old mill", "old</b>\n mill"),
        ("html", "&#x1F600; &lt;mill", "<mill", "&lt;mill"),
        ("markdown", "> an [old](a)\n> *mill*", "old mill", "old](a)\n> *mill"),
        ("pdf", "the ﬁrst infor-\nmation", "first information", "ﬁrst infor-\nmation"),
    ],
)
def test_offsets_point_into_the_source(markup, source, words, written):
    text, starts, ends = Markup(markup).text_and_offsets(source)
    first = text.index(words)
    assert source[starts[first] : ends[first + len(words) - 1]] == written


@pytest.mark.parametrize("markup", MARKUPS)
@pytest.mark.parametrize(
    "address", ["https://example.org/a_b?c=1#d", "www.example.org", "jo_doe+x@example.co.uk", "example.org/docs/(a)"]
)
def test_an_address_parts_the_text(markup, address):
    assert Markup(markup).text(f"see ({address}), then") == "see (\n\n), then"


@pytest.mark.parametrize("markup", MARKUPS)
def test_what_only_looks_like_an_address_stays(markup):
    text = "Node.js/React and/or @name at 9 a.m./p.m., 1.5/2 or x@y. We saw.Then"
    assert Markup(markup).text(text) == text


def test_a_reader_pickles():
    assert pickle.loads(pickle.dumps(Markup("html"))).text("<b>a</b>") == "a"


def test_bad_arguments():
    with pytest.raises(ValueError, match="markup must be 'html', 'markdown' or 'pdf', not 'rst'"):
        Markup("rst")
    with pytest.raises(TypeError, match="markup must be a str"):
        Markup(True)
    with pytest.raises(TypeError, match="source must be a str"):
        Markup("html").text(b"<p>")
