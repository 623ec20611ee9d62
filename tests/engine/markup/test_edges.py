"""Footnote marks, menus and names in code: where an inline element is not simply read through."""

import random

import pytest

from fastnp import Extractor
from fastnp.engine.markup._markup import Markup
from tests.reference.markup import html_text

html, markdown = Markup("html").text, Markup("markdown").text

MARKS = [
    '<sup><a href="#fn1">1</a></sup>',
    '<a href="#fn1" class="footnote-ref"><sup>1</sup></a>',
    '<sup class="reference"><a href="#c"><span>&#91;</span>12<span>&#93;</span></a></sup>',
    '<sup>[<i><a href="/c">citation needed</a></i>]</sup>',
    '<sup><a href="#a">a</a></sup><sup><a href="#b">b</a></sup>',
    '<sup><a href="#1">1</a>,<a href="#2">2</a></sup>',
    '<a href="#fn1">1</a>',
    "<sup>2</sup>",
    "<sup>3, 5&ndash;7</sup>",
    "<sup>†</sup>",
    "<sup>TM</sup>",
]
MARKDOWN_MARKS = ["<sup>[1](#fn1)</sup>", "[<sup>1</sup>](#fn1)", "[1](#fn1)", "<sup>[[1]](#fn1)</sup>", "[^1]"]


@pytest.mark.parametrize(
    ("read", "mark"), [(html, mark) for mark in MARKS] + [(markdown, mark) for mark in MARKS + MARKDOWN_MARKS]
)
def test_a_footnote_mark_gives_nothing(read, mark):
    assert read(f"The treaty{mark} ended in 1918{mark}.{mark} Then") == "The treaty ended in 1918. Then"
    assert read(f"条约{mark}结束了") == "条约结束了"


@pytest.mark.parametrize("read", [html, markdown])
@pytest.mark.parametrize(
    ("source", "text"),
    [
        ("5 m<sup>2</sup>, 5km<sup>2</sup>, 5 miles<sup>2</sup>, 5米<sup>2</sup>", "5 m2, 5km2, 5 miles2, 5米2"),
        ("21<sup>st</sup> CO<sub>2</sub> Ca<sup>2+</sup> year<sup>-1</sup>", "21st CO2 Ca2+ year-1"),
        ("<sup>14</sup>C, <sup>13</sup>CO, <a>m<sup>2</sup></a>, Table S<a>1</a>", "14C, 13CO, m2, Table S1"),
        ("the US<sup><a>2</a></sup> and page <a>2</a>", "the US and page 2"),
        ("<sup>1</sup>Department of Law<sup>2</sup>and Art", "Department of Law and Art"),
        ("a <sup><a>longer remark</a></sup>", "a longer remark"),
        ("<nav><a>Home</a><a>Products</a></nav>", "Home\n\nProducts"),
        ("<div><a>home</a>\n<a><b>our</b> products</a> <a>help</a></div>", "home\n\nour products\n\nhelp"),
        ("Tags: <a>python</a><a>rust</a> and more", "Tags: python\n\nrust and more"),
        ("<a><img src=a>home</a><a>shop</a>", "home\n\nshop"),
        ("<a>Home<a>Shop", "Home\n\nShop"),
        ("<a>Home</a><span>Shop</span><span>About us</span>", "Home\n\nShop\n\nAbout us"),
        ("<label>name</label><label>city</label><button>ok</button><option>a<option>b", "name\n\ncity\n\nok\n\na\n\nb"),
        ("<a>首页</a><a>产品</a>", "首页\n\n产品"),
        ("这是<a>中国</a><a>历史</a>的一页", "这是中国历史的一页"),
        ("A <a>Python</a> <a>library</a> for <a>dog</a>s", "A Python library for dogs"),
        ("<b>T</b><i>he</i> <i>m</i><b>RNA</b> of Java<b>Script</b>", "The mRNA of JavaScript"),
        ("<code><span>get</span><span>Name</span></code>", "getName"),
    ],
)
def test_cases(read, source, text):
    assert read(source) == text


def test_markdown_links_are_parted_too():
    source = "[Home](/)[Shop][s] [[Help]]\n[s]\n\n[s]: /s"
    assert markdown(source) == "Home\n\nShop\n\nHelp\n\ns"


def test_links_and_superscripts_agree_with_the_reference():
    rng = random.Random(0)
    words = ["treaty", "m", "miles", "1", "2", "1918", "st", "[a]", ",", ". ", " ", "中", "米", "<br>"]
    forms = ["{}", "{}", "<a>{}</a>", "<a>{}</a>", "<sup>{}</sup>", "<sup><a>{}</a></sup>", "<a><sup>{}</sup></a>"]
    for _ in range(1000):
        source = "".join(rng.choice(forms).format(rng.choice(words)) for _ in range(rng.randrange(7)))
        assert html(source) == html_text(source), source


@pytest.mark.parametrize("name", ["__init__", "_private", "_private_name", ".gitignore", "@property", "$PATH"])
def test_a_name_in_code_gives_the_keys_of_plain_text(name):
    def keys(markup, form):
        return [phrase.key for phrase in Extractor(markup=markup)(f"Define the {form.format(name)} method.")]

    assert keys("markdown", "`{}`") == keys("html", "<code>{}</code>") == keys(None, "{}") != ["method"]


@pytest.mark.parametrize("code", ["_", "__ a", "...", "..a", "$ ls", "@"])
def test_signs_alone_are_no_name(code):
    assert markdown(f"a `{code}` b") == "a \x1a b"
